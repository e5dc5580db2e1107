"""Apply a person's decisions to the beats of a recording."""

from dataclasses import replace

import numpy as np

from physnoise.errors import InputError
from physnoise.measures.heartbeat import GAP
from physnoise.recording import Beats, Edit

ACTIONS = ("delete", "add", "keep", "exclude")
REACH = 0.1  # seconds from an edit to the beat that it means


def edited(beats: Beats, edits: list[Edit]) -> Beats:
    """Deletions come first, so that a beat can be deleted and added again a little to the side."""
    if not edits:
        return beats
    of = {action: [edit for edit in edits if edit.action == action] for action in ACTIONS}
    stays = np.ones(beats.times.size, bool)
    stays[[_nearest(beats, edit) for edit in of["delete"]]] = False
    beats = replace(beats, kept=np.zeros(stays.size, bool)).take(np.flatnonzero(stays))
    for edit in of["add"]:
        beats = _with_beat(beats, edit)
    confirmed = np.isin(np.arange(beats.times.size), [_nearest(beats, edit) for edit in of["keep"]])
    assert beats.kept is not None
    beats = replace(beats, normal=beats.normal | confirmed, kept=beats.kept | confirmed)
    for edit in of["exclude"]:
        times = beats.times
        gaps = beats.gaps | ((times[1:] >= edit.time) & (times[:-1] <= edit.until))
        outside = np.flatnonzero((times < edit.time) | (times > edit.until))
        beats = replace(beats, gaps=gaps).take(outside)
    return replace(beats, gaps=beats.gaps | (beats.steps > GAP))


def _nearest(beats: Beats, edit: Edit) -> int:
    distances = np.abs(beats.times - edit.time)
    if distances.min(initial=np.inf) > REACH + 1e-9:
        raise InputError(
            f"{edit.place}: no beat to {edit.action} within {REACH:g} s of {edit.time:g} s"
        )
    return int(distances.argmin())


def _with_beat(beats: Beats, edit: Edit) -> Beats:
    if not beats.times.size or np.abs(beats.times - edit.time).min() < REACH:
        raise InputError(f"{edit.place}: there is a beat within {REACH:g} s of {edit.time:g} s")
    k = int(np.searchsorted(beats.times, edit.time))
    longer = beats.take(np.insert(np.arange(beats.times.size), k, max(k - 1, 0)))
    assert longer.kept is not None
    longer.times[k], longer.normal[k], longer.kept[k] = edit.time, True, True
    # Whoever fills a gap vouches for its parts, where they are the length of an interval.
    if 0 < k < beats.times.size and beats.gaps[k - 1]:
        usual = np.median(beats.steps[max(k - 6, 0) : k + 5])
        longer.gaps[k - 1 : k + 1] = longer.steps[k - 1 : k + 1] > 1.5 * usual
    return longer
