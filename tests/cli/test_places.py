"""`speakcall places`, with a made-up register in the official layout."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import SpeakcallError
from speakcall.fleet.place_import import import_places
from speakcall.fleet.places import everyday_name
from tests.support.spreadsheets import xlsx, zipped

OPTA = "HEFW KS#24219MTW     .1."


def municipality(key, name, kind=64):
    return f"6020250831{key}0000{name:<100}{kind}    {1:011}{2:011}{1:011}    34000".ljust(220)


REGISTER = "\r\n".join(
    [
        f"102025083106{'':10}Hessen".ljust(220),
        municipality("06611000", "Kassel, documenta-Stadt", 61),
        municipality("06633024", "Mühlhain (Werra), Stadt"),
        municipality("06633200", "Gutsbezirk Forst, gemfr. Gebiet", 66),
        municipality("09775135", "Anderswo"),
    ]
)


@pytest.fixture
def load(cli, tmp_path):
    def run(content, *flags, name="Meine Orte.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("places", "import", path, *flags)

    return run


@pytest.fixture
def name_of(cli):
    return lambda opta: cli("explain", "--json", opta).records[0]["callsign"]


@pytest.mark.parametrize(
    "data",
    [
        REGISTER.encode("utf-8-sig"),
        REGISTER.encode("cp1252"),
        REGISTER.encode("utf-16"),
        zipped({"Hinweise.txt": "x", "GV100AD_310825.txt": REGISTER}),
    ],
    ids=range(4),
)
def test_the_register(load, name_of, data):
    assert name_of(OPTA) == "Florian ? 2-19-1"
    result = load(data, "--json")
    assert [(r["source"], r["places"]) for r in result.records] == [("gemeindeverzeichnis", 1)]
    assert "Für 20 der 21 Kreise fehlen" in result.stderr
    assert name_of(OPTA) == "Florian Mühlhain 2-19-1"


@pytest.mark.parametrize(
    ("official", "said"),
    [
        ("Bad Homburg v. d. Höhe, Stadt", "Bad Homburg"),
        ("Homberg (Efze), Reformationsstadt, Kreisstadt", "Homberg"),
        ("Höchst i. Odw.", "Höchst"),
        ("Steinau an der Straße", "Steinau"),
        ("Bad Soden-Salmünster, Stadt", "Bad Soden-Salmünster"),
        ("Hessisch Lichtenau", "Hessisch Lichtenau"),
    ],
)
def test_names_as_people_say_them(official, said):
    assert everyday_name(official) == said


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        ("Land;Kreis;Kürzel;Ort\nHE;KS#;24;Aheim", []),
        ("Unsere Orte\n\nOrt,Bemerkung,Ortskürzel,Landkreis,Bundesland\nAheim,,024,ks,Hessen", []),
        ("Kennzeichen\tCode\tName\nLandkreis Kassel\t24\tAheim", ["--state", "HE"]),
        ("HE;KS#;24;Aheim", []),
        ("KS#;24;Aheim", ["--state", "HE"]),
        (xlsx(Orte=[["Land", "Kreis", "Kürzel", "Ort"], ["HE", "KS#", 24, "Aheim"]]), []),
    ],
    ids=range(6),
)
def test_an_own_table(load, name_of, table, flags):
    assert load(table, *flags).exit_code == 0
    assert name_of(OPTA) == "Florian Aheim 2-19-1"


def test_the_other_states_codes(load, name_of):
    load("BW;WN;FEL;Fellbach\nBY;NU;WEIßE;Weißenhorn\nST;BK;1001;Aleben")
    assert name_of("BWFW WN FEL 1LF20     1 ") == "Florian Fellbach 1/44-1"
    assert name_of("BYFW NU WEIßEHLF20 40 1 ") == "Florian Weißenhorn 40/1"
    assert name_of("STFW BK 01001LF10    1  ") == "Florian Aleben 42/1"


def test_a_table_comes_before_the_register_until_it_is_removed(cli, load, name_of):
    load("HE;KS#;24;Aheim")
    load(REGISTER, name="GV100AD.txt")
    load("HE;KS#;24;Bedorf")
    sources = cli("places", "list", "--json").records
    assert [source["source"] for source in sources] == ["meine-orte", "gemeindeverzeichnis"]
    assert cli("places", "list", "meine-orte").stdout == "HE KS# 24    Bedorf\n"
    assert name_of(OPTA) == "Florian Bedorf 2-19-1"
    assert cli("places", "remove", "Meine Orte.csv").exit_code == 0
    assert name_of(OPTA) == "Florian Mühlhain 2-19-1"
    assert "Möglich ist: gemeindeverzeichnis" in cli("places", "remove", "../config").stderr


def test_check_compares_names_with_the_register(cli, load, tmp_path):
    load(REGISTER)
    (tmp_path / "liste.csv").write_text(f"{OPTA};Florian Aheim 2-19-1")
    assert "aus der OPTA folgt „Mühlhain“" in cli("check", tmp_path / "liste.csv").stdout


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("HE;KS#;1;Aheim\nHE;XY;2;Bedorf", "Zeile 2: In Hessen gibt es keinen Kreis „XY“"),
        ("HE;KS#;1;Aheim\nHE;KS#;01;Bedorf", "Zeile 2: Das Kürzel „01“ steht schon für Aheim"),
        ("HE;KS#;1;Aheim\nHE;KS#;2;", "Zeile 2: Der Ortsname fehlt"),
        ("HE;KS#;123456;Aheim", "1 bis 5 Zeichen"),
        ("KS#;1;Aheim", "--state"),
        ("NI;GF;11;Aheim", "dort hilft eine Fahrzeugliste"),
        ("Hallo Welt", "weder das Gemeindeverzeichnis"),
        (REGISTER[:-130], "in Zeile 5 beschädigt"),
        (municipality("09775135", "Anderswo"), "keine Gemeinden aus Hessen"),
    ],
    ids=range(9),
)
def test_a_faulty_file_changes_nothing(load, name_of, content, words):
    load("HE;KS#;24;Aheim")
    result = load(content)
    assert result.exit_code == 2
    assert words in result.stderr
    assert name_of(OPTA) == "Florian Aheim 2-19-1"


def test_a_damaged_store_names_its_cure(cli, load, home):
    load("HE;KS#;24;Aheim")
    (home / "places" / "meine-orte.json").write_bytes(b'{"format": 1, "na')
    assert "speakcall places remove meine-orte" in cli("explain", OPTA).stderr
    cli("places", "remove", "meine-orte")
    assert "Noch keine Orte" in cli("places", "list").stdout


def test_the_stored_format(home, name_of):
    (home / "places").mkdir()
    (home / "places" / "orte.json").write_text(
        '{"format":1,"name":"orte","file":"orte.csv","imported":"2026-01-02T03:04:05Z",'
        '"places":[["HE","KS#","24","Aheim"]]}'
    )
    assert name_of(OPTA) == "Florian Aheim 2-19-1"


def test_a_data_folder_that_cannot_be_written(load, home):
    (home / "places").write_text("")
    result = load("HE;KS#;24;Aheim")
    assert result.exit_code == 2
    assert "Bitte den Pfad prüfen" in result.stderr


@settings(max_examples=100)
@given(st.sampled_from([REGISTER, "HE;KS#;24;Aheim"]), st.integers(0, 700), st.binary(max_size=9))
def test_damaged_files(tmp_path, text, at, patch):
    data, path = text.encode(), tmp_path / "orte"
    at %= len(data)
    path.write_bytes(data[:at] + patch + data[at + 1 :])
    try:
        outcome = import_places(path, Rulebook())[0].places[0].state
    except SpeakcallError as error:
        outcome = error.code
    assert outcome in ("HE", "places", "table-format")
