"""Rulesets that rest on secondary sources: they say so, and they refuse and fail nobody."""

from pathlib import Path

import pytest

from speakcall.callsign.reference import references
from speakcall.callsign.rulebook import Rulebook, load_ruleset
from speakcall.cli.explain import describe
from speakcall.fleet.checking import check_fleet
from speakcall.fleet.directory import Directory
from speakcall.matching.matcher import Matcher
from speakcall.tomlfile import TomlError
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected

RULEBOOK = Rulebook()
PARTIAL = [code for code in RULEBOOK.names if RULEBOOK[code].is_partial]
MUSTERLAND = (Path(__file__).parent / "musterland.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("origin", "key", "problem"),
    [
        ('sources = ["A"]', "tables[0]", "nur zusammen"),
        ('sources = ["A"]\ngrade = "confirmed"', "tables[0]", "zwei Quellen"),
        ('sources = ["B"]\ngrade = "primary"', "tables[0].sources", "„B“ fehlt"),
        ('sources = ["A"]\ngrade = "single"', "source.gaps", "Lücken"),
        ("", "tables[0]", "„section“ fehlt"),
    ],
)
def test_a_faulty_origin_is_refused_with_its_key(tmp_path, origin, key, problem):
    text = MUSTERLAND.replace('section = "Anlage"', origin)
    text += '[sources]\nA = { title = "Forum", where = "forum.example" }\n'
    (path := tmp_path / "ml.toml").write_text(text, encoding="utf-8")
    with pytest.raises(TomlError, match=problem) as refusal:
        load_ruleset(path)
    assert refusal.value.key == key


@pytest.mark.parametrize("code", PARTIAL)
def test_each_row_on_the_tables_page_has_its_source(code):
    tables = {table.title: table for table in references(RULEBOOK[code])}
    assert {"Was bekannt ist", "Kennwörter", "Quellen"} <= tables.keys()
    for title in tables.keys() - {"Quellen", "Kreise und Städte"}:
        assert tables[title].header[-1] == "Quelle"
        assert all(row[-1] for row in tables[title].rows)


def test_explain_gives_source_and_grade_of_each_part():
    explained = Directory(state="RP").explain("Rotkreuz Cochem 4/83-2")
    sources = explained.as_dict()["sources"]
    assert sources["place"].startswith("amtlicher Text: Funkrufnamenverzeichnis")
    assert sources["kennwort"] == "nicht amtlich, unbestätigt: Berichts-App einer Feuerwehr"
    assert sources["kennzahl"].startswith("nicht amtlich, mehrere Quellen:")
    assert sources["kennzahl"] in describe(explained)
    assert "Es fehlen: die Sprechweise" in describe(explained)


@pytest.mark.parametrize(
    ("state", "text", "written", "vehicle"),
    [
        (None, "Florian Dortmund 1 HLF20 1", "Florian Dortmund 1-HLF20-1", "Hilfeleistungslösch"),
        ("NW", "Florian Werl 2 TLF 2000 1", "Florian Werl 2-TLF2000-1", "Tanklöschfahrzeug 2000"),
        ("RP", "RP WW 01/23-06", "Rheinpfalz Westerwaldkreis 1/23-6", "Tanklöschfahrzeug 3000"),
        ("SH", "Florian Plön 3 48 1", "Florian Plön 03-48-01", "Hilfeleistungslösch"),
        ("SN", "Florian Oschatz 11-33-1", "Florian Oschatz 11/33/1", "aus der Gruppe „Hubrettung"),
        ("MV", "Rettung Rostock 29 1 82 1", "Rettung Rostock 029 01 82 01", "Notarzteinsatz"),
        ("BE", "RTW ASB 5490/1", "RTW-ASB 5490/1", "Rettungswagen"),
        ("BY", "Heros Köln 7 21 10", "Heros Köln 07/21/10", "Mannschaftstransportwagen"),
    ],
)
def test_a_name_is_read_in_its_notation(state, text, written, vehicle):
    explained = Directory(state=state).explain(text)
    assert (explained.written, explained.findings) == (written, ())
    assert explained.vehicle.startswith(vehicle)


