import numpy as np
import pytest
from helpers import lines
from hypothesis import given
from hypothesis import strategies as st

from physnoise import read_beats, read_recording
from physnoise.errors import InputError
from physnoise.io.edits import read_edits, write_edits
from physnoise.recording import Beats, Edit
from physnoise.signals.cleaning import clean
from physnoise.signals.correction import METHODS
from physnoise.signals.edits import edited
from physnoise.signals.heart import Heart
from physnoise.signals.segments import doubtful_intervals
from physnoise.simulate import waveforms

TIMES = np.random.default_rng(0).normal(0.8, 0.015, 300).cumsum().round(3)


def cleaned(times, edits, method):
    return clean(Heart(edited(Beats.at(times), edits), edits=edits), True, method).heart.beats


@pytest.mark.parametrize("method", METHODS)
def test_the_correction_leaves_decisions_alone(method):
    times = TIMES.copy()
    times[[120, 150]] -= 0.3
    edits = [
        Edit("keep", times[120] + 0.05),
        Edit("add", TIMES[180] + 0.4),
        Edit("delete", TIMES[210]),
    ]
    beats = cleaned(times, edits, method)
    expected = np.delete(np.insert(times, 181, TIMES[180] + 0.4), 211)
    assert np.flatnonzero(beats.times != expected).tolist() == [150]
    assert np.flatnonzero(doubtful_intervals(beats)).tolist() == [210]


def test_an_excluded_span_is_a_gap_and_an_added_beat_can_close_one():
    beats = edited(
        Beats.at(TIMES),
        [Edit("exclude", 10, 11.5), Edit("exclude", TIMES[50] + 0.1, TIMES[50] + 0.2)],
    )
    assert not beats.between(10, 11.5).times.size and beats.gaps.sum() == 2
    holed = Beats.at(np.delete(TIMES, 9), np.arange(298) == 8)
    assert not edited(holed, [Edit("add", TIMES[9])]).gaps.any()


@given(
    st.lists(
        st.tuples(st.sampled_from(["keep", "delete", "add"]), st.integers(0, 299)),
        unique_by=lambda e: e[1],
        max_size=40,
    ),
    st.sampled_from(METHODS),
)
def test_any_edits_survive_the_correction(choices, method):
    times = TIMES - 0.3 * (np.arange(300) % 17 < 2) - 0.25 * (np.arange(300) % 17 == 1)
    edits = [Edit(action, times[k] + 0.15 * (action == "add")) for action, k in choices]
    result = cleaned(times, edits, method).times
    assert (np.diff(result) > 0).all()
    for edit in edits:
        assert (edit.time in result) == (edit.action != "delete")


def test_edits_apply_after_detection_and_within_the_crop(tmp_path):
    ecg = waveforms.ecg(TIMES[:40], 200, 33, np.random.default_rng(0))
    (tmp_path / "r.csv").write_text(lines(ecg, head="ECG\n"))
    (tmp_path / "e.csv").write_text(
        f"action;time\nDelete;{TIMES[5]}\ndelete;{TIMES[35]}\n".replace(".", ",")
    )
    beats = read_beats(tmp_path / "r.csv", fs=200, stop=20, edits=tmp_path / "e.csv")
    np.testing.assert_allclose(beats.times, np.delete(TIMES[TIMES < 20], 5), atol=0.003)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("delete\t0.4", "no beat to delete within 0.1 s of 0.4 s"),
        (f"add\t{TIMES[3]}", "there is a beat"),
        ("remove\t3", "'remove' is no action"),
        ("exclude\t3", "column 'until'"),
        ("exclude\t3\t2", "must come after"),
        ("keep\tnan", "not a time"),
    ],
)
def test_a_wrong_edit_names_its_line(tmp_path, row, message):
    (tmp_path / "r.txt").write_text(lines(TIMES))
    (tmp_path / "e.tsv").write_text(f"action\ttime\tuntil\n{row}\n")
    with pytest.raises(InputError, match=rf"e\.tsv, line 2.*{message}"):
        read_recording(tmp_path / "r.txt", edits=tmp_path / "e.tsv")


def test_saving_keeps_the_remarks_that_someone_typed(tmp_path):
    path = tmp_path / "e.tsv"
    path.write_text("why,action,time\ncough,delete,12.408\n")
    write_edits(path, [*read_edits(path), Edit("exclude", 1, 2)])
    assert (
        path.read_text()
        == "action\ttime\tuntil\twhy\nexclude\t1.0000\t2.0000\ndelete\t12.4080\t\tcough\n"
    )
