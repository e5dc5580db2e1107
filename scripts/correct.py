"""Correct the beats of recordings."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io import layout, store
from physnoise.io.batch import work_through
from physnoise.signals.cleaning import clean

study, params = snakemake.wildcards.study, snakemake.params


def correct(stem: str) -> None:
    cleaned = clean(store.load(layout.product(study, "beats", stem)), params.wanted[stem])
    print(cleaned.skipped or f"{len(cleaned.changes)} beats changed or flagged")
    store.save(layout.product(study, "correct", stem), cleaned)


work_through(snakemake.output[0], snakemake.input, params.code, params.wanted, correct)
