"""One look for every figure."""

import re
from functools import partial
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

from physnoise.report.words import reading_unit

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


def in_reading_units(figure: Figure) -> None:
    """An axis in s or s² is shown in ms or ms², unless it is one of time or scale."""
    for axis in (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)):
        label = axis.get_label_text()
        found = re.search(r"(?:^|(?<=\())s²?(?=\)?$)", label)
        if found and not label.startswith(("Time", "Scale")):
            unit, factor = reading_unit(found[0])
            axis.set_label_text(label[: found.start()] + unit + label[found.end() :])
            axis.set_major_formatter(partial(_times, factor))


def _times(factor: float, value: float, place: int) -> str:
    return f"{factor * value:.6g}"


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def legend_below(figure: Figure) -> Figure:
    """One legend for the figure, from its first panel."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        figure.legend(handles, labels, loc="outside lower center", ncols=min(len(labels), 4))
    return figure
