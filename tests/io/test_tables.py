import csv
import io

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from physnoise.io.atomic import atomic
from physnoise.io.tables import read_table, to_tsv


@given(st.text("=+-@'\" 07aNé", max_size=6))
def test_text_is_no_formula_and_reads_back(text):
    written = to_tsv(pd.DataFrame({"subject": [text], "value": [-1.5]}))
    cell, number = list(csv.reader(io.StringIO(written), delimiter="\t"))[1]
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))
    assert number == "-1.5"
    assert read_table(io.StringIO(written)).subject[0] == text


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "table.tsv"
    path.write_text("old")
    with pytest.raises(ZeroDivisionError), atomic(path) as scratch:
        scratch.write_text("half")
        raise ZeroDivisionError
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
