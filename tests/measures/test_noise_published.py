import json
import os
import subprocess
import sys

import numpy as np
import pytest
from helpers import ROOT, real_data
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view

from physnoise import estimate_noise
from physnoise.io.readers import Source, read_recording
from physnoise.measures.apen import dense, diagonal, keys, probe, sparse
from physnoise.measures.apen.grid import TIE, in_steps
from physnoise.measures.apen.profile import Templates, apen_profile
from physnoise.measures.noise.estimate import NoiseWarning
from physnoise.measures.noise.published import fit_profile
from physnoise.simulate.systems import autoregressive, logistic

pytestmark = pytest.mark.filterwarnings("ignore::physnoise.measures.noise.estimate.NoiseWarning")
CASES = json.loads((ROOT / "tests/data/noise_vectors.json").read_text())["cases"]
lattice = st.sampled_from([1, 4, 20, 100, 1000]).flatmap(
    lambda top: st.lists(st.integers(0, top), min_size=50, max_size=90)
)
smooth = st.integers(0, 10**6).map(
    lambda seed: np.random.default_rng(seed).normal(size=80).cumsum()
)
series = (lattice | smooth).map(lambda x: np.array(x, float))


def brute_force_profile(x, m):
    def phi(length):
        templates = sliding_window_view(x, length)
        distance = np.abs(templates[:, None] - templates).max(axis=2)
        bins = np.minimum(np.floor(distance / (0.001 * np.ptp(x)) + 1e-6), 999)
        return np.log((bins[:, :, None] < np.arange(1, 1001)).mean(axis=1)).mean(axis=0)

    return phi(m) - phi(m + 1)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_vectors(case):
    assert estimate_noise(case["x"], case["m"]).sigma == pytest.approx(case["spec_sigma"], rel=1e-6)
    profile = apen_profile(case["x"], case["m"])
    for k, expected in case["apen_at"].items():
        assert profile[int(k) - 1] == pytest.approx(expected, abs=1e-9)


@given(series, st.integers(1, 6))
def test_profile_and_sigma_equal_brute_force(x, m):
    assume(np.ptp(x) > 0)
    expected = brute_force_profile(x, m)
    np.testing.assert_allclose(apen_profile(x, m), expected, atol=1e-11)
    assert estimate_noise(x, m).sigma == pytest.approx(fit_profile(expected).sigma * np.ptp(x))


@given(series, st.integers(1, 6), st.sampled_from([1e-9, 1 / 128, -1, 1e3]), st.floats(-100, 100))
def test_sigma_follows_scale_and_ignores_shift(x, m, scale, shift):
    expected = abs(scale) * estimate_noise(x, m).sigma
    assert estimate_noise((x + shift) * scale, m).sigma == pytest.approx(expected, rel=1e-6, abs=0)


def long_series():
    rng = np.random.default_rng(0)
    white = rng.normal(size=4000)
    return {
        "ar7": autoregressive(white),
        "white": white,
        "uniform": rng.random(4000),
        "chaos": logistic(0.02 * white, 4.0),
        "noise-free chaos": logistic(0 * white, 3.99),
        "lattice": np.round(4 * autoregressive(white)),
        "quiet, then loud": np.append(0.004 * white[:1200], rng.uniform(-1, 1, 2800)),
        "two levels": rng.integers(2, size=4000) + 0.01 * white,
        "outlier": np.append(white, 500),
    }


@pytest.mark.parametrize("m", [2, 5, 8])
@pytest.mark.parametrize("name", long_series())
def test_leaving_out_far_radii_changes_nothing(name, m):
    x = long_series()[name]
    expected = fit_profile(apen_profile(x, m)).sigma * np.ptp(x)
    assert estimate_noise(x, m).sigma == pytest.approx(expected, rel=1e-10)


def test_far_radii_are_left_out_and_threads_agree_exactly():
    x = long_series()["ar7"]
    one, two = estimate_noise(x), estimate_noise(x, threads=2)
    assert one.apen.size < 300
    assert one.sigma == two.sigma == pytest.approx(1, rel=0.1)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([*range(60), np.nan], {}, "NaN at index 60"),
        ([np.inf, *range(60)], {}, "infinite value at index 0"),
        (range(49), {}, "too short: 49"),
        ([], {}, "too short: 0"),
        (np.ones((60, 2)), {}, "one-dimensional"),
        (["a"] * 60, {}, "must hold numbers"),
        (range(60), {"m": 0}, "m must be"),
        (range(60), {"m": 2.5}, "m must be"),
        (range(60), {"method": "best"}, "method must be"),
        (range(60), {"quantum": -1}, "quantum must be"),
    ],
)
def test_bad_input_names_the_cause(x, options, message):
    with pytest.raises(ValueError, match=message):
        estimate_noise(x, **options)


@pytest.mark.parametrize("x", [np.zeros(300), np.diff(0.8 * np.arange(300))])
def test_constant_series_has_no_noise_and_no_ratios(x):
    noise = estimate_noise(x)
    assert noise.sigma == 0
    assert np.isnan(noise.sigma_over_sd) and np.isnan(noise.sigma_over_range)


