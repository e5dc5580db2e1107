"""Print the accuracy figures of docs/noise.md, each beside its target. It takes ten minutes."""

import warnings
from itertools import product

import numpy as np
import pandas as pd
from scipy.signal import resample

from physnoise import estimate_noise, track_noise
from physnoise.analyses.noise.features import eeg_series
from physnoise.recording import Channel, Recording
from physnoise.simulate.known_noise import (
    INNOVATIONS,
    SYSTEMS,
    driven,
    timed_by_clock,
    with_breathing,
)
from physnoise.simulate.systems import autoregressive, logistic

# The estimator's constants were chosen on the first eleven systems alone.
HALVES = {"tuned on": list(SYSTEMS)[:11], "held out": list(SYSTEMS)[11:]}
MAPS = [name for name in SYSTEMS if "AR" not in name and name != "white"]
WINDOW = 150
rng = np.random.default_rng(0)
warnings.simplefilter("ignore")


def calibrated(x: np.ndarray, **options: object) -> float:
    return estimate_noise(x, method="calibrated", **options).sigma


def rms(x: np.ndarray) -> float:
    return float(np.sqrt(np.mean(x**2)))


def show(what: str, values: dict[str, float], target: str, digits: int = 2) -> None:
    low, high = min(values, key=values.get), max(values, key=values.get)
    ends = f"{values[low]:.{digits}f} ({low}) to {values[high]:.{digits}f} ({high})"
    print(f"| {what} | {ends} | {target} |", flush=True)


def known_noise(half: str, samples: int, repeats: int) -> None:
    """The error is against the RMS of the innovations drawn, the cover against their true SD."""
    rows = []
    for name, kind, repeat in product(HALVES[half], INNOVATIONS, range(repeats)):
        x, innovations = driven(name, kind, samples, rng)
        _, sigma, m = SYSTEMS[name]
        found, truth = estimate_noise(x, m, "calibrated"), rms(innovations[m:])
        published = estimate_noise(x).sigma / truth if repeat < 20 else np.nan
        covers = found.low < sigma < found.high
        width = (found.high - found.low) / 2 / sigma
        rows.append((name, f"{name}, {kind}", found.sigma / truth, published, covers, width))
    table = pd.DataFrame(rows, columns=["system", "case", "ratio", "published", "covers", "width"])
    cases, where = table.groupby("case"), f"{samples} samples, {half}"
    short = samples < 1000
    show(f"Estimate / truth, {where}", cases.ratio.median().to_dict(), "5%" if short else "2%", 3)
    show(f"Its SD, {where}", cases.ratio.std().to_dict(), "0.10" if short else "")
    show(f"Cover, {where}", table.groupby("system").covers.mean().to_dict(), "0.88")
    errors = (cases.ratio.median() - 1).abs()
    missed = errors.index[(errors > (0.05 if short else 0.02)) | (cases.ratio.std() > 0.1)]
    print(f"| Off target, of {len(errors)} cases | {'; '.join(missed) or 'none'} | |")
    show(f"Half-width, {where}", cases.width.median().to_dict(), "")
    show(f"Published / truth, {where}", cases.published.median().to_dict(), "")


def heavy_noise() -> None:
    ratios = {}
    for name, sigma in product(MAPS[:3], (0.1, 0.2)):
        runs = [driven(name, "Gaussian", 1000, rng, sigma / SYSTEMS[name].sigma) for _ in range(20)]
        ratios[f"{name}, {sigma}"] = np.median([calibrated(x) / rms(e) for x, e in runs])
    show("Maps modulo 1 with 10% and 20% noise, 1000 samples", ratios, "2%", 3)


def rounded_and_noise_free() -> None:
    for method in ("calibrated", "published"):
        ratios = {}
        for name, sigma in product(("AR(2)", "AR(7)", "white"), (0.004, 0.008, 0.015, 0.03)):
            runs = [driven(name, "Gaussian", 2000, rng, sigma)[0] for _ in range(20)]
            found = [estimate_noise(timed_by_clock(x, 128), 2, method, 1 / 128) for x in runs]
            ratios[f"{name}, {sigma} s"] = np.median([noise.sigma for noise in found]) / sigma
        show(f"Beats timed at 128 Hz, {method}", ratios, "10%")
        for samples in (150, 1000):
            shares = {}
            for name in MAPS:
                runs = [driven(name, "Gaussian", samples, rng, 0.0)[0] for _ in range(20)]
                found = [estimate_noise(x, 2, method) for x in runs if x.std() > 1e-6]
                shares[name] = 100 * np.median([noise.sigma_over_sd for noise in found] or 0)
            show(f"No noise, % of SD, {samples} samples, {method}", shares, "1")


