"""From every recording's multiscale features to the tests of a study."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from physnoise.analyses.brain_heart.features import Multiscale
from physnoise.analyses.brain_heart.mic_tests import (
    Cohort,
    change_null,
    coupling_null,
    mic_maps,
    published_p,
)
from physnoise.analyses.jobs import StudyJob
from physnoise.measures.leaders import FEATURES
from physnoise.seeds import generator

FEWEST_SUBJECTS = 5
_MOST_MISSING = 1 / 3
Recordings = list[tuple[dict[str, str], Multiscale]]  # each with its row of the sheet


@dataclass(frozen=True)
class Coupling:
    """One test of one feature: of the coupling in a state, or of its change between two."""

    state: str
    n: int
    channels: list[str]
    null: np.ndarray  # [observed and permutations, band, series]
    maps: np.ndarray  # as published, [condition, band, series, channel]
    p_published: np.ndarray | None = None  # only for a change


def analyse(job: StudyJob, feature: str) -> list[Coupling]:
    recordings, index = job.each("multiscale"), FEATURES.index(feature)
    return list(coupling_tests(recordings, index, seed=job.seed, **job.settings))


def coupling_tests(
    recordings: Recordings, feature: int, permutations: int, paired: bool, seed: int
) -> Iterator[Coupling]:
    """Every feature gets the same permutations, so that their maximum can correct them all."""
    usable = [(row, one) for row, one in recordings if not one.problem]
    channels = shared_channels([one for _, one in usable])
    groups: dict[str, dict[str, dict[str, list[Multiscale]]]] = {}
    for row, one in usable:
        groups.setdefault(row["group"], {}).setdefault(row["condition"], {}).setdefault(
            row["subject"], []
        ).append(one)
    for group, conditions in groups.items():
        prefix = f"{group}, " if len(groups) > 1 else ""
        for condition, subjects in conditions.items():
            chosen = [
                s
                for s in sorted(subjects)
                if not paired or all(s in c for c in conditions.values())
            ]
            if len(chosen) >= FEWEST_SUBJECTS:
                cohort = _cohort([subjects[s] for s in chosen], feature, channels)
                null = coupling_null(cohort, permutations, generator(seed, group, condition))
                yield Coupling(
                    prefix + condition, len(chosen), channels, null, mic_maps(*cohort)[None]
                )
        for first, second in combinations(conditions, 2):
            chosen = sorted(set(conditions[first]) & set(conditions[second]))
            if len(chosen) >= FEWEST_SUBJECTS:
                a, b = (
                    _cohort([conditions[c][s] for s in chosen], feature, channels)
                    for c in (first, second)
                )
                null = change_null(a, b, permutations, generator(seed, group, first, second))
                maps, state = np.array([mic_maps(*a), mic_maps(*b)]), f"{prefix}{first} to {second}"
                yield Coupling(state, len(chosen), channels, null, maps, published_p(*maps))


def shared_channels(recordings: list[Multiscale]) -> list[str]:
    """Those that every recording has. Without any, each one's first channel stands for its EEG."""
    names = recordings[0].channels if recordings else []
    return [name for name in names if all(name in one.channels for one in recordings)]


def _cohort(subjects: list[list[Multiscale]], feature: int, channels: list[str]) -> Cohort:
    def brain(one: Multiscale) -> np.ndarray:
        return one.brain[feature][:, [one.channels.index(name) for name in channels] or [0]]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # about medians of nothing
        brains = [np.nanmedian([brain(one) for one in own], axis=0) for own in subjects]
        hearts = [np.nanmedian([one.heart[feature] for one in own], axis=0) for own in subjects]
        return _completed(np.array(brains)), _completed(np.array(hearts))


def _completed(values: np.ndarray) -> np.ndarray:
    """A missing value becomes its scale's median, which shows no coupling.

    A series that is missing too often becomes constant, so that its MIC is exactly 0.
    """
    missing = np.isnan(values)
    filled = np.nan_to_num(np.where(missing, np.nanmedian(values, axis=0), values))
    return np.where(missing.mean(axis=(0, -1), keepdims=True) > _MOST_MISSING, 0.0, filled)
