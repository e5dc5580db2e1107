"""Sheets and event tables, as people type and save them."""

import pytest

from physnoise import read_beats
from physnoise.io.events import read_events
from physnoise.io.sheets import read_sheet
from physnoise.planning.config import load_schema


def sheet(tmp_path, text, encoding="utf-8"):
    (tmp_path / "sheet.csv").write_text(text, encoding=encoding)
    return list(read_sheet(tmp_path / "sheet.csv", load_schema("sheet")).values())


def test_a_spreadsheet_error_is_no_comment(tmp_path):
    (tmp_path / "rr.txt").write_text("800\n810\n" * 20 + "#DIV/0!\n" + "800\n810\n" * 20)
    with pytest.raises(ValueError, match=r"line 41.*#DIV/0!"):
        read_beats(tmp_path / "rr.txt")


def test_notes_are_left_out_and_own_columns_kept_as_text(tmp_path):
    (row,) = sheet(tmp_path, "recording,Note age,subject,path,Sex,site\na,54,s1,a.csv,f,007\n")
    assert (row["subject"], row["path"], row["own"]) == ("s1", "a.csv", {"sex": "f", "site": "007"})


@pytest.mark.parametrize(
    ("name", "meant"),
    [("gruop", "group"), ("conditon", "condition"), ("ekg", "ecg"), ("sampling rate", "fs")],
)
def test_a_near_miss_of_a_column_is_an_error(tmp_path, name, meant):
    with pytest.raises(ValueError, match=f"line 1.*'{name}'. Did you mean '{meant}'"):
        sheet(tmp_path, f"recording,subject,path,{name}\na,s,a.csv,x\n")


def test_western_code_page_is_read_and_others_refused(tmp_path):
    assert sheet(tmp_path, "recording,subject,path\na,Größe,a\n", "cp1252")[0]["subject"] == "Größe"
    with pytest.raises(ValueError, match="line 2: unknown encoding"):
        sheet(tmp_path, "recording,subject,path\na,Иванов,a\n", "cp1251")


def test_a_rate_with_a_thousands_point_is_ambiguous(tmp_path):
    with pytest.raises(ValueError, match="write 1 or 1000"):
        sheet(tmp_path, "recording;subject;path;fs\na;s;a;1.000\n")


def test_events_with_decimal_commas_come_sorted(tmp_path):
    (tmp_path / "e.csv").write_text("Session 1\nTime S;Label\n20,5;Stand  up\n3;Rest\n")
    events = read_events(tmp_path / "e.csv")
    assert [(event.time, event.label) for event in events] == [(3, "Rest"), (20.5, "Stand up")]


def events(tmp_path, text, encoding="utf-8"):
    (tmp_path / "e.csv").write_bytes(text.encode(encoding))
    return [(event.time, event.label) for event in read_events(tmp_path / "e.csv")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("event;time\n# remark; text\n#1;5\n%HR;7\n", [(5, "#1"), (7, "%HR")]),
        ("time,label\n#5,left out\n7,in\n", [(7, "in")]),
        ('time,label\n1,"a\n\nb, ""c"""\n2,5" disc\n', [(1, 'a b, "c"'), (2, '5" disc')]),
        ("time\tlabel\n90\ta\n1.050\tb\n12.000\tc\n", [(90, "a"), (1050, "b"), (12000, "c")]),
        ("time;label\n5,250;a\n120;b\n", [(5.25, "a"), (120, "b")]),
        ("onset\ttrial_type\tvalue\n1\tn/a\tS 1\n2\tgo\t7\nn/a\tx\t1\n", [(1, "S 1"), (2, "go")]),
        ("onset\tduration\n1\t2\n", [(1, "event")]),
    ],
)
def test_event_tables(tmp_path, text, expected):
    assert events(tmp_path, text) == expected


def test_an_event_keeps_its_duration(tmp_path):
    (tmp_path / "e.tsv").write_text("onset\tduration\ttrial_type\n1\t60\ta\n2\tn/a\tb\n")
    assert [event.duration for event in read_events(tmp_path / "e.tsv")] == [60, 0]


@pytest.mark.parametrize(
    ("text", "encoding", "message"),
    [
        ("time;label\n0;a\n1,200;b\n", "utf-8", "line 3: '1,200' is ambiguous"),
        ('time,label\n1,"open\n2,b\n', "utf-8", "line 2: a quotation mark"),
        ("time,label\n1,Rückenlage\n", "mac_roman", "line 2: unknown encoding"),
        ("time,label\n1,légère\n", "mac_roman", "line 2: unknown encoding"),
        ("time,label\n1,pozycja stojąca\n", "cp1250", "line 2: unknown encoding"),
        ("time,label\n1,zátěž\n", "cp1250", "line 2: unknown encoding"),
    ],
)
def test_event_tables_that_are_refused(tmp_path, text, encoding, message):
    with pytest.raises(ValueError, match=message):
        events(tmp_path, text, encoding)


@pytest.mark.parametrize(
    "label", ["Übung – größer", "l’arrêt à 70°", "¿años?", "5 µV, m²", "øvelse"]
)
def test_western_labels_stay_readable(tmp_path, label):
    assert events(tmp_path, f"time;label\r\n1;{label}\r\n", "cp1252") == [(1, label)]
