"""Values over time."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.lib.stride_tricks import sliding_window_view

from physnoise.report.plots.courses import draw_band
from physnoise.report.plots.style import GREY, RED, panels

_PANELS = {
    "σ (s)": ("sigma_published", "sigma_calibrated"),
    "σ / SD (%)": ("sigma_published_sd", "sigma_calibrated_sd"),
    "Mean interval (s)": ("mean_rr",),
    "Variability (s)": ("sdnn", "rmssd"),
    "Power (s²)": ("lf", "hf"),
}


def course_grid(subjects: pd.DataFrame, labels: dict[str, str], events: list[str]) -> Figure:
    """A row for each measure and a column for each event."""
    size = (max(3.2, 6 / len(events)), 1.8)
    figure, axes = panels(len(labels), len(events), size, sharex=True, sharey="row")
    for row, (measure, label) in zip(axes, labels.items(), strict=True):
        for ax, event in zip(row, events, strict=True):
            values = subjects[(subjects.measure == measure) & (subjects.event == event)]
            lines = values.pivot(index="x", columns="subject", values="value")
            ax.plot(lines, color=GREY, linewidth=0.4, alpha=0.6)
            draw_band(ax, values)
            ax.axvline(0, color=RED, linewidth=0.8)
        row[0].set_ylabel(label)
    for top, bottom, event in zip(axes[0], axes[-1], events, strict=True):
        top.set_title(event)
        bottom.set_xlabel("Time from onset (s)")
    return figure


def spectrogram_plot(
    times: np.ndarray, courses: dict[str, dict[str, np.ndarray]], rate: float
) -> Figure:
    """A row for each estimator, a column for each of its named courses."""
    size = int(20 * rate)
    columns = max(map(len, courses.values()))
    figure, axes = panels(len(courses), columns, (max(3.2, 6 / columns), 2.4))
    centres = sliding_window_view(times, size).mean(axis=1)
    frequencies, taper = np.fft.rfftfreq(4 * size, 1 / rate), np.hanning(size)
    for row, (method, named) in zip(axes, courses.items(), strict=True):
        for ax, (title, course) in zip(row, named.items(), strict=False):
            parts = sliding_window_view(course, size)
            parts = (parts - parts.mean(axis=1, keepdims=True)) * taper
            power = 2 * np.abs(np.fft.rfft(parts, 4 * size)) ** 2 / (rate * np.sum(taper**2))
            decibels = 10 * np.log10(power.T + 1e-20)
            image = ax.pcolormesh(
                centres, frequencies, decibels, vmin=-80, vmax=-35, rasterized=True
            )
            ax.axvline(0, color="white", linestyle="--", linewidth=0.8)
            ax.set(title=title, xlabel="Time from onset (s)", ylim=(0, 0.5))
        row[0].set_ylabel(f"{method}\nFrequency (Hz)")
    figure.colorbar(image, ax=axes, label="dB re 1 s²/Hz")
    return figure


def recording_plot(
    times: np.ndarray, values: dict[str, np.ndarray], onsets: list[tuple[float, str]]
) -> Figure:
    figure, axes = panels(len(_PANELS), 1, (9, 1.3), sharex=True)
    for ax, (label, names) in zip(axes.flat, _PANELS.items(), strict=True):
        for name in filter(values.__contains__, names):
            short = name.split("_")[1] if name.startswith("sigma") else name.upper()
            ax.plot(times / 60, values[name], linewidth=0.7, label=short)
        for onset, _ in onsets:
            ax.axvline(onset / 60, color=GREY, linewidth=0.6)
        ax.set_ylabel(label)
        if len(names) > 1:
            ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    top = axes[0, 0]
    for onset, name in onsets:
        top.text(onset / 60, 1.02, name, transform=top.get_xaxis_transform(), size=7, ha="center")
    axes[-1, 0].set_xlabel("Time (min)")
    return figure
