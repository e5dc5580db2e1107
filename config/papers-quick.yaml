# Fewer repetitions, on top of papers.yaml:
#   snakemake --cores 2 --configfile config/papers.yaml config/papers-quick.yaml
studies:
  eeg:
    analyses:
      eeg_noise:
        surrogates: {recordings: ["Subject00_*", "Subject01_*"], channels: [Fp1, O2]}
