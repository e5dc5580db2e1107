"""Tables in no device's layout: what counts as evidence, and how rows become times."""

import gzip
from datetime import datetime, timedelta

import numpy as np
import pytest
from helpers import lines, real_data
from hypothesis import given
from hypothesis import strategies as st

from physnoise import read_beats, read_recording
from physnoise.errors import InputError
from physnoise.io.columns.evidence import looks_sampled
from physnoise.simulate import waveforms

RNG = np.random.default_rng(3)
BEAT = np.arange(300)
MS = np.round(900 + 50 * np.sin(1.3 * BEAT) + RNG.normal(0, 40, 300)).astype(int)
ENDS = MS.cumsum() / 1000
IRREGULAR = np.round(RNG.lognormal(6.4, 0.22, 300)).astype(int)
ECG = waveforms.ecg(ENDS[:30], 200, 20, RNG).round(3)


def pulse_wave(fs):
    phase = np.interp(np.arange(0, 60, 1 / fs), ENDS, BEAT) % 1
    wave = np.exp(-(((phase - 0.2) / 0.09) ** 2)) + 0.45 * np.exp(-(((phase - 0.5) / 0.16) ** 2))
    return np.round(600 + 300 * wave + RNG.normal(0, 2, phase.size))


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return tmp_path / "table.csv"

    return write


PAIRED = np.split(MS, np.flatnonzero(BEAT % 3)[1:-1])
HEARTS = {
    "slow breathing": (lambda x: lines(x), np.round(700 + 90 * np.sin(0.35 * BEAT))),
    "fibrillation": (lambda x: lines(x), IRREGULAR),
    "fibrillation, named": (lambda x: lines(BEAT, x, form="{};{}", head="trial;RR\n"), IRREGULAR),
    "pacemaker": (lambda x: lines(x), np.where(BEAT % 37 == 5, 640 + BEAT, 857)),
    "coarse clock": (
        lambda x: lines(x),
        np.round(np.round(80 + RNG.normal(0, 0.3, 300).cumsum()) * 7.8125),
    ),
    "running": (lambda x: lines(x), np.round(330 + RNG.normal(0, 3, 300))),
    "foreign header": (lambda x: lines(x, head="Abstand\n"), MS),
    "subject beside": (lambda x: lines(x, form="12,{}"), MS - 300),
    "subject 1, some over 999": (lambda x: lines(x, form="1,{}"), MS),
    "subject, named": (lambda x: lines(x, form="1,{}", head="id,rr\n"), MS - 300),
    "time beside": (lambda x: lines(ENDS, x, form="{:.3f},{}"), MS),
    "time beside, short": (lambda x: lines(x.cumsum() / 1000 + 5, x, form="{:.3f},{}"), MS - 300),
    "numbered, with decimals": (lambda x: lines(BEAT, x, form="{},{}.0"), MS),
    "unit after a comma": (lambda x: lines(x, form="{},0", head="RR, ms\n"), MS),
    "slow, decimal comma": (
        lambda x: lines(x, form="1,{:03d}").replace("1,1", "1,"),
        MS // 3 + 1000,
    ),
    "newest first": (lambda x: lines(ENDS[::-1], x[::-1], form="{:.3f};{}", head="time;rr\n"), MS),
    "footer": (
        lambda x: lines(BEAT, x, form="{};{}", head="n;ibi\n") + "\nMittelwert;900\nx;3\n",
        MS,
    ),
    "footer in one column": (lambda x: lines(x) + "Average\n900\n", MS),
    "footer named beside": (lambda x: lines(x, form="{};", head="rr;note\n") + "900;mean\n", MS),
    "remark near the end": (lambda x: lines(x, np.where(BEAT == 290, "max", ""), form="{};{}"), MS),
    "two in a cell": (
        lambda x: lines([" ".join(map(str, p)) for p in PAIRED], form="70,{}", head="hr,rr\n"),
        MS,
    ),
    "lists in cells": (
        lambda x: lines([p.tolist() for p in PAIRED], form="70;{}\n70;[]", head="hr;rr\n"),
        MS,
    ),
    "along a line": (lambda x: ",".join(map(str, x)), MS),
    "along a line, labelled": (lambda x: "RR (ms): " + " ".join(map(str, x)), MS),
    "along a line, in seconds": (
        lambda x: "; ".join(f"{v / 1000}" for v in x).replace(".", ","),
        MS,
    ),
}


