"""Each kernel beside its fastest peer, on real series: one thread, warm, the best of a few runs.

Usage: python benchmarks/speed.py [--quick] [WORD...]. Words select cases; --quick leaves out the
tenfold size. Recordings come from $PHYSNOISE_DATA/physionet, or else from data/physionet.
"""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import ctypes
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from cases import CASES

ENOUGH_SECONDS = 1.5


def status(key: str) -> float:
    return int(Path("/proc/self/status").read_text().split(f"{key}:")[1].split()[0]) / 1024


@contextmanager
def silenced() -> Iterator[None]:
    """One peer draws a progress bar from C++."""
    kept = os.dup(1)
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def measure(*calls: Callable[[], object]) -> list[tuple[float, float]]:
    """Seconds and MB of each call. They take turns, so a busy machine slows them alike."""
    runs: list[list[tuple[float, float]]] = [[] for _ in calls]
    while len(runs[0]) < 30 and sum(
        seconds for own in runs for seconds, _ in own
    ) < ENOUGH_SECONDS * len(calls):
        for call, own in zip(calls, runs, strict=True):
            ctypes.CDLL(None).malloc_trim(0)
            Path("/proc/self/clear_refs").write_text("5")  # resets the peak
            before, start = status("VmRSS"), time.perf_counter()
            with silenced():
                call()
            own.append((time.perf_counter() - start, status("VmHWM") - before))
    return [min(own) for own in runs]


def cell(seconds: float, megabytes: float) -> str:
    return (
        f"{seconds:.3g} s, {megabytes:.0f} MB"
        if seconds >= 1
        else f"{1000 * seconds:.3g} ms, {megabytes:.0f} MB"
    )


warnings.simplefilter("ignore")
words = [word for word in sys.argv[1:] if word != "--quick"]
print("| Case | Peer | Ours | Peer's | Ratio | Ours at 10 times the size | Gain from 2 threads |")
print("|---|---|---|---|---|---|---|", flush=True)
for name, build in CASES.items():
    if not all(word in name for word in words):
        continue
    case = build(1)
    case.ours()
    try:
        peer = case.peer()
        if case.warm_peer:
            peer()
    except ImportError as error:
        print(
            f"| {name} | {case.peer_name} | {cell(*measure(case.ours)[0])} | no {error.name} | | "
            "| |"
        )
        continue
    ours, theirs = measure(case.ours, peer)
    theirs = case.peer_factor * theirs[0], theirs[1]
    larger = "" if "--quick" in sys.argv else cell(*measure(build(10).ours)[0])
    gain = ""
    if case.threaded:
        one, two = measure(case.ours, lambda case=case: case.ours(threads=2))
        gain = f"{one[0] / two[0]:.2f}"
    cells = (
        name,
        case.peer_name,
        cell(*ours),
        cell(*theirs),
        f"{ours[0] / theirs[0]:.2g}",
        larger,
        gain,
    )
    print(f"| {' | '.join(cells)} |", flush=True)
