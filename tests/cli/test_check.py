"""`speakcall check`, and what other commands say about a faulty list."""

import subprocess
import sys

import openpyxl
import pytest

from tests.support.spreadsheets import OFFICE

MTW, NAME = "HEFW KS#3.219MTW     .1.", "Florian Baunatal 2-19-1"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "Fahrzeuge Süd.csv"
    path.write_text(f"Fahrzeuge\nOPTA;Rufname;Notiz\n{MTW};;=1+1\n;02.11.2001;\n", "cp1252")
    return path


def test_one_object_a_unit(cli, file):
    result = cli("check", "--json", file)
    good, bad = result.records
    assert result.exit_code == 1
    assert good == {**cli("explain", "--json", MTW).records[0], "row": 3, "sheet": None}
    assert (bad["row"], bad["input"], bad["callsign"]) == (4, "02.11.2001", None)
    assert [(f["severity"], f["code"]) for f in bad["findings"]] == [("error", "date")]
    assert "Zeile 1 („Fahrzeuge“)" in result.stderr


def test_for_people(cli, file):
    lines = cli("check", file).stdout.splitlines()
    assert lines[1] == "Zeile 4: „02.11.2001“"
    assert lines[-1] == "2 Einheiten geprüft: 1 Fehler."


def test_warnings_do_not_fail_and_the_state_is_a_setting(cli, file, monkeypatch):
    file.write_text("Florian Aheim 2-33-1")
    assert cli("check", file).exit_code == 0
    monkeypatch.setenv("SPEAKCALL_STATE", "HE")
    assert cli("check", file).exit_code == 1


def test_the_completed_list(cli, file, tmp_path):
    cli("check", file, "--out", tmp_path / "neu.xlsx")
    row = openpyxl.load_workbook(tmp_path / "neu.xlsx").active[2]
    assert [(c.value, c.data_type) for c in row[:3]] == [(MTW, "s"), (NAME, "s"), ("=1+1", "s")]


def test_the_input_is_never_overwritten(cli, file):
    before, other_name = file.read_bytes(), file.with_name("gleich.csv")
    other_name.hardlink_to(file)
    for out in (file, other_name):
        result = cli("check", file, "--out", out)
        assert (result.exit_code, file.read_bytes()) == (2, before)
        assert "nicht überschrieben" in result.stderr


def test_a_missing_file(cli, tmp_path):
    result = cli("check", "--json", tmp_path / "fehlt.csv")
    assert (result.exit_code, result.records) == (2, [])
    assert "gibt es nicht" in result.stderr


def test_other_commands_mention_unusable_rows_and_load_no_spreadsheet_library(file):
    command = [sys.executable, "-X", "importtime", "-m", "speakcall", "explain", "--json"]
    done = subprocess.run([*command, "--fleet", file, NAME], capture_output=True, encoding="utf-8")
    assert done.returncode == 0
    assert MTW in done.stdout
    assert "Achtung: In der Fahrzeugliste ist nicht alles lesbar: Zeile 4." in done.stderr
    assert not [name for name in ("openpyxl", "calamine", "gv100ad") if name in done.stderr]


def test_the_old_excel_format_serves_every_command(cli):
    opta, name = "HEFW KS#24219MTW     .1.", "Florian Söhrewald 2-19-1"
    checked = cli("check", "--json", OFFICE / "fleet.xls").records
    assert [r["callsign"] for r in checked] == [name, "Florian Söhrewald 2-43-1", None]
    (explained,) = cli("explain", "--json", "--fleet", OFFICE / "fleet.xls", name).records
    assert explained["opta"] == opta
    assert cli("places", "import", OFFICE / "places.xls").exit_code == 0
    assert cli("explain", "--json", opta).records[0]["callsign"] == name
