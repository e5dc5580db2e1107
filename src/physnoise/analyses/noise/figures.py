"""The report's section on heartbeat or EEG noise."""

import numpy as np
import pandas as pd

from physnoise.analyses.catalog import measure_of
from physnoise.analyses.features import FEATURE_COLUMNS, feature_table
from physnoise.analyses.jobs import StudyJob
from physnoise.analyses.noise import residual_figures
from physnoise.analyses.noise.beyond_rmssd import add_beyond_rmssd
from physnoise.analyses.noise.features import MEASURES, Series
from physnoise.analyses.noise.group import DRAWS, over_random_draws
from physnoise.analyses.noise.plots import segment_plot, surrogate_plot, truth_plot
from physnoise.analyses.noise.profile_plots import profile_fit_plot
from physnoise.measures.noise.estimate import METHODS
from physnoise.report.findings import unequal_lengths
from physnoise.report.plots.groups import HOW_TO_READ, group_plot
from physnoise.report.section import Section
from physnoise.seeds import generator
from physnoise.stats.groups import per_subject
from physnoise.stats.surrogates import KINDS

TITLES = {name: measure_of(name).title for name in MEASURES}


def draw(section: Section, job: StudyJob) -> None:
    is_heart, features = job.analysis == "heart_noise", job.table("features").dropna(subset="value")
    features = features[(features.channel == "RR") == is_heart]
    varying = features[features.measure == "sigma_published_sd"]
    if varying.empty:
        section.text("No recording gave a varying series. The quality table says why.")
        return
    add_groups(section, features)
    if difference := unequal_lengths(features, "noise_samples"):
        key = "beats" if is_heart else "seconds"
        section.warning(
            f"Noise estimates depend on length, and {difference}. For equal lengths, lower `{key}` "
            f"under `{job.analysis}`."
        )
    if section.simulated:
        add_truth(section, features, job.table("simulated/truth"))
    name, channel = varying.recording.iloc[0], varying.channel.iloc[0]
    example = next(series for series in job.load(name, "series") if series.channel == channel)
    residual_figures.add_example(section, name, example, job.settings)
    residual_figures.add_doubts(section, features)
    if is_heart:
        residual_figures.add_rmssd(section, features)
        add_beyond_rmssd(section, features, job)
        residual_figures.add_breathing(section, features)
    add_profile(section, name, example, job.settings["m"])
    add_surrogates(section, features)
    if is_heart:
        add_segments(section, feature_table(job.each("segments"))[FEATURE_COLUMNS], job.seed)
    else:
        from physnoise.report.scalp import add_scalp_maps  # mne is slow to load

        add_scalp_maps(section, features, job.table("statistics"), TITLES, "sigma_calibrated")


def add_profile(section: Section, name: str, series: Series, m: int) -> None:
    section.figure(
        "profile_fit",
        profile_fit_plot(series.values, m, series.unit, f"{name}, {series.channel}"),
        "How the published estimate is made, on the first usable series. Noise alone would make "
        "the profile fall along the red curve; σ sets that curve's height over the shaded radii.",
    )


def add_groups(section: Section, features: pd.DataFrame) -> None:
    several = " (median over channels)" if features.channel.nunique() > 1 else ""
    if features.recording.nunique() > 1:
        figure = group_plot(per_subject(features), TITLES)
        section.figure("groups", figure, f"Noise by group{several}. {HOW_TO_READ}", lead=True)


def add_truth(section: Section, features: pd.DataFrame, truth: pd.DataFrame) -> None:
    sigmas = features[features.measure.isin([f"sigma_{method}" for method in METHODS])]
    pairs = sigmas.merge(truth, on=["recording", "channel"])
    if len(pairs):
        pairs["sigma"] = pairs.sigma_calibrated.where(
            pairs.measure == "sigma_calibrated", pairs.sigma
        )
        ratios = (pairs.value / pairs.sigma).groupby(pairs.measure, sort=False).median()
        listed = ", ".join(f"{ratio:.2f} ({name[6:]})" for name, ratio in ratios.items())
        caption = f"Estimates against the noise that was put in. Median ratio: {listed}."
        if (truth.sigma != truth.sigma_calibrated).any():
            caption += " The calibrated one is held against that noise's size at its own rate."
        section.figure("truth", truth_plot(pairs), caption)


def add_surrogates(section: Section, features: pd.DataFrame) -> None:
    wide = features.pivot(index=["recording", "channel"], columns="measure", values="value")
    tests, counts = {}, []
    for kind in KINDS:
        for method in METHODS:
            names = {f"{kind}_{method}_{n}": n for n in ("low", "high", "significant", "p")}
            if not set(names) <= set(wide):
                continue
            table = wide.rename(columns=names | {f"sigma_{method}": "observed"}).dropna(subset="p")
            tests[f"{kind}, {method} estimator"] = table
            counts.append(
                {
                    "surrogates": kind,
                    "estimator": method,
                    "series": len(wide),
                    "tested": len(table),
                    "below_surrogates": np.sum(table.observed < table.low),
                    "above_surrogates": np.sum(table.observed > table.high),
                    "rank_p_at_most_0.05": np.sum(table.p <= 0.05),
                }
            )
    if not tests:
        return
    unit = features.unit[features.measure == "sigma_published"].iloc[0]
    section.figure(
        "surrogates",
        surrogate_plot(tests, unit),
        "Each series' σ against its surrogates'. Differing from permutations only shows that "
        "samples depend on each other; differing from IAAFT surrogates shows more than a linear, "
        "stationary process.",
    )
    section.table("surrogates", pd.DataFrame(counts), "Series outside their surrogates' range.")


def add_segments(section: Section, segments: pd.DataFrame, seed: int) -> None:
    """`segments` has the columns of a feature table, and a row for every eligible segment."""
    if segments.groupby("recording").size().max() <= len(MEASURES):
        return
    section.figure(
        "segments",
        segment_plot(segments, {name: TITLES[name] for name in MEASURES if name.endswith("_sd")}),
        "Every eligible segment. Each column of dots is one subject. Where the columns are as tall "
        "as the differences between groups, the choice of segment decides the result.",
    )
    section.table("segments", segments, "The estimates of every eligible segment.")
    draws = over_random_draws(segments, generator(seed, "segments"))
    if len(draws):
        caption = (
            f"Group tests over {DRAWS} random draws of one segment per subject: the share that is "
            "significant (Bonferroni over the pairs), and for pairs whether the second is higher."
        )
        section.table("draws", draws, caption)
