"""One job's way through its recordings, of which it redoes only those that have changed.

Snakemake sees a batch as one file, its receipt, which gives each recording a key: a hash of the
code, the settings and the keys upstream. Beside a recording's products lies a stamp with the key
that they were made for.
"""

import hashlib
import json
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from physnoise.errors import BatchError
from physnoise.io.atomic import write_text


def work_through(
    receipt: str,
    upstream: Iterable[str],
    shared: Any,
    each: dict[str, Any],
    do: Callable[[str], None],
) -> None:
    """Call `do(stem)` for the recordings in `each`, which maps each to what only it depends on.

    One that fails does not keep the others from being done, and kept for the next attempt.
    """
    output, earlier = Path(receipt), [json.loads(Path(file).read_text()) for file in upstream]
    keys = {
        stem: _digest(shared, own, [before[stem] for before in earlier])
        for stem, own in each.items()
    }
    stamps = {stem: output.with_name(f"{stem}{output.suffixes[-2]}.stamp") for stem in each}
    found = {stem: _read(stamp) for stem, stamp in stamps.items()}
    occasion = _digest(output.name, keys, earlier)
    # With nothing new at all, Snakemake runs a job only because it was told to.
    forced = all(stamp.get("occasion") == occasion for stamp in found.values())
    for name in {stamp["receipt"] for stamp in found.values() if stamp}:
        output.with_name(name).unlink(missing_ok=True)  # it would vouch for what is rewritten here
    failures = []
    for stem, key in keys.items():
        if forced or found[stem].get("key") != key:
            print(f"{stem}:")
            stamps[stem].unlink(missing_ok=True)
            try:
                do(stem)
            except Exception as error:
                traceback.print_exc()
                failures.append(f"{stem}: {type(error).__name__}: {error}")
                continue
        stamp = {"key": key, "occasion": occasion, "receipt": output.name}
        write_text(stamps[stem], json.dumps(stamp))
    if failures:
        more = f" (and {len(failures) - 1} more)" if failures[1:] else ""
        raise BatchError(" ".join(failures[0].split()) + more)
    write_text(output, json.dumps(keys, indent=0))


def _digest(*values: Any) -> str:
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:20]


def _read(stamp: Path) -> dict[str, str]:
    try:
        return json.loads(stamp.read_text())
    except (FileNotFoundError, ValueError):
        return {}
