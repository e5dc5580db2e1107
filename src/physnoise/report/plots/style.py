"""One look for every figure."""

from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN = PALETTE[:3]
GREY = "#777777"

mpl.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=PALETTE),
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlesize": 10,
        "font.size": 9,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "lines.linewidth": 1.2,
        "savefig.dpi": 110,
        "text.parse_math": False,  # names from sheets may hold dollar signs
    }
)


def panels(
    rows: int, columns: int, size: tuple[float, float] = (3.4, 2.8), **shared: Any
) -> tuple[Figure, Any]:
    """A figure and its 2-D array of axes; `size` is that of one panel, in inches."""
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def log_axis(axis: Any) -> None:
    """Make `ax.xaxis` or `ax.yaxis` logarithmic, with plain numbers as labels."""
    getattr(axis.axes, f"set_{axis.axis_name}scale")("log")
    axis.set_major_formatter(lambda value, _: f"{value:g}")
    axis.set_minor_formatter("")


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def legend_below(figure: Figure) -> Figure:
    """One legend for the figure, from its first panel."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", ncols=min(len(labels), 4))
    return figure
