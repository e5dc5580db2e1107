import numpy as np
import pytest
from helpers import real_data
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import binary_dilation
from scipy.stats import invgauss

from physnoise import correct_beats, read_beats
from physnoise.recording import Beats
from physnoise.signals.citi import log_density
from physnoise.signals.cleaning import clean
from physnoise.signals.correction import METHODS
from physnoise.signals.fibrillation import fibrillating
from physnoise.signals.heart import Heart
from physnoise.signals.segments import doubtful_intervals


def clean_beats(n=1500):
    rng, w = np.random.default_rng(0), [0.8, 0.8]
    for _ in range(n):
        w.append(rng.wald(0.192 + 1.4 * w[-1] - 0.64 * w[-2], 1280))
    return np.cumsum(w)


TIMES = clean_beats()
SITES = np.arange(100, 1450, 30)


def test_density_is_the_inverse_gaussian():
    expected = invgauss.logpdf(0.82, 0.8 / 1280, scale=1280)
    assert log_density(0.82, 0.8, 1280) == pytest.approx(expected) == pytest.approx(2.468241)


@pytest.mark.parametrize("times", [clean_beats(5000), 0.8 * np.arange(500), TIMES[:3], TIMES[:0]])
def test_clean_regular_and_short_series_are_left_alone(times):
    result = correct_beats(times)
    assert np.array_equal(result.times, times)
    assert (result.labels == "normal").all() and not result.changes


def damaged(kind):
    times = TIMES.copy()
    if kind == "extra":
        shares = np.linspace(0.2, 0.8, SITES.size)
        return np.insert(times, SITES, times[SITES - 1] + shares * np.diff(times)[SITES - 1])
    if kind == "missed":
        return np.delete(times, SITES)
    times[SITES] -= 0.25
    times[SITES + 1] -= 0.5 * (kind == "two_misplaced")
    return times


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["extra", "missed", "misplaced", "two_misplaced"])
def test_injected_errors_are_repaired_and_recorded(kind, method):
    result = correct_beats(damaged(kind), method=method)
    nearest = np.abs(result.times[:, None] - TIMES[SITES]).argmin(axis=0)
    right = result.labels[nearest] == kind
    assert right.mean() > 0.97 and abs(result.times.size - TIMES.size) <= (~right).sum()
    assert np.sqrt(np.mean((result.times[nearest] - TIMES[SITES])[right] ** 2)) < 0.025
    removed = [change.before for change in result.changes]
    added = [change.after for change in result.changes if np.isfinite(change.after)]
    assert np.array_equal(np.union1d(np.setdiff1d(damaged(kind), removed), added), result.times)


@pytest.mark.parametrize("every", [2, 3, 4, 7])
def test_frequent_ectopics_are_found_from_the_first_minute_on(every):
    sites = np.arange(3, 400, every)
    times = TIMES[:500].copy()
    times[sites] -= 0.25
    flagged = np.flatnonzero(correct_beats(times).labels != "normal")
    assert flagged.tolist() == sites.tolist()
    assert (
        np.isin(
            sites, np.flatnonzero(correct_beats(times, method="citi").labels != "normal")
        ).mean()
        < 0.9
    )


def test_mild_bigeminy_does_not_pass_for_scatter():
    times = np.random.default_rng(0).normal(0.6, 0.005, 300).cumsum()
    times[21:280:2] -= 0.06
    assert np.flatnonzero(correct_beats(times).labels != "normal").tolist() == [*range(21, 280, 2)]


def test_a_late_beat_is_moved_back():
    times = TIMES + 0.25 * (np.arange(TIMES.size) == 20)
    [change] = correct_beats(times).changes
    assert change.before == times[20] and change.after == pytest.approx(TIMES[20], abs=0.03)


@pytest.mark.parametrize("beats_per_breath", [3.3, 4, 6, 11])
def test_strong_sinus_arrhythmia_is_left_alone(beats_per_breath):
    rng = np.random.default_rng(0)
    phase = np.cumsum(2 * np.pi / beats_per_breath * rng.normal(1, 0.1, 600))
    result = correct_beats(np.cumsum(1 + 0.14 * np.sin(phase) + rng.normal(0, 0.02, 600)))
    assert not result.changes and not result.fibrillation.size


def test_a_resetting_beat_is_flagged_and_its_interval_dropped():
    steady = np.random.default_rng(0).normal(0.8, 0.02, 1000).cumsum()
    times = steady - 0.3 * (np.arange(steady.size) >= 500)
    assert np.flatnonzero(correct_beats(times).labels == "resetting").tolist() == [500]
    beats = clean(Heart(Beats.at(times)), wanted=True).heart.beats
    assert np.array_equal(beats.times, times) and doubtful_intervals(beats)[499]


