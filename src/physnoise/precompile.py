"""`python -m physnoise.precompile` fills numba's cache, which the first jobs would otherwise do."""

import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np

import physnoise
from physnoise.measures.apen.profile import Templates
from physnoise.simulate import systems, waveforms


def _noise_and_chaos() -> None:
    rng = np.random.default_rng(0)
    x = systems.logistic(rng.normal(0, 0.05, 3000), 4.0, 0.3)
    for series in (x, x[:500], np.round(x, 1)):
        physnoise.estimate_noise(series)
    for m, share in product((2, 5), (0.0, 0.1)):  # the share of close pairs picks the kernel
        Templates(x, m).profile(10, share=share)
    physnoise.track_noise(x[:160])
    physnoise.skeleton_exponent(x[:500])
    systems.autoregressive(x)
    systems.pomeau_manneville(x, 1.8, 0.3)
    systems.log_ricker(x, 3.0, 0.3)
    systems.ipfm(rng, x[:5])
    physnoise.mic(x[:50], x[1:51])


def _heartbeats() -> None:
    rng = np.random.default_rng(0)
    beats = np.cumsum(rng.normal(0.8, 0.02, 150))
    physnoise.detect_beats(waveforms.ecg(beats, 250, 120, rng), 250.0)
    for method in ("two-sided", "citi"):
        physnoise.correct_beats(beats, method=method)
    physnoise.hrv(np.diff(beats))
    physnoise.fit_point_process(beats)
    physnoise.track_noise(np.diff(beats), 100, method="calibrated")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with ProcessPoolExecutor(2) as pool:
        for job in [pool.submit(_noise_and_chaos), pool.submit(_heartbeats)]:
            job.result()
