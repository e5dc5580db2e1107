"""From every recording's multiscale features to the tests of a study."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from physnoise.analyses.brain_heart import mic_tests, rank_tests
from physnoise.analyses.brain_heart.features import Multiscale
from physnoise.analyses.brain_heart.mic_tests import Cohort, mic_maps, published_p
from physnoise.analyses.brain_heart.power import Test, planted_scores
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
    p_published: np.ndarray | None  # only for a change
    correlation: np.ndarray  # or its change, [band, series]
    rank_null: np.ndarray
    planted: np.ndarray  # the scores of planted effects, for `null`
    rank_planted: np.ndarray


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
                names = seed, group, condition
                yield _tested(prefix + condition, [cohort], channels, permutations, names, feature)
        for first, second in combinations(conditions, 2):
            chosen = sorted(set(conditions[first]) & set(conditions[second]))
            if len(chosen) >= FEWEST_SUBJECTS:
                both = [
                    _cohort([conditions[c][s] for s in chosen], feature, channels)
                    for c in (first, second)
                ]
                state, pair = f"{prefix}{first} to {second}", (seed, group, first, second)
                yield _tested(state, both, channels, permutations, pair, feature)


def _tested(
    state: str,
    cohorts: list[Cohort],
    channels: list[str],
    permutations: int,
    names: tuple[Any, ...],
    feature: int,
) -> Coupling:
    is_change = len(cohorts) == 2
    tests: list[Test] = [
        own.change_null if is_change else own.coupling_null for own in (mic_tests, rank_tests)
    ]
    mic, ranks = (test(*cohorts, permutations, generator(*names)) for test in tests)
    maps = np.array([mic_maps(*cohort) for cohort in cohorts])
    *before, correlation = map(rank_tests.correlations, cohorts)
    rng = generator(*names, "planted", feature)
    return Coupling(
        state,
        len(cohorts[0][0]),
        channels,
        mic,
        maps,
        published_p(*maps) if is_change else None,
        correlation - sum(before),
        ranks,
        # MIC is slow, so its power is known more roughly.
        planted_scores(tests[0], cohorts, 3, min(permutations, 99), rng),
        planted_scores(tests[1], cohorts, 10, permutations, rng),
    )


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
