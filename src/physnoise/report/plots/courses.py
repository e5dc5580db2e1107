"""Values over time."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.report.plots.style import BLUE, panels


def draw_band(ax: Axes, values: pd.DataFrame, colour: str = BLUE, label: str = "") -> None:
    """The median of `value` at each `x`, within its median absolute deviation."""
    centre = values.groupby("x").value.median()
    spread = (values.value - values.x.map(centre)).abs().groupby(values.x).median()
    ax.fill_between(centre.index, centre - spread, centre + spread, color=colour, alpha=0.25, lw=0)
    ax.plot(centre.index, centre, color=colour, label=label)


def series_plot(
    times: np.ndarray, nodes: dict[str, np.ndarray], units: dict[str, str], columns: int = 1
) -> Figure:
    rows = -(-len(nodes) // columns)
    figure, axes = panels(rows, columns, (9.6 / columns, max(0.85, 2.4 / rows)), sharex=True)
    for ax, (name, values) in zip(axes.T.flat, nodes.items(), strict=False):
        ax.plot(times, values, linewidth=0.7)
        ax.set_ylabel(f"{name}\n({units.get(name) or 'a.u.'})", size=8)
    for ax in axes.T.flat[len(nodes) :]:
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)
    for ax in axes[-1]:
        ax.set_xlabel("Time (s)")
    figure.align_ylabels()
    return figure
