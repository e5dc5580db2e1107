"""What the models estimate: the interaction, and each measure against a covariate."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from physnoise.report.plots.groups import label_levels, panel_grid
from physnoise.report.plots.style import PALETTE, colour, legend_below, log_axis

Panel = tuple[str, str, bool, pd.DataFrame]  # title, unit, whether it was logged, and its rows


def interaction_plot(panels: list[Panel]) -> Figure:
    """The rows are estimated means: `group, condition, estimate, low, high`."""
    figure, axes = panel_grid(len(panels), 3, max(3.2, 0.6 * panels[0][3].condition.nunique()))
    for ax, (title, unit, logged, means) in zip(axes, panels, strict=True):
        conditions, groups = list(means.condition.unique()), list(means.group.unique())
        shifts = 0.12 * (means.group.map(groups.index) - (len(groups) - 1) / 2)
        means = means.assign(x=means.condition.map(conditions.index) + shifts)
        palette = [colour(k) for k in range(len(groups))]
        sns.lineplot(
            means,
            x="x",
            y="estimate",
            hue="group",
            palette=palette,
            marker="o",
            errorbar=None,
            ax=ax,
        )
        ax.vlines(
            means.x, means.low, means.high, colors=[colour(groups.index(g)) for g in means.group]
        )
        ax.legend().remove()
        label_levels(ax, conditions)
        ax.set(title=title, xlabel="", ylabel=unit)
        if logged and means.high.max() > 10 * means.low.min():
            log_axis(ax.yaxis)
    return legend_below(figure)


def covariate_plot(panels: list[Panel], name: str) -> Figure:
    """The rows are subjects: `state, value, covariate`."""
    figure, axes = panel_grid(len(panels), 3, 3.2)
    states = list(dict.fromkeys(state for *_, rows in panels for state in rows.state))
    palette = dict(zip(states, sns.color_palette(PALETTE, len(states)), strict=True))
    for ax, (title, unit, logged, rows) in zip(axes, panels, strict=True):
        is_factor = isinstance(rows.covariate.iloc[0], str)
        levels = sorted(rows.covariate.unique())
        x = rows.covariate
        if is_factor:
            slot = (
                rows.state.map(states.index) + (np.arange(len(rows)) * 0.618 % 1) * 0.6 + 0.2
            ) / len(states)
            x = rows.covariate.map(levels.index) + 0.7 * (slot - 0.5)
        sns.scatterplot(
            rows, x=x, y="value", hue="state", palette=palette, s=16, alpha=0.8, linewidth=0, ax=ax
        )
        ax.legend().remove()
        if is_factor:
            label_levels(ax, levels)
        for state, own in [] if is_factor else rows.groupby("state", sort=False):
            if own.covariate.nunique() > 2:
                known = own.covariate.astype(float)
                line = np.polyfit(known, np.log(own.value) if logged else own.value, 1)
                grid = np.linspace(known.min(), known.max(), 30)
                fitted = np.polyval(line, grid)
                ax.plot(grid, np.exp(fitted) if logged else fitted, color=palette[state])
        ax.set(title=title, xlabel=name, ylabel=unit)
        if logged and rows.value.max() > 10 * rows.value.min():
            log_axis(ax.yaxis)
    return legend_below(figure) if len(states) > 1 else figure
