"""Figures of a physiological network."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from physnoise.report.plots.groups import draw_dots
from physnoise.report.plots.style import legend_below, panels


def node_plot(subjects: pd.DataFrame, titles: dict[str, str]) -> Figure:
    figure, axes = panels(len(titles), 1, (9, 2.1))
    for ax, (measure, title) in zip(axes.flat, titles.items(), strict=True):
        draw_dots(ax, subjects[subjects.measure == measure], "node", "value", by="state")
        ax.set_ylabel(f"{title} (nats)")
    return legend_below(figure)


def network_plot(links: pd.DataFrame, transfer: pd.Series) -> Figure:
    """`transfer` is indexed by state and node."""
    nodes = list(transfer.index.unique("node"))
    angles = np.pi / 2 + 2 * np.pi * np.arange(len(nodes)) / len(nodes)
    places = dict(zip(nodes, zip(np.cos(angles), np.sin(angles), strict=True), strict=True))
    states = links.groupby("state", sort=False)
    columns = min(len(states), 3)
    figure, axes = panels(-(-len(states) // columns), columns, (3.9 if columns > 1 else 4.8, 3.7))
    for ax in axes.flat:
        ax.set(xlim=(-1.3, 1.3), ylim=(-1.3, 1.3), aspect="equal")
        ax.set_axis_off()
    for ax, (state, own) in zip(axes.flat, states, strict=False):
        for link in own[own.drawn].itertuples():
            arrow = {"arrowstyle": "-|>", "shrinkA": 17, "shrinkB": 17}
            arrow |= {"mutation_scale": 18}
            arrow |= {
                "connectionstyle": "arc3,rad=0.12",
                "lw": 3.5 * (link.significant / link.n) ** 2,
            }
            arrow["color"] = "black" if link.p_binomial_holm < 0.05 else "#AAAAAA"
            ax.annotate("", places[link.target], places[link.source], arrowprops=arrow)
        values = transfer[state]
        x, y = np.transpose([places[node] for node in values.index])
        dots = ax.scatter(
            x, y, 950, values, cmap="YlOrBr", vmin=0, vmax=1.3 * transfer.max(), ec="k"
        )
        for node in values.index:
            ax.text(*places[node], node, ha="center", va="center", size=8)
        ax.set_title(f"{state}, n = {own.n.max()}")
    figure.colorbar(dots, ax=axes, label="Total transfer (nats)", shrink=0.7)
    return figure
