"""Find the heartbeats, pulse arrivals and breathing of recordings."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io import layout, store
from physnoise.io.batch import work_through
from physnoise.io.stored import load_recording
from physnoise.signals.heart import find_heartbeats

study, params = snakemake.wildcards.study, snakemake.params


def find(stem: str) -> None:
    heart = find_heartbeats(load_recording(study, stem), params.detectors[stem])
    print(heart.problem or heart.beats.summary, *heart.notes, sep="\n")
    store.save(layout.product(study, "beats", stem), heart)


work_through(snakemake.output[0], snakemake.input, params.code, params.detectors, find)
