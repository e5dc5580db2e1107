import numpy as np
import pytest
from helpers import real_data
from hypothesis import given
from hypothesis import strategies as st

from physnoise import estimate_noise, track_noise
from physnoise.analyses.noise_over_time.features import (
    find_onsets,
    phase_masks,
    track_features,
    track_heart,
)
from physnoise.io.readers import Source, read_recording
from physnoise.recording import Beats, Event
from physnoise.signals.heart import Heart, find_heartbeats
from physnoise.simulate.known_noise import SYSTEMS, driven, timed_by_clock
from physnoise.simulate.systems import IPFM_RATE, autoregressive, ipfm, logistic

pytestmark = pytest.mark.filterwarnings("ignore::physnoise.measures.noise.estimate.NoiseWarning")
SETTINGS = {"m": 2, "window": 150, "step": 2, "before": 60, "after": 180, "compare": 15}
SETTINGS["drop_doubtful"] = True
SETTINGS |= {"estimators": ["published", "calibrated"], "events": {"up": "stand.up"}}


@given(
    st.integers(0, 99),
    st.sampled_from([50, 65, 150, 250, 251]),
    st.integers(1, 4),
    st.sampled_from([0, 1, 9]),
)
def test_each_published_window_equals_a_single_estimate(seed, window, m, digits):
    x = np.round(autoregressive(np.random.default_rng(seed).normal(size=window + 20)), digits)
    track = track_noise(x, window, 7, m)
    expected = [estimate_noise(x[k : k + window], m).sigma for k in (0, 7, 14)]
    np.testing.assert_allclose(track.sigma, expected, rtol=1e-8)
    assert track.last.tolist() == [window - 1, window + 6, window + 13]


def across(series):
    """The median track, from the last window before each change to the first after it."""
    tracks = [track_noise(x, method="calibrated").sigma[at - 150 : at + 1] for x, at in series]
    return np.median(tracks, axis=0)


@pytest.mark.parametrize("sizes", [(1, 2), (0.3, 3), (3, 0.3)])
@pytest.mark.parametrize("name", ["AR(2)", "logistic 4", "Gauss"])
def test_a_step_in_noise_shows_neither_early_nor_late(name, sizes):
    rng, (run, sigma, _) = np.random.default_rng(0), SYSTEMS[name]
    starts = rng.integers(400, 550, 25)
    track = across((run(rng.normal(0, sigma * np.repeat(sizes, [k, 400])), 0.3), k) for k in starts)
    assert track[[0, -1]] / sigma == pytest.approx(sizes, rel=0.08)


def test_a_switch_to_chaos_is_no_change_in_noise():
    rng, series = np.random.default_rng(0), []
    for at in rng.integers(400, 550, 30):
        calm = logistic(rng.normal(0, 0.05, at), 3.5)
        series.append((np.append(calm, logistic(rng.normal(0, 0.05, 400), 4.0, calm[-1])), at))
    assert across(series) == pytest.approx(0.05, rel=0.1)


@pytest.mark.parametrize("window", [50, 150, 1000])
def test_the_track_removes_rounding_and_its_step_only_thins_it(window):
    x = timed_by_clock(driven("AR(7)", "Gaussian", 6000, np.random.default_rng(0), 0.008)[0], 128)
    track = track_noise(x, window, 1, 2, "calibrated", 1 / 128).sigma
    assert np.median(track) == pytest.approx(0.008, rel=0.07)
    np.testing.assert_allclose(
        track_noise(x, window, 7, 2, "calibrated", 1 / 128).sigma, track[::7]
    )


def test_constant_windows_and_bad_arguments():
    x = np.append(np.ones(60), np.sin(np.arange(60.0)))
    for method in ("published", "calibrated"):
        assert (track_noise(x, 50, method=method).sigma[:11] == 0).all()
        assert (track_noise(x[:60], 50, method=method).sigma == 0).all()
    for options, message in [
        ({}, "too short"),
        ({"window": 20}, "at least 50"),
        ({"step": 0}, "step"),
    ]:
        with pytest.raises(ValueError, match=message):
            track_noise(x, **options)


def test_ipfm_has_its_mean_rate():
    assert ipfm(np.random.default_rng(0), np.ones(2000)).mean() == pytest.approx(
        1 / IPFM_RATE, 0.01
    )


def test_a_repeated_note_is_one_onset():
    events = [
        Event(10, "Stand up"),
        Event(14, "stand-up"),
        Event(20, "Sit"),
        Event(400, "STAND UP"),
    ]
    assert [onset.time for onset in find_onsets(events, {"up": "stand.up"}, 180)] == [10, 400]


def test_a_fall_in_noise_is_found_and_a_trial_across_a_gap_is_left_out():
    sigma = np.repeat([0.03, 0.015, 0.015], 500)
    times = np.cumsum(0.9 + np.random.default_rng(0).normal(0, sigma))
    times[1200:] += 30
    events = [Event(times[500], "Stand up"), Event(times[1100], "Stand up")]
    track = track_heart(Heart(Beats.at(times), events=events), SETTINGS)
    found = [f for f in track_features(track, SETTINGS) if f.measure == "sliding_sigma_calibrated"]
    assert [f.value for f in found[1:]] == pytest.approx([0.03, 0.015], rel=0.25)
    assert found[1].note == "1 of 2 trials"


def test_the_published_posture_medians_hold_within_15_percent_on_the_beats_as_recorded():
    events = {"slow": "(initiat|start).* slow tilt up", "up": "stand.up"}
    events["fast"] = "(initiat|start).* (rapid|fast) tilt up"
    settings, trials = SETTINGS | {"step": 1, "estimators": ["published"], "events": events}, []
    for file in sorted(real_data("recordings", "posture").glob("*_ibi.csv")):
        source = Source(str(file), events=str(file).replace("ibi", "posture_events"))
        heart = find_heartbeats(read_recording(source))
        trials += track_heart(heart, settings | {"drop_doubtful": False}).trials
    published = {"slow": (0.0264, 0.0185), "fast": (0.0264, 0.0201), "up": (0.0273, 0.0197)}
    for event, expected in published.items():
        courses = np.array([t.courses["sigma_published"] for t in trials if t.event == event])
        medians = [np.nanmedian(courses[:, mask]) for mask in phase_masks(settings).values()]
        assert medians == pytest.approx(expected, rel=0.15)
