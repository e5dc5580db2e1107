"""Correct one recording's beats."""

from physnoise.analyses.cleaning import clean
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
cleaned = clean(store.load(snakemake.input[0]), snakemake.params.wanted)
print(cleaned.skipped or f"{len(cleaned.changes)} beats changed or flagged")
store.save(snakemake.output[0], cleaned)
