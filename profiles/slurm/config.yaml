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

# Rules that take seconds are submitted ten jobs at a time. Downloads stay on the login node.
groups:
  read: recordings
  beats: recordings
  correct: recordings
  collect: tables
  statistics: tables
group-components:
  recordings: 10

# Each rule declares its memory and time. benchmarks/slurm_resources.py puts measured ones below.
