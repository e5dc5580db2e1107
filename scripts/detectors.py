"""Score the R-peak detectors on one recording."""

from physnoise.analyses.detectors import detector_features
from physnoise.io import store
from physnoise.logs import log_to

log_to(snakemake.log[0])
features = detector_features(store.load(snakemake.input[0]), snakemake.params.settings["tolerance"])
store.save(snakemake.output[0], features)
