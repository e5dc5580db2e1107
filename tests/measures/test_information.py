import numpy as np
import pandas as pd
import pytest
from helpers import real_data
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.api import VAR

from physnoise import information_dynamics
from physnoise.analyses.features import feature_table
from physnoise.analyses.information.experiments import white_eeg
from physnoise.analyses.information.features import information_features
from physnoise.analyses.information.group import count_links
from physnoise.analyses.information.network import BANDS, network_series
from physnoise.io.readers import Source, read_recording
from physnoise.measures.information import model_information
from physnoise.recording import Channel, Recording
from physnoise.signals.bands import band_courses
from physnoise.signals.cleaning import clean
from physnoise.signals.heart import find_heartbeats
from physnoise.simulate import network
from physnoise.simulate.systems import autoregressive


def test_known_answers_from_exact_coefficients():
    found = model_information(np.array([[0.5, 0, 0], [0.6, 0.3, 0], [0, 0.7, -0.2]]), np.eye(3))
    assert found.storage == pytest.approx([0.1438, 0.1165, 0.0049], abs=1e-3)
    assert found.new == pytest.approx([1.4189] * 3, abs=1e-3)
    assert found.transfer == pytest.approx([0, 0.1809, 0.2925], abs=1e-3)
    np.testing.assert_allclose(found.conditional, np.diag([0.1809, 0.2096], 1), atol=1e-3)


def test_known_answers_of_the_stress_recordings():
    found = {}
    for state in ("REST", "MENT", "GAME"):
        recording = read_recording(
            Source(str(real_data("recordings", "stress-network", f"{state}.csv")))
        )
        nodes = network_series(recording, find_heartbeats(recording), 300).nodes
        found[state] = information_dynamics(pd.DataFrame(nodes))
    assert [one.order for one in found.values()] == [3, 3, 4]
    rest = found["REST"]
    expected = [
        [0.6050, 0.3835, 0.2107, 0.1164, 0.0652, 0.0159, 0.0315],
        [0.4849, 0.9374, 0.9211, 1.2668, 1.3316, 1.3622, 1.3366],
        [0.3418, 0.1121, 0.3002, 0.0365, 0.0224, 0.0454, 0.0529],
    ]
    np.testing.assert_allclose([rest.storage, rest.new, rest.transfer], expected, atol=1e-3)
    assert rest.conditional[[1, 0], [0, 1]] == pytest.approx([0.2282, 0.0397], abs=1e-3)


@given(st.integers(0, 999), st.integers(1, 4), st.integers(1, 3), st.sampled_from([1e-9, -1, 1e6]))
def test_the_parts_add_up_to_the_entropy_in_any_unit(seed, nodes, order, scale):
    y = np.random.default_rng(seed).normal(size=(201, nodes))
    y = y[1:] + 0.6 * np.roll(y[:-1], 1, axis=1)
    found, scaled = information_dynamics(y, order), information_dynamics(scale * (y + 5), order)
    assert found.storage + found.transfer + found.new == pytest.approx(found.entropy)
    assert found.entropy == pytest.approx(np.log(2 * np.pi * np.e) / 2, abs=0.03)
    assert min(found.storage.min(), found.transfer.min()) > -1e-9
    np.testing.assert_allclose(scaled.conditional, found.conditional, atol=1e-8)


def test_independent_nodes_are_flagged_at_the_nominal_rate():
    rng, p = np.random.default_rng(0), []
    for _ in range(40):
        y = [autoregressive(rng.normal(size=300), [memory]) for memory in np.linspace(0, 0.8, 7)]
        p.append(information_dynamics(np.transpose(y)).p_conditional[~np.eye(7, dtype=bool)])
    assert 0.03 <= np.mean(np.array(p) < 0.05) <= 0.08


def test_surrogates_keep_the_rate_where_the_f_test_does_not():
    rng, absent, p = np.random.default_rng(0), ~np.eye(7, dtype=bool), []
    for _ in range(40):
        found = information_dynamics(np.exp(rng.normal(size=(300, 7))), 9)
        p.append([found.p_conditional[absent], found.p_surrogate[absent]])
    by_f, by_surrogates = np.mean(np.array(p) < 0.05, axis=(0, 2))
    assert 0.03 < by_surrogates < 0.065 < by_f


