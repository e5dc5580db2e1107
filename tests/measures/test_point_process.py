import numpy as np
import pytest
from helpers import real_data
from scipy import optimize, stats

from physnoise import fit_point_process, read_beats
from physnoise.measures.point_process import linear, volterra
from physnoise.measures.point_process.fit import BANDS, ks_distance
from physnoise.measures.point_process.likelihood import (
    fit_weighted,
    log_survival,
    sample_entropy,
    survivals,
)
from physnoise.measures.point_process.windows import Fits


def draw(mean, count, seed=0):
    rng, w = np.random.default_rng(seed), [0.8, 0.8]
    for _ in range(count):
        w.append(rng.wald(mean(w[-1], w[-2]), 1280))
    return np.cumsum(w)


def series_a(count):
    return draw(lambda w, before: 0.192 + 1.4 * w - 0.64 * before, count)


def henon(a, count):
    x = [0.1, 0.1]
    for _ in range(count + 100):
        x.append(1 - a * x[-1] ** 2 + 0.3 * x[-2])
    return np.cumsum(
        0.8 + 0.05 * np.array(x[102:]) + np.random.default_rng(0).normal(0, 1e-4, count)
    )


def fit_once(model, weights=None):
    x = np.ascontiguousarray(model.regressors[:, model.history : -1])
    w, theta = np.diff(model.beats)[model.history :], np.empty(len(x))
    weights = np.ones(w.size) if weights is None else weights
    return theta, fit_weighted(x, w, weights, theta, np.empty((len(x), len(x))))


def nonlinear_once(beats, orders, alpha, monkeypatch):
    monkeypatch.setattr("physnoise.measures.point_process.windows.FORGETTING", 0)
    expansion = volterra.volterra_model(beats, orders, alpha, 90, False)
    theta, shape = fit_once(expansion.model)
    parts = [0], [0], [[2, beats.size - 1]], [theta], [shape], [0.8], [False]
    found = volterra.nonlinear_features(expansion, Fits(*map(np.array, parts)), BANDS)
    return {name: values[0] for name, values in found.items()}


def test_survival_and_moments():
    assert np.exp(log_survival(0.82, 0.8, 1280.0)[0]) == pytest.approx(0.158582, abs=1e-6)
    assert log_survival(2.0, 0.8, 1280.0)[0] == pytest.approx(
        stats.invgauss.logsf(2, 0.8 / 1280, scale=1280)
    )
    found = linear.moments(Fits(*[None] * 4, 1280, 0.8, None))
    assert list(found.values()) == pytest.approx([0.8, 4e-4, 75.046875, 3.520020])


def test_one_fit_recovers_series_a():
    theta, shape = fit_once(linear.linear_model(series_a(20000), 2, 60, False))
    assert theta[1:] == pytest.approx([1.4, -0.64], abs=0.02) and shape == pytest.approx(
        1280, rel=0.04
    )
    gains = linear.band_gains(np.array([[1.4, -0.64]]), np.array([0.8]), BANDS)[:, 0]
    assert 400 * gains == pytest.approx([1729, 274.8], rel=1e-3)


def test_the_peer_value_on_mitdb_100():
    beats = read_beats(real_data("physionet", "mitdb", "1.0.0", "100.atr")).times[20:200]
    model = linear.linear_model(beats, 9, 60, False)
    theta, shape = fit_once(model, np.exp(-0.02 * (beats[-1] - beats[10:])))
    assert (shape, theta @ model.regressors[:, -1]) == pytest.approx(
        (2895.7716, 0.8051408), rel=1e-6
    )


def test_tracking_series_a():
    beats = series_a(2000)
    fit = fit_point_process(beats)
    assert fit.features.shape[1] == 12 and (np.diff(fit.features.index) == 0.25).all()
    assert fit.features.loc[: beats[0] + 59.9].isna().all(axis=None)
    assert fit.features[["LF", "HF", "varRR"]].median().tolist() == pytest.approx(
        [1729, 274.8, 4e-4], rel=0.25
    )
    assert fit.ks < 0.07 and np.mean(abs(fit.autocorrelation) > 2 / np.sqrt(2000)) < 0.25
    w = np.diff(beats)
    true = 1 - survivals(w[2:], 0.192 + 1.4 * w[1:-1] - 0.64 * w[:-2], np.full(w.size - 2, 1280.0))
    assert ks_distance(true) == pytest.approx(stats.kstest(true, "uniform").statistic)
    assert ks_distance(true) < 1.36 / np.sqrt(true.size)


