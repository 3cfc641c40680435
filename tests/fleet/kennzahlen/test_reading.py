"""Tables of Kennzahlen as instructors type them and spreadsheets save them."""

import io
from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import SpeakcallError
from speakcall.fleet.kennzahlen.reading import read_table
from tests.support.spreadsheets import OFFICE, ods, xlsx
from tests.support.web import FLEET

HEADER = "Kennzahl;Kürzel;Bedeutung\n"
CELLS = [["Kennzahl", "Kürzel", "Bedeutung"], [3, "ZF", "Zugführer"], [52, "RW 2", "Rüstwagen"]]
MEANT = [(3, ("ZF",), "Zugführer"), (52, ("RW2",), "Rüstwagen")]


def read(content, state="HE", **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_table(data, "tabelle", Rulebook()[state], **options)


def meanings(content):
    return [(row.kennzahl, row.types, row.name) for row in read(content).rows]


def refusal(content, state="HE"):
    with pytest.raises(SpeakcallError) as refused:
        read(content, state)
    return refused.value.message


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "03;ZF;Zugführer\n52;RW2;Rüstwagen",
        (HEADER + "3;ZF;Zugführer\r\n52;RW 2;Rüstwagen\r\n;;\r\n").encode("cp1252"),
        "KENNZIFFER:\tAbk.\tBezeichnung\n3,0\tZF\tZugführer\n52*\tRW2\tRüstwagen".encode("utf-16"),
        "Lfd. Nr.,Fahrzeug / Funktion,Typ,2. Teilkennzahl\n1,Zugführer,ZF,3\n2,Rüstwagen,RW2,52",
        "Kennzahl alt;Kennzahl (neu);Bezeichnung;Beschreibung\n"
        "4;3;ZF;Zugführer\n51;52;RW2;Rüstwagen",
        "Nr.;Bedeutung\n3;Zugführer (ZF)\n52;RW 2 - Rüstwagen",
        "Anlage 2;;Stand 01.02.2026\n\n" + HEADER + "3;ZF;Zugführer\nSeite 1;;\n"
        f"{HEADER}52;RW2;Rüstwagen\n52;RW2;Rüstwagen\n* nur im Katastrophenschutz",
        "Kennzahlen des Landes\n3;ZF;Zugführer\n52;RW2;Rüstwagen",
        "Kennzahl;Typ;Bedeutung;;Kennzahl;Typ;Bedeutung\n3;ZF;Zugführer;;52;RW2;Rüstwagen",
        "Kennzahl;Fahrzeug;\n;Kürzel;Bedeutung\n3;ZF;Zugführer\n52;RW2;Rüstwagen",
        xlsx(Kennzahlen=CELLS),
        xlsx(
            Hinweise=[["Bitte lesen"]], Alt=[CELLS[0], [4, "ZF", "Alt"]], Neu=CELLS, hidden=["Alt"]
        ),
        xlsx(Führung=CELLS[:2], Fahrzeuge=[CELLS[0], CELLS[2]]),
        xlsx(Standorte=[["1. Teilkennzahl", "Bedeutung"], [52, "Kreis"]], Fahrzeuge=CELLS),
        ods(Kennzahlen=CELLS),
    ],
    ids=lambda _: "",
)
def test_one_table_in_many_shapes(content):
    assert meanings(content) == MEANT


@pytest.mark.parametrize(
    "cell", ["21-23", "21 – 23", "21 bis 23", "von 21 bis 23", "21, 22 und 23", "21/22/23", "21…23"]
)
def test_ranges_and_lists(cell):
    assert meanings(f"{HEADER}{cell};PKW;Wagen") == [(n, ("PKW",), "Wagen") for n in (21, 22, 23)]


def test_a_range_in_two_columns():
    rows = read("von;bis;Bedeutung\n21;22;Wagen\n30;;Leiter").rows
    assert [row.kennzahl for row in rows] == [21, 22, 30]


def test_subheadings_name_the_groups_and_are_told():
    table = read(
        f"{HEADER}4. Löschfahrzeuge\n46;HLF;A\n50-59;;Rüst- und Gerätewagen\n52;RW;B\n"
        ";;Sonstige Fahrzeuge\n79;MZB;C\nStand: 2026"
    )
    groups = {row.kennzahl: row.group for row in table.rows}
    assert groups[46] == "Löschfahrzeuge"
    assert groups[52] == "Rüst- und Gerätewagen"
    assert groups[79] == "Sonstige Fahrzeuge"
    assert len(groups) == 3
    assert sorted(line.split()[1] for line in table.skipped) == ["2", "4", "6", "8"]


def test_several_types_free_numbers_and_ditto():
    content = f"{HEADER}43;LF 10, LF 10/6;Lösch\n44;LF 16;dto.\n45;;frei\n46;-;-\n47;TSF;"
    assert meanings(content) == [
        (43, ("LF10", "LF10/6"), "Lösch"),
        (44, ("LF16",), "Lösch"),
        (45, (), ""),
        (46, (), ""),
        (47, ("TSF",), ""),
    ]


