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

# Jobs derive their memory and time from their inputs. They are not grouped: a group asks for the
# sum of its times, and loses all its outputs when one job fails.
# benchmarks/slurm_resources.py puts fixed, measured resources below.
