"""Standard HRV measures of one recording."""

from physnoise.analyses.hrv import hrv_features
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
store.save(snakemake.output[0], hrv_features(store.load(snakemake.input[0]).heart))
