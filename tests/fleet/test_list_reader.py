"""Fleet lists in the shapes that offices give them."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.fleet.list_reader import unusable_rows_notice
from speakcall.fleet.tables.writing import table_bytes
from tests.support.fleets import checked, parse_fleet
from tests.support.spreadsheets import ods, xlsx

MTW, NAME = "HEFW KS#3.219MTW     .1.", "Florian Baunatal 2-19-1"
HLF, OTHER = "HEFW KS#3.243HLF10   .1.", "Florian Baunatal 2-43-1"


def read(text, **defaults):
    return parse_fleet(text.encode(), "liste.csv", **defaults).units


def names(units):
    return [unit.callsign and unit.callsign.written for unit in units]


def codes(unit):
    return [finding.code for finding in unit.findings]


@pytest.mark.parametrize(
    "text",
    [
        f"OPTA;Funkrufname\n{MTW};{NAME}\n{HLF};{OTHER}",
        f"{MTW};{NAME}\n{HLF};{OTHER}",
        f"1;{NAME};MTW;{MTW}\n2;{OTHER};HLF 10;{HLF}",
        f"{MTW}\n{HLF}",
        f"OPTA\n{MTW}\n{HLF}",
        f"Funkrufnamen\n{MTW};{NAME}\n{HLF};{OTHER}",
        f"Spalte A;Spalte B\n{MTW};{NAME}\n{HLF};{OTHER}",
        f"Leitstelle Kassel\n1.12.2026\n Rufname: ;Alias-OPTA\n{NAME};{MTW}\n{OTHER};{HLF}",
        f"Florian Baunatal\nOPTA (24 Stellen);Funk-Rufname neu\n{MTW};{NAME}\n{HLF};{OTHER}",
        f"Rufname alt;Geburts-OPTA;OPTA\nFL Kassel 9-9;x;{MTW}\nFL Kassel 9-8;y;{HLF}",
        f"Name;Fahrzeug;OPTA\nErika Muster;{NAME};{MTW}\nMax Muster;{OTHER};{HLF}",
        f"OPTA;Funkrufname\n{NAME};{MTW}\n{HLF};{OTHER}",
        f"OPTA;Funkrufname\n{MTW};-\n{HLF};k. A.",
        f"OPTA;Funkrufname\n{MTW};2-19-1\n{HLF};Baunatal 2/43/1",
        f"OPTA;Funkrufname;Standort\n{MTW};2-19-1;Altenritte\n{HLF};2-43-1;Altenritte",
        f"OPTA;Funkrufname\nHEFW KS#3.219MTW .1.;{NAME}\nhe fw ks# 3.243 hlf10 .1.;{OTHER}",
        f"OPTA;Name\n{MTW};{NAME}\n\nOPTA;Name\nWache Nord\n{HLF};{OTHER}\nSumme;2\nStand: 12/2026",
        f"OPTA;Funkrufname\n{MTW};{NAME}\n\nFunkrufname;OPTA\n{OTHER};{HLF}",
        f"Nr.;OPTA;Funkrufname\n1;{MTW};{NAME}\n2;{HLF};{OTHER}\n3;;\n4;;",
        f"OPTA;Zuständig\n{MTW};Leitstelle Kassel\n{HLF};Leitstelle Kassel",
        f"Bezeichnung;OPTA\nMTW;{MTW}\nHLF 10;{HLF}",
    ],
)
def test_shapes_with_optas(text):
    units = read(text)
    assert [(str(u.opta), str(u.callsign), codes(u)) for u in units] == [
        (MTW, NAME, []),
        (HLF, OTHER, []),
    ]


@pytest.mark.parametrize(
    "text",
    [
        f"{NAME}\n{OTHER}",
        f"Fahrzeuge im Kreis\n{NAME}\n{OTHER}",
        f"Name,Typ\n{NAME},MTW\n{OTHER},HLF 10",
        f"Fahrzeug\n{NAME}\n{OTHER}",
        f"OPTA/Funkrufname\n{MTW}\n{OTHER}",
        "Kennwort;Ort;Kennzahlen\nFlorian;Baunatal;2-19-1\nFL;Baunatal;2/43/1",
        "Kennwort;Ort;Rufname\nFlorian;Baunatal;2-19-1\nFlorian;Baunatal;2-43-1",
        "Organisation;Gemeinde;Rufname\nFeuerwehr;Baunatal;2-19-1\nFW;Baunatal;Florian 2-43-1",
        "Nr;Kennwort;Ort;Standort;Kennzahl;Lfd. Nr.\n7;FL;Baunatal;2;19;1\n8;FL;Baunatal;2;43;1",
        "Funkrufname;Kennzahl\nFlorian Baunatal;2-19-1\nFlorian Baunatal;2-43-1",
        "Funkrufname;Kennzahl\nFlorian Baunatal 2;19-1\nFlorian Baunatal 2;43-1",
        f"Fahrzeug;Kennzahl\n{NAME};19\n{OTHER};43",
        f"Leitstelle Kassel;{NAME}\nLeitstelle Kassel;{OTHER}",
        "Florian;Baunatal;2-19-1\nFlorian;Baunatal;2-43-1",
        "Florian;Baunatal;2;19;1\nFlorian;Baunatal;2;43;1",
        "Florian Baunatal;2-19-1\nFlorian Baunatal;2-43-1",
    ],
)
def test_shapes_with_names(text):
    units = read(text)
    assert [(str(u.callsign), u.callsign.state, codes(u)) for u in units] == [
        (NAME, "HE", []),
        (OTHER, "HE", []),
    ]


def test_further_columns():
    (unit,) = read(f"ISSI;Aussprache;Bemerkung;Typ;OPTA\n1.230;Bauna-Taal;neu;MTW;{MTW}")
    assert (unit.issi, unit.pronunciation, unit.vehicle, unit.row) == (
        "1230",
        "Bauna-Taal",
        "MTW",
        2,
    )


def test_the_vehicle_of_a_list_without_header():
    assert read(f"Erika Muster;{NAME};DLK 23")[0].vehicle == "DLK 23"


def test_a_spreadsheet_drops_the_zero_of_a_kennzahl():
    rows = [["Kennwort", "Ort", "Standort", "Kennzahl", "Nummer"], ["Florian", "Gifhorn", 1, 1, 1]]
    assert names(parse_fleet(xlsx(Liste=rows), "liste")) == ["Florian Gifhorn 01-01-1"]


@pytest.mark.parametrize(
    ("text", "defaults", "states"),
    [
        ("Florian Aheim 1/44-1", {}, [None]),
        ("Florian Aheim 1/44-1", {"state": "bw"}, ["BW"]),
        (f"Florian Aheim 1-19-1\n{NAME}", {}, ["HE", "HE"]),
        (f"Florian Aheim 1-19-1\n{MTW}", {}, ["HE", "HE"]),
        (f"Florian Aheim 1-19-1\n{MTW}\nFlorian Gifhorn 11-48-1", {}, [None, "HE", "NI"]),
        (
            "Rufname;Land\nFlorian Aheim 40/1;Bayern\nFlorian Aheim 1-19-1;",
            {"state": "HE"},
            ["BY", "HE"],
        ),
    ],
)
def test_the_state_of_a_name(text, defaults, states):
    assert [unit.callsign.state for unit in read(text, **defaults)] == states


def test_an_assumed_state_is_said_once():
    units = read(f"{MTW}\nFlorian Aheim 1-19-1\nFlorian Aheim 1-19-2")
    assert [codes(unit) for unit in units] == [[], ["state-assumed"], []]


def test_bare_numbers_take_the_default_place():
    assert names(read("Rufname\n2-19-1\nFlorian 2-43-1", place="Florian Baunatal")) == [NAME, OTHER]
    assert names(read("Rufname\nFlorian 2-43-1", place="Baunatal")) == [OTHER]


def test_one_row_names_the_place_of_another():
    units = read("HEFW KS#24119MTW     .1.;\nHEFW KS#24219MTW     .1.;Florian Söhrewald 2-19-1")
    assert (names(units)[0], codes(units[0])) == ("Florian Söhrewald 1-19-1", [])


def test_a_column_names_an_unknown_place():
    (unit,) = read("OPTA;Ort\nHEFW KS#24119MTW     .1.;Söhrewald")
    assert (str(unit.callsign), codes(unit)) == ("Florian Söhrewald 1-19-1", ["place-from-column"])


def test_the_name_settles_collapsed_blanks():
    text = "NIFW DH 83-12ELW2 21"
    units = read(f"{text};Florian Diepholz 83-12-21\n{text};Florian Diepholz 83-12-2-1\n{text};")
    assert [u.opta and u.opta.text[-3:] for u in units] == ["21 ", " 21", None]
    assert codes(units[2]) == ["opta-ambiguous"]


@pytest.mark.parametrize(
    ("opta", "name"),
    [
        ("NWFW DO 01HLF20    1    ", "Florian Dortmund 01-HLF20-01"),
        ("NWFW DO 01HLF20    1    ", "Florian Dortmund 1/46/1"),
        ("", "Heros Kassel 21/51"),
        ("HEPOLKS FUSTW 12        ", "Falke 12/34"),
    ],
)
def test_names_beyond_our_rules_stay_as_listed(opta, name):
    (unit,) = read(f"OPTA;Rufname\n{opta};{name}", state="HE")
    assert (str(unit.callsign), codes(unit)) == (name, [])


@pytest.mark.parametrize(
    "cell", [date(2001, 11, 2), 37197, "02. Nov", "Florian Baunatal 2.11.2001"]
)
def test_a_name_turned_into_a_date(cell):
    alone, beside = parse_fleet(xlsx(L=[["OPTA", "Rufname"], [None, cell], [MTW, cell]]), "liste")
    assert (alone.callsign, codes(alone)) == (None, ["date"])
    assert (str(beside.callsign), codes(beside), beside.is_unread) == (NAME, ["date"], True)


@pytest.mark.parametrize("save", [xlsx, ods])
def test_every_sheet_with_units_is_read(save):
    data = save(Deckblatt=[["Fahrzeuge"]], Nord=[["OPTA"], [MTW]], Süd=[[OTHER]], Leer=[])
    report = checked(data)
    assert [(u.sheet, u.row, str(u.callsign)) for u in report.units] == [
        ("Nord", 2, NAME),
        ("Süd", 1, OTHER),
    ]
    assert report.notes == ("Das Blatt „Deckblatt“ nennt keine Einheiten und wurde nicht gelesen.",)


def test_a_hidden_sheet_is_named_but_not_read():
    report = checked(xlsx(Neu=[[MTW]], Alt=[[HLF]], hidden=["Alt"]))
    assert names(report.units) == [NAME]
    assert "„Alt“ ist ausgeblendet" in report.notes[0]


def test_faulty_rows_stay_and_are_mentioned():
    fleet = parse_fleet(
        f"OPTA;Rufname;Typ\n{MTW};;\nUnsinn;;\n;;RTW\nHEFW 123456789012345678901234;{OTHER};\n"
        ";;OPTA fehlt noch\nHEFW FD 171..ALARM   37.;Melder Muster;".encode(),
        "liste",
    )
    assert [codes(unit) for unit in fleet] == [
        [],
        ["opta-unreadable"],
        ["row-empty"],
        ["opta-unreadable"],
        ["row-empty"],
        ["no-callsign"],
    ]
    assert str(fleet.units[3].callsign) == OTHER
    assert "lesbar: Zeile 3; Zeile 4; Zeile 5; Zeile 6. " in unusable_rows_notice(fleet)


def test_a_unit_above_the_header_is_not_a_title():
    assert names(read(f"{MTW};{NAME}\nOPTA;Funkrufname\n{HLF};{OTHER}")) == [NAME, OTHER]


@pytest.mark.parametrize("text", ["OPTA;Funkrufname", "Artikel;Preis\nAxt;12,50", "Hallo"])
def test_a_table_without_units(text):
    with pytest.raises(SpeakcallError, match="keine OPTAs und keine Funkrufnamen"):
        read(text)


CELLS = st.one_of(
    st.sampled_from([MTW, NAME, "", "OPTA", "Ort", "Kennzahl", "Land", "FL", "2", "2-19", "HE"]),
    st.text(max_size=12),
    st.builds(lambda text, at, char: text[:at] + char + text[at + 1 :],
              st.sampled_from([MTW, NAME]), st.integers(0, 24), st.text(max_size=1)),
)  # fmt: skip


@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, max_size=4), max_size=5), st.booleans())
def test_any_table_gives_a_report_or_a_refusal(rows, has_header):
    data = table_bytes([["OPTA", "Funkrufname", "Typ"]] * has_header + rows, "csv")
    try:
        report = checked(data)
    except SpeakcallError as error:
        refusal = error.code
    else:
        refusal = None
        assert all(unit.callsign or unit.findings for unit in report.units)
        assert len(report.completed()) > len(list(report.records())) > 0
    assert refusal in (None, "no-fleet", "file", "table-format")


@settings(max_examples=100)
@given(st.binary(max_size=200))
def test_any_bytes_below_a_unit(data):
    try:
        first = parse_fleet(f"OPTA\n{MTW}\n".encode() + data, "liste").units[0].opta
    except SpeakcallError as error:
        first = error.code
    assert str(first) in (MTW, "table-format", "no-fleet")
