# What release 97abe32 offers. A keyword-only argument has a star.
functions:
  physnoise:classical_zero_one_test: [x]
  physnoise:correct_beats: [times, '*gaps=None', '*quantum=None']
  physnoise:detect_beats: [ecg, fs, method='pan-tompkins']
  physnoise:estimate_noise: [x, m=2, method='published', quantum=None, '*threads=1', '*window=None']
  physnoise:fit_point_process: [times, '*order=9', '*volterra_orders=(8, 2, 1)', '*window=60.0', '*volterra_window=90.0',
    '*centred=False', '*step=0.25', '*bands=((0.04, 0.15), (0.15, 0.4))', '*alpha=0.2', '*features=''all''']
  physnoise:information_dynamics: [y, order=None, '*names=None']
  physnoise:leader_features: [x, '*p=1.0', '*gamma=1.0', '*wavelet=''db3''', '*fit_scales=(2, 5)']
  physnoise:mic: [x, y, alpha=0.6, c=15]
  physnoise:read_beats: [path, '*kind=None', '*unit=None', '*fs=None', '*column=None', '*ecg=None']
  physnoise:skeleton_exponent: [x, '*resamples=100', '*seed=0']
  physnoise:track_noise: [x, window=150, step=1, m=2, method='published', quantum=None]
  physnoise:zero_one_test: [x, sigma=None, '*c=None', '*kappa=0.03']
  physnoise.io.tables:read_table: [path]
  physnoise.io.store:load: [path]
  physnoise.io.store:save: [path, value]
  physnoise.measures.apen.profile:apen_profile: [x, m=2, threads=1]
  physnoise.simulate.systems:autoregressive: [noise, 'coefficients=(1.046, -0.219, 0.105, 0.033, -0.0885,
      -0.136, 0.105)']
  physnoise.simulate.systems:logistic: [noise, rate, start=0.3]
  physnoise.simulate.waveforms:ecg: [beats, fs, seconds, rng, noise=0.015]
  physnoise.analyses.features:Feature: [channel, measure, value=nan, unit='', note='', tested=True, condition='']
result_fields:
  classical_zero_one_test: [k, sigma, c, k_c]
  correct_beats: [times, labels, origin, changes, untested]
  detect_beats: [times, usable, reason, polarity, contrast, likeness, lost, beats, intervals]
  estimate_noise: [sigma, method, m, n, range, sd, fit_from, fit_to, apen, low, high, sigma_over_range,
    sigma_over_sd]
  fit_point_process: [features, failed, rescaled, order, volterra_orders, ks, ks_bound, autocorrelation]
  information_dynamics: [entropy, storage, new, transfer, conditional, order, p_transfer, p_conditional,
    p_white]
  leader_features: [c1, c2, lq1, lq2, lq3, leaders, degenerate, eta]
  read_beats: [times, gaps, normal, fibrillation, quantum, repaired, steps, intervals, time_lost, summary]
  skeleton_exponent: [exponent, low, high, verdict, noisy_exponent, model, lags, residual]
  track_noise: [sigma, last, sd, method, window, m]
  zero_one_test: [k, sigma, c, k_c]
flags:
  init: [-h, --help]
  run: [-h, --help]
  noise: [-h, --help, --clean, --m, --kind, --unit, --fs, --column, --ecg]
