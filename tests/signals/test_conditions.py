import pytest

from physnoise.recording import Event
from physnoise.signals.conditions import find_pieces

MARKS = {10: "Baseline start", 130: "baseline END", 200: "Stroop", 205: "stroop", 440: "Stroop end"}
EVENTS = [
    *(Event(*mark) for mark in MARKS.items()),
    Event(900, "1", 20),
    Event(930, "12", 20),
    Event(990, "1", 20),
]


def spans(**conditions):
    return [
        (p.condition, p.problem or (p.start, p.stop))
        for p in find_pieces(conditions, EVENTS, 0, 1000)
    ]


def test_a_usual_protocol():
    assert spans(
        rest={"from": "baseline", "to": "baseline end"},
        task={"from": "stroop", "seconds": 240},
        recovery={"from": "stroop end", "offset": 30, "seconds": 300},
    ) == [("rest", (10, 130)), ("task", (200, 440)), ("recovery", (470, 770))]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"from": "1"}, [(900, 920), (990, 1000)]),
        ({"from": 1, "to": "baseline"}, [(1, 10)]),
        ({"from": 950}, [(950, 1000)]),
        ({"from": "stroop end", "offset": -60, "seconds": 60}, [(380, 440)]),
        ({"from": "baseline start", "to": "end", "seconds": 300}, [(10, 130)]),
    ],
)
def test_numbers_durations_and_offsets(rule, expected):
    assert [span for _, span in spans(only=rule)] == expected


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        (
            {"from": "tilt"},
            "no event matches 'tilt'; its labels are 'Baseline start', 'baseline END'",
        ),
        ({"from": "stroop end", "to": "baseline"}, "no event matches 'baseline' after 440 s"),
        ({"from": "stroop end"}, "has no duration"),
        ({"from": 2000, "seconds": 5}, "the recording to 1000 s"),
    ],
)
def test_a_piece_that_is_not_there_has_a_reason(rule, reason):
    [(_, problem)] = spans(only=rule)
    assert reason in problem
