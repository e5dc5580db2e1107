"""Which recordings share a job. Starting Python costs more than analysing a short recording."""

import hashlib
import math

LARGE = 2_000_000  # bytes; a recording of that size gets jobs of its own
_FULL, _MOST = 4_000_000, 128  # bytes and recordings, of which a batch holds about one or the other


def batches(sizes: dict[str, int | None]) -> dict[str, list[str]]:
    """The recordings of each batch, by its name. A size is None where it is not known yet.

    A recording's name alone picks its batch, so adding one leaves the other batches as they are,
    until their number doubles.
    """
    small = {stem: size for stem, size in sizes.items() if size is not None and size < LARGE}
    load = sum(size / _FULL + 1 / _MOST for size in small.values())
    count = 2 ** math.ceil(math.log2(max(load, 1)))
    shared: dict[int, list[str]] = {}
    for stem in sorted(small):
        shared.setdefault(int(_hash(stem), 16) % count, []).append(stem)
    groups = [*([stem] for stem in sizes if stem not in small), *shared.values()]
    return {_name(stems): stems for stems in groups}


def _name(stems: list[str]) -> str:
    """No recording's name starts with an underscore. Other members make another name."""
    return stems[0] if len(stems) == 1 else f"_batch-{_hash(' '.join(stems))}"


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]
