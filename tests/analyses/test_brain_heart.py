import numpy as np

from physnoise.analyses.brain_heart import mic_tests
from physnoise.analyses.brain_heart.experiments import planted
from physnoise.analyses.brain_heart.features import Multiscale
from physnoise.analyses.brain_heart.group import coupling_tests


def cohort(rng, subjects=12):
    trend = np.arange(4.0) * 5
    return rng.normal(size=(subjects, 1, 2, 4)) + trend, rng.normal(size=(subjects, 1, 4)) + trend


def test_a_shared_trend_over_scales_fools_only_the_published_mic():
    brain, heart = cohort(np.random.default_rng(0), 24)
    assert mic_tests.mic_maps(brain, heart).min() > 0.9
    assert mic_tests.mic_maps(brain, heart, within_scale=True).max() < 0.4


def test_permutation_tests_keep_their_level():
    rng, p = np.random.default_rng(0), []
    for _ in range(400):
        first, second = cohort(rng), cohort(rng)
        nulls = (
            mic_tests.coupling_null(first, 19, rng),
            abs(mic_tests.change_null(first, second, 19, rng)),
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
