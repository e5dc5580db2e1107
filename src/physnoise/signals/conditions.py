"""Find the pieces of a recording that its events mark."""

import re
from dataclasses import dataclass
from typing import Any

from physnoise.recording import Event

_MOST_LABELS = 12


@dataclass(frozen=True)
class Piece:
    """One occurrence of a condition, or the reason why there is none."""

    condition: str
    start: float = 0.0
    stop: float = 0.0
    problem: str = ""
    note: str = ""


def find_pieces(
    conditions: dict[str, dict[str, Any]], events: list[Event], start: float, stop: float
) -> list[Piece]:
    """At least one for each condition, in their order, for a recording from `start` to `stop`."""
    pieces = []
    for name, rule in conditions.items():
        rivals = [other["from"] for other in conditions.values()] + [rule.get("to")]
        onsets = _matching(rule["from"], events, rivals)
        found: list[Piece] = []
        for onset in onsets:
            piece = _piece(name, rule, onset, events, start, stop)
            # A marker within the last piece is a repeated note, not a repeat.
            if not any(not earlier.problem and piece.start < earlier.stop for earlier in found):
                found.append(piece)
        whole = [piece for piece in found if not piece.problem]
        pieces += whole or found[:1] or [Piece(name, problem=_absent(rule["from"], events))]
    return pieces


def _piece(
    name: str, rule: dict[str, Any], onset: Event, events: list[Event], first: float, last: float
) -> Piece:
    start, ends = onset.time + rule.get("offset", 0), []
    if "seconds" in rule:
        ends.append(start + rule["seconds"])
    if "to" in rule:
        later = [end.time for end in _matching(rule["to"], events, []) if end.time > onset.time]
        if not later and not ends:
            return Piece(
                name, start, problem=_absent(rule["to"], events, f" after {onset.time:g} s")
            )
        ends += later[:1]
    if not ends and isinstance(rule["from"], str) and not onset.duration:
        reason = f"event '{onset.label}' has no duration; give the condition 'to' or 'seconds'"
        return Piece(name, start, problem=reason)
    stop = min(ends, default=onset.time + onset.duration if onset.duration else last)
    begins, lasts = max(start, first), min(stop, last)
    if lasts <= begins:
        reason = f"'{name}' lasts from {start:g} to {stop:g} s, and the recording to {last:g} s"
        return Piece(name, start, problem=reason)
    short = lasts - begins < 0.95 * (stop - start)
    note = f"only {lasts - begins:.0f} of {stop - start:.0f} s were recorded" if short else ""
    return Piece(name, begins, lasts, note=note)


def _matching(pattern: str | float, events: list[Event], rivals: list[Any]) -> list[Event]:
    """`stroop` leaves `stroop end` to a rival that matches more of it, unless nothing else fits."""
    if not isinstance(pattern, str):
        return [Event(pattern, "")]
    others = [rival for rival in rivals if isinstance(rival, str)]
    found = [(event, span) for event in events if (span := _span(pattern, event.label))]
    own = [
        event
        for event, span in found
        if not any(set(span) < set(_span(other, event.label)) for other in others)
    ]
    return own or [event for event, _ in found]


def _span(pattern: str, label: str) -> range:
    """The letters that match. Trigger `1` is not found in `12`."""
    for match in re.finditer(pattern, label, re.IGNORECASE):
        edges = (label[max(edge - 1, 0) : edge + 1] for edge in match.span())
        if match[0] and not any(len(pair) == 2 and pair.isdigit() for pair in edges):
            return range(*match.span())
    return range(0)


def _absent(pattern: object, events: list[Event], where: str = "") -> str:
    labels = list(dict.fromkeys(event.label for event in events))
    listed = ", ".join(f"'{label}'" for label in labels[:_MOST_LABELS])
    more = f" and {len(labels) - _MOST_LABELS} more" if labels[_MOST_LABELS:] else ""
    present = f"its labels are {listed}{more}" if labels else "the recording has no events"
    return f"no event matches '{pattern}'{where}; {present}"
