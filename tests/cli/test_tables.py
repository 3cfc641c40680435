"""`speakcall tables`, and what an import changes in the other commands."""

import shutil
from pathlib import Path

import pytest
from msgspec.structs import replace

from speakcall.callsign.reference import references
from speakcall.callsign.rulebook import Rulebook, open_rulebook
from speakcall.fleet.directory_loader import open_directory
from speakcall.fleet.kennzahlen.exporting import table_in_force
from speakcall.fleet.kennzahlen.importing import import_table
from speakcall.fleet.kennzahlen.summary import summarise
from speakcall.fleet.tables.table_reader import read_sheets
from speakcall.fleet.tables.writing import table_bytes
from speakcall.settings import Settings
from speakcall.training.drills.catalogue import find_drill
from speakcall.training.drills.planning import Planner
from speakcall.training.drills.views import Part
from tests.support.web import KENNZAHLEN

HEADER = "Kennzahl;Kürzel;Bedeutung\n"
OWN = "eigene Tabelle: Katalog.csv"
RULESETS = Path(__file__).parents[1] / "callsign"


@pytest.fixture
def load(cli, tmp_path):
    def run(content, *flags, state="HE", name="Katalog.csv"):
        (path := tmp_path / name).write_text(content, encoding="utf-8")
        return cli("tables", "import", path, "--state", state, *flags)

    return run


@pytest.fixture
def explain(cli):
    def run(text, state="HE"):
        (record,) = cli("explain", "--json", "--state", state, text).records
        return record["vehicle"], [
            f["code"] for f in record["findings"] if f["severity"] == "error"
        ]

    return run


def steps(state, drill="kennzahlen", topic=None):
    planner = Planner(open_directory(Settings(state=state)), 1)
    plan = planner.plan([(find_drill(drill), Part(drill=drill, topic=topic))])
    return [step for item in plan.items for step in item.steps]


def test_an_import_holds_until_it_is_removed(cli, load, explain):
    name = "Florian Kassel 1-33-1"
    assert explain(name) == (None, ["kennzahl-unassigned"])
    told = load(KENNZAHLEN).stdout
    assert "33 neu: Drehleiter mit Korb 42 (DLK42); bisher nicht belegt" in told
    assert "Kennzahlen: 1 neu, 1 geändert." in told
    assert explain(name) == ("Drehleiter mit Korb 42", [])
    assert explain("Florian Kassel 1-19-1") == ("Mannschaftswagen", [])
    assert f"„dreiunddreißig“ ({OWN})" in cli("explain", "--state", "HE", name).stdout
    assert OWN not in cli("explain", "--state", "HE", "Florian Kassel 1-46-1").stdout
    assert "„Katalog.csv“" in cli("tables").stdout
    assert cli("tables", "remove", "hessen").exit_code == 0
    assert explain(name) == (None, ["kennzahl-unassigned"])
    assert cli("tables", "remove", "HE").exit_code == 2
    assert cli("tables", "list", "--json").records == []


def test_the_json_of_an_import(cli, load):
    (record,) = load(KENNZAHLEN, "--json").records
    assert list(record) == "state file imported complete summary changes notes skipped".split()
    assert record["changes"][1] == {
        "kennzahl": "33",
        "change": "new",
        "before": "nicht belegt",
        "after": "Drehleiter mit Korb 42 (DLK42)",
        "organisations": [],
    }
    assert record["skipped"] == ["Zeile 1 („Katalog des Kreises“)"]
    assert cli("tables", "list", "--json").records == [record]


def test_a_faulty_table_changes_nothing(load, home):
    load(KENNZAHLEN)
    stored = (home / "kennzahlen" / "HE.json").read_bytes()
    result = load(f"{HEADER}34;TM;Teleskopmast\n3x5;GM;Gelenkmast")
    assert (result.exit_code, "Zeile 3" in result.stderr) == (2, True)
    assert (home / "kennzahlen" / "HE.json").read_bytes() == stored


