"""Group plots that show every subject."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.plots.style import GREY, RED, colour, legend_below, log_axis, panels


def group_plot(subjects: pd.DataFrame, titles: dict[str, str], columns: int = 3) -> Figure:
    """A panel for each measure in `titles`. Several channels give each subject's median."""
    rows = -(-len(titles) // columns)
    cells = subjects.groupby(["group", "condition"]).ngroups
    figure, axes = panels(rows, min(columns, len(titles)), (max(3.2, 0.7 * cells), 2.9))
    for ax, (measure, title) in zip(axes.flat, titles.items(), strict=False):
        values = subjects[subjects.measure == measure]
        draw_subjects(ax, values)
        ax.set(title=title, ylabel=" or ".join(values.unit.unique()))
    for ax in axes.flat[len(titles) :]:
        ax.set_axis_off()
    return figure


def draw_subjects(ax: Axes, values: pd.DataFrame) -> None:
    """A box and a dot per subject for each group and condition; lines join a subject's dots."""
    conditions = list(values.condition.unique())
    labels: list[str] = []
    for index, (group, rows) in enumerate(values.groupby("group", sort=False)):
        table = rows.pivot_table("value", "subject", "condition", aggfunc="median")
        table = table[[condition for condition in conditions if condition in table]]
        places = len(labels) + np.arange(table.shape[1])
        offsets = spread_out(len(table))
        boxes = [table[condition].dropna() for condition in table]
        line = {"color": "black"}
        ax.boxplot(boxes, positions=places, widths=0.6, showfliers=False, medianprops=line)
        ax.plot(places[:, None] + offsets, table.T, color=GREY, linewidth=0.5, alpha=0.5)
        ax.plot(places[:, None] + offsets, table.T, "o", color=colour(index), ms=3.5, alpha=0.8)
        for condition, box in zip(table, boxes, strict=True):
            names = [str(group)] * (values.group.nunique() > 1) + [condition] * (
                len(conditions) > 1
            )
            labels.append("\n".join([*names, f"n = {len(box)}"]))
    crowded = len(labels) > 3 and max(len(part) for part in "\n".join(labels).split("\n")) > 9
    ax.set_xticks(range(len(labels)), labels, rotation=45 if crowded else 0, fontsize=8)


def spread_out(count: int) -> np.ndarray:
    """Golden-ratio offsets spread dots evenly without a random generator."""
    return 0.4 * ((np.arange(count) * 0.618 + 0.5) % 1 - 0.5)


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


def draw_dots(ax: Axes, rows: pd.DataFrame, x: str, y: str, by: str = "estimator") -> None:
    """At each level of `x`, a cloud of dots and its median for each level of `by`."""
    levels, methods = list(rows[x].unique()), list(rows[by].unique())
    width = 0.72 / max(len(methods), 2)
    for (level, method), own in rows.groupby([x, by], sort=False):
        place = levels.index(level) + width * (methods.index(method) - (len(methods) - 1) / 2)
        shade = colour(methods.index(method) if len(methods) > 1 else 2)
        label = method if level == levels[0] else ""
        places = place + 1.7 * width * spread_out(len(own))
        ax.plot(places, own[y], "o", color=shade, ms=2.5, alpha=0.6, label=label)
        ax.hlines(
            np.median(own[y]), place - 0.45 * width, place + 0.45 * width, color="black", zorder=3
        )
    ax.set_xticks(range(len(levels)), [str(level) for level in levels])