def given() -> None:
    effects = {
        "square": np.square,
        "saturating": lambda g: np.tanh(3 * g) + g**2,
        "one-sided": lambda g: np.maximum(g, 0) ** 2,
        "product of lags": lambda g: g * np.roll(g, 1),
    }
    plain, informed, useless = {}, {}, {}
    for (name, effect), samples in product(effects.items(), (300, 1000)):
        runs, case = [with_breathing(effect, samples, rng) for _ in range(20)], f"{name}, {samples}"
        plain[case] = np.median([calibrated(x) / rms(e) for x, _, e in runs])
        informed[case] = np.median([calibrated(x, given=g) / rms(e) for x, g, e in runs])
        others = [with_breathing(effect, samples, rng)[1] for _ in runs]
        changes = [
            calibrated(r[0], given=g) / calibrated(r[0]) for r, g in zip(runs, others, strict=True)
        ]
        useless[case] = np.median(changes)
    show("Breathing as input, not given", plain, "")
    show("Breathing as input, given", informed, "6%", 3)
    show("An irrelevant series given, over none", useless, "3%", 3)


def eeg_rates() -> None:
    x = resample(autoregressive(rng.normal(size=12_000), (1.5, -0.7)), 60_000)
    sigmas = {}
    for fs in (250, 500, 1000):
        stored = resample(x, 60 * fs) + rng.normal(0, 0.1, 60 * fs)
        recording = Recording([Channel("Cz", "eeg", fs, stored, "µV")])
        (series,) = eeg_series(recording, {"seconds": 60, "percentile": 98})
        sigmas[f"{fs} Hz"] = series.estimate("calibrated", m=5).sigma
    ratios = {rate: sigma / sigmas["1000 Hz"] for rate, sigma in sigmas.items()}
    show("The same EEG, over its value at 1000 Hz", ratios, "5%", 3)


def around_change(series: list[tuple[np.ndarray, int]]) -> np.ndarray:
    """The median track, from the last window before a change to the first one after it."""
    tracks = [
        track_noise(x, WINDOW, method="calibrated").sigma[at - WINDOW : at + 1] for x, at in series
    ]
    return np.median(tracks, axis=0)


def tracking() -> None:
    before, after, moved = {}, {}, {}
    for name, (first, second) in product(
        ("AR(2)", "logistic 4", "Gauss", "sine"), ((1, 2), (2, 1), (0.3, 3), (3, 0.3))
    ):
        run, sigma, _ = SYSTEMS[name]
        series = [
            (run(rng.normal(0, sigma * np.repeat([first, second], [at, 500])), 0.3), at)
            for at in rng.integers(500, 650, 60)
        ]
        track, case = around_change(series) / sigma, f"{name}, {first} to {second}"
        before[case], after[case] = track[0] / first, track[-1] / second
    show("Track / truth, just before a step in noise", before, "10%")
    show("Track / truth, one window after it", after, "10%")
    for sigma in (0.02, 0.05, 0.1):
        series = []
        for at in rng.integers(500, 650, 100):
            calm = logistic(rng.normal(0, sigma, at), 3.5)
            series.append((np.append(calm, logistic(rng.normal(0, sigma, 500), 4.0, calm[-1])), at))
        moved[f"sigma {sigma}"] = np.abs(around_change(series) / sigma - 1).max()
    show("The track's largest error while periodic turns chaotic", moved, "0.10")


print("| Case | Lowest and highest | Target |\n|---|---|---|")
for half, (samples, repeats) in product(HALVES, ((150, 100), (1000, 30))):
    known_noise(half, samples, repeats)
for check in (heavy_noise, rounded_and_noise_free, given, eeg_rates, tracking):
    check()