def test_a_second_import_replaces_the_first(load, explain):
    load(KENNZAHLEN)
    assert "ersetzt" in load(f"{HEADER}34;TM;Teleskopmast", name="Neu.csv").stdout
    assert explain("Florian Kassel 1-33-1")[1] == ["kennzahl-unassigned"]


def test_check_cites_the_import(cli, load, tmp_path):
    (fleet := tmp_path / "liste.csv").write_text(
        "Funkrufname;Fahrzeug\nFlorian Kassel 1-46-1;DLK 42"
    )
    load(KENNZAHLEN)
    (record,) = cli("check", fleet, "--state", "HE", "--json").records
    assert ("typ-mismatch", OWN) in [(f["code"], f["source"]) for f in record["findings"]]


def test_a_complete_table_leaves_nothing_of_ours_but_the_stations(load, explain):
    assert "46 entfallen" in load(KENNZAHLEN, "--complete").stdout
    assert explain("Florian Kassel 1-46-1") == (None, ["kennzahl-unassigned"])
    assert explain("Florian Kassel 1-00") == ("Ortsfeste Funkstelle", [])


def test_a_moved_type_is_pointed_out(load):
    assert "gilt außerdem weiter: HLF20 als 46" in load(f"{HEADER}33;HLF 20;").stdout
    assert "außerdem" not in load(f"{HEADER}33;HLF 20;\n46;;frei").stdout


def test_one_organisations_table_leaves_the_others_theirs(load, explain):
    before = explain("Rotkreuz Ulm 1/83-1", "BW")
    load(f"{HEADER}83;;Löschroboter", "--organisation", "Feuerwehr", "--complete", state="BW")
    assert explain("Florian Ulm 1/83-1", "BW") == ("Löschroboter", [])
    assert explain("Florian Ulm 1/46-1", "BW")[1] == ["kennzahl-unassigned"]
    assert explain("Rotkreuz Ulm 1/83-1", "BW") == before


def _facts(rules):
    """Each row with all that bears on a check, apart from its source."""
    facts = set()
    for number in range(1000):
        for entry in rules.tables.for_kennzahl(number):
            row = replace(entry.row, section="", sources=(), grade=None, owners=entry.owners)
            facts.add((repr(row), entry.table.title, *sorted(entry.table.organisations)))
    return facts | {(row.typ, row.name) for row in rules.file.types}


@pytest.mark.parametrize("state", Rulebook().choices)
def test_an_export_imports_as_it_was(state):
    ours = Rulebook()[state]
    lines = table_in_force(ours)
    assert lines[0][:3] == ("Kennzahl", "Kürzel", "Bedeutung")
    if lines[1:]:
        table = import_table(table_bytes(lines, "csv"), "Katalog.csv", Rulebook(), state)
        rulebook = open_rulebook()
        assert _facts(rulebook[state]) == _facts(ours)
        assert {change.change for change in summarise(table, rulebook).changes} == {"same"}


def test_an_export_keeps_the_organisations_apart(load):
    load(f"{HEADER}46;SLF;Schaumlöscher", "--organisation", "Feuerwehr")
    rules = open_rulebook()["HE"]
    import_table(table_bytes(table_in_force(rules), "xlsx"), "Katalog.xlsx", Rulebook(), "HE")
    assert _facts(open_rulebook()["HE"]) == _facts(rules)
    titles = [table.title for table in references(rules) if "Lösch(gruppen)" in table.title]
    assert [title.partition("fahrzeuge")[2] for title in titles] == [
        " (eigene Tabelle, für FW)",
        "",
        " (ohne FW)",
    ]


def test_an_export_has_the_import_and_overwrites_no_file(cli, load, tmp_path):
    load(KENNZAHLEN)
    path = tmp_path / "t.xlsx"
    assert cli("tables", "export", path, "--state", "HE").exit_code == 0
    data = path.read_bytes()
    lines = [row.cells for row in read_sheets(data, "t")[0].rows]
    assert lines[1][0] == "00"
    assert [line[-1] for line in lines if line[0] == "33"] == [OWN]
    assert cli("tables", "export", path, "--state", "BY").exit_code == 2
    assert path.read_bytes() == data


