"""`physnoise inspect`."""

import sys
from collections import Counter
from pathlib import Path

from physnoise.errors import InputError
from physnoise.io.channels import Choice
from physnoise.io.contents import Contents
from physnoise.io.readers import chosen_signals, identify, open_recording, read_contents
from physnoise.io.source import Source

_MOST_LABELS = 30


def inspect(files: list[Path], cells: dict[str, str]) -> int:
    """Say what each file was taken for. One that cannot be read makes the status 1."""
    status = 0
    for k, file in enumerate(files):
        print(f"\n{file}" if k else file)
        try:
            _describe(Source.of(file, **cells))
        except ValueError as error:
            sys.stdout.flush()
            print(f"Problem: {error}", file=sys.stderr)
            status = 1
    return status


def _describe(source: Source) -> None:
    _, found = identify(Path(source.path))
    print(f"Format: {found.name}, because {found.sign}")
    contents = read_contents(source)
    try:
        chosen = chosen_signals(contents, source)
    except InputError:
        _list_channels(contents, {})
        raise
    _list_channels(contents, chosen)
    recording = open_recording(source)
    missing = max((channel.time_missing() for channel in recording.channels), default=0.0)
    if recording.beats is not None:
        print(f"Beats: {recording.beats.summary}")
    print(f"Duration: {recording.stop:.6g} s" + (f", {missing:.6g} s missing" if missing else ""))
    counts = Counter(event.label for event in recording.events)
    print(f"Events: {counts.total() or 'none'}")
    firsts = {event.label: event.time for event in reversed(recording.events)}
    for label, count in list(counts.items())[:_MOST_LABELS]:
        print(f"  {label[:60]!r}: {count}, from {firsts[label]:.6g} s")
    if len(counts) > _MOST_LABELS:
        print(f"  and {len(counts) - _MOST_LABELS} more labels")
    for note in recording.notes:
        if note != found.name:
            print(f"Note: {note}")


def _list_channels(contents: Contents, chosen: Choice) -> None:
    rows = [("No.", "Label", "Taken as", "Rate", "Unit")]
    for k, signal in enumerate(contents.signals):
        if signal.load:
            name, kind = chosen.get(k, ("", "not used"))
            taken = f"{kind} {name}" if name not in ("", signal.label) else kind
            rows.append(
                (str(k + 1), signal.label, taken, f"{signal.fs:.6g} Hz", signal.unit or "?")
            )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows if rows[1:] else []:
        print("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
