"""Group plots that show every subject."""

from typing import Any

import numpy as np
import pandas as pd
import scipy  # its parts load on first use, and most jobs never get there
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.report.plots.style import GREY, colour, panels

HOW_TO_READ = (
    "Each dot is a subject, and lines join a subject's conditions. Black diamonds are means, with "
    "95% intervals."
)


def group_plot(subjects: pd.DataFrame, titles: dict[str, str], columns: int = 3) -> Figure:
    """A panel for each measure in `titles`. Several channels give each subject's median."""
    cells = subjects.groupby(["group", "condition"]).ngroups
    figure, axes = panel_grid(len(titles), columns, max(3.2, 0.55 * cells))
    for ax, (measure, title) in zip(axes, titles.items(), strict=True):
        values = subjects[subjects.measure == measure]
        draw_subjects(ax, values)
        ax.set(title=title, ylabel=" or ".join(values.unit.unique()))
    return figure


def panel_grid(count: int, columns: int, width: float) -> tuple[Figure, list[Axes]]:
    figure, axes = panels(-(-count // columns), min(columns, count), (width, 2.9))
    for ax in axes.flat[count:]:
        ax.set_axis_off()
    return figure, list(axes.flat[:count])


def draw_subjects(ax: Axes, values: pd.DataFrame) -> None:
    """A dot per subject and the mean for each group and condition; lines join a subject's dots."""
    import seaborn as sns  # slow to load, and the experiments' plots do without it

    conditions, labels, dots = list(values.condition.unique()), list[str](), []
    for index, (group, rows) in enumerate(values.groupby("group", sort=False)):
        table = rows.groupby(["subject", "condition"]).value.median().unstack()
        table = table[[condition for condition in conditions if condition in table]]
        places = len(labels) + np.arange(table.shape[1])
        x = places - 0.1 + spread_out(len(table))[:, None]
        ax.plot(x.T, table.T, color=GREY, linewidth=0.5, alpha=0.4, zorder=1)
        own = {
            "x": x.ravel(),
            "y": table.to_numpy().ravel(),
            "mean at": np.tile(places + 0.25, len(table)),
        }
        dots.append(pd.DataFrame(own).assign(colour=colour(index)))
        for condition, count in table.count().items():
            names = [str(group)] if values.group.nunique() > 1 else []
            names += [condition] if len(conditions) > 1 else []
            labels.append("\n".join([*names, f"n = {count}"]))
    if dots:
        shown = pd.concat(dots, ignore_index=True).dropna()
        sns.scatterplot(
            shown, x="x", y="y", c=shown.colour.tolist(), s=14, alpha=0.8, linewidth=0, ax=ax
        )
        sns.lineplot(
            shown,
            x="mean at",
            y="y",
            errorbar=_interval_of_mean,
            err_style="bars",
            color="black",
            marker="D",
            markersize=4,
            markeredgewidth=0,
            linestyle="",
            ax=ax,
        )
    ax.set(xlabel="", ylabel="")
    label_levels(ax, labels)


def _interval_of_mean(values: Any) -> tuple[float, float]:
    if len(values) < 3:  # it would dwarf the dots
        return values.mean(), values.mean()
    margin = scipy.special.stdtrit(len(values) - 1, 0.975) * values.sem()
    return values.mean() - margin, values.mean() + margin


def label_levels(ax: Axes, labels: list[str]) -> None:
    widest = max((len(part) for label in labels for part in label.split("\n")), default=0)
    crowded = len(labels) > 3 and widest > 8
    slanted: dict[str, Any] = (
        {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    )
    ax.set_xticks(range(len(labels)), labels, fontsize=8, **slanted)
    ax.set_xlim(-0.55, max(len(labels), 1) - 0.45)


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
