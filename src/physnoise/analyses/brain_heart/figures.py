"""The report's sections on brain-heart coupling, in recordings and in known cohorts."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from physnoise.analyses.brain_heart import plots
from physnoise.analyses.brain_heart.experiments import CHANNEL_CORRELATION, PLANTED, SUBJECTS
from physnoise.analyses.brain_heart.features import BANDS, RATE
from physnoise.analyses.brain_heart.group import FEWEST_SUBJECTS, Coupling, Recordings
from physnoise.analyses.brain_heart.mic_tests import PUBLISHED_LEVEL, permutation_p
from physnoise.analyses.brain_heart.power import POWER, detectable
from physnoise.analyses.jobs import StudyJob
from physnoise.measures.leaders import FEATURES
from physnoise.measures.point_process.fit import UNITS
from physnoise.report.plots.courses import series_plot
from physnoise.report.section import Section

_NAMES = [name.upper() for name in FEATURES]
_TRIPLES = pd.DataFrame(product(_NAMES, BANDS, UNITS), columns=["feature", "band", "series"])


def draw(section: Section, job: StudyJob) -> None:
    if usable := [(row, one) for row, one in job.each("multiscale") if not one.problem]:
        add_series(section, usable)
        add_tests(section, list(zip(*job.results(), strict=True)))
        add_fits(section, usable)
    else:
        section.text(
            "No recording has usable ECG and EEG of that length. The quality table says why."
        )


def add_series(section: Section, recordings: Recordings) -> None:
    row, one = recordings[0]
    series = dict(zip([*BANDS, *UNITS], [*one.band_series, *one.heart_series], strict=True))
    section.figure(
        "series",
        series_plot(one.times, series, UNITS, columns=2),
        f"What goes in, for {row['recording']}: band power at {one.channels[0]}, and the twelve "
        "features of the heartbeat model.",
    )
    seconds = 2.0 ** np.arange(1, one.heart.shape[-1] + 1) / (0.75 * RATE)
    curves: dict[str, dict[str, list[np.ndarray]]] = {"Alpha power": {}, "muRR": {}}
    for row, one in recordings:
        curves["Alpha power"].setdefault(row["condition"], []).append(one.brain[:, 2].mean(axis=1))
        curves["muRR"].setdefault(row["condition"], []).append(one.heart[:, 0])
    section.figure(
        "scales",
        plots.scale_plot(seconds, curves, _NAMES),
        "The five features against scale, a line for each recording. Brain and heart both change "
        "with scale, which alone makes the published MIC high. The two finest scales mostly show "
        "the overlap of the windows.",
    )


def add_tests(section: Section, tests: list[tuple[Coupling, ...]]) -> None:
    """Each test comes as a tuple over the five features."""
    if not tests:
        section.text(f"No test of coupling: it needs {FEWEST_SUBJECTS} subjects in a condition.")
        return
    table = pd.concat(map(_test_table, tests))
    counts = pd.DataFrame(map(_counts, tests))
    for row in counts.itertuples():
        section.finding(_sentence(row))
    section.table(
        "counts",
        counts,
        "Significant combinations, beside the least correlation (or change from 0) that each "
        f"corrected test finds in {POWER:.0%} of trials when it is planted in this study's own "
        "features. An empty cell means that not even 0.99 is found. The published test takes "
        "channels for replicates, so its count is no evidence.",
    )
    section.table("tests", table, "Every combination.")
    section.figure(
        "permutation",
        plots.p_grid(table.assign(p=table.rank_p, p_corrected=table.rank_p_corrected)),
        "The rank correlation's uncorrected p for every combination. A dot marks those that hold "
        "after correction for all of them. Grey ones could not be computed.",
        lead=True,
    )
    for index, test in enumerate(tests, 1):
        if test[0].p_published is not None:
            _add_wheels(section, table[table.state == test[0].state], index)
    _add_maps(section, tests[-1], table[table.state == tests[-1][0].state])


def add_fits(section: Section, recordings: Recordings) -> None:
    for index, (row, one) in enumerate(recordings, 1):
        if one.rescaled.size > 3:
            caption = (
                f"The heartbeat model's fit to {one.rescaled.size} intervals of {row['recording']}."
                " Short windows underestimate variance, so even a right model strays somewhat."
            )
            figure = plots.fit_plot(one.rescaled, one.autocorrelation)
            section.folded_figure(f"fit{index}", figure, caption, row["whole"])


def draw_experiments(section: Section, job: StudyJob) -> None:
    tables = job.experiment_tables()
    rates = tables["false_positives"]
    section.figure(
        "false_positives",
        plots.rate_plot(rates),
        f"How often each test finds an effect in cohorts that have none: {SUBJECTS} subjects, "
        f"channels that correlate by {CHANNEL_CORRELATION}, the same cohorts for every test. Lines "
        "are 95% intervals. A valid test lies at or below its nominal rate.",
    )
    section.table("false_positives", rates, "The values in this figure.")
    section.table(
        "planted",
        tables["planted"],
        f"Cohorts, of n, in which the corrected permutation test finds each band. Only alpha is "
        f"coupled, by a correlation of {PLANTED} over {SUBJECTS} subjects at each scale.",
    )
    section.table(
        "changed",
        tables["changed"],
        f"Cohorts of {SUBJECTS} in which a corrected test finds a change of correlation, planted "
        "in one of the 300 combinations. At 0, these are its false positives.",
    )


def _nulls(test: tuple[Coupling, ...], name: str) -> np.ndarray:
    return np.stack([getattr(one, name) for one in test], axis=1)


def _counts(test: tuple[Coupling, ...]) -> dict[str, Any]:
    table = _test_table(test)
    first, tested = table.iloc[0], table[table.p.notna()]

    def least(null: str, planted: str) -> float:
        scores = np.concatenate([getattr(one, planted) for one in test])
        return detectable(np.abs(_nulls(test, null)), scores)

    published = (tested.p_published < PUBLISHED_LEVEL).sum() if first.test == "change" else np.nan
    return {
        **first[["test", "state", "n"]],
        "triples": len(tested),
        "as_published": published,
        "uncorrected": (tested.p <= 0.05).sum(),
        "corrected": (tested.p_corrected <= 0.05).sum(),
        "detectable": least("null", "planted"),
        "rank_corrected": (tested.rank_p_corrected <= 0.05).sum(),
        "bands": ", ".join(tested.band[tested.rank_p_corrected <= 0.05].unique()),
        "rank_detectable": least("rank_null", "rank_planted"),
    }


def _sentence(row: Any) -> str:
    where = "" if row.state == "all" else f" ({row.state})"
    what, effect = f"EEG power and heartbeat are coupled{where}", "A correlation"
    if row.test == "change":
        what, effect = f"Their coupling changes from {row.state}", "A change in correlation"
    power = f"{effect} of {row.rank_detectable:g} or more would be found."
    if np.isnan(row.rank_detectable):
        power = "So few subjects could not have shown even a very strong effect."
    return (
        f"{what} in {row.rank_corrected} of {row.triples} combinations of band, heart series and "
        f"feature{row.bands and f', all in {row.bands}'} ({row.n} subjects, corrected). {power}"
    )


def _test_table(test: tuple[Coupling, ...]) -> pd.DataFrame:
    first, null = test[0], _nulls(test, "null")
    p, corrected = permutation_p(np.abs(null))
    rank_p, rank_corrected = permutation_p(np.abs(_nulls(test, "rank_null")))
    maps = np.stack([one.maps for one in test], axis=1).mean(axis=-1).reshape(len(first.maps), -1)
    computed = (maps > 0).all(axis=0)
    is_change = first.p_published is not None
    table = _TRIPLES.assign(
        test="change" if is_change else "coupling", state=first.state, n=first.n
    )
    values = {
        "mic_published": maps[1] - maps[0] if is_change else maps[0],
        "p_published": np.array([one.p_published for one in test]) if is_change else np.nan * p,
        "mic_within_scales": null[0],
        "mic_by_chance": null[1:].mean(axis=0),
        "p": p,
        "p_corrected": corrected,
        "correlation": np.array([one.correlation for one in test]),
        "rank_p": rank_p,
        "rank_p_corrected": rank_corrected,
    }
    return table.assign(
        **{name: np.where(computed, v.ravel(), np.nan) for name, v in values.items()}
    )


def _add_wheels(section: Section, table: pd.DataFrame, index: int) -> None:
    table = table.assign(drawn=table.p_published < PUBLISHED_LEVEL, firm=table.p_corrected <= 0.05)
    for wheel, spoke in (("feature", "band"), ("band", "feature")):
        section.figure(
            f"wheels_by_{wheel}{index}",
            plots.wheels(table, wheel, spoke),
            f"Changes from {table.state.iloc[0]}, a wheel for each {wheel}. A spoke is significant "
            "by the published test, and a dot on the rim by the corrected permutation test. "
            "Nonlinear heart series lie above, linear ones below.",
        )


def _add_maps(section: Section, test: tuple[Coupling, ...], table: pd.DataFrame) -> None:
    from physnoise.report.plots.scalp import FEWEST_SITES, scalp_maps, scalp_sites

    if len(scalp_sites(test[0].channels)) < FEWEST_SITES or table.p.isna().all():
        return
    titles, rows = test[0].state.split(" to ", len(test[0].maps) - 1), {}
    for row in table.dropna(subset="p").sort_values(["p_published", "p"]).head(3).itertuples():
        feature, band, series = np.unravel_index(row.Index, (len(FEATURES), len(BANDS), len(UNITS)))
        maps = (
            pd.Series(values, test[0].channels) for values in test[feature].maps[:, band, series]
        )
        rows[f"MIC: {row.feature}, {row.band}, {row.series}"] = dict(zip(titles, maps, strict=True))
    caption = "The published MIC over the scalp, for the three combinations with the smallest p."
    section.figure("scalp", scalp_maps(rows), caption)
