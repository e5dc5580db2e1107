"""One recording's beats, to check by eye."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from physnoise.recording import Beats, Channel
from physnoise.report.plots.style import BLUE, GREEN, GREY, RED
from physnoise.signals.cleaning import Cleaned
from physnoise.signals.segments import doubtful_intervals


def quality_plot(cleaned: Cleaned, segments: np.ndarray) -> Figure:
    """The tachogram with its corrections and `segments`, above a strip of each waveform."""
    heart = cleaned.heart
    heights = ([] if heart.beats is None else [1.7]) + [0.8] * len(heart.strip)
    # Margins are fixed, in inches: with a figure for each recording, fitting them would dominate.
    top, bottom, between = 0.45, 0.48, 0.55
    height = top + sum(heights) + between * (len(heights) - 1) + bottom
    room = sum(heights) / len(heights)
    figure = Figure(figsize=(9, height))
    figure.subplots_adjust(0.08, bottom / height, 0.99, 1 - top / height, hspace=between / room)
    axes = list(figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0])
    peaks = np.empty(0)
    if heart.beats is not None and cleaned.raw is not None:
        for k, (start, stop) in enumerate(segments / 60):
            label = "" if k else "segment for noise"
            axes[0].axvspan(start, stop, color=GREY, alpha=0.15, lw=0, label=label)
        _draw_tachogram(axes.pop(0), heart.beats, cleaned.raw, cleaned.changes)
        peaks = cleaned.raw.times
    arrivals = np.empty(0) if heart.arrival is None else heart.arrival.times + heart.arrival.values
    for ax, channel in zip(axes, heart.strip, strict=True):
        _draw_strip(
            ax,
            channel,
            arrivals if channel.kind == "pulse" and channel.name != heart.waveform else peaks,
        )
    if axes:
        axes[-1].set_xlabel("Time (s)")
    return figure


def _draw_tachogram(
    ax: Axes, beats: Beats, raw: Beats, changes: list[tuple[str, float, float]]
) -> None:
    minutes, doubtful = beats.times[1:] / 60, doubtful_intervals(beats)
    ax.plot(minutes, np.where(doubtful, np.nan, beats.steps), color=BLUE, lw=0.6, label="analysed")
    dropped = doubtful & ~beats.gaps
    ax.plot(minutes[dropped], beats.steps[dropped], ".", color=GREY, ms=3, label="dropped")
    moments = [new if np.isnan(old) else old for _, old, new in changes if old != new]
    ends = np.clip(np.searchsorted(raw.times, moments), 1, raw.times.size - 1)
    ax.plot(raw.times[ends] / 60, raw.steps[ends - 1], "x", color=RED, ms=4, label="as recorded")
    repaired = np.zeros(minutes.size, bool) if beats.repaired is None else beats.repaired[1:]
    ax.plot(minutes[repaired], beats.steps[repaired], "o", color=GREEN, ms=2.5, label="corrected")
    ax.set(xlabel="Time (min)", ylabel="Pulse interval (s)" if raw.from_pulse else "Interval (s)")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=5)


def _draw_strip(ax: Axes, channel: Channel, points: np.ndarray) -> None:
    time = channel.start + np.arange(channel.samples.size) / channel.fs
    ax.plot(time, channel.samples, color=BLUE, linewidth=0.7)
    points = points[(points >= channel.start) & (points <= channel.stop)]
    if time.size:
        ax.plot(points, np.interp(points, time, channel.samples), "o", color=RED, ms=3)
    ax.set(ylabel=channel.name[:14], yticks=[])
