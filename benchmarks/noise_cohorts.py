"""Print what heartbeat noise adds to RMSSD and to a linear model, for docs/noise.md.

Every eligible segment of 10,000 beats is cleaned and estimated as the workflow does it. The records
come from $PHYSNOISE_DATA/physionet, or else from data/physionet.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from cases import DATA
from scipy.stats import mannwhitneyu

from physnoise import estimate_noise
from physnoise.io.readers import Source, read_recording
from physnoise.measures.noise.estimate import OUTLIER_RATIO
from physnoise.signals.cleaning import clean
from physnoise.signals.heart import find_heartbeats
from physnoise.signals.segments import eligible_segments

COHORTS = {"nsrdb": "atr", "nsr2db": "ecg", "fantasia": "ecg", "chf2db": "ecg", "afdb": "qrs"}
COHORTS["ltafdb"] = "atr"


def segments_of(cohort: str, file: Path) -> Iterator[dict[str, object]]:
    rhythm = str(file.with_suffix(".atr")) if cohort == "afdb" else None
    heart = find_heartbeats(read_recording(Source(str(file), rhythm=rhythm)))
    beats = clean(heart, wanted=not cohort.endswith("afdb")).heart.beats
    try:
        # Fantasia's records last two hours.
        segments = eligible_segments(beats, 10_000, allow_shorter=cohort == "fantasia")
    except ValueError:
        return
    for x in (segment.intervals for segment in segments):
        noise = estimate_noise(x, 2, "calibrated", beats.quantum, may_wrap=False)
        yield {
            "cohort": cohort,
            "record": file.stem,
            "sigma": noise.sigma,
            "of_linear": noise.sigma / noise.linear_sigma,
            "carried": noise.sigma > OUTLIER_RATIO * noise.robust_sigma,
            "published": estimate_noise(x).sigma,
            "rmssd": np.sqrt(np.mean(np.diff(x) ** 2)),
        }


warnings.simplefilter("ignore")
table = pd.DataFrame(
    row
    for cohort, suffix in COHORTS.items()
    for file in sorted(DATA.glob(f"{cohort}/*/*.{suffix}"))
    for row in segments_of(cohort, file)
)
chosen = table.drop_duplicates(["cohort", "record"])  # each record's first is the workflow's
for cohort, own in chosen.groupby("cohort", sort=False):
    every = table[table.cohort == cohort]
    rho = own[["sigma", "published"]].corrwith(own.rmssd, method="spearman")
    print(
        f"| {cohort} | {len(own)}, {len(every)} | {1000 * own.sigma.median():.0f} | "
        f"{(own.sigma / own.rmssd).median():.2f} | {rho.sigma:.2f}, {rho.published:.2f} | "
        f"{every.of_linear.median():.2f}, {every.of_linear.min():.2f} | {own.carried.sum()} |"
    )
healthy, failing = (chosen[chosen.cohort == cohort] for cohort in ("nsr2db", "chf2db"))
for measure in ("sigma", "published", "rmssd"):
    area = mannwhitneyu(healthy[measure], failing[measure]).statistic / len(healthy) / len(failing)
    print(f"nsr2db against chf2db, area under the ROC curve, {measure}: {area:.2f}")
print(table.nsmallest(6, "of_linear").to_string(index=False))