@pytest.mark.parametrize("code", PARTIAL)
def test_no_list_is_refused_for_a_name_of_another_build(tmp_path, code):
    names = ["Florian Aue 1-44-1", "Florian Aue 2 HLF20 1", "Florian Aue 99", "Florian Aue 3/4/5/6"]
    names += ["Heros Aue 200", "Heros Aue 22/30", "Heros Aue 51", "Florian Aue 123/456"]
    rows = [f"{name};DLK 23/12" for name in names]
    (path := tmp_path / "f.csv").write_text("\n".join(["Funkrufname;Fahrzeug", *rows]), "utf-8")
    report = check_fleet(path, state=code)
    assert report.is_valid, [unit.findings for unit in report.units]
    assert all(unit.callsign for unit in report.units)


def test_a_type_under_another_kennzahl_is_only_a_warning(tmp_path):
    (path := tmp_path / "f.csv").write_text("Name;Fahrzeug\nFlorian Langsur 07/44;HLF 10", "utf-8")
    (unit,) = check_fleet(path, state="RP").units
    assert unit.callsign.written == "Florian Langsur 07/44"
    assert [(f.severity, f.code) for f in unit.findings] == [("warning", "typ-mismatch")]


@pytest.mark.parametrize(
    ("state", "name", "said", "verdict"),
    [
        ("NW", "Florian Soest 2-HLF20-1", "Florian Soest zwei HLF zwanzig eins", "pass"),
        ("NW", "Florian Soest 02-HLF20-01", "Florian Soest zwo HLF zwanzig eins", "pass"),
        ("NW", "Florian Soest 2-HLF20-1", "Florian Soest zwo HLF zehn eins", "fail"),
        ("SN", "Florian Oschatz 12/10/1", "Florian Oschatz zwölf zehn", "pass"),
        ("SN", "Florian Oschatz 12/10/2", "Florian Oschatz zwölf zehn", "fail"),
        ("SH", "Florian Plön 03-48-02", "Florian Plön drei achtundvierzig zwo", "pass"),
        ("SH", "Florian Plön 03-48-02", "Florian Kiel drei achtundvierzig zwo", "fail"),
        ("MV", "Rettung Rostock 029 01 82 01", "Rettung Rostock 029 01 82 01", "pass"),
        ("MV", "Rettung Rostock 029 01 82 01", "Rettung Rostock dreißig eins 82 eins", "fail"),
        ("BE", "LHF 5310/1", "LHF dreiundfünfzig zehn eins", "pass"),
        ("BE", "LHF 5310/1", "LHF dreiundfünfzig elf eins", "fail"),
        ("THW", "Heros Lemgo 22/51", "Heros Lemgo zwo zwo fünf eins", "pass"),
        ("THW", "Heros Lemgo 22/51", "Heros Lemgo zwoundzwanzig", "fail"),
    ],
)
def test_only_a_wrong_unit_fails(state, name, said, verdict):
    grade = Grader(Directory(state=state)).grade_text(
        Expected((f"Hier {name}, kommen",)), f"Hier {said}, kommen"
    )
    assert grade.verdict == verdict, grade.findings


def test_an_opta_of_unknown_layout_gives_its_first_places_and_no_name():
    explained = Directory().explain("RPFW MYK01/46HLF20    1 ")
    meanings = [block.meaning for block in explained.blocks]
    assert meanings == ["Rheinland-Pfalz", "Feuerwehr", "Landkreis Mayen-Koblenz", None]
    assert (explained.callsign, [f.code for f in explained.findings]) == (None, ["no-rules"])


def test_a_town_stays_in_the_chosen_state_though_a_district_elsewhere_has_its_name():
    match = Matcher(Directory(state="HE")).match("Hier Florian Borken zwo neunzehn eins, kommen")
    assert (match.callsign.state, match.callsign.written) == ("HE", "Florian Borken 2-19-1")
