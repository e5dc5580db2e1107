"""What a column's name, and the course of its first values, say that it holds."""

import re
import unicodedata

import numpy as np

from physnoise.io.columns.layout import Layout
from physnoise.io.units import seconds_in

_SHORT_FOR_INTERVAL = r"\b(rri?|r r|ibis?|nni?|ppi?)(ms|s)?\b"
# Tried in this order on the lower-case words of each name.
_ROLES = {
    "other": r"error|\b(mean|avg|sdnn|rmssd|index|id|no|nr|number|count|quality|amplitude)\b",
    "rate": r"\b(hr|bpm|heart ?rate|pulse ?rate)\b",
    "interval": rf"{_SHORT_FOR_INTERVAL}|interval|\b(heart ?period|herzperiod|inter ?beat)",
    "beat": r"peak|qrs|\bbeat ?times?\b|\br ?(time|wave)|^beats?( s| ms)?$|(beat|pulse) onset",
    "time": r"time|^t\b|\b(date|elapsed|zeit|temps|tiempo)\b|^(s|sec|seconds)$",
}
# Quantities whose values can be the size of heartbeat intervals, or of the steps between beats.
_OTHER_QUANTITIES = {
    "reaction times": r"\brts?\b|rea[ck]c?[tzi]|respons|antwort|latenc|latenz|fixation|saccade",
    "stimulus events": r"\b(iti|isi|soa|onsets?|trials?)\b|stimul",
    "skin conductance": r"\b(eda|gsr|scl|scr)\b|conductan|siemens|hautleit",
    "another time within the beat": r"\b(qtc?|pq|pr|pat|ptt|pep|lvet)\b",
    "the timing of steps or breaths": r"\b(stride|step|gait|tap|tapping|breath|breathing)\b",
    "another measurement": r"\b(temp|temperature|spo|force|pupil|emg|eog|lux|weight|volts?|adc)\b",
}
_SAYS_NOTHING = r"((values?|data|x|y|v|col|column|var|unnamed|ms|msec|s|sec|seconds|hrv)\b ?)*"


def words(name: str) -> str:
    plain = unicodedata.normalize("NFKD", re.sub("[µμ]", "u", name)).encode("ascii", "ignore")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?i)msec", "ms", plain.decode()))
    return " ".join(re.findall(r"[a-z]+", spaced.lower()))


def role_by_name(name: str) -> str:
    """One of `_ROLES`, or empty."""
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words(name))), "")


def other_quantity(name: str) -> str:
    """What the name says that a column holds, if that is known and no heartbeat."""
    own = words(name)
    if re.search(_SHORT_FOR_INTERVAL, own) or role_by_name(name) == "beat":
        return ""
    if re.search(r"[uµμ]S\b", name):
        return "skin conductance"
    return next((what for what, form in _OTHER_QUANTITIES.items() if re.search(form, own)), "")


def says_nothing(name: str) -> bool:
    return bool(re.fullmatch(_SAYS_NOTHING, words(name)))


def time_unit(name: str) -> str | None:
    """The unit of time in a name: s, ms, samples and so on."""
    named = words(name).split()
    if any(word.startswith("sample") for word in named[1:] or named) and "time" not in named[1:]:
        return "samples"
    units = {1e-9: "ns", 1e-6: "us", 1e-3: "ms", 1.0: "s", 60.0: "min"}
    # Hours are left out: "hr" is a heart rate, and "hh:mm:ss" no unit.
    found = {units.get(seconds_in(word) or 0) for word in named}
    return next((unit for unit in units.values() if unit in found), None)


def find_roles(layout: Layout) -> list[str]:
    """Also "text", "counter" and "constant"."""
    roles = [_role(layout, k) for k in range(len(layout.names))]
    varies = [k for k, role in enumerate(roles) if role not in ("text", "counter", "time")]
    constant = [k for k in varies if roles[k] in ("", "other") and not np.ptp(layout.sample(k))]
    for k in constant if len(constant) < len(varies) else []:
        roles[k] = "constant"
    return roles


def _role(layout: Layout, k: int) -> str:
    if layout.is_clock(k):
        return "time"
    values, name = layout.sample(k), layout.heading(k)
    if not values.size:
        return "text"
    role = role_by_name(name)
    counts = values.size > 1 and not (values % 1).any() and np.mean(np.diff(values) == 1) > 0.85
    if counts and (role != "time" or (np.diff(values) < 0).any()):
        return "counter"
    if not words(name) and len(layout.names) > 1 and (rises(values) or rises(values[::-1])):
        return "time"
    return role


def rises(values: np.ndarray) -> bool:
    """Whether the values grow as times do. A slow drift of intervals does not count."""
    steps = np.diff(values)
    steady = steps.size > 1 and np.mean(steps > 0) > 0.9
    drift = steady and 0 < values[0] < 3000 and np.ptp(values) < values[0]
    seconds_apart = steady and 0.24 < np.median(steps) < 2.5 and (values % 1).any()
    return bool(steady and (seconds_apart or not drift))
