"""Brain-heart coupling over subjects and scales, for one multiscale feature.

`brain` is [subject, band, channel, scale] and `heart` is [subject, series, scale].
"""

import warnings

import numpy as np

from physnoise.logs import with_progress
from physnoise.measures.mic import mic_table

PUBLISHED_LEVEL = 0.05 / 60
Cohort = tuple[np.ndarray, np.ndarray]  # brain and heart


def mic_maps(brain: np.ndarray, heart: np.ndarray, within_scale: bool = False) -> np.ndarray:
    """MIC as [band, series, channel]. As published, all that depends on scale alone counts too."""
    if within_scale:
        brain, heart = _scores(brain), _scores(heart)
    points = len(brain) * brain.shape[-1]
    xs, ys = (np.moveaxis(side, 0, -2).reshape(-1, points) for side in (brain, heart))
    return mic_table(xs, ys).reshape(*brain.shape[1:3], -1).swapaxes(1, 2)


def published_p(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Wilcoxon between two `mic_maps`, with channels as if they were replicates."""
    from scipy.stats import wilcoxon

    changes = np.round(second - first, 12).reshape(-1, first.shape[-1])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # Ties would send scipy to a slow permutation test in small samples.
        p = [
            wilcoxon(
                row,
                method="exact" if np.unique(abs(np.append(row, 0))).size > row.size else "approx",
            ).pvalue
            if row.any()
            else 1.0
            for row in changes
        ]
    return np.reshape(p, first.shape[:-1])


def coupling_null(cohort: Cohort, permutations: int, rng: np.random.Generator) -> np.ndarray:
    """The channel-mean MIC within scales: as observed, then with hearts given to other subjects."""
    brain, heart = map(_scores, cohort)
    orders = orders_of(len(heart), permutations, rng)
    return np.array(
        [
            mic_maps(brain, heart[order]).mean(axis=-1)
            for order in with_progress(orders, "permutations")
        ]
    )


def change_null(
    first: Cohort, second: Cohort, permutations: int, rng: np.random.Generator
) -> np.ndarray:
    """Its change between two conditions: as observed, then with some subjects' two swapped."""
    subjects = np.arange(len(first[0]))
    both = [np.array(side) for side in zip(first, second, strict=True)]
    swaps = swaps_of(subjects.size, permutations, rng)

    def mean_mic(choice: np.ndarray) -> np.ndarray:
        return mic_maps(both[0][choice, subjects], both[1][choice, subjects], True).mean(axis=-1)

    return np.array(
        [mean_mic(1 - swap) - mean_mic(swap) for swap in with_progress(swaps, "permutations")]
    )


def orders_of(subjects: int, permutations: int, rng: np.random.Generator) -> np.ndarray:
    return np.array(
        [np.arange(subjects), *(rng.permutation(subjects) for _ in range(permutations))]
    )


def swaps_of(subjects: int, permutations: int, rng: np.random.Generator) -> np.ndarray:
    return np.vstack([np.zeros(subjects, int), rng.integers(2, size=(permutations, subjects))])


def standard_scores(null: np.ndarray) -> np.ndarray:
    """A row for each of `null`'s, and a column for each combination."""
    flat = np.round(null.reshape(len(null), -1), 12)
    return (flat - flat.mean(axis=0)) / np.maximum(flat.std(axis=0), 1e-9)


def permutation_p(null: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Row 0 is the observed one. Its p, and its p corrected by the maximum over all other axes."""
    scores = standard_scores(null)
    p = np.mean(scores >= scores[0], axis=0)
    corrected = np.maximum(np.mean(scores.max(axis=1)[:, None] >= scores[0], axis=0), p)
    return p.reshape(null.shape[1:]), corrected.reshape(null.shape[1:])


def _scores(values: np.ndarray) -> np.ndarray:
    spread = values.std(axis=0)
    return (values - values.mean(axis=0)) / np.where(spread > 0, spread, np.inf)
