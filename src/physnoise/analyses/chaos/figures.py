"""The report's sections on chaos, in recordings and in known systems."""

import pandas as pd

from physnoise.analyses.chaos import plots
from physnoise.analyses.chaos.experiments import control_table
from physnoise.analyses.chaos.features import CURVE, WALK_AT
from physnoise.analyses.jobs import StudyJob
from physnoise.measures.chaos.skeleton import VERDICTS
from physnoise.measures.chaos.zero_one import THRESHOLD
from physnoise.report.plots.groups import group_plot
from physnoise.report.section import Section
from physnoise.seeds import generator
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
    own = features[features.measure.str.match("k(_|$)|skeleton_")].dropna(subset="value")
    if own.empty:
        section.text("No recording gave a series to test. The quality table says why.")
        return
    names = ["group", "condition", "subject", "recording"]
    wide = own.pivot_table("value", names, "measure", sort=False).reset_index()
    wide["verdict"] = wide.skeleton_verdict.map({-1: "regular", 1: "chaotic"}).fillna("undecided")
    counts = count_verdicts(wide)
    for row in counts.itertuples():
        cell = ", ".join(name for name in (row.group, row.condition) if name != "all") or "all"
        section.finding(
            f"Without their noise, the heartbeats of {row.n} subjects ({cell}) would be regular in "
            f"{row.regular}, chaotic in {row.chaotic} and undecided in {row.undecided}."
        )
    section.table(
        "verdicts",
        counts,
        "Subjects by the skeleton's verdict; one whose recordings disagree is undecided. The last "
        f"columns count those that the published test calls regular (K < {THRESHOLD}) in each "
        "unit.",
    )
    shown = with_states(wide).rename(
        columns={f"skeleton_{n}": n for n in ("exponent", "low", "high")}
    )
    section.figure(
        "exponents",
        plots.exponent_plot(shown, "Recordings, by exponent"),
        "The Lyapunov exponent of each recording's fitted dynamics without their noise, with its "
        "90% interval. Only an interval wholly above zero means chaos.",
    )
    titles = {name: title for name, title in _K_TITLES.items() if name in wide}
    section.figure(
        "k",
        plots.with_threshold(group_plot(per_subject(own), titles, columns=4)),
        f"The published 0-1 test reads K > {THRESHOLD} (dashed) as chaos. Its constant kappa = "
        f"{kappa:g} is not in the paper, but fitted to its tables. If K changes with the unit, or "
        "equals that of linear surrogates, it says nothing about chaos.",
    )
    table = control_table(3, 2000, generator(job.seed, "chaos controls"), kappa)
    section.table("controls", table, _CONTROLS)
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


def count_verdicts(recordings: pd.DataFrame) -> pd.DataFrame:
    subjects = recordings.groupby(["group", "condition", "subject"], sort=False).agg(
        verdict=("verdict", lambda own: own.iloc[0] if own.nunique() == 1 else "undecided"),
        k=("k", "median"),
        k_ms=("k_milliseconds", "median"),
    )
    flags = {"n": 1} | {verdict: subjects.verdict == verdict for verdict in VERDICTS}
    flags |= {"k_regular_s": subjects.k < THRESHOLD, "k_regular_ms": subjects.k_ms < THRESHOLD}
    return pd.DataFrame(flags).groupby(["group", "condition"], sort=False).sum().reset_index()


def draw_experiments(section: Section, job: StudyJob) -> None:
    tables = job.experiment_tables()
    section.figure(
        "k",
        plots.k_by_noise_plot(tables["k"]),
        "K by system and noise; only logistic 3.5 is regular. The constant kappa was fitted to the "
        "paper's version of this figure, so agreement with it is a calibration and no replication.",
    )
    section.table("k", tables["k"], "The values in this figure.", folded=True)
    section.table("controls", tables["controls"], _CONTROLS)
    section.figure(
        "curves", plots.curve_plot(tables["curves"]), "Median K against c, without and with noise."
    )
    section.table("curves", tables["curves"], "The values in this figure.", folded=True)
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
    flags = pd.DataFrame({"n": 1} | {verdict: verdicts.verdict == verdict for verdict in VERDICTS})
    counts = flags.groupby([verdicts.truth, verdicts.percent]).sum().reset_index()
    section.table("verdicts", counts, "The skeleton's verdicts, by the truth and the noise in %.")