def test_a_merged_kennzahl_holds_for_each_of_its_rows():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [CELLS[0], [43, "LF10", "Eins"], [None, "HLF10", "Zwei"]]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(data)
    assert meanings(data.getvalue()) == [(43, ("LF10",), "Eins"), (43, ("HLF10",), "Zwei")]


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("4b;LF;Lösch", "„4b“ ist keine Kennzahl"),
        ("vierzig;LF;Lösch", "keine Kennzahl"),
        ("1/46;LF;Lösch", "keine Kennzahl"),
        ("-4;LF;Lösch", "keine Kennzahl"),
        ("46 HLF 20", "keine Kennzahl"),
        ("1,2;LF;Lösch", "Kommazahl"),
        ("46266;LF;Lösch", "zu groß"),
        ("49-41;LF;Lösch", "endet vor"),
        ("01. Sep;;Führung", "„01. Sep“ ist ein Datum"),
        ("Okt 19;;Führung", "ist ein Datum"),
        (";LF;Lösch", "Kennzahl fehlt"),
        (";;Drehleiter", "Kennzahl fehlt"),
        ("46;LF;Lösch; groß", "hinter der letzten Spalte"),
        ("46;47;Lösch", "nur eine Zahl"),
        ("46;;", "Bedeutung fehlt"),
        ("46;LF;#NV", "kein lesbarer Text"),
        ("46;LF;47", "kein lesbarer Text"),
        ("46;LF;frei", "ist frei, hat aber"),
        ("46;LF;" + "x" * 201, "mehr als 200"),
        ("3;;frei", "in Zeile 2 belegt"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_names_its_row(line, told):
    (fault,) = refusal(f"{HEADER}3;ZF;Zugführer\n\n{line}\n52;RW;Rüstwagen").splitlines()[1:]
    assert fault.startswith("Zeile 4: ")
    assert told in fault


def test_a_date_in_a_workbook_names_sheet_and_row():
    data = xlsx(Eins=CELLS, Zwei=[CELLS[0], [date(2026, 9, 1), None, "Führung"]])
    assert "Blatt „Zwei“, Zeile 2: „01.09.2026“ ist ein Datum" in refusal(data)


def test_a_shared_fault_is_told_once():
    (fault,) = refusal(HEADER + "46;;\n47;;\n48;;").splitlines()[1:]
    assert fault.endswith("Ebenso: Zeile 3; Zeile 4.")


def test_the_state_and_the_organisations():
    header = "Land;Organisation;Kennzahl;Bedeutung\n"
    rows = read(f"{header}Hessen;FF;1;Eins\nHE;Johanniter / DLRG;2;Zwei\n;alle;3;Drei").rows
    assert [row.organisations for row in rows] == [("FW",), ("DLR", "JUH"), ()]
    assert "Zeile 2: Die Zeile gilt für „BY“" in refusal(f"{header}BY;FW;1;Eins")
    assert "Zeile 2: Die Organisation „Kegelclub“" in refusal(f"{header}HE;Kegelclub;1;Eins")


def test_a_state_with_two_tables_asks_whose_it_is():
    content = f"{HEADER}19;MTW;Mannschaftswagen"
    assert "hängt die Bedeutung dieser Kennzahl von der Organisation ab" in refusal(content, "BW")
    assert read(content, "BW", organisation="Feuerwehr").rows[0].organisations == ("FW",)


@pytest.mark.parametrize(
    "content",
    [
        FLEET,
        HEADER,
        "Nr.;Funkrufname;Fahrzeug\n1;Florian Aubach 40/1;HLF 20",
        "1;Florian Aubach 40/1;HLF 20",
        "1;46;HLF 20\n2;30;DLK",
        "Ort;Standort;Kennzahl;Fahrzeug\nAubach;1;46;HLF 20",
        "Kürzel;Bedeutung\nHLF20;Löschfahrzeug",
        (OFFICE / "fleet.xls").read_bytes(),
    ],
    ids=lambda _: "",
)
def test_another_list_is_no_table_of_kennzahlen(content):
    assert "steht keine Tabelle der Kennzahlen" in refusal(content)


def test_too_many_entries():
    assert "5" in refusal(HEADER + "".join(f"0-999;T{n};Typ {n}\n" for n in range(6)))


_CELL = st.sampled_from(
    [*CELLS[0], "", "46", "1-9", "frei", "LF {n}", "…", "von", "bis", "²", "dto"]
)


@settings(max_examples=150)
@given(st.lists(st.lists(_CELL | st.text(max_size=5), max_size=5), min_size=1, max_size=5))
def test_any_grid_is_read_or_refused(grid):
    text = "\n".join(";".join(row) for row in grid)
    for content in (text, HEADER + text):
        try:
            rows = read(content.encode(errors="replace")).rows
        except SpeakcallError:
            continue
        assert rows
        assert all(0 <= row.kennzahl <= 999 for row in rows)
