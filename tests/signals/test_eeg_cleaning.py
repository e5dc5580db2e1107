from dataclasses import replace

import numpy as np
import pytest
from helpers import real_data

from physnoise.io.readers import Source, read_recording
from physnoise.recording import Channel
from physnoise.signals.bands import band_courses
from physnoise.signals.eeg_cleaning import clean_eeg

STEPS = {"bad_channels": True, "high_pass": 0.5, "low_pass": 100, "line": 50, "wavelet_ica": False}
STEPS |= {"reject_components": True, "interpolate": True, "average_reference": True}
BLINK_REACH = {"Fp": 1.0, "F3": 0.4, "F4": 0.4, "Fz": 0.4, "F7": 0.3, "F8": 0.3}


@pytest.fixture(scope="module")
def real():
    file = real_data("physionet", "eegmat", "1.0.0", "Subject01_2.edf")
    return read_recording(Source(str(file), stop=-2)).of_kind("eeg")


def spoiled(channels):
    time = np.arange(channels[0].samples.size) / 500
    blinks = sum(np.exp(-0.5 * ((time - at) / 0.08) ** 2) for at in np.arange(2, 59, 3.7))
    size = 15 * np.std(channels[0].samples)
    added = [
        size * (BLINK_REACH.get(c.name[:2], 0.05) * blinks + 0.2 * np.sin(100 * np.pi * time))
        for c in channels
    ]
    return [
        replace(c, samples=(c.samples + a) * (c.name != "P3"))
        for c, a in zip(channels, added, strict=True)
    ]


def test_blinks_hum_and_a_dead_channel_are_removed_from_real_eeg(real):
    truth = clean_eeg(real, STEPS | {"reject_components": False})
    dirty = clean_eeg(spoiled(real), STEPS | {"reject_components": False, "line": 0})
    found = clean_eeg(spoiled(real), STEPS)
    likeness = {
        name: [np.corrcoef(truth.samples[k], one.samples[k])[0, 1] for one in (dirty, found)]
        for k, name in enumerate(truth.names)
    }
    assert likeness["Fp1"][0] < 0.5 and likeness["Fp1"][1] > 0.8 and likeness["O1"][1] > 0.9
    assert likeness["P3"][1] > 0.6 and "interpolated: P3" in found.notes[-1]
    unreferenced = clean_eeg(spoiled(real), STEPS | {"average_reference": False}).samples[3]
    hum = [
        band_courses(x, 500, np.arange(5, 55), {"": (49, 51)}).mean()
        for x in (spoiled(real)[3].samples, unreferenced)
    ]
    assert hum[1] < 0.001 * hum[0]


def test_wavelet_ica_shrinks_blinks(real):
    steps = STEPS | {"reject_components": False}
    before, after = (clean_eeg(spoiled(real), steps | {"wavelet_ica": on}) for on in (False, True))
    assert np.ptp(after.samples[0]) < 0.3 * np.ptp(before.samples[0])


def test_cleaning_twice_keeps_rank_deficient_data(real):
    once = clean_eeg(real, STEPS)
    twice = clean_eeg(
        [Channel(n, "eeg", 500, x) for n, x in zip(once.names, once.samples, strict=True)], STEPS
    )
    assert np.corrcoef(once.samples.ravel(), twice.samples.ravel())[0, 1] > 0.95


def test_a_single_slow_channel_keeps_its_rhythm_and_its_hole():
    wave = np.sin(2 * np.pi * 10 * np.arange(3000) / 100)
    holed = np.where(np.arange(3000) // 100 == 3, np.nan, wave + 40)
    found = clean_eeg([Channel("C3-O1", "eeg", 100, holed)], STEPS).samples[0]
    assert np.isnan(found[300:400]).all()
    np.testing.assert_allclose(found[1000:2000], wave[1000:2000], atol=0.02)
