import numpy as np
import pytest
from helpers import real_data, write_annotations

from physnoise import read_beats
from physnoise.errors import InputError


def test_only_beats_count_and_rhythm_is_kept(tmp_path):
    path = write_annotations(
        tmp_path / "r.atr",
        [100, 150, 200, 260, 300, 400, 420, 500],
        "N+N~VN+N",
        ["", "(AFIB", "", "", "", "", "(N", ""],
        fs=100,
    )
    beats = read_beats(path)
    assert beats.intervals.tolist() == [1, 1, 1, 1]
    assert beats.normal.tolist() == [True, True, False, True, True]
    assert beats.fibrillation.tolist() == [False, True, True, True, False]


def test_no_interval_spans_a_gap(tmp_path):
    beats = read_beats(write_annotations(tmp_path / "r.atr", [10, 90, 2000, 2100], fs=100))
    assert beats.intervals.tolist() == [0.8, 1.0]
    assert beats.time_lost == pytest.approx(19.1)


@pytest.mark.parametrize("size", [0, 41, 100])
def test_truncation_is_noticed(tmp_path, size):
    path = write_annotations(tmp_path / "r.atr", np.arange(1, 200) * 100)
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(InputError, match=r"r\.atr.*(truncated|empty)"):
        read_beats(path)


def test_a_missing_rate_is_never_guessed(tmp_path):
    path = write_annotations(tmp_path / "r.atr", [100, 200, 300])
    path.with_suffix(".hea").unlink()
    with pytest.raises(InputError, match="'fs'"):
        read_beats(path)
    assert read_beats(path, fs=125).intervals.tolist() == [0.8, 0.8]


def test_mitdb_100_has_its_documented_2273_beats():
    assert read_beats(real_data("physionet/mitdb/1.0.0/100.atr")).times.size == 2273
