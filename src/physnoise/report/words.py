"""Numbers as people read them: heartbeats in ms, and no more digits than mean something."""

import math
from collections.abc import Sequence

_READ_IN = {"s": ("ms", 1e3), "s²": ("ms²", 1e6)}


def reading_unit(unit: str, measure: str = "") -> tuple[str, float]:
    """The unit to show, and the factor into it. A moment in a recording stays in seconds."""
    return (unit, 1.0) if measure.endswith(("_start", "_stop")) else _READ_IN.get(unit, (unit, 1.0))


def number(value: float, digits: int = 3) -> str:
    size = abs(value)
    if size >= 10 ** (digits - 1) and size < 1e7:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def quantity(value: float, unit: str) -> str:
    return with_unit(number(value * reading_unit(unit)[1]), unit)


def with_unit(text: str, unit: str) -> str:
    shown = reading_unit(unit)[0]
    return f"{text}{'' if shown[:1] in ('', '%') else ' '}{shown}"


def rounded_alike(estimate: float, low: float, high: float, sign: str = "") -> list[str]:
    """To the digit at which the interval's width has one or two."""
    width = high - low
    places = max(-math.floor(math.log10(width / 2.5)), 0) if 0 < width < math.inf else 2
    return [f"{value:{sign}z.{min(places, 6)}f}" for value in (estimate, low, high)]


def p_value(p: float) -> str:
    return "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.01 or 0.04 < p < 0.06 else f"{p:.2f}"


def p_phrase(p: float) -> str:
    return f"p {p_value(p)}" if p < 0.001 else f"p = {p_value(p)}"


def titled(title: str, *details: str) -> str:
    """What follows a comma goes into brackets, so that the title can start a sentence."""
    name, *own = title.split(", ")
    inside = ", ".join(filter(None, [*own, *details]))
    return f"{name} ({inside})" if inside else name


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
