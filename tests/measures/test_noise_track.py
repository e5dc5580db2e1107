import numpy as np
import pytest
from helpers import real_data
from hypothesis import given
from hypothesis import strategies as st

from physnoise import estimate_noise, track_noise
from physnoise.analyses.over_time import find_onsets, phase_masks, track_features, track_heart
from physnoise.io.readers import Source, read_recording
from physnoise.recording import Beats, Event
from physnoise.signals.heart import Heart, find_heartbeats
from physnoise.simulate.systems import IPFM_RATE, autoregressive, ipfm

pytestmark = pytest.mark.filterwarnings("ignore::physnoise.measures.noise.estimate.NoiseWarning")
SETTINGS = {"m": 2, "window": 150, "step": 2, "before": 60, "after": 180, "compare": 15}
SETTINGS["drop_doubtful"] = True
SETTINGS |= {"estimators": ["published", "calibrated"], "events": {"up": "stand.up"}}


@given(
    st.integers(0, 99),
    st.sampled_from([50, 65, 150, 250, 251]),
    st.integers(1, 4),
    st.sampled_from(["published", "calibrated"]),
    st.sampled_from([0, 1, 9]),
)
def test_each_window_equals_a_single_estimate(seed, window, m, method, digits):
    x = np.round(autoregressive(np.random.default_rng(seed).normal(size=window + 20)), digits)
    track = track_noise(x, window, 7, m, method)
    expected = [estimate_noise(x[k : k + window], m, method).sigma for k in (0, 7, 14)]
    np.testing.assert_allclose(track.sigma, expected, rtol=1e-8)
    assert track.last.tolist() == [window - 1, window + 6, window + 13]


def test_constant_windows_and_bad_arguments():
    x = np.append(np.ones(60), np.sin(np.arange(60.0)))
    assert (track_noise(x, 50).sigma[:11] == 0).all()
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
