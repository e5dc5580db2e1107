import numpy as np
import pytest

from physnoise.analyses.brain_heart import mic_tests, power, rank_tests
from physnoise.analyses.brain_heart.experiments import changed, planted
from physnoise.analyses.brain_heart.features import Multiscale
from physnoise.analyses.brain_heart.group import coupling_tests


def cohort(rng, subjects=12):
    trend = np.arange(4.0) * 5
    return rng.normal(size=(subjects, 1, 2, 4)) + trend, rng.normal(size=(subjects, 1, 4)) + trend


def test_a_shared_trend_over_scales_fools_only_the_published_mic():
    brain, heart = cohort(np.random.default_rng(0), 24)
    assert mic_tests.mic_maps(brain, heart).min() > 0.9
    assert mic_tests.mic_maps(brain, heart, within_scale=True).max() < 0.4


@pytest.mark.parametrize("tests", [mic_tests, rank_tests], ids=["MIC", "ranks"])
def test_permutation_tests_keep_their_level(tests):
    rng, p = np.random.default_rng(0), []
    for _ in range(400):
        first, second = cohort(rng), cohort(rng)
        nulls = (
            tests.coupling_null(first, 19, rng),
            abs(tests.change_null(first, second, 19, rng)),
        )
        p.append([mic_tests.permutation_p(null)[0].item() for null in nulls])
    rates = np.mean(np.array(p) <= 0.05, axis=0)
    assert ((rates >= 0.02) & (rates <= 0.08)).all()


def test_the_maximum_corrects_for_many_tests():
    nulls = np.random.default_rng(0).normal(size=(400, 40, 30))
    assert (
        0.02 <= np.mean([mic_tests.permutation_p(null)[1].min() <= 0.05 for null in nulls]) <= 0.08
    )


def test_only_the_planted_band_is_found():
    sizes = {"repeats": 2, "channels": 1, "permutations": 99}
    assert planted(sizes, np.random.default_rng(0))["planted"].found.tolist() == [0, 0, 2, 0, 0]


def test_the_rank_correlation_is_that_of_the_normal_values_behind_a_skewed_feature():
    rng = np.random.default_rng(0)
    brain, heart = power.coupled(
        (rng.normal(size=(4000, 1, 1, 1)), rng.normal(size=(4000, 1, 1))), 0.6
    )
    found = rank_tests.correlations((np.exp(3 * brain), heart)).item()
    assert found == pytest.approx(0.6, abs=0.03)


def test_a_planted_change_is_found_by_ranks():
    sizes = {"repeats": 8, "mic_repeats": 0, "permutations": 99}
    found = changed(sizes, np.random.default_rng(0))["changed"].set_index("change").found
    assert found[0.0] <= 1 and found[0.7] >= 6


def test_the_detectable_correlation_is_that_of_fishers_formula():
    rng = np.random.default_rng(0)
    cohort = rng.normal(size=(24, 5, 1, 6)), rng.normal(size=(24, 12, 6))
    planted = power.planted_scores(rank_tests.coupling_null, [cohort], 100, 199, rng)
    found = power.detectable(abs(rank_tests.coupling_null(cohort, 999, rng)), planted)
    # 6 scales of 24 pairs, 60 two-sided tests, 80% power; rounded up to a step of 0.1.
    assert 0 <= found - (3.34 + 0.84) / np.sqrt(6 * 23) < 0.16


def test_unbalanced_designs_and_missing_series():
    rng, recordings = np.random.default_rng(0), []
    for subject, condition in [*((k, "wake") for k in range(8)), *((k, "sleep") for k in range(6))]:
        heart = rng.normal(size=(1, 2, 4)) * [[1], [np.nan]]
        one = Multiscale("", [f"C{subject}"], rng.normal(size=(1, 1, 1, 4)), heart)
        recordings.append(({"group": "all", "condition": condition, "subject": str(subject)}, one))
    tests = list(coupling_tests(recordings, 0, 19, False, 1))
    assert [(test.state, test.n) for test in tests] == [
        ("wake", 8),
        ("sleep", 6),
        ("wake to sleep", 6),
    ]
    assert all(test.maps[:, :, 0].all() and not test.maps[:, :, 1].any() for test in tests)
