"""Units as files spell them. Every voltage is converted here, and nowhere else."""

import re

_MICRO = "[uµμ]|âµ|î¼|\x83\xea"  # also as UTF-8 and Shift JIS, when those are read as Latin-1
_PREFIXES = {"": 1.0, "m|milli": 1e-3, f"{_MICRO}|micro|mikro": 1e-6, "n|nano": 1e-9}
_RATES = r"bpm|brpm|rpm|(1|b|beats?|breaths?)? ?(/|per) ?min(ute)?"
_OTHERS = r"mm ?hg|cm ?h2o|[uµμ]s|a\.?u\.?|n\.?u\.?|no_units|samples?|counts?|%|g|l|-"
_SECONDS = {
    "ns|nsec|nanos\\w*": 1e-9,
    "us|usec|micros\\w*": 1e-6,
    "ms|msec|millis\\w*": 1e-3,
    "s|secs?|seconds?|sek\\w*": 1.0,
    "min|mins|minute[ns]?": 60.0,
    "h|hrs?|hours?": 3600.0,
}


def volts_in(unit: str) -> float | None:
    """The volts in one `unit`, or None if it is no voltage."""
    spelt = unit.strip(" ()[]'\"").lower()
    for prefix, volts in _PREFIXES.items():
        if re.fullmatch(rf"({prefix}) ?v(olts?)?", spelt):
            return volts
    return None


def seconds_in(unit: str) -> float | None:
    spelt = re.sub("[µμ]", "u", unit.strip(" ()[]'\"").lower())
    return next((seconds for form, seconds in _SECONDS.items() if re.fullmatch(form, spelt)), None)


def is_rate(unit: str) -> bool:
    """Whether a channel in this unit holds a rate, and so is no waveform."""
    return bool(re.fullmatch(_RATES, unit.strip(" ()[]").lower()))


def is_unit(cell: str) -> bool:
    other = re.fullmatch(_OTHERS, cell.strip(" ()[]").lower())
    return bool(other or is_rate(cell) or volts_in(cell) or seconds_in(cell))


def unit_in_label(label: str) -> str:
    """The unit at the end of a label such as `ECG (mV)` or `Cz_uV`, if there is one."""
    match = re.search(r"[(\[]([^()\[\]]+)[)\]]\s*$|[\s_/]([^\s_/]+)\s*$", label)
    unit = (match[1] or match[2]).strip() if match else ""
    is_lead = unit == "V" and match is not None and not match[1]
    return unit if is_unit(unit) and not is_lead else ""
