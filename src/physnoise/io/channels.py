"""Channel labels: what kind of signal each names, and its standard spelling."""

import re
from collections import Counter

from physnoise.errors import InputError
from physnoise.io.contents import Signal
from physnoise.io.source import Source
from physnoise.io.units import is_rate, unit_in_label

Choice = dict[int, tuple[str, str]]  # a channel's place in the file: its name and kind

KINDS = ("ecg", "eeg", "pulse", "breath")
_SLOWEST_PULSE = 8.0  # Hz; a slower channel called "pulse" holds the pulse rate
_SITE = re.compile(r"(fp|af|ft|fc|tp|cp|po|f|t|c|p|o|i)(z|\d{1,2})", re.IGNORECASE)
_BANK = re.compile(r"[A-H]\d{1,2}")
_OLD_SITES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_REFERENCES = {"ref", "le", "avg", "av", "car", "a1", "a2", "m1", "m2", "a1a2", "a12"}
_LEAD = r"(lead ?)?(ml)?(i{1,3}|av[rlf]|m?v[1-6]|mcl1?)"
_KINDS = (  # tried in this order
    ("breath", r"e[ck]g resp\b"),  # the impedance between ECG electrodes
    ("ecg", rf"ecg|ekg|^{_LEAD}$"),
    ("breath", r"resp|^rsp|breath|thor|chest|abdo|^abd|airflow|^flow|nasal|^atmung"),
    ("pulse", r"ppg|pleth|bvp|^(finger )?pulse( ?wave)?$|^(a?bp|art|pap)\b|blood.?pressure"),
)
_DERIVED = (
    r"(?<!calib)rate|bpm|\bhr\b|tohr|peak|interval|\b(rr|ibi|sys|dia|mean)\b|systol|diastol|quality|respons"
    r"|status|\btime|trig|marker|counter|battery"
)
_ANOTHER_SENSOR = r"eog|emg|\b[lr]oc\b|^acc|gyr|aux|eda|gsr|temp|spo2|^sti\b|^exg\d"


def scalp_site(label: str) -> str | None:
    """The standard name of a 10-20 or 10-10 electrode, or None."""
    match = _SITE.fullmatch(label.strip(". "))
    if match is None:
        return None
    row = match[1].upper().replace("FP", "Fp")
    return _OLD_SITES.get(row + match[2], row + match[2].lower())


def normalise(labels: list[str]) -> list[tuple[str, str]]:
    """A (name, kind) for each label. Kinds are ecg, eeg, pulse, breath and other.

    EEG labels lose their type prefix and a shared reference. Bipolar pairs keep both sites.
    """
    parts = [_electrodes(label) for label in labels]
    eeg = [part for part in parts if scalp_site(part[0])]
    references = {reference.lower() for _, reference in eeg}
    shared = references if len(references) == 1 and len(eeg) > 1 else set()
    repeated = Counter(scalp_site(electrode) for electrode, _ in eeg)
    # BioSemi numbers a cap by banks, in which C3 and F3 are not the sites of those names.
    banked = {"A7", "A8", "A9"} <= {electrode for electrode, _ in parts}
    among_leads = any(re.fullmatch(_LEAD, label.strip().lower()) for label in labels)
    named = []
    for label, (electrode, reference) in zip(labels, parts, strict=True):
        site = scalp_site(electrode)
        if banked and _BANK.fullmatch(electrode):
            named.append((f"cap {electrode}", "eeg"))
        elif among_leads and label.strip() == "V":
            named.append(("V", "ecg"))
        elif site is None:
            named.append((_without_repeats(label), _kind(label, electrode)))
        elif not reference or (reference.lower() in _REFERENCES | shared and repeated[site] == 1):
            named.append((site, "eeg"))
        else:
            named.append((f"{site}-{scalp_site(reference) or reference.upper()}", "eeg"))
    seen: Counter[str] = Counter()
    unique = []
    for name, kind in named:
        seen[name] += 1
        unique.append((name if seen[name] == 1 or not name else f"{name} #{seen[name]}", kind))
    return unique


