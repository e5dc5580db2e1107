"""What the calibrated estimator leaves over, and what it adds to simpler measures."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.measures.noise.estimate import NoiseEstimate
from physnoise.report.plots.groups import draw_subjects
from physnoise.report.plots.style import BLUE, GREEN, GREY, RED, legend_below, log_axis, panels
from physnoise.report.words import quantity

_LAGS = 20


def residual_plot(noise: NoiseEstimate, unit: str, title: str) -> Figure:
    """The residuals in order, their distribution, and their autocorrelation."""
    residuals, size = noise.residuals, noise.residuals.size
    figure, axes = panels(1, 3)
    course, spread, memory = axes[0]
    course.plot(noise.m + np.arange(size), residuals, color=BLUE, linewidth=0.4, rasterized=True)
    course.set(title=title, xlabel="Sample", ylabel=f"Residual ({unit})")

    heights, edges, _ = spread.hist(residuals, 50, density=True, color=BLUE, alpha=0.6, log=True)
    grid = np.linspace(edges[0], edges[-1], 300)
    for name, sd, colour in (("σ", noise.sigma, RED), ("robust σ", noise.robust_sigma, GREEN)):
        if sd > 0:
            density = np.exp(-0.5 * (grid / sd) ** 2) / (sd * np.sqrt(2 * np.pi))
            spread.plot(
                grid, density, color=colour, label=f"Gaussian of {name} = {quantity(sd, unit)}"
            )
    log_axis(spread.yaxis)
    spread.set_ylim(
        np.min(heights, where=np.greater(heights, 0), initial=np.inf) / 2, 30 * np.max(heights)
    )
    spread.set(title="Distribution", xlabel=f"Residual ({unit})", ylabel="Density (log)", yticks=[])
    spread.locator_params("x", nbins=5)
    spread.legend(loc="upper left")

    centred, lags = residuals - residuals.mean(), np.arange(1, _LAGS + 1)
    memory.axhspan(-1.96 / size**0.5, 1.96 / size**0.5, color=GREY, alpha=0.25, linewidth=0)
    memory.bar(lags, [centred[k:] @ centred[:-k] / (centred @ centred) for k in lags], color=BLUE)
    memory.set(title="Autocorrelation", xlabel="Lag (samples)", xticks=[1, 5, 10, 15, 20])
    return figure


def rmssd_plot(wide: pd.DataFrame) -> Figure:
    """`wide` has a row for each recording, with its group and a column for each measure."""
    figure, axes = panels(1, 3)
    pairs = [
        ("segment_rmssd", "RMSSD", "sigma_calibrated", "Calibrated σ"),
        ("segment_rmssd", "RMSSD", "sigma_published", "Published σ"),
        ("sigma_calibrated_linear", "σ by a linear model", "sigma_calibrated", "Calibrated σ"),
    ]
    for ax, (x, x_title, y, y_title) in zip(axes.flat, pairs, strict=True):
        for group, own in wide.groupby("group", sort=False):
            ax.plot(1000 * own[x], 1000 * own[y], "o", ms=3.5, alpha=0.8, label=group)
        ax.set(xlabel=f"{x_title} (ms)", ylabel=f"{y_title} (ms)")
        _against_identity(ax, 1000 * wide[[x, y]].to_numpy())
    return legend_below(figure)


def breathing_plot(wide: pd.DataFrame, shares: pd.DataFrame) -> Figure:
    """`wide` is as for `rmssd_plot`, and `shares` has each subject's share."""
    figure, axes = panels(1, 2, (3.8, 3.0))
    sigmas, share = axes[0]
    columns = ["sigma_breathing_kept", "sigma_breathing_removed"]
    for group, own in wide.groupby("group", sort=False):
        sigmas.plot(*(1000 * own[columns].to_numpy().T), "o", ms=3.5, alpha=0.8, label=group)
    sigmas.set(xlabel="Calibrated σ (ms)", ylabel="σ once breathing is known (ms)")
    _against_identity(sigmas, 1000 * wide[columns].to_numpy())
    draw_subjects(share, shares)
    share.set(ylabel="Explained (% of variance)", ylim=(-3, 103))
    return legend_below(figure)


def _against_identity(ax: Axes, values: np.ndarray) -> None:
    low, high = np.nanmin(values), np.nanmax(values)
    logarithmic = high > 20 * low > 0
    ends = (low / 1.2 if logarithmic else 0, 1.1 * high)
    ax.plot(ends, ends, "--", color=GREY, linewidth=0.8, label="equal", zorder=1)
    if logarithmic:
        log_axis(ax.xaxis)
        log_axis(ax.yaxis)
