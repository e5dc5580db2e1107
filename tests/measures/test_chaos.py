import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from physnoise import classical_zero_one_test, skeleton_exponent, zero_one_test
from physnoise.analyses.chaos.experiments import noisy_map
from physnoise.analyses.chaos.features import chaos_features
from physnoise.analyses.chaos.planting import smallest_share_found
from physnoise.measures.chaos.skeleton import shows_chaos
from physnoise.measures.chaos.zero_one import displacement
from physnoise.recording import Beats
from physnoise.signals.heart import Heart
from physnoise.simulate.chaos import disguised, known_series
from physnoise.simulate.systems import autoregressive, logistic


@pytest.mark.parametrize(
    ("sigma", "expected"), [(0.02, [0.02564077, 0.17550811]), (0, [0.99355381, 0.95751122])]
)
def test_known_answer(sigma, expected):
    t = np.arange(1, 2001)
    x = 0.8 + 0.05 * np.sin(0.001 * t**2) + 0.1 * (37 * t % 101) / 101
    assert zero_one_test(x, sigma, c=[0.7, 1.7]).k_c == pytest.approx(expected, abs=1e-6)


@given(st.integers(100, 400), st.floats(-3, 4))
def test_fft_displacement_equals_the_direct_sum(size, c):
    x = 0.8 + np.random.default_rng(size).normal(0, 0.05, size)
    z, cut = np.cumsum(x * np.exp(1j * c * np.arange(1, size + 1))), size // 10
    direct = [np.mean(abs(z[n : n + size - cut] - z[: size - cut]) ** 2) for n in range(1, cut + 1)]
    np.testing.assert_allclose(displacement(x, c), direct, rtol=1e-7)


def test_the_classical_test_tells_clean_maps_apart_in_any_unit():
    periodic, chaotic = (logistic(np.zeros(3000), rate)[500:] for rate in (3.5, 3.97))
    assert abs(classical_zero_one_test(periodic).k) < 0.1
    assert classical_zero_one_test(chaotic).k > 0.98
    assert classical_zero_one_test(1000 * chaotic).k == pytest.approx(
        classical_zero_one_test(chaotic).k
    )


def test_the_published_test_depends_on_the_unit():
    x = 0.8 + autoregressive(np.random.default_rng(0).normal(0, 0.02, 5000))
    assert zero_one_test(x).k < 0.3 < 0.9 < zero_one_test(1000 * x).k


@pytest.mark.parametrize(
    ("system", "truth"),
    [
        ("logistic 3.5", "regular"),
        ("log-Ricker 2.3", "regular"),
        ("logistic 3.97", "chaotic"),
        ("Pomeau-Manneville", "chaotic"),
        ("log-Ricker 3", "chaotic"),
    ],
)
def test_skeleton_verdicts(system, truth):
    rng = np.random.default_rng(0)
    found = [skeleton_exponent(noisy_map(system, p, 5000, rng)[0]).verdict for p in (2, 5, 10)]
    assert set(found) <= {truth, "undecided"} and found.count(truth) >= 2


def test_disguised_chaos_is_never_regular_and_mostly_found():
    rng, found = np.random.default_rng(1), []
    for system in ("Hénon 1.4", "Lorenz, step 0.03", "Mackey-Glass 30, step 3"):
        x = known_series(system, 4000, rng)
        for disguise in [("noise", 0.3), ("wave", 3), ("walk", 3)]:
            found.append(skeleton_exponent(disguised(x, *disguise, rng)).verdict)
    assert "regular" not in found and found.count("chaotic") > len(found) / 2


@pytest.mark.parametrize(
    "system", ["Rössler 2.5", "Mackey-Glass 12", "logistic 3.5", "narrow AR(2)"]
)
def test_a_disguised_cycle_is_not_chaos(system):
    rng = np.random.default_rng(1)
    x = known_series(system, 3000, rng)
    assert not any(shows_chaos(disguised(x, *own, rng)) for own in [("noise", 0.2), ("walk", 3)])


def test_the_flows_have_their_known_periods():
    rng = np.random.default_rng(0)
    for system, cycles in [("Rössler 2.5", 1), ("Rössler, step 0.3", None)]:
        x = known_series(system, 3000, rng)[1000:]
        peaks = x[1:-1][(x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])]
        assert 0.3 * x.size / peaks.size == pytest.approx(5.8, abs=0.15)
        assert (np.ptp(peaks) < 0.1) == (cycles == 1)


def test_more_chaos_hides_in_white_noise_than_under_a_slow_series():
    rng = np.random.default_rng(0)
    noise = rng.normal(size=2000)
    slow, white = (smallest_share_found(x, rng) for x in (autoregressive(noise, [0.995]), noise))
    assert slow < white <= 0.95


def test_exponents_match_closed_forms():
    noise = np.random.default_rng(0).normal(size=5000)
    assert skeleton_exponent(autoregressive(noise, [0.8])).exponent == pytest.approx(
        np.log(0.8), abs=0.03
    )
    # The period-2 orbit of the logistic map has the multiplier 4 + 2 r - r^2.
    cycle = skeleton_exponent(logistic(0.01 * noise, 3.1))
    assert cycle.exponent == pytest.approx(np.log(4 + 6.2 - 3.1**2) / 2, abs=0.05)


@pytest.mark.parametrize("draw", ["normal", "uniform", "exponential", "standard_cauchy"])
def test_noise_is_not_chaos(draw):
    noise = getattr(np.random.default_rng(0), draw)(size=3000)
    assert "chaotic" not in {skeleton_exponent(x).verdict for x in (noise, autoregressive(noise))}


@settings(max_examples=5)
@given(st.sampled_from([1e-6, 1e3]), st.floats(-100, 100))
def test_the_skeleton_ignores_unit_and_offset(scale, shift):
    x = noisy_map("log-Ricker 3", 2, 1000, np.random.default_rng(0))[0]
    before, after = skeleton_exponent(x), skeleton_exponent(scale * (x + shift))
    assert (after.verdict, after.model) == (before.verdict, before.model)
    assert after.exponent == pytest.approx(before.exponent)


@pytest.mark.parametrize(
    "x", [np.arange(500) % 2, np.sin(np.arange(500)), np.arange(500), np.eye(500)[9]]
)
def test_degenerate_series_are_not_chaotic(x):
    assert skeleton_exponent(x).verdict != "chaotic"


@pytest.mark.parametrize("test", [zero_one_test, skeleton_exponent])
def test_bad_input_names_the_cause(test):
    for x, message in [(np.arange(50), "too short"), ([*range(300), np.nan], "NaN")]:
        with pytest.raises(ValueError, match=message):
            test(x)


@pytest.mark.parametrize(("beats", "reason"), [(17, "too short"), (400, "no variability")])
def test_a_recording_that_cannot_be_tested_has_a_reason(beats, reason):
    chosen = {"whole": False, "beats": 10000, "allow_shorter": True}
    features, _ = chaos_features(Heart(Beats.at(0.8 * np.arange(beats))), chosen, None)
    assert all(np.isnan(feature.value) and reason in feature.note for feature in features)
