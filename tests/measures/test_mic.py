import json

import numpy as np
import pytest
from helpers import ROOT
from hypothesis import given
from hypothesis import strategies as st

from physnoise import mic
from physnoise.measures.mic import mic_table

CASES = json.loads((ROOT / "tests/data/mic_vectors.json").read_text())["cases"]
pairs = st.lists(st.tuples(st.integers(0, 30), st.integers(0, 5)), min_size=4, max_size=120)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_vectors(case):
    found = mic(case["x"], case["y"], case["alpha"], case["c"])
    assert found == pytest.approx(case["mic_approx"], abs=1e-9)


@given(pairs)
def test_symmetric_bounded_and_blind_to_monotonic_maps(points):
    x, y = np.transpose(points)
    assert 0 <= mic(x, y) == mic(y, x) == mic(np.exp(x), 3 * y - 7) <= 1 + 1e-12


def test_a_batch_equals_single_calls():
    xs, ys = np.split(np.round(np.random.default_rng(0).normal(size=(5, 90)), 1), [2])
    assert mic_table(xs, ys).tolist() == [[mic(x, y) for y in ys] for x in xs]


def test_minepy_agrees_where_it_is_installed():
    minepy, rng = pytest.importorskip("minepy"), np.random.default_rng(0)
    for size in rng.integers(10, 300, 30):
        xs, ys = np.round(rng.normal(size=(2, 3, size)).cumsum(axis=0), size % 4)
        np.testing.assert_allclose(mic_table(xs, ys), minepy.cstats(xs, ys)[0], atol=1e-9)


@pytest.mark.parametrize(
    ("y", "message"), [(range(9), "differ in length"), ([np.nan] * 10, "NaN"), ([1], "too short")]
)
def test_bad_input_names_the_cause(y, message):
    with pytest.raises(ValueError, match=message):
        mic(range(10), y)
