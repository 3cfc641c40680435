"""What brigades and dispatch programs write into a list besides the bare name."""

import pytest

from tests.support.fleets import checked

NAME = "Florian Erlach 40/1"


def check(*rows, header="Funkrufname", state="BY", **defaults):
    return checked("\n".join([header, *rows]).encode(), state=state, **defaults)


def names(report):
    return [unit.callsign and unit.callsign.written for unit in report.units]


def codes(report, *severities):
    findings = [finding for unit in report.units for finding in unit.findings]
    return [f.code for f in findings if f.severity in (severities or ("warning", "error"))]


@pytest.mark.parametrize(
    "cell",
    [
        "4.1.7 FL Erlach 40/1",
        "2.3.1 LA FL Erlach 40/1",
        "2.3.1 LA FF Erlach 40/1",
        "Einsatzmittelname: 2.3.1 LA FL Erlach 40/1 (HLF 20)",
        "12) Florian Erlach 40/1",
        "007 - FL Erlach 40/1",
        "ILS Landshut: FL Erlach 40/1",
        "BY_FL_Erlach_40/1",
        "FF Erlach Florian Erlach 40/1",
        "FF Erlach Florian 40/1",
        "Florian Erlach (40/1)",
    ],
)
def test_a_prefix_is_no_part_of_the_name(cell):
    report = check(cell)
    assert (names(report), codes(report)) == ([NAME], [])


def test_unknown_words_before_the_name_are_warned_of():
    report = check(f"Ersatz für {NAME}")
    assert (names(report), codes(report)) == ([NAME], ["text-ignored"])


@pytest.mark.parametrize(
    ("cell", "name"),
    [
        ("FFW_Erlach_40_1", NAME),
        ("BF-Erlach 40/1", NAME),
        ("FFErlach 40/1", NAME),
        ("wf erlach 40/1", NAME),
        ("Freiw. Feuerwehr Erlach 40/1", NAME),
        ("Erlach FF 40/1", NAME),
        ("FF der Stadt Erlach 40/1", NAME),
        ("BRK KV Erlach 71/1", "Rotkreuz Erlach 71/1"),
        ("JUH/Erlach 71/1", "Akkon Erlach 71/1"),
        ("Malteser Erlach 71/1", "Johannes Erlach 71/1"),
        ("DLRG-Erlach-91/1", "Pelikan Erlach 91/1"),
    ],
)
def test_an_organisation_stands_for_its_kennwort(cell, name):
    report = check(cell)
    assert (names(report), codes(report)) == ([name], [])
    assert "kennwort-from-organisation" in codes(report, "hint")


@pytest.mark.parametrize("row", ["40/1;FF;Erlach", "40/1;Feuerwehr Erlach;", "40/1;;FF Erlach"])
def test_an_organisation_in_a_column(row):
    assert names(check(row, header="Funkrufname;Organisation;Ort")) == [NAME]


@pytest.mark.parametrize(
    ("cell", "typ"),
    [
        ("LF 20 (1/44-2)", "LF 20"),
        ("LF 16/12 1/44-2", "LF 16/12"),
        ("LF20/1/44-2", "LF20"),
        ("LF 20 - 1/44-2", "LF 20"),
        ("1/44-2 LF 16/12", "LF 16/12"),
        ("LF 20 Florian Erlach 1/44-2", "LF 20"),
        ("LF 20 (FF Erlach 1/44-2)", "LF 20"),
        ("Löschgruppenfahrzeug 20: FL Erlach 1/44-2", "Löschgruppenfahrzeug 20"),
        ("Florian Erlach LF 20 1/44-2", "LF 20"),
        ("Florian Erlach 1/44-2 LF 20", "LF 20"),
        ("Florian Erlach 1/44-2/LF 20", "LF 20"),
        ("Magirus 170 (1/44-2)", "Magirus 170"),
    ],
)
def test_a_type_beside_the_name_is_the_vehicle(cell, typ):
    report = check(f"{cell};Erlach;FF", header="Rufname;Ort;Organisation", state="BW")
    assert (names(report), codes(report)) == (["Florian Erlach 1/44-2"], [])
    assert report.units[0].vehicle == typ


@pytest.mark.parametrize(
    ("state", "cell", "name"),
    [
        ("BY", "FL SW 40/1", "Florian Schweinfurt 40/1"),
        ("BY", "Florian St. Johannes 40/1", "Florian St. Johannes 40/1"),
        ("BY", "Florian Erlach 41/1 (LF 16/12)", "Florian Erlach 41/1"),
        ("NI", "WF 12-48-1", "Wolfenbüttel 12-48-1"),
        ("NW", "Florian Essen HLF 20-1", "Florian Essen HLF 20-1"),
        ("NW", "Florian Essen 1 RTB 1", "Florian Essen 1 RTB 1"),
    ],
)
def test_what_only_looks_like_an_addition(state, cell, name):
    assert names(check(cell, state=state)) == [name]


def test_a_function_before_the_kennwort_stays():
    assert check(f"Angriffstrupp {NAME}").units[0].callsign.function == "Angriffstrupp"


@pytest.mark.parametrize("heading", ["Standort", "Wache", "Ort"])
@pytest.mark.parametrize(
    "site", ["Feuerwehrhaus", "Halle Nord", "Wache 2", "Bauhof", "Süd", "Kirchstr. 3", "Depot"]
)
def test_a_building_is_no_place(heading, site):
    row, header = f"Florian 40/1;{site}", f"Funkrufname;{heading}"
    assert names(check(row, header=header, place="Erlach")) == [NAME]
    assert codes(check(row, header=header)) == ["place-missing"]


