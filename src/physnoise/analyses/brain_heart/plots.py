"""Figures of multiscale features, their coupling, and the fit of the heartbeat model."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from scipy.stats import binomtest

from physnoise.report.plots.style import BLUE, GREY, RED, colour, legend_below, log_axis, panels

_LINEAR_SERIES = 7


def scale_plot(
    seconds: np.ndarray, curves: dict[str, dict[str, list[np.ndarray]]], features: list[str]
) -> Figure:
    """`curves` has, for each series and condition, every recording's [feature, scale]."""
    figure, axes = panels(len(curves), len(features), (2.1, 2.1), sharex=True)
    for row, (name, conditions) in zip(axes, curves.items(), strict=True):
        for f, ax in enumerate(row):
            for k, (condition, own) in enumerate(conditions.items()):
                values = pd.DataFrame(np.array(own)[:, f].T, seconds)
                ax.plot(values, color=colour(k), linewidth=0.4, alpha=0.4)
                ax.plot(
                    values.median(axis=1), color=colour(k), linewidth=2, label=condition, zorder=3
                )
            log_axis(ax.xaxis)
            ax.set_xticks(seconds[::2].round(1))
            ax.set(title=features[f], xlabel="Scale (s)" if ax in axes[-1] else "")
        row[0].set_ylabel(name)
    return legend_below(figure)


def p_grid(table: pd.DataFrame) -> Figure:
    """A row for each state and a panel for each feature, of bands against heart series."""
    bands, series = table.band.unique(), table.series.unique()
    shape = table.state.nunique(), table.feature.nunique()
    figure, axes = panels(*shape, (2.2, 1.4 + 0.9 / shape[0]), sharex=True, sharey=True)
    shades = colormaps["Blues"].with_extremes(bad="#BBBBBB")
    for ax, ((state, feature), own) in zip(
        axes.flat, table.groupby(["state", "feature"], sort=False), strict=True
    ):
        p, corrected = (
            own[name].to_numpy().reshape(len(bands), -1) for name in ("p", "p_corrected")
        )
        image = ax.imshow(-np.log10(p), cmap=shades, vmin=0, vmax=3, aspect="auto")
        ax.plot(*np.nonzero(corrected.T <= 0.05), "o", color=RED, mec="white", ms=5)
        ax.set_title(f"{feature}\n{state}", size=8)
        ax.set_xticks(range(len(series)), series, rotation=90, size=7)
        ax.set_yticks(range(len(bands)), bands, size=8)
    figure.colorbar(image, ax=axes, label="−log10 p", shrink=0.8)
    return figure


def wheels(table: pd.DataFrame, wheel: str, spoke: str) -> Figure:
    """`drawn` rows get a spoke, and `firm` ones a dot, in the sector of their heart series."""
    series, spokes = list(table.series.unique()), list(table[spoke].unique())
    below = np.linspace(np.pi, 2 * np.pi, _LINEAR_SERIES + 1)
    edges = np.append(
        below, np.linspace(2 * np.pi, 3 * np.pi, len(series) - _LINEAR_SERIES + 1)[1:]
    )
    figure, axes = panels(2, 3, (3.2, 3.0))
    for ax in axes.flat:
        ax.set(xlim=(-1.5, 1.5), ylim=(-1.35, 1.35), aspect="equal")
        ax.set_axis_off()
    rim, middles = (
        np.exp(1j * np.linspace(0, 2 * np.pi, 100)),
        np.exp(0.5j * (edges[1:] + edges[:-1])),
    )
    for ax, (title, own) in zip(axes.flat, table.groupby(wheel, sort=False), strict=False):
        ax.plot(rim.real, rim.imag, color=GREY, linewidth=0.8)
        ax.plot(*(np.outer([0, 1], f(edges)) for f in (np.cos, np.sin)), color="#DDDDDD", lw=0.6)
        for name, place in zip(series, 1.17 * middles + 0.12 * middles.real, strict=True):
            ax.text(place.real, place.imag, name, ha="center", va="center", size=7)
        for row in own[own.drawn | own.firm].itertuples():
            sector, k = series.index(row.series), spokes.index(getattr(row, spoke))
            tip = np.exp(
                1j * np.interp(sector + (k + 1) / (len(spokes) + 1), range(edges.size), edges)
            )
            if row.drawn:
                ax.plot([0, tip.real], [0, tip.imag], color=colour(k))
            if row.firm:
                ax.plot(tip.real, tip.imag, "o", color=colour(k), mec="black")
        ax.set_title(f"{title}: {own.drawn.sum()}")
    for k, name in enumerate(spokes):
        axes[-1, -1].plot([], [], color=colour(k), label=name)
    axes[-1, -1].legend(loc="center")
    return figure


def fit_plot(rescaled: np.ndarray, autocorrelation: np.ndarray) -> Figure:
    figure, axes = panels(1, 2, (3.6, 2.6))
    (ks, lags), root = axes[0], np.sqrt(rescaled.size)
    ks.fill_between([0, 1], *(np.array([0, 1]) + d / root for d in (-1.36, 1.36)), color="#DDDDDD")
    ks.plot((np.arange(rescaled.size) + 0.5) / rescaled.size, np.sort(rescaled))
    ks.set(xlabel="Uniform quantile", ylabel="Rescaled interval", xlim=(0, 1), ylim=(0, 1))
    lags.axhspan(-2 / root, 2 / root, color="#DDDDDD")
    lags.plot(np.arange(1, autocorrelation.size + 1), autocorrelation, "o", ms=2.5)
    lags.set(xlabel="Lag (beats)", ylabel="Autocorrelation")
    return figure


def rate_plot(rates: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 1, (7.5, 2.4))
    ax, places = axes[0, 0], np.arange(len(rates))
    bounds = [binomtest(row.rejected, row.n).proportion_ci() for row in rates.itertuples()]
    ax.hlines(places, *(100 * np.transpose(bounds)), color=BLUE)
    ax.plot(100 * rates.rate, places, "o", color=BLUE, label="measured")
    ax.plot(100 * rates.nominal, places, "|", color=RED, ms=14, mew=2, label="nominal")
    ax.set_yticks(places, [f"{row.test}, at {row.nominal:.2g}" for row in rates.itertuples()])
    ax.set(xlabel="False positives (% of cohorts)", ylim=(len(rates) - 0.5, -0.5))
    return legend_below(figure)
