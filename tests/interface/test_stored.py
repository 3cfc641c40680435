"""`home/` is a data folder of the first release. Never edit it to make a test pass."""

import shutil
from pathlib import Path

import pytest

from speakcall.training.progress.store import Store
from speakcall.web.classroom import Classroom


@pytest.fixture(autouse=True)
def _released(home):
    shutil.copytree(Path(__file__).with_name("home"), home, dirs_exist_ok=True)


def test_settings_fleet_and_places(cli):
    result = cli("explain", "--json", "43-1", "BWFW WN FEL 1MTW      1 ")
    assert result.records[0]["state"] == "HE"
    assert result.records[1]["callsign"] == "Florian Fellbach 1/19-1"
    assert cli("match", "--json", "Florian Baunatal 2-43-1").records[0]["status"] == "match"


def test_a_drill_of_ones_own(cli):
    result = cli("drill", "rufgruppen", "--no-sound", "--exam", input="307 F\n")
    assert (result.exit_code, "1 von 1" in result.stdout) == (0, True)


def test_the_procedure(cli):
    (record,) = cli("grade", "--json", "--expect", "Nein, kommen", "Negativ, kommen").records
    assert (record["verdict"], record["findings"][0]["code"]) == ("fail", "negativ")


def test_the_classrooms_codes():
    room = Classroom(Store())
    assert (room.code, room.secret) == ("123456", "aaaa-bbbb-cccc")


def test_imported_kennzahlen_in_their_first_format(cli, home):
    (home / "kennzahlen").mkdir()
    (home / "kennzahlen" / "HE.json").write_text(
        '{"format": 1, "state": "HE", "file": "Katalog.csv", "imported": "2026-12-01T10:00:00Z",'
        ' "complete": false, "types": {}, "skipped": [], "rows": [{"kennzahl": 43},'
        ' {"kennzahl": 33, "name": "Mast", "types": ["TM"], "group": "Hub",'
        ' "organisations": ["FW"]}]}'
    )
    mast, free = cli("explain", "--json", "Florian Kassel 1-33-1", "Florian Kassel 1-43-1").records
    assert (mast["vehicle"], free["findings"][0]["code"]) == ("Mast", "kennzahl-unassigned")
