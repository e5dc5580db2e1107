"""ApEn profiles."""

import numpy as np
from matplotlib.figure import Figure

from physnoise.measures.apen.grid import RADII
from physnoise.measures.apen.profile import apen_profile
from physnoise.measures.noise.estimate import estimate_noise
from physnoise.report.plots.style import BLUE, GREY, RED, log_axis, panels
from physnoise.report.words import quantity

_RADIUS = np.arange(1, RADII + 1) / RADII


def profile_fit_plot(x: np.ndarray, m: int, unit: str, title: str) -> Figure:
    """The series, its profile, and the published fit to it."""
    noise, apen = estimate_noise(x, m), apen_profile(x, m)
    radius = _RADIUS * noise.range
    figure, axes = panels(1, 3)
    series, whole, fit = axes[0]
    series.plot(x[:1000], color=BLUE, linewidth=0.6)
    series.set(title=title, xlabel="Sample", ylabel=unit)
    for ax in (whole, fit):
        ax.plot(radius, apen, color=BLUE, label="ApEn")
        ax.set(xlabel=f"Radius r ({unit})", ylabel="ApEn (nats)", ylim=(-0.05, 1.25 * apen.max()))
    whole.set_title(f"Profile, m = {m}")
    if noise.sigma > 0:
        fit.plot(radius, np.log(noise.sigma * np.pi**0.5 / radius), color=RED, label="ln(σ√π / r)")
        fit.axvspan(noise.fit_from, noise.fit_to, color=GREY, alpha=0.25, label="fitted radii")
    log_axis(fit.xaxis)
    fit.set_title(f"σ = {quantity(noise.sigma, unit)}")
    fit.legend()
    return figure


def profile_comparison(groups: dict[str, dict[str, np.ndarray]], m: int = 2) -> Figure:
    """A panel of profiles for each group of named series."""
    figure, axes = panels(1, len(groups), sharey=True)
    for ax, (title, series) in zip(axes[0], groups.items(), strict=True):
        for name, x in series.items():
            ax.plot(100 * _RADIUS, apen_profile(x, m), label=name)
        ax.set(title=title, xlabel="Radius (% of range)")
        log_axis(ax.xaxis)
        ax.legend()
    axes[0, 0].set_ylabel(f"ApEn, m = {m} (nats)")
    return figure