def test_white_eeg_stores_nothing_and_its_artefacts_transfer_nothing():
    table = white_eeg({"repeats": 3}, np.random.default_rng(0))["white_eeg"]
    misled = (table.artefacts > 0) & ~table.power.str.startswith("blanked")
    assert table[~misled][["storage", "transfer"]].max(axis=None) < 0.03
    assert table.transfer[misled].min() > 0.05


def test_the_tests_agree_with_statsmodels():
    y = np.random.default_rng(0).normal(size=(300, 3))
    y[1:, 1] += 0.15 * y[:-1, 0]
    found, peer = information_dynamics(y, 2), VAR(y - y.mean(axis=0)).fit(2, trend="n")
    assert found.p_white == pytest.approx(peer.test_whiteness(12, adjusted=True).pvalue)
    assert found.p_conditional[0, 1] == pytest.approx(peer.test_causality(1, 0).pvalue, rel=0.15)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda y: np.c_[y, y[:, 0] - y[:, 1]], "collinear series: column 0, column 1, column 3"),
        (lambda y: np.c_[y[1:], y[:-1, 0]], "collinear|unstable"),
        (lambda y: np.c_[y, np.ones(len(y))], "column 3 is constant"),
        (lambda y: np.where(y > 2, np.nan, y), "has NaN"),
        (lambda y: y[:12], "too few samples"),
        (lambda y: y.T, "samples, nodes"),
        (lambda y: y + 1.1 ** np.arange(len(y))[:, None] * [1, 0, 0], "unstable|collinear"),
    ],
)
def test_what_cannot_be_modelled_has_a_reason(change, message):
    with pytest.raises(ValueError, match=message):
        information_dynamics(change(np.random.default_rng(0).normal(size=(100, 3))))


def test_band_power_of_a_sine():
    wave = 3 * np.sin(2 * np.pi * 10 * np.arange(1000) / 100)
    for hamming in (False, True):
        power = band_courses(wave, 100, np.array([0.5, 5]), BANDS, hamming)
        assert np.isnan(power[:, 0]).all()
        assert power[:, 1] == pytest.approx([0, 0, 4.5, 0], abs=1e-9)


def simulated(seed, spoil=lambda samples: None):
    rng = np.random.default_rng(seed)
    signals = network.simulate_signals(
        310, 0.02, network.subject_gains(rng, 0.3, 0, False), ["F3"], rng
    )
    spoil(signals.samples)
    kinds = zip(signals.names, ("ecg", "pulse", "breath", "eeg"), signals.samples.T, strict=True)
    recording = Recording([Channel(name, kind, network.RATE, x) for name, kind, x in kinds])
    heart = clean(find_heartbeats(recording), True).heart
    return information_features(network_series(recording, heart, 300), None, rng)


def test_planted_links_are_found_from_raw_signals():
    design = {"group": "all", "condition": "all"}
    rows = [(design | {"recording": k, "subject": k}, simulated(k)) for k in range(18)]
    links = count_links(feature_table(rows).assign(state="all")).set_index("link")
    planted = ["→".join(link) for link in network.LINKS]
    assert links.drawn[planted].all() and links.drawn.sum() <= len(planted) + 2
    assert links.median_transfer[planted].to_numpy() == pytest.approx(0.1, abs=0.04)


def test_flat_pressure_and_dead_eeg_are_reported_and_leave_a_smaller_network():
    def spoil(samples):
        samples[20000:30000, 1] = samples[:, 3] = 0

    storage = {row.channel: row for row in simulated(0, spoil) if row.measure == "storage"}
    assert [name for name, row in storage.items() if np.isfinite(row.value)] == ["RR", "RESP"]
    assert "flat or missing" in storage["PAT"].note and "flat" in storage["alpha"].note


def test_named_series_in_any_order_and_uneven_time(tmp_path):
    rows = [f"{t};{800 + t % 7},5;{t % 5 + 1};{t % 3 + 1}" for t in range(40)]
    (tmp_path / "a.csv").write_text("\n".join(["Time;RR (ms);Alpha power;θ", *rows]), "utf-8")
    channels = read_recording(Source(str(tmp_path / "a.csv"))).channels
    assert {c.name: c.samples[1] for c in channels} == {"RR": 801.5, "alpha": 2, "theta": 2}
    (tmp_path / "a.csv").write_text("\n".join(["Time;RR;alpha;theta", *rows[:9], *rows[10:]]))
    with pytest.raises(ValueError, match="line 11: time does not advance"):
        read_recording(Source(str(tmp_path / "a.csv")))