@pytest.mark.parametrize("name", HEARTS)
def test_hearts_are_read(write, name):
    text, ms = HEARTS[name]
    np.testing.assert_allclose(read_beats(write(text(ms))).intervals * 1000, ms)


TWICE = np.repeat(MS, 2)
NOT_HEARTS = {
    **{f"pulse at {fs}": (lines(pulse_wave(fs)), "waveform.*'kind'") for fs in (32, 64, 250)},
    "breath": (lines(700 + 80 * np.sin(BEAT / 7), form="{:.0f}"), "waveform"),
    "ecg in counts": (lines(512 + 300 * ECG, form="{:.0f}"), "waveform"),
    "conductance": (
        lines(1 + 0.3 * np.exp(-(BEAT % 90) / 40) * (1 - np.exp(-(BEAT % 90) / 6))),
        "waveform",
    ),
    "conductance, named": (lines(MS / 1000, head="Signal [µS]\n"), "skin conductance.*'kind'"),
    "reaction": (lines(BEAT, IRREGULAR, form="{};{}", head="Nr;Reaktionszeit\n"), "reaction"),
    "trials": (lines(BEAT, MS, form="{};{}", head="trial;ms\n"), "each trial"),
    "unknown and irregular": (lines(IRREGULAR, head="flanker\n"), "reaction times or fibrillation"),
    "stimulus intervals": (lines(MS, head="inter-trial interval\n"), "stimulus"),
    "events": (lines(ENDS, form="{:.3f},tone", head="time,event\n"), "holds events.*'kind'"),
    "held": (lines(TWICE, head="RR\n"), "repeated"),
    "held once a second": (
        lines(MS[np.searchsorted(ENDS * 1.4, np.arange(370))] + 400),
        "repeated",
    ),
    "samples": (lines(MS * 0.3, form="{:.0f}"), "samples, or milliseconds at 22\\d.*'fs'"),
    "samples beside seconds": (lines(ENDS, MS // 2, form="{:.3f};{}", head="time;rr\n"), "add up"),
    "subject 1 or decimals": (lines(MS - 300, form="1,{}"), "two columns.*decimal comma.*'column'"),
    "damaged first row": (lines(BEAT, ["#REF!", *MS[1:]], form="{};{}", head="n;rr\n"), "line 2"),
    "unnumbered last row": (lines(BEAT, MS, form="{};{}") + ";900\n", "line 301.*summary"),
}


@pytest.mark.parametrize("name", NOT_HEARTS)
def test_other_numbers_are_refused(write, name):
    text, message = NOT_HEARTS[name]
    with pytest.raises(InputError, match=message):
        read_beats(write(text))


@pytest.mark.parametrize(
    ("name", "columns", "mean"),
    [
        ("unknown and irregular", {"kind": "intervals"}, IRREGULAR.mean()),
        ("samples", {"fs": 250}, 1.2 * MS.mean()),
        ("samples", {"unit": "ms"}, 0.3 * MS.mean()),
        ("subject 1 or decimals", {"column": 2}, MS.mean() - 300),
        ("subject 1 or decimals", {"column": 1}, MS.mean() + 700),
    ],
)
def test_the_named_column_settles_it(write, name, columns, mean):
    beats = read_beats(write(NOT_HEARTS[name][0]), **columns)
    assert 1000 * beats.intervals.mean() == pytest.approx(mean, abs=0.5)


@pytest.mark.parametrize("cohort", ["nsr2db/*/*.ecg", "chf2db/*/*.ecg", "ltafdb/*/*.atr"])
def test_no_stretch_of_a_real_heart_looks_sampled(cohort):
    for file in sorted(real_data("physionet").glob(cohort))[1:8:2]:
        stretches = read_beats(file).intervals[:40_000].reshape(-1, 400)
        assert sum(map(looks_sampled, stretches)) <= 1


CLOCKS = {
    "Time (s)": lambda t: [f"{x:.4f}" for x in t],
    "time_ms": lambda t: [f"{1000 * x:.0f}" for x in t],
    "Time [min]": lambda t: [f"{x / 60:.8f}" for x in t],
    "timestamp": lambda t: [f"{1.7e12 + 1000 * x:.0f}" for x in t],
    "t [µs]": lambda t: [f"{1e6 * x:.0f}" for x in t],
    "Date": lambda t: [
        f"{datetime(2024, 1, 5, 23, 59, 55) + timedelta(seconds=x):%d/%m/%Y %H:%M:%S.%f}" for x in t
    ],
}


@given(
    st.sampled_from([100, 128, 250, 360, 512]),
    st.sampled_from(list(CLOCKS)),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ","), ("|", ".")]),
    st.permutations(range(3)),
    st.sampled_from([("ECG (mV)", 1), ("ekg [uV]", 1000), ("II_mV", 1)]),
    st.sampled_from(["", "Exported by the lab\n\n", "# rate, 7\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from([bytes, gzip.compress]),
    st.just(0) | st.integers(2, 300),
)
def test_a_waveform_reads_back_in_any_dialect(
    tmp_path_factory, fs, clock, marks, order, lead, title, encoding, pack, lost
):
    kept = np.delete(np.arange(1500), range(700, 700 + lost))
    cells = [CLOCKS[clock](kept / fs), (ECG[kept] * lead[1]).round(3), np.full(kept.size, "ok")]
    head = "~".join(np.array([clock, lead[0], "remark"])[order]) + "\n"
    rows = lines(*(cells[k] for k in order), form="{}~{}~{}", head=head)
    path = tmp_path_factory.getbasetemp() / "dialect.txt"
    text = title + rows.replace(".", marks[1]).replace("~", marks[0])
    path.write_bytes(pack(text.encode(encoding)))
    [ecg] = read_recording(path).channels
    assert (ecg.fs, ecg.unit) == (fs, "V")
    assert ecg.samples.size == 1500 and np.isnan(ecg.samples).sum() == lost
    np.testing.assert_allclose(ecg.samples[kept] * 1000, ECG[kept], atol=1e-9)


@pytest.mark.parametrize("fs", [None, 200])
@pytest.mark.parametrize("packet", [1, 8, 50])
def test_stamps_of_arrival_lose_only_what_stays_lost(write, fs, packet):
    kept = np.delete(np.arange(4000), range(2000, 2400))
    last = kept // packet
    stamps = (
        1.7e9 + (last + 1) * packet / 200 + np.random.default_rng(0).exponential(0.01, 4000)[last]
    )
    path = write(lines(stamps, ECG[kept], form="{:.3f},{}", head="time,ecg\n"))
    [ecg] = read_recording(path, fs=fs).channels
    holes = np.flatnonzero(np.isnan(ecg.samples))
    assert ecg.fs == 200 and abs(holes.size - 400) < 12 and np.ptp(holes) == holes.size - 1
    np.testing.assert_allclose(ecg.samples[:1990], ECG[:1990])


def test_a_counter_that_wraps_is_no_clock_but_shows_losses(write):
    kept = np.delete(np.arange(4000), [254, 255, 256, 3000])
    [ecg] = read_recording(
        write(lines(kept % 256, ECG[kept], form="{}\t{}")), fs=200, ecg=2
    ).channels
    assert np.flatnonzero(np.isnan(ecg.samples)).tolist() == [254, 255, 256, 3000]


@pytest.mark.parametrize(("jump", "message"), [(4e7, "line 1002.*jumps"), (-5, "line 1002.*back")])
def test_a_clock_that_is_set_is_refused(write, jump, message):
    times = np.arange(4000) / 200 + jump * (np.arange(4000) >= 1000)
    with pytest.raises(InputError, match=message):
        read_recording(write(lines(times, ECG, form="{:.3f},{}", head="time,ecg\n")))


def test_thousands_separators_in_a_waveform(write):
    path = write(lines(np.round(ECG * 1000).astype(int), form='"{:,}"', head="ECG (uV)\n"))
    np.testing.assert_allclose(
        read_recording(path, fs=200).channels[0].samples * 1000, ECG, atol=1e-9
    )