@pytest.mark.parametrize("waited", [0.75, 0.85, 1.3])
def test_censoring_reaches_the_maximum_that_scipy_finds(waited):
    beats = series_a(100)
    model, now = linear.linear_model(beats, 2, 60, False), beats[-1] + waited
    fits = model.fit(np.array([now]))
    span = slice(*fits.spans[0])

    def loss(v):
        mu, shape = v[:3] @ model.regressors, np.exp(v[3])
        each = stats.invgauss.logpdf(np.diff(beats)[span], mu[span] / shape, scale=shape)
        tail = stats.invgauss.logsf(waited, mu[-1] / shape, scale=shape)
        return -np.exp(-0.02 * (now - beats[1:][span])) @ each - tail

    ours = np.append(fits.theta[0], np.log(fits.shape[0]))
    assert loss(ours) < optimize.minimize(loss, ours, method="Nelder-Mead").fun + 1e-5


def test_the_mean_rises_while_a_beat_is_overdue():
    beats = series_a(200)
    beats[150:] += 0.7
    mean = fit_point_process(beats, features="moments").features.muRR
    assert (np.diff(mean.loc[beats[149] + 0.75 : beats[150]]) > 0).all()


def test_laguerre_functions_are_orthonormal():
    transition, entry = volterra.laguerre(0.2, 9)
    responses = np.array([np.linalg.matrix_power(transition, k) @ entry for k in range(120)])
    np.testing.assert_allclose(responses.T @ responses, np.eye(9), atol=1e-12)
    np.testing.assert_allclose(responses[:2, :2], [[0.894427, 0.4], [0.4, -0.536656]], atol=1e-6)


def test_bispectrum_of_a_quadratic_model(monkeypatch):
    exact = (
        1e9
        * 4e-4**2
        * volterra.bispectrum(np.zeros(1), np.array([[3.0]]), 0.0, 1.0, 0.8, np.array(BANDS))
    )
    assert exact == pytest.approx([17.3, 18.8, 65.3], abs=0.06)
    assert not volterra.bispectrum(
        np.ones(1) / 2, np.zeros((1, 1)), 0.2, 1.0, 0.8, np.array(BANDS)
    ).any()
    found = nonlinear_once(
        draw(lambda w, _: 0.8 + 3 * (w - 0.8) ** 2, 20000), (0, 0), 0.0, monkeypatch
    )
    assert [found["LL"], found["LH"], found["HH"]] == pytest.approx(exact, rel=0.25)


def test_lyapunov_exponents(monkeypatch):
    assert fit_point_process(henon(1.4, 400)).features.Lyap.median() == pytest.approx(
        0.419, abs=0.05
    )
    assert fit_point_process(henon(1.0, 400)).features.Lyap.median() < 0
    once = nonlinear_once(series_a(5000), (1, 1, 1), 0.0, monkeypatch)
    assert once["Lyap"] == pytest.approx(np.log(0.8), abs=0.03)


def test_sample_entropy():
    independent = np.random.default_rng(0).normal(0.8, 0.02, 1000)
    assert sample_entropy(independent, 1280.0) == pytest.approx(2.185, abs=0.15)
    assert sample_entropy(np.tile([0.7, 0.8, 0.75, 0.85], 50), 1280.0) == 0


def test_a_centred_window_covers_a_minute_and_a_causal_one_does_not():
    beats = series_a(72)
    assert (
        fit_point_process(beats, centred=True)
        .features.drop(columns="pSampEn")
        .notna()
        .all(axis=None)
    )
    with pytest.raises(ValueError, match="centred=True"):
        fit_point_process(beats)


def test_orders_by_ks_and_a_gap():
    beats = series_a(500)
    beats[300:] += 20
    fit = fit_point_process(beats, order="ks", volterra_orders="ks", features="linear")
    assert fit.ks <= fit_point_process(beats, features="moments").ks
    assert fit.features.loc[beats[299] + 0.3 : beats[300] + 59].isna().all(axis=None)


def test_uncorrected_ectopic_beats_and_a_metronome_are_survived():
    beats = read_beats(real_data("physionet", "mitdb", "1.0.0", "100.atr")).times[:2000]
    features = fit_point_process(beats, features="linear").features.loc[61:]
    assert (features > 0).all(axis=None) and features.muRR.median() == pytest.approx(0.8, abs=0.02)
    assert fit_point_process(
        0.8 * np.arange(200)
    ).features.muRR.dropna().to_numpy() == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("times", "message"), [([0, 1, 1, 2], "increase"), (range(0, 9000, 800), "seconds")]
)
def test_bad_times_name_the_cause(times, message):
    with pytest.raises(ValueError, match=message):
        fit_point_process(times)
