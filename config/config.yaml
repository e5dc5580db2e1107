# The default run: a simulated cohort with known noise. README.md in this folder lists every key.
seed: 1
claims: claims.tsv

studies:
  simulated_heart:
    title: Simulated heartbeats
    sheet: sheets/simulated_heart.tsv
    simulate:
      model: heart
      seconds: 900
      sigma: 0.015
      groups: {noisy: 1.7}
      conditions: {task: 0.7}
    analyses:
      hrv: {}
      heart_noise:
        beats: 900
        surrogates: {kinds: [permutation, iaaft], recordings: [h1_rest, h5_rest]}

  simulated_eeg:
    title: Simulated EEG
    sheet: sheets/simulated_eeg.tsv
    simulate:
      model: eeg
      seconds: 12
      sigma: 4
      conditions: {task: 1.4}
    analyses:
      eeg_noise:
        m: 2
        seconds: 12
        percentile: 100
        surrogates: {recordings: [e1_rest], channels: [Fz, O1]}

  simulated_posture:
    title: Simulated heartbeats whose noise falls on standing
    sheet: sheets/simulated_posture.tsv
    simulate: {model: heart, seconds: 500, sigma: 0.025, event: 0.7}
    analyses:
      noise_over_time:
        step: 3
        events: {standing: stand up}
      chaos: {surrogates: 2}

  simulated_network:
    title: Simulated network with links RESP→RR, beta→RR, RR→PAT and delta→theta
    sheet: sheets/simulated_network.tsv
    simulate: {model: network, seconds: 610, sigma: 0.02, spread: 0.3, coupling: 0.9}
    analyses:
      information: {seconds: 600}
      brain_heart:
        seconds: 60
        permutations: 39
        cleaning: {line: 0, reject_components: false, average_reference: false}

  synthetic:
    title: Synthetic experiments
    analyses:
      noise_experiments: {}
      chaos_experiments: {}
      coupling_experiments: {}
