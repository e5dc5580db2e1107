"""What the names of files and folders say of subject, group and condition."""

import re
from collections import Counter
from pathlib import Path, PurePosixPath

_DATES = r"\d{4}[-_.]?[01]\d[-_.]?[0-3]\d(?:[-_ T]*\d\d[-_.:]?\d\d(?:[-_.:]?\d\d)?)?"
_SUBJECT = r"sub(?:j|ject)?|participant|patient|proband|person|id|vp|pp?|s"
_OCCASION = r"ses(?:sion)?|visit|day|week|night|run|trial|block|take|t"
_WORD = re.compile(rf"(?:(?:{_SUBJECT}|{_OCCASION})[-_ ](?=\d))?[^\W_]+", re.I)
_GROUPS = re.compile(
    r"(controls?|ctrl|hc|healthy|patients?|cases?|young|old(er)?|elderly|(fe)?males?|(wo)?men"
    r"|group ?\w+)",
    re.I,
)


def recording_names(paths: list[PurePosixPath]) -> list[str]:
    """Each file's stem, with its folders and then its suffix where that is needed to be unique."""
    forms = [[_bare(path).name, str(_bare(path)), str(path)] for path in paths]
    counts = [Counter(form[level].casefold() for form in forms) for level in range(2)]
    return [
        next((form[n] for n in range(2) if counts[n][form[n].casefold()] == 1), form[2])
        for form in forms
    ]


def compile_pattern(pattern: str) -> re.Pattern[str]:
    """`{subject}/{condition}/*` as a regular expression on paths. `**` spans folders."""
    seen, expression = set(), ""
    for part in re.split(
        r"(\{[^{}]*\}|\*\*/?|[*?])", pattern.replace("\\", "/").removeprefix("./")
    ):
        name = part[1:-1]
        if part.startswith("{") and name.isidentifier():
            expression += f"(?P={name})" if name in seen else f"(?P<{name}>[^/]+?)"
            seen.add(name)
        elif "{" in part or "}" in part:
            raise ValueError(f"in the pattern, '{part}' is no name in braces such as {{subject}}")
        else:
            wildcards = {"?": "[^/]", "*": "[^/]*", "**": ".*", "**/": "(?:.*/)?"}
            expression += wildcards.get(part, re.escape(part))
    if not seen:
        raise ValueError("the pattern names no column, as in {subject}/{condition}/*")
    return re.compile(expression)


def matched(pattern: re.Pattern[str], path: PurePosixPath) -> dict[str, str] | None:
    """The pattern may leave the file's suffix out."""
    match = pattern.fullmatch(str(_bare(path))) or pattern.fullmatch(str(path))
    return match.groupdict() if match else None


def guess_design(paths: list[PurePosixPath]) -> list[dict[str, str]]:
    """Nothing, unless a numbered word in every path tells subjects apart.

    Of the other folders and words, those that stay the same within each subject are the group, and
    those that several subjects go through are the condition.
    """
    levels = [[_WORD.findall(re.sub(_DATES, "", part)) for part in _bare(p).parts] for p in paths]
    subjects = _subjects(levels)
    if not subjects or len({len(own) for own in levels}) > 1:
        return [{"subject": subject} for subject in subjects] or [{} for _ in paths]
    groups, conditions = list[list[str]](), list[list[str]]()
    for level in zip(*levels, strict=True):
        everywhere = set.intersection(*map(set, level))
        rest = [
            [word for word in words if word not in everywhere and word != subject]
            for words, subject in zip(level, subjects, strict=True)
        ]
        named_groups = [" ".join(filter(_GROUPS.fullmatch, words)) for words in rest]
        if all(named_groups):
            groups.append(named_groups)
            rest = [[word for word in words if not _GROUPS.fullmatch(word)] for words in rest]
        values = ["_".join(words) for words in rest]
        pairs = set(zip(values, subjects, strict=True))
        recur = len(pairs) >= 2 * len(set(values))
        if all(values) and recur and values not in groups + conditions:
            (groups if len(pairs) == len(set(subjects)) else conditions).append(values)
    design = [{"subject": subject} for subject in subjects]
    for column, found in (("group", groups), ("condition", conditions)):
        for row, *values in zip(design, *found, strict=True) if found else []:
            row[column] = " ".join(dict.fromkeys(values))
    return design


def is_reference(level: str) -> bool:
    """Whether a group or condition sounds like the one that the others are compared with."""
    return bool(
        re.match(r"(?i)rest|base|sit|supine|pre\b|before|control|ctrl|hc\b|healthy|young", level)
    )


def distinct_between_groups(rows: list[dict[str, str]]) -> None:
    """`control/01` and `patient/01` are two people."""
    pairs = {(row["subject"], row.get("group", "")) for row in rows if "subject" in row}
    if len(pairs) > len({subject for subject, _ in pairs}):
        for row in rows:
            row["subject"] = f"{row.get('group', '')} {row['subject']}".strip()


def _subjects(levels: list[list[list[str]]]) -> list[str]:
    def numbered(own: list[list[str]]) -> list[str]:
        words = [word for level in own for word in level if re.search(r"\d", word)]
        return [word for word in words if not re.fullmatch(rf"(?i)({_OCCASION})[-_ ]?\d+", word)]

    def merit(words: tuple[str, ...]) -> tuple[bool, int]:
        return all(re.fullmatch(rf"(?i)({_SUBJECT})[-_ ]?\d+", w) for w in words), len(set(words))

    candidates = [
        words
        for words in zip(*map(numbered, levels), strict=False)
        if len({re.sub(r"\d", "", word) for word in words}) <= max(1, len(words) // 4)
        if len(set(words)) > 1 or merit(words)[0]
    ]
    return list(max(candidates, key=merit, default=()))


def _bare(path: PurePosixPath) -> PurePosixPath:
    return path.with_name(Path(path.name.removesuffix(".gz")).stem)