def kind_by_type(label: str, declared: str) -> str | None:
    """The kind that a declared type, such as a stream's, gives a label that says nothing."""
    if normalise([label])[0][1] != "other":
        return None
    says_otherwise = re.search(f"{_DERIVED}|{_ANOTHER_SENSOR}", label.lower())
    return None if says_otherwise else normalise([declared])[0][1]


def classify(signals: list[Signal]) -> list[tuple[str, str]]:
    """A (name, kind) for each signal, from its label and from what else the file says of it."""
    named = normalise([signal.label if signal.load else "" for signal in signals])
    classified = []
    for k, (signal, (name, kind)) in enumerate(zip(signals, named, strict=True), 1):
        kind = signal.kind or kind
        too_slow = kind == "pulse" and signal.fs < _SLOWEST_PULSE
        if kind in KINDS and (is_rate(signal.unit) or too_slow):
            kind = "other"
        classified.append((name or f"{kind.upper()} {k}", kind))
    return classified


def choose_channels(signals: list[Signal], source: Source) -> Choice:
    """The channels that the sheet names and, of the kinds that it does not, all that are found."""
    named = classify(signals)
    readable = [k for k, signal in enumerate(signals) if signal.load]
    listing = ", ".join(signals[k].label.strip() or str(k + 1) for k in readable)
    asked = {kind: getattr(source, kind) for kind in KINDS} | {"series": None}
    if source.kind == "ecg" and not source.ecg and (source.column or len(readable) == 1):
        asked["ecg"] = source.column or str(readable[0] + 1)
    chosen = {k: named[k] for k in readable if asked.get(named[k][1], "") is None}
    for kind, wanted in asked.items():
        for word in _words(wanted, signals):
            k = _place(word, signals, named)
            if k is None or k not in readable:
                raise InputError(
                    f"{source.path}: sheet column '{kind}' asks for '{word}', but the channels are "
                    f"{listing}"
                )
            chosen[k] = (
                named[k][0] if signals[k].label.strip() else f"{kind.upper()} {word}",
                kind,
            )
    if not chosen:
        raise InputError(
            f"{source.path}: none of its channels ({listing}) is recognised as a waveform of the "
            "heart, brain or breath. Name them in sheet column 'ecg', 'eeg', 'pulse' or 'breath'."
        )
    return chosen


def _words(wanted: str | None, signals: list[Signal]) -> list[str]:
    if not wanted or wanted.lower() == "none":
        return []
    has_a_comma_itself = any(signal.label.strip() == wanted for signal in signals)
    return [wanted] if has_a_comma_itself else re.split(r"\s*,\s*", wanted)


def _place(word: str, signals: list[Signal], named: list[tuple[str, str]]) -> int | None:
    """By the file's label, else by the standard name, else by number."""
    for k, signal in enumerate(signals):
        if word.casefold() in (signal.label.strip().casefold(), _with_unit(signal)):
            return k
    spellings = {word.casefold(), normalise([word])[0][0].casefold()}
    found = [k for k, (name, _) in enumerate(named) if name.casefold() in spellings]
    return found[0] if found else int(word) - 1 if word.isdigit() else None


def _with_unit(signal: Signal) -> str:
    return f"{signal.label} {signal.unit}".casefold()


def _without_unit(label: str) -> str:
    unit = unit_in_label(label)
    return label[: label.rindex(unit)].rstrip(" _/([") if unit else label.strip()


def _electrodes(label: str) -> tuple[str, str]:
    bare = re.sub(r"(?i)^eeg[\s_:.-]*|[()]", "", _without_unit(label))
    electrode, *reference = re.split(r"\s*[-:/]\s*", bare.strip(), maxsplit=1)
    return electrode, "".join(reference)


def _without_repeats(label: str) -> str:
    return " ".join(dict.fromkeys(label.split()))


def _kind(label: str, electrode: str) -> str:
    lowered = re.sub(r" v$", "", _without_unit(label).lower().replace("_", " "))
    if re.search(_DERIVED, lowered) or is_rate(unit_in_label(label)):
        return "other"
    for kind, pattern in _KINDS:
        if re.search(pattern, lowered):
            return kind
    is_eeg = lowered.startswith("eeg") and not re.search(r"eog|emg|loc|roc", lowered)
    return "eeg" if is_eeg and electrode.lower() not in _REFERENCES else "other"
