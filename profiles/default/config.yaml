# Outputs are written atomically, so whatever a killed run left unfinished can simply be redone.
rerun-incomplete: true
# With hundreds of short jobs, solving for the best next one takes longer than running it.
scheduler: greedy
scheduler-subsample: 100
# One download at a time.
resources: {connections: 1}
