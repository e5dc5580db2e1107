"""Correct the beats of recordings."""

from physnoise.logs import start_job

start_job(snakemake.log[0])

from physnoise.io import layout, store
from physnoise.io.batch import work_through
from physnoise.signals.cleaning import clean

study, params = snakemake.wildcards.study, snakemake.params


def correct(stem: str) -> None:
    heart = store.load(layout.product(study, "beats", stem))
    cleaned = clean(heart, params.wanted[stem], params.method)
    print(cleaned.skipped or f"{len(cleaned.changes)} beats changed or flagged")
    store.save(layout.product(study, "correct", stem), cleaned)


work_through(
    snakemake.output[0], snakemake.input, [params.code, params.method], params.wanted, correct
)
