"""The report's sections on chaos, in recordings and in known systems."""

from typing import Any

import numpy as np
import pandas as pd

from physnoise.analyses.chaos import plots
from physnoise.analyses.chaos.features import CURVE, WALK_AT
from physnoise.analyses.jobs import StudyJob
from physnoise.measures.chaos.skeleton import VERDICTS
from physnoise.measures.chaos.zero_one import THRESHOLD
from physnoise.report.plots.groups import group_plot
from physnoise.report.section import Section
from physnoise.stats.groups import per_subject, with_states

_K_TITLES = {
    "k": "K, in seconds",
    "k_lf": "K in the LF band",
    "k_hf": "K in the HF band",
    "k_calibrated": "K with the calibrated σ",
    "k_milliseconds": "Control: in milliseconds",
    "k_surrogates": "Control: IAAFT surrogates",
    "k_classical": "Classical K",
}
_CONTROLS = (
    "Controls, none of them chaotic: median K as given, after a change of unit, and by the "
    f"classical test. K over {THRESHOLD} is a false call of chaos."
)


def draw(section: Section, job: StudyJob) -> None:
    features, details, kappa = job.table("features"), job.each("details"), job.settings["kappa"]
    own = features[features.measure.str.match("k(_|$)|skeleton_|chaos_found")].dropna(
        subset="value"
    )
    if own.empty:
        section.text("No recording gave a series to test. The quality table says why.")
        return
    names = ["group", "condition", "subject", "recording"]
    wide = own.pivot_table("value", names, "measure", sort=False).reset_index()
    wide["verdict"] = wide.skeleton_verdict.map({-1: "regular", 1: "chaotic"}).fillna("undecided")
    counts = count_verdicts(wide)
    for row in counts.itertuples():
        section.finding(_sentence(row, job.settings["plant"]))
    section.table(
        "verdicts",
        counts,
        "Subjects by the skeleton's verdict; one whose recordings disagree is undecided. Then "
        f"those that the published test calls regular (K < {THRESHOLD}) in each unit, and the "
        "median share of the variance at which planted chaos is found.",
    )
    shown = with_states(wide).rename(
        columns={f"skeleton_{n}": n for n in ("exponent", "low", "high")}
    )
    section.figure(
        "exponents",
        plots.exponent_plot(shown, "Recordings, by exponent"),
        "The Lyapunov exponent of each recording's fitted dynamics without their noise, with its "
        "90% interval. Only an interval wholly above zero means chaos.",
        lead=True,
    )
    titles = {name: title for name, title in _K_TITLES.items() if name in wide}
    caption = (
        f"The published 0-1 test reads K > {THRESHOLD} as chaos. Its constant kappa = {kappa:g} is "
        "not in the paper, but fitted to its tables. If K changes with the unit, or equals that of "
        "linear surrogates, it says nothing about chaos."
    )
    if len(wide) > 1:
        figure = plots.with_threshold(group_plot(per_subject(own), titles, columns=4))
        section.figure("k", figure, caption)
    else:
        section.table("k", own[own.measure.isin(titles)][["measure", "value"]], caption)
    examples = {row["group"]: (row, one) for row, one in reversed(details) if one.k_c.size}
    named = {
        f"{row['recording']} ({group})": one for group, (row, one) in reversed(examples.items())
    }
    section.figure(
        "examples",
        plots.example_plot(dict(list(named.items())[:4]), CURVE),
        f"The first recording of each group. Above, the p-q plane at c = {WALK_AT}: bounded for "
        "regular series, a random walk for chaos or noise. Below, K against c, with LF and HF "
        "shaded.",
    )


def _sentence(row: Any, planted: bool) -> str:
    cell = ", ".join(name for name in (row.group, row.condition) if name != "all")
    whom = f"{row.n} subject{'s' if row.n > 1 else ''}" + (f" ({cell})" if cell else "")
    chaotic = f"The heartbeats of {row.chaotic} of {whom} look chaotic; check their beats first."
    if row.chaotic == row.n:
        return chaotic
    none = f"{chaotic} The others show" if row.chaotic else f"The heartbeats of {whom} show"
    share = row.found_from_percent
    if np.isfinite(share):
        median = " (median)" if row.n > 1 else ""
        power = f", where a share of {share:g}% of the variance would have been found{median}"
    else:
        power = ", but planted chaos was not found either, so that says nothing" if planted else ""
    return f"{none} no low-dimensional chaos{power}."


def count_verdicts(recordings: pd.DataFrame) -> pd.DataFrame:
    found_from = recordings.get("chaos_found_from", np.nan * recordings.k).fillna(np.inf)
    recordings = recordings.assign(found_from=found_from.where(recordings.verdict != "chaotic"))
    subjects = recordings.groupby(["group", "condition", "subject"], sort=False).agg(
        verdict=("verdict", lambda own: own.iloc[0] if own.nunique() == 1 else "undecided"),
        k=("k", "median"),
        k_ms=("k_milliseconds", "median"),
        found_from=("found_from", "max"),
    )
    flags = {"n": 1} | {verdict: subjects.verdict == verdict for verdict in VERDICTS}
    flags |= {"k_regular_s": subjects.k < THRESHOLD, "k_regular_ms": subjects.k_ms < THRESHOLD}
    counts = pd.DataFrame(flags).groupby(["group", "condition"], sort=False).sum()
    shares = subjects.found_from.groupby(["group", "condition"]).quantile(0.5, "higher")
    return counts.assign(found_from_percent=shares.replace(np.inf, np.nan)).reset_index()


def draw_experiments(section: Section, job: StudyJob) -> None:
    tables = job.experiment_tables()
    section.figure(
        "k",
        plots.k_by_noise_plot(tables["k"]),
        "K by system and noise; only logistic 3.5 is regular. The constant kappa was fitted to the "
        "paper's version of this figure, so agreement with it is a calibration and no replication.",
    )
    section.table("k", tables["k"], "The values in this figure.")
    section.table("controls", tables["controls"], _CONTROLS)
    section.figure(
        "curves", plots.curve_plot(tables["curves"]), "Median K against c, without and with noise."
    )
    section.table("curves", tables["curves"], "The values in this figure.")
    section.figure(
        "walks",
        plots.walk_grid(tables["walks"]),
        f"The p-q plane at c = {WALK_AT}. Noise makes the regular map wander too, if more slowly.",
    )
    verdicts = tables["verdicts"]
    section.figure(
        "exponents",
        plots.exponent_plot(
            verdicts.assign(state=verdicts.system), "Noise of 2, 5, 10 and 20%", False
        ),
        "The skeleton's exponent on the same maps and two more. Logistic 3.5 and log-Ricker 2.3 "
        "are regular, the others chaotic.",
    )
    counts = _counted(verdicts, "truth", "percent")
    section.table("verdicts", counts, "The skeleton's verdicts, by the truth and the noise in %.")
    if len(disguised := tables["disguises"]):
        section.table(
            "disguises",
            _counted(disguised, "family", "disguise"),
            "Its verdicts on more systems. Measurement noise is a share of the SD, and a wave or "
            "walk has three times the SD.",
        )


def _counted(table: pd.DataFrame, *by: str) -> pd.DataFrame:
    flags = pd.DataFrame({"n": 1} | {verdict: table.verdict == verdict for verdict in VERDICTS})
    return flags.groupby([table[name] for name in by], sort=False).sum().reset_index()