def test_the_state_is_needed(cli, tmp_path):
    assert "--state" in cli("tables", "export", tmp_path / "t.csv").stderr


def test_a_damaged_import_is_told_and_can_be_removed(cli, load, explain, home, caplog):
    load(KENNZAHLEN)
    (home / "kennzahlen" / "HE.json").write_text("{")
    assert explain("Florian Kassel 1-33-1")[1] == ["kennzahl-unassigned"]
    assert "beschädigt" in caplog.text
    assert cli("tables", "remove", "HE").exit_code == 0


@pytest.fixture
def without_table(home):
    """A state whose ruleset has no Kennzahlen."""
    text = (RULESETS / "musterland.toml").read_text(encoding="utf-8")
    (home / "rulesets").mkdir()
    (home / "rulesets" / "ml.toml").write_text(text.partition("[[tables]]")[0], encoding="utf-8")
    return open_rulebook().state_code("Musterland")


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (f"{HEADER}71;SLF;Schaumlöscher\n72;GW-X;Gerätewagen X", "SLF (Schaumlöscher)"),
        ("Kennzahl;Bedeutung\n71;Schaumlöscher\n72;Gerätewagen X", "Schaumlöscher"),
        ("Kennzahl;Bedeutung\n71;Rettungswagen\n72;Gerätewagen X", "RTW (Rettungswagen)"),
    ],
)
def test_a_state_without_a_table_gets_the_drill(cli, load, without_table, content, shown):
    start = ("drill", "kennzahlen", "--topic", "Kennzahlen", "--no-sound", "--state", without_table)
    assert cli(*start, input="").exit_code == 2
    load(content, state=without_table)
    assert "Es gilt die eigene Tabelle „Katalog.csv“." in cli(*start, input="").stdout
    asked = {step.shown: step for step in steps(without_table, topic="Kennzahlen")}
    assert (asked[shown].solution, asked[shown].check.source) == ("71", OWN)


def test_invented_units_follow_the_import(load):
    load(f"{HEADER}71;HLF 20;\n72;RTW;\n73;MTW;\n74;LF 10;", "--complete")
    stage = Planner(open_directory(Settings(state="HE"))).stage
    vehicles = [station for station in stage.invented if station.is_vehicle]
    assert {s.callsign.kennzahl for s in vehicles if s.is_of_type(["HLF20"])} == {"71"}
    assert {s.callsign.kennzahl for s in vehicles} <= {"71", "72", "73", "74"}
    assert steps("HE", "anruf")


def test_types_in_plain_text(cli, load, explain, home):
    (home / "rulesets").mkdir()
    shutil.copy(RULESETS / "klartextland.toml", home / "rulesets")
    load("Typ;Bedeutung\nSLF 30;Schaumlöscher 30", state="KL")
    name = "Florian Ostheim 1-SLF30-1"
    assert explain(name, "KL") == ("Schaumlöscher 30", [])
    assert OWN in cli("explain", "--state", "KL", name).stdout


def test_an_import_refutes_a_secondary_source(load, explain):
    assert explain("Florian Dresden 11/19/1", "SN")[0]
    assert "19 entfallen: unbekannt" in load(f"{HEADER}17;MTW;Mannschaft", state="SN").stdout
    assert explain("Florian Dresden 11/19/1", "SN")[1] == []
    entries = open_rulebook()["SN"].tables.for_typ("MTW")
    assert [entry.row.kennzahl for entry in entries] == [17]


def test_the_thws_import_holds_in_every_state(load, explain):
    load(f"{HEADER}59;XKW;Versuchskraftwagen", state="THW")
    assert explain("Heros Kassel 22/59", "HE")[0].startswith("Versuchskraftwagen")
    assert explain("Florian Kassel 1-59-1", "HE")[0] != "Versuchskraftwagen"


def test_the_dlrg_is_sent_to_its_state(load):
    assert "Kennzahlen des jeweiligen Landes" in load(KENNZAHLEN, state="DLRG").stderr
