"""The noise estimator of Scarciglia et al. 2024, read from the ApEn profile."""

from dataclasses import dataclass

import numpy as np

from physnoise.measures.apen.grid import RADII
from physnoise.measures.apen.profile import Templates
from physnoise.measures.compiled import compiled

_FLAT_PROFILE_SD = 0.01
_SEARCH_LIMIT = 0.2  # of the range
_FALLBACK_RADIUS = 0.3
_TIE = 1e-9
_SHORTCUT_FROM = 2000  # templates; below this the probe costs more than it saves
_PROBE_SIZE = 128


@dataclass(frozen=True)
class ProfileFit:
    """Sigma and the radii that it was fitted over, as shares of the series' range."""

    sigma: float
    fit_from: float
    fit_to: float
    apen: np.ndarray  # may stop short of the last radius


def published_noise(x: np.ndarray, m: int, threads: int = 1, radii: int = RADII) -> ProfileFit:
    """Fit a checked, non-constant series, leaving out radii that cannot change the answer."""
    templates = Templates(x, m, radii)
    if templates.count >= _SHORTCUT_FROM and radii == RADII and not templates.on_lattice:
        fit = _fit_without_far_radii(templates, threads)
        if fit is not None:
            return fit
    return fit_profile(templates.profile(radii, threads))


def fit_profile(apen: np.ndarray) -> ProfileFit:
    """Fit ApEn(r) = ln(sigma sqrt(pi) / r) to a whole profile."""
    sigma, fit_from, fit_to = fit_profiles(apen[None])[0]
    return ProfileFit(sigma, fit_from, fit_to, apen)


@compiled(nogil=True)
def fit_profiles(profiles: np.ndarray) -> np.ndarray:
    """Sigma, first radius and last radius of each row."""
    radii = profiles.shape[1]
    fits, log_radius = np.empty((len(profiles), 3)), np.log(np.arange(1, radii + 1) / radii)
    for k, apen in enumerate(profiles):
        if apen.var() * radii / (radii - 1) < _FLAT_PROFILE_SD**2:
            fits[k] = 0.0, np.nan, np.nan
        else:
            fits[k] = _fit(apen, log_radius, round(_SEARCH_LIMIT * radii))
    return fits


@compiled(nogil=True)
def _fit(apen: np.ndarray, log_radius: np.ndarray, limit: int) -> tuple[float, float, float]:
    radii = log_radius.size
    top, top_end = _near_top(apen)
    if top < limit:
        flattest = top + _near_top(-np.abs(_slope(apen[: limit + 3], log_radius)[top:limit]))[0]
        last = min(flattest + top_end - top, radii - 1)
    else:
        last = round(_FALLBACK_RADIUS * radii) - 1
    smoothed = _smooth(apen)
    first, end = _near_top(smoothed)[0], (last + 1) / radii
    if first > last:
        return end, end, end
    if last >= apen.size:
        return np.nan, np.nan, end
    mean = np.mean(smoothed[first : last + 1] + log_radius[first : last + 1])
    return np.exp(mean) / np.sqrt(np.pi), (first + 1) / radii, end


def _fit_without_far_radii(templates: Templates, threads: int) -> ProfileFit | None:
    """The fit from the radii that matter, or None where a probe leaves any doubt about the rest."""
    log_radius, limit = np.log(np.arange(1, RADII + 1) / RADII), round(_SEARCH_LIMIT * RADII)
    terms, shares = templates.probe(_PROBE_SIZE, threads)
    # Where pairs are many, a closer look pays for itself in the radii that it rules out.
    size = int(templates.count * min(shares[limit], 0.25) / 10)
    if size > 3 * _PROBE_SIZE:
        terms, shares = templates.probe(min(size, 10 * _PROBE_SIZE), threads)
    mean, error = _mean_and_error(terms)
    ceiling = mean + 5 * error + 0.01
    last_rival = np.flatnonzero(ceiling >= np.max(mean - 2 * error))[-1]
    top, top_end = _near_top(mean)
    slope, error = _mean_and_error([_slope(row[: limit + 3], log_radius)[:limit] for row in terms])
    floor = np.abs(slope) - 6 * error - 0.03
    search = limit if top < 0.9 * limit else round(_FALLBACK_RADIUS * RADII)
    if last_rival < 0.9 * limit:
        flattest = top + np.argmin((np.abs(slope) + error)[top:])
        likely = abs(slope[flattest]) + error[flattest]
        hopeful = max(np.flatnonzero(floor <= likely)[-1], last_rival, flattest)
        search = min(int(hopeful) + 4, limit)  # a few more radii cost less than a second pass
    while (reach := max(search + top_end - top, last_rival) + 6) <= 0.6 * RADII:
        apen = templates.profile(reach, threads, shares[reach])
        # The spread of these values about their own mean is a floor for that of the whole profile.
        clearly_not_flat = np.sqrt(apen.var() * reach / (RADII - 1)) >= _FLAT_PROFILE_SD
        # Smoothing at the cut would need the radii beyond it, so no peak may lie near it.
        peak_inside = max(ceiling[reach:].max(), apen[-4:].max()) < _smooth(apen)[:-4].max() - _TIE
        search = min(reach - 6 - (top_end - top), limit)
        best = np.abs(_slope(apen, log_radius)[_near_top(apen)[0] : search]).min(initial=np.inf)
        doubts = search + np.flatnonzero(floor[search:] <= best)
        if doubts.size == 0 and clearly_not_flat and peak_inside:
            sigma, fit_from, fit_to = _fit(apen, log_radius, search)
            if fit_to * RADII <= reach - 3:
                return ProfileFit(sigma, fit_from, fit_to, apen)
        if search == limit:
            break
        search = int(doubts[-1]) + 1 if doubts.size else limit
    return None


def _mean_and_error(rows: np.ndarray | list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    return np.mean(rows, axis=0), np.std(rows, axis=0) / np.sqrt(len(rows))


@compiled(nogil=True)
def _slope(apen: np.ndarray, log_radius: np.ndarray) -> np.ndarray:
    """Of ApEn + ln r against ln r, smoothed."""
    ladder = log_radius[: apen.size]
    return _smooth((apen[1:] - apen[:-1]) / (ladder[1:] - ladder[:-1]) + 1)


@compiled(nogil=True)
def _near_top(values: np.ndarray) -> tuple[int, int]:
    """The first and the last index that tie with the maximum."""
    top = values[0]
    for value in values:
        top = max(top, value)
    first, last = 0, values.size - 1
    while values[first] < top - _TIE:
        first += 1
    while values[last] < top - _TIE:
        last -= 1
    return first, last


@compiled(nogil=True)
def _smooth(v: np.ndarray) -> np.ndarray:
    """Centred mean of 5 points, shrinking to 3 and 1 at each end."""
    smoothed = v.copy()
    smoothed[1], smoothed[-2] = v[:3].mean(), v[-3:].mean()
    for k in range(v.size - 4):
        smoothed[k + 2] = 0.2 * (v[k] + v[k + 1] + v[k + 2] + v[k + 3] + v[k + 4])
    return smoothed