def test_long_gaps_are_never_filled():
    times = np.delete(TIMES, [*range(400, 700), 900])
    assert correct_beats(times).times.size == times.size + 1
    start, stop = correct_beats(times, method="citi").untested[1]
    assert start < TIMES[399] and stop == pytest.approx(TIMES[700] + 60, abs=1)


def test_corrected_beats_stay_on_their_grid():
    result = correct_beats(np.round(damaged("missed") * 128) / 128, quantum=1 / 128)
    assert len(result.changes) == SITES.size and not (result.times * 128 % 1).any()


def test_fibrillation_is_never_corrected():
    beats = Beats.at(damaged("missed"))
    beats.fibrillation[10] = True
    assert clean(Heart(beats), wanted=True).heart.beats is beats


@pytest.mark.parametrize("method", METHODS)
def test_an_unlabelled_episode_is_recognised_and_left_alone(method):
    episode = np.random.default_rng(0).lognormal(-0.5, 0.2, 600)
    times = np.concatenate([np.diff(damaged("missed")), episode]).cumsum()
    cleaned = clean(Heart(Beats.at(times)), True, method)
    assert np.array_equal(cleaned.heart.beats.times[-550:], times[-550:])
    assert abs(cleaned.raw.fibrillating.sum() - 600) < 60 and len(cleaned.changes) >= SITES.size - 1
    assert not doubtful_intervals(cleaned.heart.beats)[-550:].any()
    whole = clean(Heart(Beats.at(episode.cumsum())), True, method)
    assert whole.skipped == "not corrected: fibrillation"


@pytest.mark.parametrize(
    ("record", "share"), [("ltafdb/1.0.0/12.atr", 1), ("chf2db/1.0.0/chf202.ecg", 0)]
)
def test_fibrillation_in_real_records(record, share):
    intervals = read_beats(real_data("physionet", record)).intervals
    assert fibrillating(intervals).mean() == pytest.approx(share, abs=0.03)


@given(
    st.lists(st.tuples(st.integers(0, 299), st.floats(0.01, 5)), max_size=60),
    st.sampled_from(METHODS),
)
def test_any_series_gives_increasing_times(changes, method):
    steps = np.diff(TIMES[:301])
    for index, step in changes:
        steps[index] = step
    result = correct_beats(steps.cumsum(), method=method)
    assert (np.diff(result.times) > 0).all() and result.labels.size == result.times.size
    assert np.isin(result.times[result.labels == "normal"], steps.cumsum()).all()


@pytest.mark.parametrize(
    ("times", "message"), [(np.diff(TIMES), "must increase"), (TIMES * 1000, "in seconds")]
)
def test_intervals_and_milliseconds_are_refused(times, message):
    with pytest.raises(ValueError, match=message):
        correct_beats(times)


@pytest.mark.parametrize("method", METHODS)
def test_accuracy_on_annotated_beats(method):
    found, alarms = [], []
    for record in (100, 101, 103, 105, 108):
        beats = read_beats(real_data(f"physionet/mitdb/1.0.0/{record}.atr"))
        result = correct_beats(beats.times, method=method)
        flagged = np.zeros(beats.times.size, bool)
        for k in np.flatnonzero(result.labels != "normal"):
            # An inserted beat has no original, and flags both ends of the interval it splits.
            flagged[result.origin[[k] if result.origin[k] >= 0 else [k - 1, k + 1]]] = True
        late = beats.times > 60
        found += binary_dilation(flagged)[late & ~beats.normal].tolist()
        alarms += (flagged & ~binary_dilation(~beats.normal))[late & beats.normal].tolist()
    assert np.mean(found) >= 0.95 and np.mean(alarms) <= 0.002


@pytest.mark.parametrize("kind", ["extra", "missed"])
def test_errors_injected_into_real_beats(kind):
    repaired = []
    for record in (100, 101, 103, 105, 108):
        beats = read_beats(real_data(f"physionet/mitdb/1.0.0/{record}.atr"))
        times = beats.times
        sites = np.array(
            [k for k in range(100, times.size - 9, 30) if beats.normal[k - 7 : k + 6].all()]
        )
        extra = times[sites - 1] + np.linspace(0.2, 0.8, sites.size) * np.diff(times)[sites - 1]
        wrong = np.insert(times, sites, extra) if kind == "extra" else np.delete(times, sites)
        fixed = correct_beats(wrong).times
        between = np.searchsorted(fixed, times[sites + 1] - 0.1)
        repaired += (between - np.searchsorted(fixed, times[sites - 1] + 0.05) == 1).tolist()
    assert np.mean(repaired) >= 0.98
