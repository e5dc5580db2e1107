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


def test_own_columns_are_kept_out(tmp_path):
    (row,) = sheet(tmp_path, "recording,Note age,subject,path\na,54,s1,a.csv\n")
    assert (row["subject"], row["path"]) == ("s1", "a.csv")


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
