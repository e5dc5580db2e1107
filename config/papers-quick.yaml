# Fewer repetitions, on top of papers.yaml:
#   snakemake --cores 2 --configfile config/papers.yaml config/papers-quick.yaml
studies:
  heartbeat:
    analyses:
      chaos: {surrogates: 3}
  eeg:
    analyses:
      eeg_noise:
        surrogates: {recordings: ["Subject00_*", "Subject01_*"], channels: [Fp1, O2]}
  synthetic:
    analyses:
      noise_experiments:
        levels: {repeats: 10}
        length: {repeats: 30}
        noise_free: {repeats: 20}
        rounding: {repeats: 10}
        stepped: {step: 100}
      chaos_experiments:
        k_by_noise: {repeats: 10}
        controls: {repeats: 3}
        verdicts: {repeats: 3}
        disguises: {repeats: 0}
      coupling_experiments:
        uncoupled: {permutations: 19}
        changed: {repeats: 20, mic_repeats: 0}
