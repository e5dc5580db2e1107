"""Figures of the synthetic noise experiments."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.report.plots.courses import draw_band
from physnoise.report.plots.groups import draw_dots
from physnoise.report.plots.style import (
    BLUE,
    GREEN,
    GREY,
    RED,
    colour,
    legend_below,
    log_axis,
    panels,
)

_COLOURS = {"published": BLUE, "calibrated": RED}


def ratio_plot(table: pd.DataFrame, by: str, title: str, xlabel: str) -> Figure:
    figure, axes = panels(1, table[by].nunique(), sharey=True)
    for ax, (key, rows) in zip(axes.flat, table.groupby(by, sort=False), strict=True):
        draw_dots(ax, rows, "sigma", "ratio")
        ax.axhline(1, color=GREY, linestyle="--")
        ax.set(title=title.format(key), xlabel=xlabel)
    axes[0, 0].set_ylabel("Estimate / truth")
    return legend_below(figure)


def noise_free_plot(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 1, (5, 2.8))
    draw_dots(axes[0, 0], table, "system", "value")
    axes[0, 0].set_ylabel("Estimated σ (% of SD)")
    return legend_below(figure)


def complexity_plot(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2)
    table = table.assign(estimator=table.measure.str.removeprefix("sigma_"))
    for ax, (label, shown) in zip(
        axes.flat, {"σ": True, "ApEn at 0.2 SD (nats)": False}.items(), strict=True
    ):
        draw_dots(ax, table[table.measure.str.startswith("sigma") == shown], "system", "value")
        ax.set_ylabel(label)
    axes[0, 0].axhline(0.1, color=GREY, linestyle="--")
    return legend_below(figure)


def radius_step_plot(table: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 1, (5.5, 3.4))
    ax = axes[0, 0]
    for k, (samples, rows) in enumerate(table.groupby("samples")):
        stepped = rows.dropna(subset="step")
        ax.plot(stepped.step, stepped.mse, "o-", color=colour(k), ms=3, label=f"{samples} samples")
        ax.axhline(rows.mse[rows.step.isna()].item(), color=colour(k), linestyle="--", lw=0.7)
    log_axis(ax.xaxis)
    log_axis(ax.yaxis)
    ax.set(xlabel="Radius step (share of the range)", ylabel="Mean squared error, σ = 1")
    return legend_below(figure)


def length_plot(table: pd.DataFrame) -> Figure:
    cases = table.groupby(["system", "sigma"], sort=False)
    figure, axes = panels(1, len(cases), (2.7, 2.8))
    for ax, ((system, sigma), rows) in zip(axes.flat, cases, strict=True):
        rows = rows.assign(x=rows.samples, value=rows.ratio)
        for method, own in rows.groupby("estimator", sort=False):
            draw_band(ax, own, _COLOURS[method], method)
        ax.axhline(1, color=GREY, linestyle="--")
        log_axis(ax.xaxis)
        ax.set(title=f"{system}, σ = {sigma:g}", xlabel="Samples")
    axes[0, 0].set_ylabel("Estimate / truth")
    return legend_below(figure)


def track_grid(curves: pd.DataFrame) -> Figure:
    """A row for each `system`, a column for each `window`."""
    shape = curves.system.nunique(), curves.window.nunique()
    figure, axes = panels(*shape, (3.2, 1.9 if shape[0] > 1 else 2.8), sharex=True, sharey="row")
    for row, (system, own) in zip(axes, curves.groupby("system", sort=False), strict=True):
        for ax, (window, rows) in zip(row, own.groupby("window"), strict=True):
            _draw_curves(ax, rows)
            ax.set_title(f"Window of {window}" if ax in axes[0] else "")
            ax.set_xlabel("Sample" if ax in axes[-1] else "")
        row[0].set_ylabel(system)
    return legend_below(figure)


def switch_plot(curves: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, (4.2, 2.8))
    for ax, is_sd in zip(axes.flat, (False, True), strict=True):
        _draw_curves(ax, curves[(curves.measure == "sd") == is_sd])
        ax.axvline(curves.switch.iloc[0], color=GREY)
        ax.set(
            xlabel=f"Start of a window of {curves.window.iloc[0]}", ylabel="SD" if is_sd else "σ"
        )
    return legend_below(figure)


def _draw_curves(ax: Axes, rows: pd.DataFrame) -> None:
    for measure, curve in rows.groupby("measure", sort=False):
        method, centre = measure.removeprefix("sigma_"), curve["median"]
        shade, band = _COLOURS.get(method, GREEN), (centre - curve["mad"], centre + curve["mad"])
        ax.fill_between(curve.x, *band, color=shade, alpha=0.25, lw=0)
        ax.plot(curve.x, centre, color=shade, lw=0.9, label=method if method in _COLOURS else "")
    if method in _COLOURS:
        ax.plot(curve.x, curve.truth, "--", color="black", lw=0.9, label="truth")
