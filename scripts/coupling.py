"""Test a study's brain-heart coupling in one multiscale feature."""

from physnoise.analyses.coupling import coupling_tests
from physnoise.io import store
from physnoise.logs import log_to
from physnoise.measures.leaders import FEATURES

log_to(snakemake.log[0])
params, feature, tests = snakemake.params, FEATURES.index(snakemake.wildcards.feature), []
recordings = list(zip(params.design, map(store.load, snakemake.input), strict=True))
for test in coupling_tests(recordings, feature, seed=params.seed, **params.settings):
    print(f"{test.state}: done")
    tests.append(test)
store.save(snakemake.output[0], tests)
