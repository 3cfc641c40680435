import openpyxl
import pytest

from speakcall.training.progress.store import Store
from tests.support.drills import play, start


@pytest.fixture
def results():
    play(start("status", count=4, topic="Einsatz", exam=True), False)
    play(start("status", count=2, trainee="Bernd"))


def test_without_results_it_says_so_and_makes_no_file(cli, home):
    assert "noch keine Ergebnisse" in cli("progress").stdout
    assert list(home.iterdir()) == []


@pytest.mark.usefixtures("results")
def test_it_shows_results_and_frequent_mistakes(cli):
    shown = cli("progress").stdout
    assert "Anna, Status: 3 von 4 richtig (75 %), Prüfung nicht bestanden" in shown
    assert "1-mal: Falscher Status" in shown
    records = cli("progress", "--trainee=bernd", "--json").records
    assert [(r["type"], r["trainee"], r["percent"]) for r in records] == [("result", "Bernd", 100)]
    assert cli("progress", "--trainee=Cem").exit_code == 2


@pytest.mark.usefixtures("results")
def test_it_exports_csv_and_xlsx(cli, tmp_path):
    assert cli("progress", "export", "-").stdout.count("\n") == 3
    cli("progress", "export", tmp_path / "a.xlsx", "--answers", "--trainee=Anna")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active.max_row == 5
    assert cli("progress", "export", tmp_path / "a.pdf").exit_code == 2


@pytest.mark.usefixtures("results")
def test_it_deletes_only_when_told_to(cli):
    assert cli("progress", "delete", "Anna").exit_code == 2
    assert len(Store().trainees()) == 2
    assert cli("progress", "delete", "anna", "--yes").exit_code == 0
    assert [trainee.name for trainee in Store().trainees()] == ["Bernd"]
