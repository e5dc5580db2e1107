"""The synthetic experiments of the paper on noise over time. A window starts at its `x`."""

from itertools import pairwise

import numpy as np
import pandas as pd

from physnoise.analyses.noise.experiments.constant import Sizes, Tables, realise
from physnoise.logs import with_progress
from physnoise.measures.hrv.sliding import sliding_hrv
from physnoise.measures.noise.estimate import METHODS
from physnoise.measures.noise.track import track_noise
from physnoise.simulate.systems import IPFM_RATE, IPFM_STEP, SECOND_AR7, autoregressive, ipfm
from physnoise.stats.rank_tests import wilcoxon

WINDOWS = (100, 150, 200)
_STEPS = {
    "logistic 3.5": (0.05, 0.1, 0.15, 0.2),
    "logistic 4": (0.05, 0.1, 0.15, 0.2),
    "AR(7)": (0.5, 1.0, 1.5, 2.0),
    "IPFM": (0.8, 1.2, 1.6, 2.0),
}
_MOST_POINTS = 400  # of a curve that is kept


def stepped(sizes: Sizes, rng: np.random.Generator) -> Tables:
    curves, tests, part = [], [], sizes["samples"] // 4
    for system, steps in _STEPS.items():
        truth = np.repeat(steps, part)
        if system == "IPFM":
            series = [ipfm(rng, truth) for _ in range(sizes["repeats"])]
            # The SD of the time that the noisy integral takes to reach its threshold.
            truth = truth * np.sqrt(IPFM_STEP / IPFM_RATE**3)
        elif system == "AR(7)":
            series = [
                autoregressive(rng.normal(0, truth), SECOND_AR7) for _ in range(sizes["repeats"])
            ]
        else:
            series = [realise(system, truth, truth.size, rng) for _ in range(sizes["repeats"])]
        for window in WINDOWS:
            starts, tracks = _tracks(series, window, sizes["step"], with_hrv=system == "IPFM")
            for measure, values in tracks.items():
                case = {"system": system, "window": window, "measure": measure}
                curves.append(_curve(starts, values, truth).assign(**case))
                medians = _level_medians(starts, values, window, part)
                for level, (low, high) in enumerate(pairwise(medians), 1):
                    test = {"levels": f"{level} to {level + 1}", "n": low.size}
                    test |= {"lower": np.median(low), "upper": np.median(high)}
                    test |= {
                        "truth_lower": truth[level * part - 1],
                        "truth_upper": truth[level * part],
                    }
                    tests.append(case | test | {"p": wilcoxon(low, high).p})
    return {"stepped": pd.concat(curves), "stepped_tests": pd.DataFrame(tests)}


def staircase(sizes: Sizes, rng: np.random.Generator) -> Tables:
    """Noise of 1% to 20% of the noise-free orbit's range; estimates in the same percentages."""
    percent = np.ptp(realise("logistic 3.5", 0.0, 100, rng)) / 100
    truth = np.repeat(np.arange(1.0, 21), sizes["samples"] // 20)
    series = [
        realise("logistic 3.5", truth * percent, truth.size, rng) / percent
        for _ in range(sizes["repeats"])
    ]
    curves, slopes = [], []
    for window in WINDOWS:
        starts, tracks = _tracks(series, window, sizes["step"])
        for measure, values in tracks.items():
            case, median = {"window": window, "measure": measure}, np.median(values, axis=0)
            curves.append(_curve(starts, values, truth).assign(**case))
            slope = {"percent_per_sample": np.polyfit(starts, median, 1)[0]}
            slope["per_true_percent"] = np.polyfit(truth[starts + window // 2], median, 1)[0]
            slopes.append(case | {"n": len(series)} | slope)
    return {"staircase": pd.concat(curves), "staircase_slopes": pd.DataFrame(slopes)}


def switch(sizes: Sizes, rng: np.random.Generator) -> Tables:
    """Periodic, then chaotic, with the same noise throughout."""
    half = sizes["samples"] // 2
    series = [
        np.concatenate([realise(f"logistic {rate}", 0.05, half, rng) for rate in ("3.5", "4")])
        for _ in range(sizes["repeats"])
    ]
    window = min(1000, half // 2)
    starts, tracks = _tracks(series, window, sizes["step"])
    tracks["sd"] = np.array([[x[k : k + window].std(ddof=1) for k in starts] for x in series])
    curves, tests = [], []
    for measure, values in tracks.items():
        curve = _curve(starts, values, np.full(2 * half, 0.05))
        curves.append(curve.assign(measure=measure, window=window, switch=half))
        periodic, chaotic = _level_medians(starts, values, window, half)
        medians = {"periodic": np.median(periodic), "chaotic": np.median(chaotic)}
        p = wilcoxon(periodic, chaotic).p
        tests.append({"measure": measure, "n": len(series), **medians, "p": p})
    return {"switch": pd.concat(curves), "switch_tests": pd.DataFrame(tests)}


def _tracks(
    series: list[np.ndarray], window: int, step: int, with_hrv: bool = False
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The windows' starts, and each measure as [series, window]."""
    starts, found = np.arange(0, series[0].size - window + 1, step), []
    for x in with_progress(series, f"series, window {window}"):
        found.append({f"sigma_{e}": track_noise(x, window, step, 2, e).sigma for e in METHODS})
        if with_hrv:
            adjacent = np.ones(x.size - 1, bool)
            found[-1] |= sliding_hrv(np.cumsum(x), x, adjacent, starts + window - 1, window)
    return starts, {name: np.array([own[name] for own in found]) for name in found[0]}


def _curve(starts: np.ndarray, values: np.ndarray, truth: np.ndarray) -> pd.DataFrame:
    median = np.median(values, axis=0)
    spread = np.median(np.abs(values - median), axis=0)
    curve = pd.DataFrame({"x": starts, "median": median, "mad": spread, "truth": truth[starts]})
    return curve[:: -(-len(curve) // _MOST_POINTS)].assign(n=len(values))


def _level_medians(
    starts: np.ndarray, values: np.ndarray, window: int, part: int
) -> list[np.ndarray]:
    """For each stretch of `part` samples, each series' median over the windows inside it."""
    level = starts // part
    inside = level == (starts + window - 1) // part
    return [np.median(values[:, inside & (level == k)], axis=1) for k in np.unique(level[inside])]