config_keys: [seed, mirror, allow_missing, threads, claims, only, studies, studies.title, studies.credit,
  studies.sheet, studies.exclude, studies.beats, studies.beats.detector, studies.beats.correct, studies.beats.flag_above,
  studies.simulate, studies.simulate.model, studies.simulate.sigma, studies.simulate.seconds, studies.simulate.spread,
  studies.simulate.coupling, studies.simulate.by_octave, studies.simulate.event, studies.simulate.groups,
  studies.simulate.conditions, studies.analyses, heart_noise, heart_noise.m, heart_noise.window, heart_noise.every_segment,
  heart_noise.beats, heart_noise.allow_shorter, heart_noise.surrogates, heart_noise.surrogates.count,
  heart_noise.surrogates.kinds, heart_noise.surrogates.recordings, heart_noise.surrogates.channels, eeg_noise,
  eeg_noise.m, eeg_noise.window, eeg_noise.seconds, eeg_noise.percentile, eeg_noise.surrogates, eeg_noise.surrogates.count,
  eeg_noise.surrogates.kinds, eeg_noise.surrogates.recordings, eeg_noise.surrogates.channels, noise_over_time,
  noise_over_time.m, noise_over_time.window, noise_over_time.step, noise_over_time.drop_doubtful, noise_over_time.estimators,
  noise_over_time.events, noise_over_time.before, noise_over_time.after, noise_over_time.compare, noise_experiments,
  noise_experiments.levels, noise_experiments.levels.repeats, noise_experiments.levels.samples, noise_experiments.radius_step,
  noise_experiments.radius_step.repeats, noise_experiments.radius_step.samples, noise_experiments.length,
  noise_experiments.length.repeats, noise_experiments.length.samples, noise_experiments.complexity, noise_experiments.complexity.repeats,
  noise_experiments.complexity.samples, noise_experiments.noise_free, noise_experiments.noise_free.repeats,
  noise_experiments.noise_free.samples, noise_experiments.rounding, noise_experiments.rounding.repeats,
  noise_experiments.rounding.samples, noise_experiments.stepped, noise_experiments.stepped.repeats, noise_experiments.stepped.samples,
  noise_experiments.stepped.step, noise_experiments.staircase, noise_experiments.staircase.repeats, noise_experiments.staircase.samples,
  noise_experiments.staircase.step, noise_experiments.switch, noise_experiments.switch.repeats, noise_experiments.switch.samples,
  noise_experiments.switch.step, chaos, chaos.beats, chaos.allow_shorter, chaos.whole, chaos.kappa, chaos.surrogates,
  chaos_experiments, chaos_experiments.k_by_noise, chaos_experiments.k_by_noise.repeats, chaos_experiments.k_by_noise.samples,
  chaos_experiments.controls, chaos_experiments.controls.repeats, chaos_experiments.controls.samples,
  chaos_experiments.verdicts, chaos_experiments.verdicts.repeats, chaos_experiments.verdicts.samples,
  information, information.seconds, information.site, information.order, brain_heart, brain_heart.seconds,
  brain_heart.permutations, brain_heart.paired, brain_heart.cleaning, brain_heart.cleaning.bad_channels,
  brain_heart.cleaning.high_pass, brain_heart.cleaning.low_pass, brain_heart.cleaning.line, brain_heart.cleaning.wavelet_ica,
  brain_heart.cleaning.reject_components, brain_heart.cleaning.interpolate, brain_heart.cleaning.average_reference,
  brain_heart.point_process, brain_heart.point_process.centred, brain_heart.point_process.order, brain_heart.point_process.volterra_orders,
  brain_heart.point_process.window, brain_heart.point_process.volterra_window, brain_heart.point_process.bands,
  brain_heart.leaders, brain_heart.leaders.p, brain_heart.leaders.gamma, brain_heart.leaders.wavelet,
  coupling_experiments, coupling_experiments.uncoupled, coupling_experiments.uncoupled.repeats, coupling_experiments.uncoupled.channels,
  coupling_experiments.uncoupled.permutations, coupling_experiments.planted, coupling_experiments.planted.repeats,
  coupling_experiments.planted.channels, coupling_experiments.planted.permutations, hrv, detectors, detectors.tolerance]
sheet_columns: [recording, subject, group, condition, path, kind, unit, column, ecg, eeg, pulse, breath,
  start, stop, fs, rhythm, events, reference, correct, note]
claims_columns: [paper, claim, published, data, study, table, where, measured, agrees, figure, note]
rules: [all, beat_figures, beats, chaos, chaos_experiment, chaos_experiment_figures, chaos_figures, claims,
  collect, correct, coupling, coupling_experiment, coupling_experiment_figures, coupling_figures, default,
  detector_tables, detectors, download, group_figures, hrv, information, information_figures, multiscale,
  noise, noise_experiment, noise_experiment_figures, noise_figures, over_time, over_time_figures, read,
  report_page, simulate, statistics, surrogates, tables]
