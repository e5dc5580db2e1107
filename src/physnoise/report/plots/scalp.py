"""Scalp maps."""

from functools import cache
from textwrap import fill
from typing import Any

import mne
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.report.plots.style import panels
from physnoise.signals.montage import standard_montage

FEWEST_SITES = 4


def scalp_sites(channels: Any) -> list[str]:
    return [name for name in dict.fromkeys(channels) if name in standard_montage().ch_names]


def scalp_maps(
    rows: dict[str, dict[str, pd.Series]],
    centred: bool = False,
    marked: float | None = None,
    across: int = 1,
) -> Figure:
    """Rows of maps. Each row has a colour bar, labelled by its key, and values by channel.

    Sites whose absolute value exceeds `marked` get a white dot. Up to `across` short rows
    share a line.
    """
    width = max(map(len, rows.values()))
    across = max(1, min(across, 4 // width, len(rows)))
    figure, axes = panels(-(-len(rows) // across), across * width, (2.7, 2.4))
    for ax in axes.flat:
        ax.set_axis_off()
    for row, (label, maps) in zip(axes.reshape(-1, width), rows.items(), strict=False):
        everything = pd.concat(maps.values())
        reach = max(everything.abs().max(), 1.5 * (marked or 0), 1e-12)
        limits = (-reach, reach) if centred else (everything.min(), everything.max())
        images = [
            _draw(ax, values, title, limits, "RdBu_r" if centred else "viridis", marked)
            for ax, (title, values) in zip(row, maps.items(), strict=False)
        ]
        if drawn := [image for image in images if image is not None]:
            figure.colorbar(drawn[0], ax=list(row), label=fill(label, 24), shrink=0.8)
    return figure


@cache
def _layout(sites: tuple[str, ...]) -> Any:
    return mne.create_info(list(sites), 1.0, "eeg").set_montage(standard_montage(), verbose="error")


def _draw(
    ax: Axes,
    values: pd.Series,
    title: str,
    limits: tuple[float, float],
    colours: str,
    marked: float | None,
) -> Any:
    values = values.dropna()
    values = values[scalp_sites(values.index)]
    ax.set_title(fill(title, 30), fontsize=9)
    if len(values) < FEWEST_SITES:
        ax.text(0.5, 0.5, "too few sites", ha="center", transform=ax.transAxes)
        return None
    info = _layout(tuple(values.index))
    mask = np.abs(values.to_numpy()) > (np.inf if marked is None else marked)
    image, _ = mne.viz.plot_topomap(
        values.to_numpy(),
        info,
        axes=ax,
        vlim=limits,
        cmap=colours,
        contours=0,
        res=48,
        mask=mask,
        mask_params={"markersize": 6},
        sphere=(0, 0, 0, 0.095),
        show=False,
    )
    return image
