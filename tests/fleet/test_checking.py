"""What `check` finds in a list, what it leaves alone, and the completed list."""

import pytest

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.tables.writing import table_bytes
from tests.support.fleets import checked
from tests.support.spreadsheets import xlsx

MTW, NAME = "HEFW KS#3.219MTW     .1.", "Florian Baunatal 2-19-1"
RULEBOOK = Rulebook()


def check(*rows, header="OPTA;Funkrufname;Fahrzeug;ISSI", **defaults):
    return checked("\n".join([header, *rows]).encode(), **defaults)


def found(report):
    return [(u.row, f.severity, f.code) for u in report.units for f in u.findings]


@pytest.mark.parametrize(
    ("opta", "name", "part"),
    [
        (MTW, "Akkon Baunatal 2-19-1", "Kennwort"),
        (MTW, "Florian Vellmar 2-19-1", "Ort"),
        (MTW, "Florian Baunatal 3-19-1", "Standortkennzahl"),
        (MTW, "Florian Baunatal 2-19-2", "laufende Nummer"),
        (MTW, "Florian Baunatal 2-19-11", "Handfunkgerät"),
        ("HEFW KS#3.219        .1.", "Florian Baunatal 2-16-1", "Kennzahl"),
        ("HEDRKKS#8..83RTW     .2.", "Rotkreuz Fulda 8-83-2", "Ort"),
    ],
)
def test_a_name_that_contradicts_its_opta(opta, name, part):
    (unit,) = check(f"{opta};{name}").units
    (finding,) = unit.findings
    assert (finding.severity, finding.code) == ("error", "name-contradicts-opta")
    assert f"({part})" in finding.message
    assert finding.source
    assert str(unit.callsign) == name


@pytest.mark.parametrize(
    "row",
    [
        f"{MTW};FL Baunatal 2/19",
        "HEJUHDA#10.83RTW     .1.;Akkon Dieburg 10-83-1",
        "HEFW KS#3.219MTW     .14;Florian Baunatal 2-19-Angriffstrupp",
        "BWFW WN FEL 1GW-T     1 ;Florian Fellbach 1/74-1",
        "BWKATBC EE1  GW-SanL  1 ;Rotkreuz Biberach 51/28-1",
        "STRD HZ 22001RTW     1  ;Sama Ilsenburg 83/1",
        f"{MTW};{NAME};Mannschaftsbus",
    ],
)
def test_names_that_agree(row):
    assert found(check(row)) == []


@pytest.mark.parametrize("state", [s for s in RULEBOOK.states if RULEBOOK[s].templates])
def test_no_printed_example_contradicts_itself(state):
    examples = [e for e in RULEBOOK[state].file.examples if e.opta and e.callsign]
    rows = [f"{e.opta};{e.callsign.lower()}" for e in examples if "?" not in e.callsign]
    assert rows
    for row in rows:
        assert check(row).is_valid, row


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (";Florian Baunatal 2-33-1", ("error", "kennzahl-unassigned")),
        (";Florian Baunatal 2-43-1;DLK 23", ("error", "typ-mismatch")),
        (f"{MTW};{NAME};DLK 23", ("warning", "typ-mismatch")),
        ("BWFW WN FEL 1GW-T     1 ;Florian Fellbach 1/44-1", ("error", "typ-mismatch")),
        (f"HEFW KS#3.219MTW     .14;{NAME}", ("warning", "name-contradicts-opta")),
        (";Florian Aheim 1-19-1", ("warning", "state-missing")),
        ("HEFW KS#24219MTW     .1.;", ("warning", "unknown-place")),
        ("NWFW DO 01HLF20    1    ;Florian Dortmund 1-46-1", ("hint", "no-rules")),
    ],
)
def test_faults_of_one_row(row, expected):
    assert found(check(row)) == [(2, *expected)]


def test_a_state_column_is_checked():
    report = check(f"{MTW};BY", f"{MTW[:-2]}2.;Hesen", header="OPTA;Land")
    assert [code for *_, code in found(report)] == ["state-contradicts-opta", "unknown-state"]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (f"{MTW};{NAME};;1", [("error", "duplicate-opta")]),
        ("hefw ks#3.219mtw .1.;", [("error", "duplicate-opta")]),
        (";FL Baunatal 2/19", [("error", "duplicate-name")]),
        (f"HEFW HR 4.219MTW     .1.;{NAME}", [("warning", "duplicate-name")]),
        ("HEFW KS#3.219MTW     .2.;;;1", [("warning", "duplicate-issi")]),
        (f"HEFW KS#3.219MTW     .1A;{NAME}", []),
        ("HEFW KS#3.219MTW     .11;", []),
    ],
)
def test_duplicates(second, expected):
    report = check(f"{MTW};{NAME};;1", second)
    assert found(report) == [(3, *finding) for finding in expected]
    assert all("Zeile 2" in finding.message for finding in report.units[1].findings)


