"""Find one recording's heartbeats, pulse arrivals and breathing."""

from physnoise.io import store
from physnoise.logs import log_to
from physnoise.signals.heart import find_heartbeats

log_to(snakemake.log[0])
heart = find_heartbeats(store.load(snakemake.input[0]), snakemake.params.detector)
print(heart.problem or heart.beats.summary, *heart.notes, sep="\n")
store.save(snakemake.output[0], heart)
