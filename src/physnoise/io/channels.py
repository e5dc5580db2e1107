"""Channel labels: what kind of signal each names, and its standard spelling."""

import re
from collections import Counter

from physnoise.errors import InputError
from physnoise.io.source import Source

Choice = dict[int, tuple[str, str]]  # a channel's place in the file: its name and kind

_SITE = re.compile(r"(fp|af|ft|fc|tp|cp|po|f|t|c|p|o|i)(z|\d{1,2})", re.IGNORECASE)
_OLD_SITES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_REFERENCES = {"ref", "le", "avg", "av", "car", "a1", "a2", "m1", "m2", "a1a2", "a12"}
_KINDS = {
    "ecg": r"ecg|ekg|^(lead ?)?(ml)?(i{1,3}|av[rlf]|m?v[1-6]|mcl1?)$",
    "breath": r"resp|^rsp|breath|thor|chest|abdo|^abd|airflow|^flow|nasal",
    "pulse": r"ppg|pleth|bvp|^pulse( ?wave)?$|^(a?bp|art|pap)\b|blood.?pressure",
}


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
    named = []
    for label, (electrode, reference) in zip(labels, parts, strict=True):
        site = scalp_site(electrode)
        if site is None:
            named.append((_without_repeats(label), _kind(label, electrode)))
        elif not reference or (reference.lower() in _REFERENCES | shared and repeated[site] == 1):
            named.append((site, "eeg"))
        else:
            named.append((f"{site}-{scalp_site(reference) or reference.upper()}", "eeg"))
    seen: Counter[str] = Counter()
    unique = []
    for name, kind in named:
        seen[name] += 1
        unique.append((name if seen[name] == 1 else f"{name} #{seen[name]}", kind))
    return unique


def choose_channels(labels: list[str], source: Source) -> Choice:
    """The channels that the sheet names and, of the kinds that it does not, all that are found."""
    named = normalise(labels)
    listing = ", ".join(label.strip() or str(k) for k, label in enumerate(labels, 1))
    asked = {kind: getattr(source, kind) for kind in ("ecg", "eeg", "pulse", "breath")}
    if source.kind == "ecg" and not source.ecg and len(labels) == 1:
        asked["ecg"] = "1"
    chosen = {
        k: (name, kind) for k, (name, kind) in enumerate(named) if asked.get(kind, "") is None
    }
    for kind, wanted in asked.items():
        for word in re.split(r"\s*,\s*", wanted) if wanted and wanted.lower() != "none" else []:
            spellings = {word.casefold(), normalise([word])[0][0].casefold()}
            found = [
                k for k, label in enumerate(labels) if label.strip().casefold() == word.casefold()
            ]
            found = found or [
                k for k, (name, _) in enumerate(named) if name.casefold() in spellings
            ]
            if not found and word.isdigit() and 1 <= int(word) <= len(labels):
                found = [int(word) - 1]
            if not found:
                raise InputError(
                    f"{source.path}: sheet column '{kind}' asks for '{word}', but the channels are "
                    f"{listing}"
                )
            name = named[found[0]][0] if labels[found[0]].strip() else f"{kind.upper()} {word}"
            chosen[found[0]] = (name, kind)
    if not chosen:
        raise InputError(
            f"{source.path}: none of its channels ({listing}) is recognised. Name them in sheet "
            "column 'ecg', 'eeg', 'pulse' or 'breath'."
        )
    return chosen


def _electrodes(label: str) -> tuple[str, str]:
    bare = re.sub(r"(?i)^eeg[\s_:-]*|[\s_(\[]+[mµu]v[)\]]?$|[()]", "", label.strip())
    electrode, *reference = re.split(r"\s*[-:/]\s*", bare.strip(), maxsplit=1)
    return electrode, "".join(reference)


def _without_repeats(label: str) -> str:
    return " ".join(dict.fromkeys(label.split()))


def _kind(label: str, electrode: str) -> str:
    lowered = re.sub(r"\s*[(\[]?\b[mµu]?v[)\]]?$", "", label.strip().lower().replace("_", " "))
    if re.search(r"rate|bpm|\bhr\b|peak|interval|\brr\b|quality|respons", lowered):
        return "other"
    for kind, pattern in _KINDS.items():
        if re.search(pattern, lowered):
            return kind
    is_eeg = lowered.startswith("eeg") and not re.search(r"eog|emg|loc|roc", lowered)
    return "eeg" if is_eeg and electrode.lower() not in _REFERENCES else "other"
