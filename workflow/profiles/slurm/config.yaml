# Add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 50
latency-wait: 60
retries: 2
rerun-incomplete: true
# Every job takes one CPU; a batch works through its recordings one by one.
cores: 1
default-resources:
  mem_mb: 2000 * attempt
  runtime: 30 * attempt

# Rules that take seconds are submitted in batches. Downloads stay on the login node.
groups:
  read: recordings
  beats: recordings
  correct: recordings
  hrv: recordings
  detectors: recordings
  noise: recordings
  over_time: recordings
  chaos: recordings
  information: recordings
  multiscale: recordings
  collect: tables
  statistics: tables
group-components:
  recordings: 10

# Written by benchmarks/slurm_resources.py.
set-resources:
  beat_figures: {mem_mb: 1200 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  beats: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  chaos: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 4 * 2 ** (attempt - 1)}
  chaos_experiment: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 39 * 2 ** (attempt - 1)}
  chaos_experiment_figures: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  chaos_figures: {mem_mb: 1000 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  claims: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  collect: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  correct: {mem_mb: 700 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  coupling: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 13 * 2 ** (attempt - 1)}
  coupling_experiment: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 16 * 2 ** (attempt - 1)}
  coupling_experiment_figures: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  coupling_figures: {mem_mb: 1000 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  detector_tables: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  detectors: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  download: {mem_mb: 500 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  group_figures: {mem_mb: 700 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  hrv: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  information: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  information_figures: {mem_mb: 700 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  multiscale: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  noise: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  noise_experiment: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 360 * 2 ** (attempt - 1)}
  noise_experiment_figures: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  noise_figures: {mem_mb: 1100 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  over_time: {mem_mb: 800 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  over_time_figures: {mem_mb: 1000 * 2 ** (attempt - 1), runtime: 4 * 2 ** (attempt - 1)}
  read: {mem_mb: 600 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  report_page: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  simulate: {mem_mb: 900 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  statistics: {mem_mb: 700 * 2 ** (attempt - 1), runtime: 3 * 2 ** (attempt - 1)}
  surrogates: {mem_mb: 700 * 2 ** (attempt - 1), runtime: 27 * 2 ** (attempt - 1)}
