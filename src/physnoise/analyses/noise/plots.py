"""Noise estimates against the truth, against surrogates, and over segments."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from physnoise.report.plots.style import GREY, RED, legend_below, log_axis, panels


def truth_plot(pairs: pd.DataFrame) -> Figure:
    """Estimates (`value`, by `measure`) against the simulation's `sigma`."""
    figure, axes = panels(1, 1, (4.2, 3.4))
    ax = axes[0, 0]
    for measure, rows in pairs.groupby("measure", sort=False):
        ax.plot(rows.sigma, rows.value, "o", ms=3, alpha=0.7, label=measure.removeprefix("sigma_"))
    ends = [pairs.sigma.min(), pairs.sigma.max()]
    ax.plot(ends, ends, "--", color=GREY, label="truth")
    unit = pairs.unit.iloc[0]
    ax.locator_params(nbins=5)
    ax.set(xlabel=f"True σ ({unit})", ylabel=f"Estimated σ ({unit})")
    ax.legend()
    return figure


def surrogate_plot(tests: dict[str, pd.DataFrame], unit: str) -> Figure:
    """Each table has a row per series, with `observed`, `low` and `high`."""
    columns = min(len(tests), 2)
    figure, axes = panels(-(-len(tests) // columns), columns, (4.8, 2.8))
    for ax, (title, table) in zip(axes.flat, tests.items(), strict=False):
        table = table.sort_values("observed")
        order = np.arange(1, len(table) + 1)
        ax.vlines(order, table.low, table.high, color=GREY, lw=2, label="surrogates, 2.5-97.5%")
        ax.plot(order, table[["low", "high"]], "_", color=GREY, ms=4)
        ax.plot(order, table.observed, "o", color=RED, ms=3, label="recording")
        ax.set(title=title, xlabel="Series, ordered by σ", ylabel=f"σ ({unit})")
        ax.locator_params("x", integer=True)
        if table.observed.min() > 0 and table.high.max() > 20 * table.observed.min():
            log_axis(ax.yaxis)
    return legend_below(figure)


def segment_plot(segments: pd.DataFrame, titles: dict[str, str]) -> Figure:
    """Several values for each subject, with subjects ordered by their median within each group."""
    figure, axes = panels(len(titles), 1, (9.6, 2.4))
    for ax, (measure, title) in zip(axes.flat, titles.items(), strict=True):
        values, placed = segments[segments.measure == measure], 0
        for group, rows in values.groupby("group", sort=False):
            ranks = rows.groupby("subject").value.median().rank(method="first")
            ax.plot(placed + rows.subject.map(ranks), rows.value, "o", ms=2.5, label=group)
            placed += len(ranks) + 1
        ax.set(title=title, xlabel="Subject", ylabel=values.unit.iloc[0], xticks=[])
    return legend_below(figure)
