"""Group plots that show every subject."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.report.plots.style import GREY, colour, panels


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
            names = [str(group)] if values.group.nunique() > 1 else []
            if len(conditions) > 1:
                names.append(condition)
            labels.append("\n".join([*names, f"n = {len(box)}"]))
    crowded = len(labels) > 3 and max(len(part) for part in "\n".join(labels).split("\n")) > 9
    ax.set_xticks(range(len(labels)), labels, rotation=45 if crowded else 0, fontsize=8)


def spread_out(count: int) -> np.ndarray:
    """Golden-ratio offsets spread dots evenly without a random generator."""
    return 0.4 * ((np.arange(count) * 0.618 + 0.5) % 1 - 0.5)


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
