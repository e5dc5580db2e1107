"""Intervals and beat times in the forms that people and devices write them."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from helpers import lines
from hypothesis import given
from hypothesis import strategies as st

from physnoise import read_beats
from physnoise.errors import InputError
from physnoise.io import source
from physnoise.io.columns import beats as beat_tables

MS = np.round(np.random.default_rng(0).normal(930, 60, 120)).astype(int)
RR = MS / 1000
ENDS = RR.cumsum()
STARTS = ENDS - RR


def clock(seconds, form="%Y-%m-%dT%H:%M:%S.%f", start=datetime(2024, 1, 5, 23, 59, 30)):
    return [(start + timedelta(seconds=float(s))).strftime(form) for s in seconds]


def kubios_results():
    head = (
        "HRV ANALYSIS RESULTS - made up\nNumber of samples: 1\n  Mean RR (ms):,  930.1,\n\n"
        "RR INTERVAL DATA and SPECTRUM ESTIMATES\n\n ,SAMPLE 1,\n ,RR Data, ,FFT spectrum, ,\n"
        " ,Time,RR interval,Frequency,PSD,\n ,(s),(s),(Hz),(ms^2/Hz),\n"
    )
    spectrum = ["0.003,  12.5"] * 50 + ["     ,      "] * 70
    return lines(ENDS, RR, spectrum, form=" ,{:9.3f},{:9.3f},{},", head=head)


BUNCHED = 2 * np.ceil(ENDS / 2)
FORMS = {
    "seconds": lines(RR),
    "elite hrv": lines(MS).rstrip(),
    "kubios text": lines(MS, form="{:.3f}", head="# export\n# 7\n"),
    "kubios results": kubios_results(),
    "decimal comma": lines(RR, form="{:.3f}").replace(".", ","),
    "decimal comma in ms": lines(MS, form="{:.1f}", head="RR\n").replace(".", ","),
    "thousands comma": lines(MS, form='"{:,}"'),
    "thousands point": lines(MS, form="{:,}", head="RR (ms)\n").replace(",", "."),
    "semicolons": lines(ENDS, RR, form="{:.3f};{:.3f}", head="Zeit;RR\n").replace(".", ","),
    "title and blanks": lines(RR, form="{},x\n,", head="Subject 12, visit 2\n\nIBI,Note\n"),
    "numbered": lines(range(1, 121), MS, form="{},{}"),
    "data frame": lines(range(120), RR, form="{},{}", head=",rr\n"),
    "units row": lines(ENDS, MS, form="{:.3f}\t{}", head="Time\tR-R\n(s)\t(ms)\n"),
    "both units": lines(RR, MS, form="{},{}", head="rr_s,rr_ms\n"),
    "with heart rate": lines(60 / RR, MS, form="{:.0f},{}", head="HR,RR\n"),
    "labelled": lines(RR, ENDS, form="{}\tN\t{:.3f}"),
    "beat times": lines(np.append(0, ENDS) + 5, form="{:.3f}"),
    "beat times, comma": lines(np.append(0, ENDS), form="{:.3f}", head="t\n").replace(".", ","),
    "beat times in ms": lines(np.append(0, MS.cumsum()), head="R peak (ms)\n"),
    "polar": lines(clock(STARTS), MS, form="{};{}", head="Phone timestamp;RR-interval [ms]\n"),
    "polar, bunched over midnight": lines(
        clock(BUNCHED, "%H:%M:%S.%f"), MS, form="{};{}", head="Phone timestamp;RR-interval [ms]\n"
    ),
    "polar ppi": lines(
        clock(BUNCHED),
        MS,
        form="{};{};10;0;1;1;65",
        head="Phone timestamp;PP-interval [ms];error estimate [ms];"
        "blocker;contact;contact;hr [bpm]\n",
    ),
    "polar hrm": lines(MS, head="[Params]\nInterval=238\n\n[IntTimes]\n0 0\n\n[HRData]\n"),
    "empatica": lines(12 + ENDS, RR, form="{:f},{:f}", head="1700000000.000000, IBI\n"),
    "hrv logger": lines(
        (1.7e12 + 1000 * BUNCHED).astype(int),
        MS,
        30000 + MS.cumsum(),
        form="{},{},{}",
        head="timestamp, rr, since_start \n\n",
    ),
    "hrv logger, dates": lines(
        clock(ENDS, "%Y-%m-%d %H:%M:%S +0000"),
        MS,
        MS.cumsum(),
        form="{}, {}, {}",
        head="date, rr, since start\n",
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        path = tmp_path / "Zoë 2017-06-29 13-11.TXT"
        path.write_bytes(text.encode(encoding))
        return read_beats(path, **options)

    return read


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_every_form_gives_the_clean_intervals(read, name, encoding, newline):
    beats = read(FORMS[name].replace("\n", newline), encoding)
    np.testing.assert_allclose(beats.intervals, RR, atol=1e-9)
    assert not beats.gaps.any()


@given(
    st.lists(st.integers(400, 1500), min_size=30, max_size=60).filter(lambda x: x != sorted(x)),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("|", "."), (" ", ".")]),
    st.sampled_from([1, 1000]),
    st.sampled_from(["", "Données du sujet\n\n", "# a, b; c\n"]),
    st.sampled_from(["cp1252", "utf-8", "utf-16-le", "utf-32"]),
)
def test_any_dialect_reads_back(tmp_path_factory, ms, marks, per_second, title, encoding):
    separator, decimal = marks
    rr = np.array(ms) / 1000
    rows = lines(rr.cumsum(), rr * per_second, form="{:.3f}~{:.3f}", head="TIME~Rr\n")
    path = tmp_path_factory.getbasetemp() / "dialect.csv"
    path.write_bytes((title + rows.replace(".", decimal).replace("~", separator)).encode(encoding))
    np.testing.assert_allclose(read_beats(path).intervals, rr, atol=1e-9)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About this file"])
    sheet = book.create_sheet()
    for row in [["Subject 3"], [], ["Time", "RR"], *zip(ENDS.tolist(), MS.tolist(), strict=True)]:
        sheet.append(row)
    book.save(tmp_path / "rr.xlsx")
    np.testing.assert_allclose(read_beats(tmp_path / "rr.xlsx").intervals, RR)


@pytest.mark.parametrize(
    ("stamps", "head", "left_out"),
    [
        (ENDS.round(3), "1700000000.000000, IBI\n", 1),
        (ENDS.round(3), "time_s,ibi_s\n", 1),
        (clock(STARTS), "Phone timestamp,RR-interval [ms]\n", 1),
        (clock(BUNCHED), "Phone timestamp,RR-interval [ms]\n", 9),
    ],
)
def test_lost_beats_become_a_gap(read, stamps, head, left_out):
    kept = np.delete(np.arange(120), range(50, 50 + left_out))
    values = MS if "[ms]" in head else RR
    beats = read(lines(np.array(stamps)[kept], values[kept], form="{},{}", head=head))
    np.testing.assert_allclose(beats.intervals, RR[kept], atol=1e-9)
    assert np.flatnonzero(beats.gaps).tolist() == [50]
    assert beats.time_lost == pytest.approx(RR[50 : 50 + left_out].sum(), rel=0.15)


def test_a_missing_interval_is_a_gap(read):
    beats = read(lines([*MS[:9], "NaN", *MS[9:]]))
    np.testing.assert_allclose(beats.intervals, RR)
    assert np.flatnonzero(beats.gaps).tolist() == [9]


def test_sample_indices_need_their_rate(read):
    indices = np.round(ENDS * 500).astype(int)
    with pytest.raises(InputError, match=r"sample indices.*'fs'"):
        read(lines(indices))
    beats = read(lines(indices), fs=500)
    np.testing.assert_allclose(beats.times, indices / 500)
    assert "65 a minute" in beats.summary or "64 a minute" in beats.summary


SPIKES = 512 + 300 * np.exp(-(((np.arange(3000) % 200) - 100) ** 2) / 12)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (lines(60 / RR, form="{:.0f}"), {}, "looks like heart rate.*'unit'"),
        (lines(60 / RR, form="{:.0f}"), {"kind": "ecg", "fs": 2}, "at least 50 Hz"),
        (
            lines(clock(ENDS), 60 / RR, form="{};{:.0f}", head="Phone timestamp;HR [bpm]\n"),
            {},
            "heart rate",
        ),
        (lines(MS, head="[Params]\nInterval=5\n[HRData]\n"), {}, "heart rate"),
        (lines(MS), {"kind": "beats"}, r"line \d: beat times must increase"),
        (lines(np.arange(120) / 4, MS, form="{},{}", head="time,rr\n"), {}, "resampled"),
        (lines([*ENDS[:50], 3, *ENDS[50:]]), {}, "line 51: beat times must increase"),
        (lines(ENDS), {"kind": "intervals"}, "keep rising"),
        (lines([*MS[:70], "8l2", *MS]), {}, "line 71.*'8l2' is not a number"),
        (lines(["8l2", *MS]), {}, "line 1.*'8l2' is not a number"),
        (lines([*MS[:4], -800, *MS]), {}, "line 5.*impossible"),
        (lines([*MS[:4], "inf", *MS]), {}, "line 5.*not a number"),
        (lines([*MS, 0.812, *MS]), {}, "line 121.*units are mixed"),
        (lines(MS, head="RR (s)\n"), {}, "no heartbeat interval in s"),
        (lines(MS), {"fs": 500}, "samples or milliseconds.*'unit'"),
        (lines(MS, MS[::-1], form="{};{}"), {}, "cannot tell.*'column'"),
        (lines(MS), {"column": "ibi"}, "asks for 'ibi'"),
        (lines(SPIKES, form="{:.0f}"), {}, "looks like a waveform.*'kind'.*'fs'"),
        ("", {}, "empty"),
        ("RR\n", {}, "no numbers"),
        ("RR\n\0\0\1", {}, "binary"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_what_is_ambiguous_or_wrong_is_refused(read, text, options, message):
    with pytest.raises(InputError, match=f"(?s)Zoë.*{message}"):
        read(text, **options)


@pytest.mark.parametrize("rate", [64, 128, 250, 1000])
def test_the_clock_of_the_beats_is_recognised(read, rate):
    assert read(lines(np.round(RR * rate) / rate, form="{:.3f}")).quantum == 1 / rate
    assert read(lines(RR + np.arange(120) % 7 * 1.37e-4)).quantum is None


def test_limits(read, tmp_path, monkeypatch):
    week = 7 * 86400
    assert week * 200 / 60 < source.MOST_BEATS and week * 1000 < source.MOST_SAMPLES
    with (tmp_path / "huge.edf").open("wb") as file:
        file.truncate(source.MOST_BYTES + 1)
    with pytest.raises(InputError, match=r"over the limit.*bytes"):
        read_beats(tmp_path / "huge.edf")
    monkeypatch.setattr(beat_tables, "MOST_BEATS", 100)
    with pytest.raises(InputError, match="over the limit of 100 rows"):
        read(lines(MS))
