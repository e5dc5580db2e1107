# The default run: simulated cohorts, each large enough to show what was planted in it.
# README.md in this folder explains the keys.
seed: 1

studies:
  simulated_heart:
    title: Heartbeats in two groups, at rest and in a task
    sheet: sheets/simulated_heart.tsv
    simulate:
      model: heart
      seconds: 600
      sigma: 0.015
      groups: {noisy: 1.7}
      conditions: {task: 0.7}
    analyses:
      hrv: {}
      heart_noise:
        beats: 600
        surrogates: {kinds: [permutation, iaaft], recordings: [h1_rest, h9_rest]}

  simulated_eeg:
    title: EEG at rest and in a task
    sheet: sheets/simulated_eeg.tsv
    simulate: {model: eeg, seconds: 10, sigma: 4, conditions: {task: 1.4}}
    analyses:
      eeg_noise:
        m: 2
        seconds: 10
        percentile: 100
        surrogates: {count: 0}

  simulated_posture:
    title: Heartbeats around standing up
    sheet: sheets/simulated_posture.tsv
    simulate: {model: heart, seconds: 500, sigma: 0.025, event: 0.7}
    analyses:
      noise_over_time:
        step: 3
        events: {standing: stand up}
      chaos: {surrogates: 2}

  simulated_network:
    title: Heart, breathing, pulse and EEG as a network
    sheet: sheets/simulated_network.tsv
    simulate: {model: network, seconds: 610, sigma: 0.02, spread: 0.3, sites: 1}
    analyses:
      information: {seconds: 600}

  simulated_coupling:
    title: EEG power and heartbeat over subjects
    sheet: sheets/simulated_coupling.tsv
    simulate: {model: network, seconds: 130, sigma: 0.02, spread: 0.5, coupling: 0.9, by_octave: true, sites: 1}
    analyses:
      brain_heart:
        seconds: 120
        permutations: 99
        cleaning: {line: 0}
