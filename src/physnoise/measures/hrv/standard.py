"""The whole standard set, each measure with its minimum length."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

import numpy as np

from physnoise.measures.hrv import nonlinear, spectrum, time_domain
from physnoise.measures.hrv.spectrum import Band

_CYCLES = {"vlf": 10.0, "lf": 4.0, "hf": 7.5}  # of a band's lowest frequency, or VLF's highest
_FEWEST, _FOR_DISTRIBUTION, _FOR_ENTROPY = 10, 50, 100  # intervals
_BOXES = {"dfa_alpha1": (4, 12), "dfa_alpha2": (13, 64)}
_OF_LF_AND_HF = ("total_power", "lf_hf", "lf_nu", "hf_nu")


@dataclass(frozen=True)
class HRV:
    """Times are in s, powers in s^2. A measure that is NaN has its reason in `missing`."""

    mean_rr: float = np.nan
    sdnn: float = np.nan
    rmssd: float = np.nan
    mean_hr: float = np.nan  # a minute
    pnn50: float = np.nan  # %
    triangular_index: float = np.nan
    stress_index: float = np.nan
    vlf: float = np.nan
    lf: float = np.nan
    hf: float = np.nan
    total_power: float = np.nan
    lf_hf: float = np.nan
    lf_nu: float = np.nan  # % of LF + HF
    hf_nu: float = np.nan
    hf_peak: float = np.nan  # Hz
    sd1: float = np.nan
    sd2: float = np.nan
    sample_entropy: float = np.nan
    approximate_entropy: float = np.nan
    dfa_alpha1: float = np.nan
    dfa_alpha2: float = np.nan
    deceleration_capacity: float = np.nan
    n: int = 0  # intervals
    missing: dict[str, str] = field(default_factory=dict)


MEASURES = tuple(own.name for own in fields(HRV) if own.name not in ("n", "missing"))


def standard_measures(
    times: np.ndarray,
    intervals: np.ndarray,
    adjacent: np.ndarray,
    bands: Mapping[str, Band],
    smoothing: float | None = None,
) -> HRV:
    """Of `intervals` that end at `times`. With `smoothing`, their trend is removed first."""
    n = intervals.size
    if n < _FEWEST:
        return HRV(n=n, missing=dict.fromkeys(MEASURES, f"only {n} usable intervals"))
    values = {"mean_rr": intervals.mean(), "mean_hr": 60 / intervals.mean()}
    varies = np.ptp(intervals) > 1e-9
    x = spectrum.detrended(times, intervals, smoothing) if smoothing and varies else intervals
    values["sdnn"] = np.std(x - x[0], ddof=1)
    needs = dict.fromkeys(("rmssd", "pnn50", "sd1", "sd2"), "needs 3 pairs of adjacent intervals")
    if adjacent.sum() >= 3:
        values |= {"rmssd": time_domain.rmssd(x, adjacent), "pnn50": time_domain.pnn50(x, adjacent)}
        values["sd1"], values["sd2"] = time_domain.poincare(x, adjacent)
    if n >= _FOR_DISTRIBUTION:
        values["triangular_index"] = time_domain.triangular_index(x)
        values["stress_index"] = time_domain.stress_index(x) if varies else np.nan
    needs |= dict.fromkeys(
        ("triangular_index", "stress_index"), f"needs {_FOR_DISTRIBUTION} intervals"
    )
    values["deceleration_capacity"] = time_domain.deceleration_capacity(x, adjacent)
    needs["deceleration_capacity"] = f"needs {time_domain.FEWEST_ANCHORS} slight decelerations"

    shortest = {
        name: _CYCLES[name] / (low if name != "vlf" else high)
        for name, (low, high) in bands.items()
    }
    values |= _of_the_spectrum(spectrum.welch_windows(times, x), bands, shortest, varies)
    needs |= {name: f"needs {seconds:.3g} s without a gap" for name, seconds in shortest.items()}
    needs |= dict.fromkeys(_OF_LF_AND_HF, needs["lf"]) | {"hf_peak": needs["hf"]}

    stretches = np.split(x, np.flatnonzero(~adjacent) + 1)
    if varies and np.sum(adjacent[1:] & adjacent[:-1]) >= _FOR_ENTROPY - 2:
        both = nonlinear.entropies(stretches, 0.2 * values["sdnn"])
        values["sample_entropy"], values["approximate_entropy"] = both
    for name in ("sample_entropy", "approximate_entropy"):
        needs[name] = f"needs {_FOR_ENTROPY} intervals, and templates that match"
    for name, (smallest, largest) in _BOXES.items():
        values[name] = nonlinear.dfa_slope(stretches, smallest, largest)
        needs[name] = f"needs {nonlinear.FEWEST_BOXES} runs of {largest} intervals without a gap"

    found = {name: float(values.get(name, np.nan)) for name in MEASURES}
    missing = {
        name: f"{name} {needs[name]}" if varies else "no variability"
        for name in found
        if np.isnan(found[name])
    }
    return HRV(**found, n=n, missing=missing)


def _of_the_spectrum(
    windows: list[np.ndarray], bands: Mapping[str, Band], shortest: dict[str, float], varies: bool
) -> dict[str, float]:
    """Each band's power is the mean over the windows long enough for it, weighted by length."""
    seconds = np.array([window.size / spectrum.RATE for window in windows])
    top, spectra, values = max(high for _, high in bands.values()), [], {}
    for frequency, power in map(spectrum.periodogram, windows):
        needed = np.searchsorted(frequency, top) + 2  # days of whole spectra would fill the memory
        spectra.append((frequency[:needed].copy(), power[:needed].copy()))

    def long_enough(name: str) -> tuple[list[tuple[np.ndarray, np.ndarray]], np.ndarray]:
        chosen = np.flatnonzero(seconds >= shortest[name] - 1e-9)
        return [spectra[k] for k in chosen], seconds[chosen]

    spans = {name: (band, name) for name, band in bands.items()}
    spans["total_power"] = (bands["vlf"][0], bands["hf"][1]), "lf"
    for name, (band, limit) in spans.items():
        own, weights = long_enough(limit)
        if own:
            powers = [spectrum.power_in(band, *one) for one in own]
            values[name] = float(np.average(powers, weights=weights))
    if varies and values.get("hf"):
        values["hf_peak"] = spectrum.peak_in(bands["hf"], *long_enough("hf"))
        if "lf" in values:
            lf, hf = values["lf"], values["hf"]
            values |= {
                "lf_hf": lf / hf,
                "lf_nu": 100 * lf / (lf + hf),
                "hf_nu": 100 * hf / (lf + hf),
            }
    return values
