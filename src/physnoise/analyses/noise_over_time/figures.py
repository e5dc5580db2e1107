"""The report's section on noise over time."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from physnoise.analyses.catalog import measure_of
from physnoise.analyses.jobs import StudyJob
from physnoise.analyses.noise_over_time.features import (
    PHASES,
    RATE,
    Track,
    Trial,
    phase_masks,
    track_heart,
    trial_times,
    units,
)
from physnoise.analyses.noise_over_time.plots import course_grid, recording_plot, spectrogram_plot
from physnoise.recording import Beats, Event
from physnoise.report.section import Section
from physnoise.seeds import generator
from physnoise.signals.heart import Heart
from physnoise.simulate.systems import autoregressive
from physnoise.stats.groups import FEWEST_SUBJECTS, mad, per_subject
from physnoise.stats.rank_tests import wilcoxon
from physnoise.stats.stationarity import unit_root_tests

Trials = list[tuple[dict[str, str], Trial]]  # each with its recording's row of the sheet
_CONTROLS = 20


def draw(section: Section, job: StudyJob) -> None:
    tracks = job.each("track")
    if trials := [(row, trial) for row, track in tracks for trial in track.trials]:
        add_courses(section, trials, job.settings)
        add_changes(section, trials, job.table("features"), job.settings)
        add_stationarity(section, trials, job.settings, job.seed)
    elif job.settings["events"]:
        section.text("No event label matches a pattern in the config's `events`.")
    add_recordings(section, tracks, job.settings)


def add_courses(section: Section, trials: Trials, settings: dict[str, Any]) -> None:
    times, labels = trial_times(settings), _labels(settings)
    table = pd.concat(
        pd.DataFrame({"subject": row["subject"], "event": trial.event, "x": times, **trial.courses})
        for row, trial in trials
    )
    table = table.melt(["subject", "event", "x"], var_name="measure")
    subjects = table.groupby(["measure", "event", "subject", "x"], as_index=False).value.median()
    events = [event for event in settings["events"] if (subjects.event == event).any()]
    for name, shown in {
        "courses": "sigma_[a-z]+$|rr$",
        "relative_courses": "sigma.*_sd",
        "hrv_courses": "mean|sdnn|rmssd|lf|hf",
    }.items():
        names = pd.Series(list(labels))
        section.figure(
            name,
            course_grid(subjects, {n: labels[n] for n in names[names.str.match(shown)]}, events),
            "Around each onset: subjects (thin), their median (thick) and its MAD (band). A value "
            f"covers the {settings['window']} beats before it, so it lags behind a change.",
        )
    summary = subjects.groupby(["measure", "event", "x"]).value.agg(["median", "count"])
    summary = summary.reset_index().rename(columns={"x": "time_s", "count": "n"})
    section.table("courses", summary, "The median time courses.")

    first: dict[str, dict[str, np.ndarray]] = {}
    for method in settings["estimators"]:
        for row, trial in trials:
            course = trial.courses[f"sigma_{method}"]
            if _is_whole_and_varies(course):
                own = first.setdefault(method, {})
                if not any(title.startswith(f"{trial.event},") for title in own):
                    own[f"{trial.event}, {row['recording']}"] = course
    if first and times.size > 30 * RATE:
        caption = (
            "Spectrograms of σ in the first whole trial of each event, with Hann windows of 20 s."
        )
        section.figure("spectrograms", spectrogram_plot(times, first, RATE), caption)


def add_changes(
    section: Section, trials: Trials, features: pd.DataFrame, settings: dict[str, Any]
) -> None:
    masks, subjects, rows = phase_masks(settings), per_subject(features), []
    size = min(mask.sum() for mask in masks.values())
    subjects["phase"] = subjects.condition.str.rpartition(", ")[2] if len(subjects) else ""
    for measure, unit in units(settings["estimators"]).items():
        for event in settings["events"]:
            courses = [trial.courses[measure] for _, trial in trials if trial.event == event]
            pooled = np.array([[c[masks[p]][:size] for c in courses] for p in PHASES]).reshape(
                2, -1
            )
            before, after = pooled[:, np.isfinite(pooled).all(axis=0)]
            own = subjects[(subjects.channel == event) & (subjects.measure == f"sliding_{measure}")]
            if own.empty or not before.size:
                continue
            pairs = own.pivot_table("value", "subject", "phase", aggfunc="median")
            row = {"measure": measure, "unit": unit, "event": event, "n": len(pairs)}
            row |= {"before": np.median(before), "after": np.median(after)}
            row |= {"mad_before": mad(before), "mad_after": mad(after), "windows": before.size}
            row["p_pooled"] = stats.wilcoxon(after - before).pvalue if any(after != before) else 1.0
            row |= dict.fromkeys(["shift", "shift_low", "shift_high", "p_subjects"], np.nan)
            if len(pairs) >= FEWEST_SUBJECTS:
                test = wilcoxon(pairs["before"].to_numpy(), pairs["after"].to_numpy())
                row |= {"shift": test.effect, "shift_low": test.effect_low}
                row |= {"shift_high": test.effect_high, "p_subjects": test.p}
            rows.append(row)
    if rows:
        section.table(
            "changes",
            pd.DataFrame(rows),
            f"The {settings['compare']:g} s before the onset against the trial's last. Medians, "
            "MADs and the pooled p treat overlapping windows as samples, as published, so "
            "that p is invalid. The shift and the p by subject count each subject once.",
        )


def add_stationarity(section: Section, trials: Trials, settings: dict[str, Any], seed: int) -> None:
    sources: dict[str, list[Trial]] = {}
    for _, trial in trials:
        sources.setdefault(trial.event, []).append(trial)
    sources["stationary control"] = _stationary_trials(settings, seed)
    rows = []
    for measure in ["rr", *(f"sigma_{method}" for method in settings["estimators"])]:
        for event, own in sources.items():
            courses = [trial.courses[measure] for trial in own]
            whole = [c for c in courses if _is_whole_and_varies(c) and c.size > 50]
            kpss, unit_root = np.reshape([unit_root_tests(c) for c in whole], (-1, 2)).T
            counts = {"kpss_rejects": kpss < 0.05, "unit_root_stays": unit_root >= 0.05}
            counts["both"] = counts["kpss_rejects"] & counts["unit_root_stays"]
            kpss, unit_root = np.reshape([unit_root_tests(c, True) for c in whole], (-1, 2)).T
            counts["both_as_in_matlab"] = (kpss < 0.05) & (unit_root >= 0.05)
            totals = {name: flags.sum() for name, flags in counts.items()}
            rows.append({"measure": measure, "event": event, "n": len(whole)} | totals)
    section.table(
        "stationarity",
        pd.DataFrame(rows),
        "Trials, of n, that KPSS and Phillips-Perron call non-stationary. The control is a "
        "stationary AR(7) series: what the tests find there comes from the overlap of the windows.",
    )


def add_recordings(
    section: Section, tracks: list[tuple[dict[str, str], Track]], settings: dict[str, Any]
) -> None:
    section.text("Each recording's whole course is in its own view, and in the folder `tracks`.")
    for index, (row, track) in enumerate(tracks):
        if track.times.size > 1:
            onsets = [(trial.onset, trial.event) for trial in track.trials]
            figure = recording_plot(track.times, track.values, onsets)
            caption = f"{row['recording']}: windows of {settings['window']} beats"
            section.folded_figure(f"recording{index + 1}", figure, caption, row["whole"])


def _is_whole_and_varies(course: np.ndarray) -> bool:
    return bool(np.isfinite(course).all() and np.ptp(course) > 0)


def _labels(settings: dict[str, Any]) -> dict[str, str]:
    named = units(settings["estimators"]).items()
    return {
        name: f"{measure_of(name).title.removeprefix('Noise ')}\n({unit})" for name, unit in named
    } | {"rr": "RR (s)"}


def _stationary_trials(settings: dict[str, Any], seed: int) -> list[Trial]:
    rng, trials = generator(seed, "stationary control"), []
    onset = 1.2 * settings["window"] + settings["before"]
    for _ in range(_CONTROLS):
        noise = rng.normal(0, 0.025, int(1.3 * (onset + settings["after"])) + settings["step"])
        heart = Heart(Beats.at(np.cumsum(0.9 + autoregressive(noise))), events=[Event(onset, "x")])
        trials += track_heart(heart, settings | {"events": {"control": "x"}}).trials
    return trials
