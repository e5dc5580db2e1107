from dataclasses import replace

import numpy as np
import pytest

from physnoise.recording import Beats, Channel
from physnoise.signals.eeg import central_stretch, without_extremes
from physnoise.signals.segments import best_segment, doubtful_intervals, eligible_segments


def beats_with(changes, n=300):
    intervals = np.full(n, 0.8)
    intervals[list(changes)] = list(changes.values())
    return Beats.at(np.append(0, np.cumsum(intervals)))


def test_what_is_doubtful():
    beats = beats_with({10: 0.2, 20: 2.1, 30: 1.05, 40: 1.03, 210: 1.3, 220: 2.3})
    beats.normal[100] = False
    beats.fibrillation[200:] = True
    assert np.flatnonzero(doubtful_intervals(beats)).tolist() == [10, 20, 30, 99, 100, 220]


def test_the_earliest_cleanest_window_is_taken():
    segment = best_segment(beats_with({30: 1.5, 60: 1.5}), 100)
    assert segment.doubtful == 0
    assert segment.times[0] == pytest.approx(60 * 0.8 + 2 * 1.5)


def test_short_gaps_are_closed_up_and_long_ones_never():
    segment = best_segment(beats_with({150: 9.0}), 200)
    assert (segment.doubtful, segment.intervals.size, segment.intervals.max()) == (1, 200, 0.8)
    with pytest.raises(ValueError, match="longest stretch has 150"):
        best_segment(beats_with({150: 11.0}), 200)
    assert best_segment(beats_with({100: 11.0}), 200, allow_shorter=True).intervals.size == 199


def test_fibrillation_outranks_cleanliness():
    beats = replace(beats_with({250: 2.5}), fibrillation=np.arange(301) >= 190)
    segment = best_segment(beats, 100)
    assert (segment.fibrillation, segment.doubtful) == (1, 1)


def test_eeg_comes_from_the_middle_of_the_longest_live_stretch():
    samples = np.arange(1000.0)
    samples[100:110], samples[710:] = np.nan, 0
    assert central_stretch(Channel("Cz", "eeg", 10, samples), 20).tolist() == list(range(310, 510))


@pytest.mark.parametrize("offset", [0, 1e4])
def test_extremes_go_from_both_sides(offset):
    kept = without_extremes(np.arange(-50.0, 51) + offset, 98) - offset
    assert kept.tolist() == list(range(-49, 50))


def test_every_eligible_segment_is_clean_and_none_overlap():
    steps = np.full(1000, 0.8)
    steps[500:700:10] = 0.3
    segments = eligible_segments(Beats.at(np.append(0, steps.cumsum())), 200)
    assert [segment.doubtful for segment in segments] == [0, 0, 2]
    times = np.concatenate([segment.times for segment in segments])
    assert np.unique(times).size == 600
