import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from physnoise.measures.noise.local_fits import best_fits
from physnoise.measures.noise.predictors import lagged
from physnoise.simulate.systems import autoregressive, logistic


def by_refitting(design, target, taught, gap):
    """Each sample's residual and inflation, from a fit of its own."""
    for n, row in enumerate(design):
        others = [k for k in taught if abs(k - n) > gap]
        weights = row @ np.linalg.pinv(design[others])
        inflation = 1 + weights @ weights
        yield (target[n] - weights @ target[others]) / np.sqrt(inflation), inflation


@given(st.integers(0, 99), st.integers(1, 4), st.sampled_from([20, 40, 150]))
def test_linear_residuals_equal_a_refit_without_the_neighbours_in_time(seed, m, size):
    rows = lagged(autoregressive(np.random.default_rng(seed).normal(size=size + 20 + m)), m)
    fits = best_fits(rows[1:], 0, rows[0], 0.0, m, np.array([10]), size, 10, 0)
    design = np.column_stack([np.ones(size + 20), rows[1:].T])
    residuals, inflation = np.transpose(
        list(by_refitting(design, rows[0], range(10, size + 10), m))
    )
    # Where the samples left out weigh little, their effect on each other is ignored.
    np.testing.assert_allclose(fits.residuals[0], residuals, atol=0.04)
    np.testing.assert_allclose(fits.inflation[0], inflation, rtol=0.02)
    assert np.std(fits.residuals[0]) == pytest.approx(residuals.std(), rel=0.004)


@given(st.integers(0, 99), st.integers(0, 299))
def test_no_sample_helps_to_predict_itself(seed, n):
    rng = np.random.default_rng(seed)
    past = rng.uniform(size=(2, 300))
    target = np.sin(9 * past[0]) + rng.normal(0, 0.01, 300)
    moved = target + 1e-7 * (np.arange(300) == n)
    before, after = (
        best_fits(past, 2, y, 0.0, 2, np.array([0]), 300, 0, 0) for y in (target, moved)
    )
    assert before.neighbours[0] < 100
    change = (after.residuals - before.residuals)[0, n] * np.sqrt(before.inflation[0, n])
    assert change == pytest.approx(1e-7, rel=1e-3)


def test_a_quadratic_map_is_fitted_exactly():
    rows = lagged(logistic(np.zeros(200), 3.9), 1)
    fits = best_fits(rows[1:], 1, rows[0], 0.0, 1, np.array([0, 99]), 100, 0, 0)
    assert fits.degree.tolist() == [2, 2] and np.abs(fits.residuals).max() < 1e-10
