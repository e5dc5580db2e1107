# The papers' studies, at the papers' sizes. Add papers-quick.yaml after this file for a shorter run.
seed: 1
claims: claims.tsv

studies:
  heartbeat:
    title: Heartbeats in health, heart failure and atrial fibrillation
    credit: >-
      PhysioNet (Goldberger et al. 2000): nsrdb, chf2db (Krum et al. 1995) and afdb (Moody and
      Mark 1983), with their beat and rhythm annotations.
    sheet: sheets/heartbeat.tsv
    analyses:
      hrv: {}
      heart_noise:
        m: 2
        beats: 10000
        allow_shorter: false
        surrogates: {count: 50, kinds: [permutation, iaaft]}
      chaos: {beats: 10000, allow_shorter: false}

  # Three cohorts that the papers did not use.
  like_age:
    title: Heart failure against healthy people of like age
    credit: "PhysioNet (Goldberger et al. 2000): nsr2db (Stein and Goldsmith) and chf2db (Krum et al. 1995), with their beat annotations."
    sheet: sheets/like_age.tsv
    covariates: [age, sex]
    analyses:
      heart_noise: &one_segment {beats: 10000, allow_shorter: false, every_segment: false, surrogates: {count: 0}}

  long_fibrillation:
    title: Long-term fibrillation against healthy people
    credit: "PhysioNet (Goldberger et al. 2000): nsr2db (Stein and Goldsmith) and ltafdb (Petrutiu et al. 2007), with their beat and rhythm annotations."
    sheet: sheets/long_fibrillation.tsv
    analyses:
      heart_noise: *one_segment

  ageing:
    title: Young and old people at rest
    credit: "PhysioNet (Goldberger et al. 2000): fantasia (Iyengar et al. 1996), with its beat annotations."
    sheet: sheets/ageing.tsv
    covariates: [sex]
    analyses:
      heart_noise: {<<: *one_segment, beats: 4000}

  day_long:
    title: Day-long heartbeat series
    credit: "PhysioNet (Goldberger et al. 2000): chaos-heart-rate (Moody 2008), with its beat labels."
    sheet: sheets/day_long.tsv
    # The paper keeps normal-to-normal intervals, and does not correct these series.
    beats: {correct: false}
    analyses:
      chaos: {whole: true}

  eeg:
    title: EEG at rest and during mental arithmetic
    credit: &eegmat "PhysioNet (Goldberger et al. 2000): eegmat (Zyma et al. 2019)."
    # The sheet stops 2 s before the end of each file, which is padding.
    sheet: sheets/eeg.tsv
    # The paper left out four subjects by eye and does not name them.
    exclude: []
    analyses:
      hrv: {}
      eeg_noise:
        m: 5
        seconds: 60
        percentile: 98
        surrogates: {count: 50, kinds: [permutation]}
      brain_heart: {seconds: 60, paired: true, permutations: 199}

  posture:
    title: Noise during changes of posture
    credit: &prcp "PhysioNet (Goldberger et al. 2000): prcp (Heldt et al. 2003), with its annotations."
    sheet: sheets/posture.tsv
    analyses:
      noise_over_time:
        window: 150
        step: 1
        events: &onsets
          slow tilt: (initiat|start).* slow tilt up
          fast tilt: (initiat|start).* (rapid|fast) tilt up
          standing: stand.up

  # Two subjects have ectopic beats while upright, which count as noise if left in.
  posture_as_recorded:
    title: Noise during changes of posture, without beat correction
    credit: *prcp
    sheet: sheets/posture.tsv
    beats: {correct: false}
    analyses:
      noise_over_time: {window: 150, step: 1, drop_doubtful: false, events: *onsets}

  sleep:
    title: Brain, heart and breathing, awake and asleep
    credit: &sleep >-
      PhysioNet (Goldberger et al. 2000): challenge-2014 (Moody et al. 2014), with the sleep stages
      of slpdb's annotators.
    sheet: sheets/sleep.tsv
    analyses:
      hrv: {}
      heart_noise: {surrogates: {count: 0}}
      information: {blank_artefacts: false}  # as published
      brain_heart: {seconds: 300, cleaning: {line: 60}, permutations: 199}

  sleep_calmed:
    title: The same, with log power and without EEG artefacts
    credit: *sleep
    sheet: sheets/sleep.tsv
    analyses:
      information: {log_power: true}

  # The 60 s of arithmetic are too short for a model of order over 1.
  eeg_rest:
    title: Heart and EEG bands at rest
    credit: *eegmat
    sheet: sheets/eeg_rest.tsv
    analyses:
      information: {blank_artefacts: false}

  synthetic:
    title: Synthetic experiments
    analyses:
      noise_experiments:
        levels: {repeats: 100, samples: 20000}
        radius_step: {repeats: 10, samples: 5000}
        length: {repeats: 100, samples: 10000}
        complexity: {repeats: 100, samples: 5000}
        noise_free: {repeats: 100, samples: 5000}
        rounding: {repeats: 20, samples: 5000}
        # Every tenth window; its neighbours share over nine tenths of it.
        stepped: {repeats: 50, samples: 20000, step: 10}
        staircase: {repeats: 30, samples: 10000, step: 10}
        switch: {repeats: 30, samples: 6000, step: 10}
      chaos_experiments:
        k_by_noise: {repeats: 100, samples: 10000}
        controls: {repeats: 10, samples: 10000}
        verdicts: {repeats: 5, samples: 5000}
        disguises: {repeats: 2}
      coupling_experiments:
        uncoupled: {repeats: 200, channels: 19, permutations: 39}
        planted: {repeats: 10, channels: 1, permutations: 199}
        changed: {repeats: 100, mic_repeats: 5}
      information_experiments:
        links: {repeats: 25}
        white_eeg: {repeats: 40}

  detectors:
    title: R-peak detectors on the MIT-BIH Arrhythmia Database
    credit: "PhysioNet (Goldberger et al. 2000): mitdb (Moody and Mark 2001), with its annotations."
    sheet: sheets/mitdb.tsv
    analyses:
      detectors: {tolerance: 0.15}
