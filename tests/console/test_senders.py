"""Lines that name a listed unit, or give its ISSI, and hold no OPTA."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.console.announcement import Verbosity
from speakcall.console.commands import Command
from speakcall.console.lines import LineSplitter
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet
from tests.support.console import PFUHL, WORDS, announced, muted
from tests.support.fleets import checked

LIST = """Funkrufname;ISSI;Fahrzeug
Florian Erlach 40/1;5120401;HLF 20
FF Erlach 11/1;5120111;
Florian Erlach 40/12;5120412;
Rotkreuz Aheim 71/1;;
Rotkreuz Aheim 71/2;5127000;
Rotkreuz Aheim 71/3;5127000;
Christoph 15;5120015;"""
DIRECTORY = Directory(fleet=Fleet(checked(LIST.encode(), state="BY").units))
HLF, MZF = "Florian Erlach vierzig eins", "Florian Erlach elf eins"


def said(*lines, **preferences):
    return [each.text for each in announced(*lines, directory=DIRECTORY, **preferences)]


@pytest.mark.parametrize(
    "line",
    [
        '{"status": 5, "unit": "Florian Erlach 40/1", "issi": 5120401}',
        '{"fahrzeug": "FL Erlach 40\\/1", "seq": 5120111}',
        '{"srcISSI": "05120401", "destISSI": "5120111"}',
        '{"to": {"issi": 5120111}, "from": {"id": 5120401}}',
        '{"issi": 5120401, "text": "Florian Erlach 11/1 soll nachrücken"}',
        '{"unit": "Florian Erlach 40/1", "partner": "Florian Erlach 11/1"}',
        '12:00:01 INFO {"itsi": "262-1001-05120401"}',
        "24.12.2026;12:00:01;Florian Erlach 40/1;2;Sprechwunsch",
        "12:00:01,5120401,Status,3",
        "5120401\tSprechwunsch",
        "| 12:00 | Florian Erlach 40/1 | 3 |",
        "Einsatz;5120111;Florian Erlach 40/1",
        "status=5 unit=Florian Erlach 40/1 issi=5120401 km=5120111",
        "ts=17 issi=5120401,ziel=5120111",
        '<status name="Florian Erlach 40/1" code="3"/>',
        "<status><issi>5120401</issi></status>",
        "Florian Erlach 40/1",
        "[12:00:01] Florian Erlach 40/1: Sprechwunsch",
        "Florian Erlach 40/1 12:00:01 Status 3",
        "Status 3 Florian Erlach 40/1 (5120401)",
        "Sprechwunsch von ISSI 5120401 an ISSI 5120111",
        "2026-12-24T12:00:01Z 5120401 Status 5",
        "Dec 24 12:00:01 funk tetra[812]: 5120401 Sprechwunsch",
        "Florian Erlach 40/1, 2. Stock geräumt",
        "SDS 5120401 -> 5120111",
        "Von: Florian Erlach 40/1 An: Florian Erlach 11/1",
        "Florian Erlach 11/1 von Florian Erlach 40/1, kommen",
    ],
)
def test_the_sender_is_announced(line):
    assert said(line) == [HLF]


@pytest.mark.parametrize(
    "line",
    [
        '{"seq": 5120401, "status": "40/1"}',
        '{"unit": {"km": 5120401}}',
        '{"gssi": 5120401}',
        '{"unit": "Heros Bheim 21/51", "text": "Florian Erlach 40/1 soll warten"}',
        '{"issi": 51204010}',
        "einsatz=5120401 status=3",
        "Einsatz 5120401 angelegt",
        "Rückruf unter 0871 5120401",
        "Position 48.5120401 12.5120111",
        "5120401 Bytes gelesen",
        "Status 40 1",
        "12:00;40/1;3",
        "Einsatz in Erlach, Hauptstraße 40",
        "Florian Erlach 41/1",
        "Florian Irlach 40/1",
        "Florian Erlach",
        "Alarm an Florian Erlach 40/1",
    ],
)
def test_nothing_else_becomes_a_unit(line):
    assert said(line) == []


@pytest.mark.parametrize(
    "line",
    [
        '{"label": "Notruf", "issi": "5120111", "seq": 4711}',
        "12:00;FF Erlach 11/1;NOTRUF",
        "notruf=1 issi=5120111",
        "Notruf 5120111 ausgelöst",
        "5120111 Notruftaste gedrückt",
        "5120111 keine Antwort, Notruf!",
        "NOTRUF Florian Erlach 11/1",
    ],
)
def test_an_emergency_names_its_unit(line):
    assert said(line) == [f"Notruf: {MZF}"]


def test_an_emergency_of_a_stranger_is_quoted():
    assert said("Notruf ISSI 4711") == ["Notruf ohne OPTA: Notruf ISSI 4711"]


@pytest.mark.parametrize(
    ("line", "by_name", "by_issi"),
    [
        ('{"unit": "Florian Erlach 40/1", "issi": 5120111}', HLF, MZF),
        ("Florian Erlach 40/1;5120111;3", HLF, MZF),
        ("unit=Florian Erlach 41/1 issi=5120111", "Florian Erlach einundvierzig eins", MZF),
        ("Florian Erlach 40/1 ISSI 458", HLF, "das unbekannte Gerät vier fünf acht"),
    ],
)
def test_name_and_issi_disagree(line, by_name, by_issi):
    (call,) = announced(line, directory=DIRECTORY)
    assert call.text == f"Nicht eindeutig: laut Name {by_name}, oder laut ISSI {by_issi}"
    record = call.as_dict()
    assert (record["callsign"], record["findings"][0]["code"]) == (None, "name-contradicts-issi")


def test_an_issi_cannot_contradict_a_unit_that_has_none():
    assert said("Rotkreuz Aheim 71/1 ISSI 4711") == ["Rotkreuz Aheim einundsiebzig eins"]


def test_an_issi_that_is_listed_twice_needs_the_name():
    assert said("issi=5127000")[0].startswith("Nicht eindeutig: Rotkreuz Aheim")
    assert said("issi=5127000 name=RK Aheim 71/3") == ["Rotkreuz Aheim einundsiebzig drei"]


def test_a_header_tells_which_column_is_the_issi():
    assert said("Nr;ISSI;Ziel;Status", "5120111;5120401;5120015;3", "5120111;;;3") == [HLF]


def test_an_opta_goes_first():
    assert said(f'"{PFUHL}";Florian Erlach 40/1 soll warten') == [WORDS[PFUHL]]


def test_name_and_issi_are_one_caller():
    assert said("Florian Erlach 40/1", "issi=5120401", "Christoph 15") == [
        HLF,
        "Christoph fünfzehn",
    ]


def test_the_levels_and_the_keys():
    readout, receive = muted(DIRECTORY, level=Verbosity.BLOCKS)
    assert receive("issi=5120401")[0].text == f"{HLF}. HLF zwanzig"
    assert readout.press(Command.SPELL, 0)[0].text.startswith("Friedrich Ludwig Otto")


@pytest.mark.parametrize("line", ["3;Florian Erlach 40/12;x\n", '{"issi":5120412,"a":1}\n'])
def test_half_a_name_is_never_announced(line):
    for cut in range(len(line)):
        (_, receive), splitter = muted(DIRECTORY, merge_seconds=0), LineSplitter()
        pieces = [*splitter.feed_text(line[:cut]), *splitter.so_far()]
        pieces += splitter.feed_text(line[cut:])
        assert [each.text for each in receive(*pieces)] == ["Florian Erlach vierzig zwölf"]


PIECES = ["Florian Erlach 40/1", "5120111", "issi", "Notruf", "Zeit", *'{}[]":;,=<> \t', "ä", "0"]


@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_any_line_is_survived_and_a_plain_emergency_in_it_is_heard(pieces):
    line = "".join(pieces) + " ; Status 0 Notruf"
    assert {each.kind for each in announced(line, directory=DIRECTORY)} == {"emergency"}
