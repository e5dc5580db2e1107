"""The reader cases that come with the reference data, each with its right answer."""

import json
import re

import numpy as np
import pytest
from helpers import real_data

from physnoise import read_recording


def has_channel(channels, wanted):
    if "count" in wanted:
        return sum(channel.kind == wanted["kind"] for channel in channels) == wanted["count"]
    factors = [1e6] if wanted["kind"] == "eeg" else 1000.0 ** np.arange(4)
    return any(
        (c.kind, c.samples.size, c.name)
        == (wanted["kind"], wanted["samples"], wanted.get("name", c.name))
        and c.fs == pytest.approx(wanted["fs"], rel=0.002)
        and (
            "sd" not in wanted
            or np.isclose(np.nanstd(c.samples) * np.array(factors), wanted["sd"], 0.02).any()
        )
        for c in channels
    )


def holds(expected, result):
    if "either" in expected:
        return any(holds(option, result) for option in expected["either"])
    if "refused" in expected or isinstance(result, str):
        return isinstance(result, str) and any(w in result for w in expected.get("refused", []))
    checks = []
    if wanted := expected.get("intervals"):
        found = result.beats.intervals
        checks += [
            found.size == wanted["count"],
            abs(found.mean() - wanted["mean_s"]) < wanted["tolerance_s"],
        ]
    if wanted := expected.get("channels"):
        checks += [has_channel(result.channels, channel) for channel in wanted]
        checks.append(len(result.channels) == sum(channel.get("count", 1) for channel in wanted))
    if wanted := expected.get("events"):
        pairs = zip(result.events, wanted, strict=True)
        checks += [abs(e.time - time) < 0.015 and label in e.label for e, (time, label) in pairs]
    return all(checks)


def test_every_case_holds():
    folder, failed = real_data("cases"), []
    for case in json.loads((folder / "expected.json").read_text("utf-8")):
        options = {k: folder / v if k == "events" else v for k, v in case["options"].items()}
        try:
            result = read_recording(folder / case["file"], **options)
        except ValueError as error:
            result = re.sub(r"\S*/\S+", "", str(error)).lower()
        if not holds(case["expect"], result):
            failed.append((case["file"], case["why"]))
    assert not failed
