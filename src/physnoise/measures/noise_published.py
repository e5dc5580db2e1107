"""The noise estimator of Scarciglia et al. 2024, read from the ApEn profile."""

from dataclasses import dataclass

import numpy as np

from physnoise.measures.apen import RADII, Templates

_FLAT_PROFILE_SD = 0.01
_SEARCH_LIMIT = 0.2  # of the range
_FALLBACK_RADIUS = 0.3
_TIE = 1e-9
_SHORTCUT_FROM = 2000  # distinct templates; below this the probe costs more than it saves
_PROBE_SIZE = 200


@dataclass(frozen=True)
class ProfileFit:
    """Sigma and the radii that it was fitted over, as shares of the series' range."""

    sigma: float
    fit_from: float
    fit_to: float
    apen: np.ndarray  # may stop short of the last radius


def published_noise(x: np.ndarray, m: int, threads: int = 1, radii: int = RADII) -> ProfileFit:
    """Fit a checked, non-constant series, leaving out radii that cannot change the answer."""
    templates = Templates.of(x, m, radii)
    if templates.weights.size >= _SHORTCUT_FROM:
        fit = _fit_without_far_radii(templates, threads)
        if fit is not None:
            return fit
    return fit_profile(templates.profile(radii, threads))


def fit_profile(apen: np.ndarray) -> ProfileFit:
    """Fit ApEn(r) = ln(sigma sqrt(pi) / r) to a whole profile."""
    if np.std(apen, ddof=1) < _FLAT_PROFILE_SD:
        return ProfileFit(0.0, np.nan, np.nan, apen)
    return _fit(apen, apen.size)


def _fit(apen: np.ndarray, radii: int) -> ProfileFit:
    radius = np.arange(1, radii + 1) / radii
    log_radius = np.log(radius[: apen.size])
    slope = _smooth(np.diff(apen + log_radius) / np.diff(log_radius))
    summit = _near_top(apen)
    limit = round(_SEARCH_LIMIT * radii)
    if summit[0] < limit:
        flattest = summit[0] + _near_top(-np.abs(slope[summit[0] : limit]))[0]
        last = min(flattest + summit[-1] - summit[0], radii - 1)
    else:
        last = round(_FALLBACK_RADIUS * radii) - 1
    smoothed = _smooth(apen)
    first = _near_top(smoothed)[0]
    if first > last:
        return ProfileFit(radius[last], radius[last], radius[last], apen)
    log_sigma = (smoothed + log_radius)[first : last + 1].mean() - np.log(np.pi) / 2
    return ProfileFit(float(np.exp(log_sigma)), radius[first], radius[last], apen)


def _fit_without_far_radii(templates: Templates, threads: int) -> ProfileFit | None:
    """The fit from the radii that matter, or None where a probe leaves any doubt about the rest."""
    radii = templates.radii
    mean, error = templates.probe(_PROBE_SIZE)
    ceiling = mean + 5 * error + 0.01
    rivals = np.flatnonzero(ceiling >= np.max(mean - 2 * error))
    summit = _near_top(mean)
    needed = _SEARCH_LIMIT if summit[0] < 0.9 * _SEARCH_LIMIT * radii else _FALLBACK_RADIUS
    reach = max(round(needed * radii) + summit[-1] - summit[0], rivals[-1]) + 6
    if reach > 0.6 * radii:
        return None
    apen = templates.profile(reach, threads)
    # The spread of these values about their own mean is a floor for that of the whole profile.
    clearly_not_flat = np.sqrt(apen.var() * reach / (radii - 1)) >= _FLAT_PROFILE_SD
    # Smoothing at the cut would need the radii beyond it, so no peak may lie near it.
    peak_inside = max(ceiling[reach:].max(), apen[-4:].max()) < _smooth(apen)[:-4].max() - _TIE
    if not (clearly_not_flat and peak_inside):
        return None
    fit = _fit(apen, radii)
    return fit if fit.fit_to * radii <= reach - 3 else None


def _near_top(values: np.ndarray) -> np.ndarray:
    return np.flatnonzero(values >= values.max() - _TIE)


def _smooth(values: np.ndarray) -> np.ndarray:
    """Centred mean of 5 points, shrinking to 3 and 1 at each end."""
    smoothed = np.convolve(values, np.full(5, 0.2), mode="same")
    smoothed[[0, -1]] = values[[0, -1]]
    smoothed[[1, -2]] = values[:3].mean(), values[-3:].mean()
    return smoothed
