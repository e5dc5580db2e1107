"""The report's scalp maps of any measure."""

import numpy as np
import pandas as pd

from physnoise.report.plots.scalp import FEWEST_SITES, scalp_maps, scalp_sites
from physnoise.report.section import Section
from physnoise.stats.groups import summarise, with_states


def add_scalp_maps(
    section: Section,
    features: pd.DataFrame,
    statistics: pd.DataFrame,
    titles: dict[str, str],
    leading: str,
) -> None:
    """Maps of t-scores, medians, spread and corrected p for the measures in `titles`."""
    summary = summarise(features[features.measure.isin(titles)])
    sites = scalp_sites(summary.channel)
    if len(sites) < FEWEST_SITES:
        section.text(f"No scalp maps: they need {FEWEST_SITES} channels with standard names.")
        return
    summary = with_states(summary[summary.channel.isin(sites)]).set_index("channel")
    scores, levels = {}, {}
    tests: dict[str, dict[str, pd.Series]] = {}
    for measure, rows in summary.groupby("measure", sort=False):
        unit = rows.unit.iloc[0]
        cells = dict(list(rows.groupby("state", sort=False)))
        scores[titles[measure]] = {cell: _t_scores(part["median"]) for cell, part in cells.items()}
        levels[measure] = {
            f"Median ({unit})": {cell: part["median"] for cell, part in cells.items()},
            f"MAD ({unit})": {cell: part["mad"] for cell, part in cells.items()},
        }
        pairs = statistics[(statistics.measure == measure) & statistics.channel.isin(sites)]
        pairs = pairs[(pairs.effect_name == "shift") & pairs.p.notna()].set_index("channel")
        for key, part in pairs.groupby(["group", "condition", "first", "second"], sort=False):
            title = f"{key[3]} − {key[2]} ({key[0] or key[1]})".replace("((all))", "(all)")
            signed = -np.log10(part.p_corrected) * np.sign(part.effect)
            tests.setdefault(titles[measure], {})[title] = signed
    section.figure(
        "scalp_t",
        scalp_maps(scores, centred=True, across=2),
        "Where on the scalp the value is high (red) or low (blue): each channel's median over "
        "subjects, as a t-score across channels. The nose is at the top.",
    )
    for measure, maps in levels.items():
        caption = f"{titles[measure]}: median and median absolute deviation over subjects."
        section.figure(f"scalp_{measure}", scalp_maps(maps), caption, lead=measure == leading)
    if tests:
        section.figure(
            "scalp_p",
            scalp_maps(tests, centred=True, marked=-np.log10(0.05), across=3),
            "Holm-corrected p as −log10 p, red for a rise and blue for a fall. White dots mark "
            "channels with corrected p < 0.05; colour between electrodes is interpolation.",
        )


def _t_scores(values: pd.Series) -> pd.Series:
    return (values - values.mean()) / values.sem()
