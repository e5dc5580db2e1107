"""The part of a noise section that shows what the calibrated estimate is made of."""

import warnings
from typing import Any

import pandas as pd

from physnoise.analyses.features import DESIGN_COLUMNS
from physnoise.analyses.noise.features import Series
from physnoise.analyses.noise.residual_plots import breathing_plot, residual_plot, rmssd_plot
from physnoise.measures.noise.estimate import OUTLIER_RATIO, NoiseWarning
from physnoise.report.section import Section
from physnoise.stats.groups import per_subject

_FEWEST_TO_CORRELATE = 5


def add_example(section: Section, name: str, series: Series, options: dict[str, Any]) -> None:
    if series.for_method("calibrated").problem:
        return
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NoiseWarning)  # `add_doubts` has them
        noise = series.estimate("calibrated", **options)
    section.figure(
        "residuals",
        residual_plot(noise, series.unit, f"{name}, {series.channel}"),
        "How the calibrated estimate is made, on the first usable series. These are the errors of "
        f"the best predictor ({noise.predictor}), and σ is their RMS. Bars far above the curves "
        "are outliers. Autocorrelation beyond the grey band is structure that a past of "
        f"{noise.m} samples does not capture, and that counts as noise.",
    )


def add_doubts(section: Section, features: pd.DataFrame) -> None:
    wide = _wide(features, "sigma_calibrated", "sigma_calibrated_robust")
    carried = wide[wide.sigma_calibrated > OUTLIER_RATIO * wide.sigma_calibrated_robust]
    if len(carried):
        section.warning(
            f"Outliers or bursts carry the calibrated noise in {len(carried)} of {len(wide)} "
            f"series: σ is over {OUTLIER_RATIO:g} times the robust σ."
        )
        carried = carried.assign(
            times_robust=carried.sigma_calibrated / carried.sigma_calibrated_robust
        )
        shown = carried[[*DESIGN_COLUMNS, "channel", "times_robust"]]
        section.table("outliers", shown, "The series whose σ outliers carry.")


def add_rmssd(section: Section, features: pd.DataFrame) -> None:
    measures = ["sigma_calibrated", "sigma_published", "sigma_calibrated_linear", "segment_rmssd"]
    wide = _wide(features, *measures)
    wide = wide[wide.sigma_calibrated_linear > 0]
    if wide.empty:
        return
    ratio = wide.sigma_calibrated / wide.sigma_calibrated_linear
    caption = (
        "What noise adds to simpler measures of the same intervals; each dot is a recording. The "
        f"calibrated σ is a median {ratio.median():.2f} of what a linear model leaves "
        f"({ratio.min():.2f} to {ratio.max():.2f})."
    )
    section.figure("rmssd", rmssd_plot(wide), caption)
    subjects = wide.groupby("subject")[measures].median()
    if len(subjects) >= _FEWEST_TO_CORRELATE:
        rho = subjects.corr("spearman").segment_rmssd
        verdict = ", so it adds little to it here" if rho.sigma_calibrated >= 0.9 else ""
        section.finding(
            f"Heartbeat noise correlates with RMSSD at {rho.sigma_calibrated:.2f} (Spearman, "
            f"{len(subjects)} subjects; published σ {rho.sigma_published:.2f}){verdict}."
        )


def add_breathing(section: Section, features: pd.DataFrame) -> None:
    wide = _wide(features, "sigma_breathing_kept", "sigma_breathing_removed", "breathing_share")
    if wide.empty:
        return
    shares = per_subject(features[features.measure == "breathing_share"])
    section.figure(
        "breathing",
        breathing_plot(wide, shares),
        "Heartbeat noise with and without the part that the breathing signal predicts, for each "
        "recording that has one. A share no larger than chance would give is set to 0.",
    )
    each = shares.groupby("subject").value.median()
    among = f"median of {len(each)} subjects, {each.min():.0f}% to {each.max():.0f}%"
    section.finding(
        f"Breathing explains {each.median():.0f}% of the variance of heartbeat noise "
        f"({among if len(each) > 1 else 'one subject'})."
    )


def _wide(features: pd.DataFrame, *measures: str) -> pd.DataFrame:
    """A row for each series that has all of these measures."""
    wide = features.pivot(index=[*DESIGN_COLUMNS, "channel"], columns="measure", values="value")
    order = pd.MultiIndex.from_frame(features[wide.index.names].drop_duplicates())
    return wide.reindex(index=order, columns=list(measures)).dropna().reset_index()