def test_short_series_warns():
    with pytest.warns(NoiseWarning, match="below 250"):
        estimate_noise(np.sin(np.arange(100)))


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak from /proc")
def test_100000_samples_need_under_500_mb():
    code = (
        "import numpy as np, physnoise;"
        "x = np.random.default_rng(0).normal(size=100_000);"
        "print(physnoise.estimate_noise(x, threads=2).sigma);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    sigma, kilobytes = subprocess.check_output([sys.executable, "-c", code]).split()
    # On endless white noise the published formula tends to sqrt(e / 2), not to 1.
    assert float(sigma) == pytest.approx(np.sqrt(np.e / 2), rel=0.05)
    assert int(kilobytes) < 500_000


@given(series, st.sampled_from([2, 5, 8]), st.integers(1, 999))
def test_every_way_of_counting_agrees(x, m, reach):
    assume(np.ptp(x) > 0)
    templates, expected = Templates(x, m), brute_force_profile(x, m)[:reach]
    templates.on_lattice = False
    for share in (0, 0.1, 1):
        np.testing.assert_allclose(templates.profile(reach, share=share), expected, atol=1e-11)
    templates.on_lattice = m == 2
    np.testing.assert_allclose(templates.profile(reach), expected, atol=1e-11)


packs_bytes = pytest.mark.skipif(not diagonal.HAS_AVX2, reason="needs a CPU with AVX2")


def assert_equals_dense(kernel, steps, m, reach):
    np.testing.assert_allclose(
        kernel.log_count_sums(keys.integer_keys(steps), m, reach, 1),
        dense.log_count_sums(steps, m, reach, 1000, 1),
        rtol=1e-12,
    )


@packs_bytes
@given(series, st.sampled_from([1, 2, 5]), st.integers(1, diagonal.FARTHEST))
def test_counting_in_bytes_agrees(x, m, reach):
    assume(np.ptp(x) > 0)
    assert_equals_dense(diagonal, in_steps(x, 1000), m, reach)


@packs_bytes
@pytest.mark.parametrize("size", [129, 2046, 2047, 2048, 4500])
def test_counting_in_bytes_meets_each_pair_once_across_tiles(size):
    x = np.random.default_rng(size).normal(size=size)
    assert_equals_dense(diagonal, in_steps(x, 1000), 2, diagonal.FARTHEST)


@pytest.mark.parametrize(("size", "reach"), [(8191, 40), (8192, 1000), (8193, 40), (70_000, 2)])
def test_bit_sets_meet_each_pair_once_across_tiles(size, reach):
    x = np.random.default_rng(size).random(size)
    assert_equals_dense(sparse, in_steps(x, 1000), 2, reach)


@pytest.mark.parametrize("m", [1, 3, 4])
def test_bit_sets_agree_wherever_a_template_ends_in_its_vector(m):
    x = np.random.default_rng(m).normal(size=700)
    assert_equals_dense(sparse, in_steps(x, 1000), m, 300)


def nearly_tied_steps():
    rng = np.random.default_rng(0)
    offsets = TIE * np.array([0, 0.4, 0.999, 1.001, 2.5, -0.3])
    return np.append(rng.integers(1, 30, 1500) + rng.choice(offsets, 1500), 3000)


@pytest.mark.parametrize("kernel", [sparse, pytest.param(diagonal, marks=packs_bytes)])
def test_integer_keys_round_no_distance_across_a_radius(kernel):
    assert_equals_dense(kernel, nearly_tied_steps(), 2, 30)


@pytest.mark.parametrize(("rank_bits", "kind"), [(20, np.int32), (10, np.int64)])
def test_keys_widen_for_a_long_series_and_count_alike(monkeypatch, rank_bits, kind):
    monkeypatch.setattr(keys, "NARROW_RANK_BITS", rank_bits)
    steps, rows = nearly_tied_steps(), np.array([0, 700, 1497])
    found = keys.integer_keys(steps)
    assert found.own.dtype == kind
    assert_equals_dense(sparse, steps, 2, 12)

    runs = np.lib.stride_tricks.sliding_window_view(steps, 3)
    apart = np.abs(runs[rows, None] - runs) + TIE
    expected = [
        (apart[..., :length].max(axis=2)[..., None] < np.arange(1, 1001)).sum(axis=1)
        for length in (2, 3)
    ]
    np.testing.assert_array_equal(probe.counts_around(found, 2, rows, 1000), expected)


def test_a_cpu_without_byte_packing_gives_the_same_sigma(tmp_path):
    code = (
        "import numpy as np, physnoise; from physnoise.measures.apen import diagonal;"
        "assert not diagonal.HAS_AVX2;"
        "print(physnoise.estimate_noise(np.random.default_rng(0).normal(size=3000), 5).sigma)"
    )
    plain = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    sigma = subprocess.check_output([sys.executable, "-c", code], env=plain)
    expected = estimate_noise(np.random.default_rng(0).normal(size=3000), 5).sigma
    assert float(sigma) == pytest.approx(expected, rel=1e-12)


def test_the_usual_grid_holds_a_coarser_one():
    x = np.random.default_rng(0).normal(size=300)
    coarse = Templates(x, 2, 100).profile(100)
    np.testing.assert_allclose(coarse, apen_profile(x, 2)[9::10], atol=1e-11)


def test_a_finer_grid_holds_the_usual_one():
    x = np.random.default_rng(0).normal(size=200)
    fine = Templates(x, 2, 100_000).profile(100_000)
    np.testing.assert_allclose(fine[99::100], apen_profile(x, 2), atol=1e-11)


@pytest.mark.parametrize("channel", [0, 9])
def test_leaving_out_far_radii_changes_nothing_in_real_eeg(channel):
    file = real_data("physionet", "eegmat", "1.0.0", "Subject03_2.edf")
    x = read_recording(Source(str(file))).channels[channel].samples[:20000].astype(float)
    expected = fit_profile(apen_profile(x, 5)).sigma * np.ptp(x)
    assert estimate_noise(x, 5).sigma == pytest.approx(expected, rel=1e-10)