@pytest.mark.parametrize(
    ("heading", "cell", "default", "place"),
    [
        ("Standort", "Neuhaus", None, "Neuhaus"),
        ("Standort", "Rettungswache Dachau", None, "Dachau"),
        ("Standort", "Dachau", "Erlach", "Dachau"),
        ("Standort", "Alte Schmiede", "Erlach", "Erlach"),
        ("Ort", "Halle", "Erlach", "Halle"),
        ("Ort", "Aheim an der Bergstraße", "Erlach", "Aheim an der Bergstraße"),
        ("Ort", "84000 Aheim", "Erlach", "Aheim"),
    ],
)
def test_a_town_in_a_column(heading, cell, default, place):
    report = check(f"Florian 40/1;{cell}", header=f"Funkrufname;{heading}", place=default)
    assert report.units[0].callsign.place == place


@pytest.mark.parametrize("row", ["Christoph 7;Kassel;", "CHR 7;Kassel;DRK", "7;Kassel;Christoph"])
def test_a_helicopter_takes_no_place(row):
    report = check(row, header="Funkrufname;Ort;Kennwort", state="HE", place="Vellmar")
    assert (names(report), codes(report)) == (["Christoph 7"], [])


@pytest.mark.parametrize(
    "cell",
    [
        "Werkfeuerwehr Erlach 40/1",
        "FF Erlach 1",
        "Wache Nord: Florian Erlach 40/1",
        "Abteilung Erlach 40/1",
        "Rettungsdienst Erlach 71/1",
        "Gesamtwehr Erlach 11/1",
        "Erlach 40/1:",
        "Stand 3;Florian Erlach 40/1",
    ],
)
def test_a_row_that_begins_like_a_heading_is_a_unit(cell):
    assert [unit.row for unit in check("Florian Aheim 11/1", cell).units] == [2, 3]


@pytest.mark.parametrize(
    "cell",
    [
        "FF Erlach",
        "DRK",
        "Feuerwehr Erlach (3 Fahrzeuge)",
        "FF Erlach - Löschzug 2",
        "Feuerwehr Erlach 2025/26",
        "Feuerwehr Erlach Stand 12/26",
        "Wache 1/2",
        "Seite 1/12",
        "Stand;12/26",
    ],
)
def test_a_heading_is_passed_over_with_a_note(cell):
    report = check("Florian Aheim 11/1", cell)
    assert (len(report.units), [note[:7] for note in report.notes]) == (1, ["Zeile 3"])


def test_a_list_without_header_keeps_its_first_row():
    report = check("Feuerwehr Erlach 40/1", "4.1.7 FL Erlach 11/1", header="Fahrzeugliste 25/26")
    assert names(report) == [NAME, "Florian Erlach 11/1"]


@pytest.mark.parametrize(
    "row",
    [
        "Florian Celle 12/ TSA;Anhänger",
        "Florian Celle 12 Pulveranhänger;",
        "Florian Celle Anhänger 2;",
        "Florian Celle 12/xx;Feldküche",
        "AB-Schaum;",
        ";Abrollbehälter Rüst",
        "-;Stromerzeuger",
        "ohne Funk;Traktor",
    ],
)
def test_equipment_needs_no_name(row):
    (unit,) = check(row, header="Funkrufname;Fahrzeug", state="NI").units
    assert (unit.callsign, unit.is_unread) == (None, False)
    assert [(finding.severity, finding.code) for finding in unit.findings] == [
        ("hint", "no-callsign")
    ]


def test_a_container_of_a_station_is_not_the_station():
    assert names(check("Florian Baunatal 1-AB-Rüst", state="HE")) == [None]


@pytest.mark.parametrize("row", [";MTW mit Anhänger", ";WLF AB-Rüst", "Florian Celle 12/xx;HLF 20"])
def test_a_vehicle_needs_one(row):
    assert not check(row, header="Funkrufname;Fahrzeug", state="NI").is_valid


def test_equipment_keeps_a_name_that_it_has():
    report = check("Florian Erlach 99/1;Boot", header="Funkrufname;Fahrzeug")
    assert names(report) == ["Florian Erlach 99/1"]


def test_a_habit_is_told_once_with_its_rows():
    numbers = ["48-01", "11-01", "17-02", "17-10", "40-03"]
    report = check(*(f"Florian Celle 12/{number}" for number in numbers), state="NI")
    assert codes(report) == ["notation"]
    assert report.units[0].findings[0].message.endswith("Ebenso: Zeile 3 bis 4, 6.")
    _, *rows = report.completed()
    assert ["Null" in row[-1] for row in rows] == [True, True, True, False, True]


def test_any_habit_is_told_once_but_every_error_is_told():
    report = check(*(f"1.2.{n} FF Baunatal {n}-33-1" for n in range(1, 5)), state="HE")
    assert codes(report, "hint") == ["tag-ignored", "kennwort-from-organisation"]
    assert codes(report) == ["kennzahl-unassigned"] * 4


def test_two_slips_are_no_habit():
    rows = [f"Florian Celle 12-48-{number}" for number in ("1", "02", "3", "04", "5")]
    assert [unit.row for unit in check(*rows, state="NI").units if unit.findings] == [3, 5]


def test_the_completed_list_loses_no_addition():
    cells = [f"4.1.7 FL Erlach 40/{number}" for number in (1, 2, 3)]
    assert [row[0] for row in check(*cells).completed()[1:]] == cells
