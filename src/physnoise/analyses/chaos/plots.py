"""Figures of the 0-1 test and the skeleton's exponent."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.analyses.chaos.features import ChaosDetails
from physnoise.measures.chaos.zero_one import BANDS, THRESHOLD, band_frequencies
from physnoise.report.plots.groups import draw_dots
from physnoise.report.plots.style import BLUE, GREY, RED, legend_below, panels

_VERDICT_COLOURS = {"regular": BLUE, "undecided": GREY, "chaotic": RED}


def with_threshold(figure: Figure) -> Figure:
    """Put every panel on K's scale."""
    for ax in figure.axes:
        if ax.axison:
            ax.axhline(THRESHOLD, color=GREY, linestyle="--", linewidth=0.8)
            ax.set(ylim=(min(-0.08, ax.dataLim.ymin - 0.03), 1.05), ylabel="K")
    return figure


def exponent_plot(table: pd.DataFrame, xlabel: str, ordered: bool = True) -> Figure:
    """`table` has `state`, `exponent`, `low`, `high` and `verdict`."""
    cells = table.groupby("state", sort=False)
    figure, axes = panels(1, len(cells), (max(10 / len(cells), 2), 3), sharey=True)
    for ax, (cell, rows) in zip(axes.flat, cells, strict=True):
        rows = rows.sort_values("exponent") if ordered else rows
        for verdict, shade in _VERDICT_COLOURS.items():
            places, own = np.flatnonzero(rows.verdict == verdict), rows[rows.verdict == verdict]
            ax.vlines(places, own.low, own.high, color=shade, linewidth=1)
            ax.plot(places, own.exponent, "o", color=shade, ms=3, label=verdict)
        ax.axhline(0, color="black", linewidth=0.6)
        ax.set(title=cell, xticks=[], xlabel=xlabel)
    axes[0, 0].set_yscale("symlog", linthresh=0.1)
    axes[0, 0].yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes[0, 0].set_ylabel("Exponent (nats per step)")
    return legend_below(figure)


def example_plot(examples: dict[str, ChaosDetails], c: np.ndarray) -> Figure:
    figure, axes = panels(2, len(examples), (3.2, 2.6))
    for (plane, curve), (name, one) in zip(axes.T, examples.items(), strict=True):
        _draw_walk(plane, one.walk, name)
        curve.plot(c, one.k_c)
        for band, alpha in zip(BANDS, (0.25, 0.1), strict=True):
            edges = band_frequencies(band, one.mean_interval)[[0, -1]]
            curve.axvspan(*edges, color=GREY, alpha=alpha, lw=0)
        curve.axhline(THRESHOLD, color=GREY, linestyle="--", linewidth=0.8)
        curve.set(xlabel="c (radians per beat)", ylabel="K", ylim=(-0.3, 1.05))
    return figure


def k_by_noise_plot(table: pd.DataFrame) -> Figure:
    figure, axes = panels(2, table.system.nunique(), (3.4, 2.4))
    for column, (system, own) in zip(axes.T, table.groupby("system", sort=False), strict=True):
        for ax, (kind, rows) in zip(column, own.groupby("noise"), strict=True):
            draw_dots(ax, rows, "percent", "value")
            ax.set(title=system, xlabel=f"{kind.capitalize()} noise (% of range)")
    return legend_below(with_threshold(figure))


def curve_plot(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, table.percent.nunique(), (4.2, 2.8))
    for ax, (percent, own) in zip(axes.flat, table.groupby("percent"), strict=True):
        for system, rows in own.groupby("system", sort=False):
            ax.plot(rows.c, rows.k, label=system)
        ax.set(title=f"Dynamical noise of {percent}%", xlabel="c (radians per step)")
    return legend_below(with_threshold(figure))


def walk_grid(table: pd.DataFrame) -> Figure:
    figure, axes = panels(table.system.nunique(), table.percent.nunique(), (3, 2.6))
    for ax, (case, rows) in zip(axes.flat, table.groupby(["system", "percent"]), strict=True):
        _draw_walk(ax, (rows.p + 1j * rows.q).to_numpy(), "{}, {}% noise".format(*case))
    return figure


def _draw_walk(ax: Axes, path: np.ndarray, title: str) -> None:
    ax.plot(path.real, path.imag, ".", ms=1, alpha=0.5, rasterized=True)
    ax.set(title=title, xlabel="p", ylabel="q")
    ax.set_aspect("equal", "datalim")
