"""Written tables: what a spreadsheet makes of them, and that nothing is lost on the way."""

import errno
import io
import os
from datetime import UTC, date, datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.fleet.tables.table_reader import read_sheets
from speakcall.fleet.tables.writing import table_bytes, write_table

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=A1", '=HYPERLINK("x";"y")']


def test_csv_for_german_excel():
    rows = [["Größe", "a;b"], [2.5, date(2026, 3, 1), None, "-5", -5, "=1+1", "@x"]]
    expected = "\ufeffGröße;\"a;b\"\r\n2,5;01.03.2026;;-5;-5;'=1+1;'@x\r\n"
    assert table_bytes(rows, "csv") == expected.encode()


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    moment = datetime(2026, 3, 1, 8, 30)
    rows = [[*FORMULAS, "#N/A"], [7, moment.replace(tzinfo=UTC), "a\x00b"]]
    sheet = openpyxl.load_workbook(io.BytesIO(table_bytes(rows, "xlsx", title="a/b"))).active
    assert [(cell.value, cell.data_type) for cell in sheet[1]] == [(t, "s") for t in rows[0]]
    assert [cell.value for cell in sheet[2]][:3] == [7, moment, "a b"]


@settings(max_examples=100)
@given(st.text('=+-@;,"\n1aä', min_size=1).filter(lambda text: text.strip()))
def test_csv_reads_back_as_written(text):
    (sheet,) = read_sheets(table_bytes([["a", "b"], ["c", text]], "csv"), "liste")
    assert sheet.rows[1].cells == ["c", text]


def test_only_two_formats(tmp_path):
    with pytest.raises(SpeakcallError, match=r"\.csv oder \.xlsx"):
        write_table(tmp_path / "liste.ods", [["a"]])


def test_a_full_disk_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "full")

    path = tmp_path / "LISTE.CSV"
    write_table(path, [["alt"]])
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SpeakcallError, match="voll"):
        write_table(path, [["neu"]])
    assert (list(tmp_path.iterdir()), path.read_text("utf-8-sig")) == ([path], "alt\n")