def test_the_rarer_name_of_a_local_code():
    places = ["Sörewalt", "Söhrewald", "Söhrewald"]
    rows = [f"HEFW KS#24{n}19MTW     .1.;Florian {p} {n}-19-1" for n, p in enumerate(places, 1)]
    assert found(check(*rows)) == [(2, "warning", "place-code-conflict")]


@pytest.mark.parametrize(
    ("one", "other", "severity"),
    [
        ("Maierhofen 40/1", "Meyerhofen 40/1", "warning"),
        ("Senden 40/1", "Sünden 40/1", "warning"),
        ("Senden 14/1", "Senden 40/1", "hint"),
        ("Senden 46/1", "Senden 64/1", "hint"),
        ("Senden 1/11/11", "Senden 11/11/1", "hint"),
        ("Senden 40/1", "Sünden 40/2", None),
        ("Senden 40/1", "Senden 41/1", None),
        ("Senden 40/2", "Senden 40/3", None),
        ("Senden 14/1", "Pfuhl 40/1", None),
        ("Burghausen 40/1", "Holzhausen 40/1", None),
    ],
)
def test_names_that_sound_alike(one, other, severity):
    report = check(f";Florian {one}", f";Florian {other}", state="BY")
    alike = [entry for entry in found(report) if entry[2] == "sounds-alike"]
    assert alike == [(3, severity, "sounds-alike")] * bool(severity)


def test_a_dense_fleet_gets_one_finding_for_each_reason():
    places, numbers = ["Pfuhl", "Inzell", "Trostberg"], [11, 14, 40, 41, 42, 43]
    rows = [f";Florian {p} {k}/{n}" for p in places for k in numbers for n in (1, 2, 3)]
    (finding,) = [f for unit in check(*rows, state="BY").units for f in unit.findings]
    assert "9 Paare" in finding.message


def test_the_completed_list():
    report = check(
        "1;hefw ks#3.219mtw .1.;;=A1",
        "2;;FL Baunatal 2/43/1;;mehr",
        "Wache Süd",
        "3;;Florian Baunatal 2-48-1 (Reserve)",
        "4;HEFW KS#3.219MTW .2.;FL Baunatal 2/19/3",
        "5;HEFW KS#24219MTW     .1.",
        header="Fahrzeuge\nNr;OPTA;Rufname;Notiz",
    )
    header, *rows = report.completed()
    assert header == [
        *("Nr", "OPTA", "Rufname", "Notiz", "Spalte 5", "Fahrzeug"),
        *("Gesprochen (speakcall)", "OPTA-Vorschlag (speakcall)", "Befunde (speakcall)"),
    ]
    assert rows[0][:7] == ["1", MTW, NAME, "=A1", None, "MTW", "Florian Baunatal zwo-neunzehn-eins"]
    assert rows[1][:5] == ["2", "", "Florian Baunatal 2-43-1", "", "mehr"]
    assert rows[1][7].startswith("HEFW KS#3.243")
    assert rows[2][0] == "Wache Süd"
    assert rows[3][2] == "Florian Baunatal 2-48-1 (Reserve)"
    assert rows[4][1:3] == ["HEFW KS#3.219MTW .2.", "FL Baunatal 2/19/3"]
    assert "widerspricht" in rows[4][-1]
    assert rows[5][2] is None


def test_the_vehicle_narrows_the_suggested_opta():
    rows = [f";Florian Baunatal 2-12-{n};{typ}" for n, typ in ((1, "ELW 2"), (2, ""))]
    assert [(r["opta"], r["opta_pattern"]) for r in check(*rows).records()] == [
        (None, "HEFW KS#3.212ELW2    .1."),
        (None, "HEFW KS#3.212????????.2."),
    ]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "text",
    [
        f"{MTW}\nFlorian Baunatal 2-43-1",
        f"OPTA;Rufname;Notiz;Notiz\n{NAME};{MTW};=1;-x\n;Florian Baunatal 2-33-1",
        "Kennwort;Ort;Standort;Kennzahl;Nr\nFlorian;Baunatal;2;19;1",
    ],
)
def test_completing_twice_changes_nothing(kind, text):
    first = checked(text.encode())
    second = checked(table_bytes(first.completed(), kind))
    assert [(u.opta, u.callsign, u.pronunciation) for u in second.units] == [
        (u.opta, u.callsign, None) for u in first.units
    ]
    assert table_bytes(second.completed(), "csv") == table_bytes(first.completed(), "csv")


def test_sheets_are_joined_by_their_headings():
    data = xlsx(
        Nord=[["OPTA", "Baujahr"], [MTW, 2019]],
        Süd=[["baujahr", "Rufname"], [2021, "Florian Baunatal 2-43-1"]],
    )
    header, *rows = checked(data).completed()
    records = [dict(zip(header, row, strict=True)) for row in rows]
    assert [(r["Blatt"], r["Baujahr"], r["Rufname"]) for r in records] == [
        ("Nord", 2019, NAME),
        ("Süd", 2021, "Florian Baunatal 2-43-1"),
    ]
