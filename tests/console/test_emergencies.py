"""Which lines are an emergency, which may be one, and which only hold the word."""

import pytest

from speakcall.console.commands import Command
from tests.support.console import PFUHL, WORDS, announced, muted


@pytest.mark.parametrize(
    "text",
    [
        "NOTRUF!",
        "Notruf:",
        "Notruftaste gedrückt",
        "Notruf-Knopf",
        "Funknotruf",
        "STATUS_NOTRUF",
        "Status 0: Notruf",
        "Notruf: 0171 5550123",
        "Notruf: aus dem Keller",
        "Notruf: kein Kontakt zum Trupp",
        "Notruf nicht beendet",
        "Patient atmet nicht Notruf",
        "Verletzte: keine NOTRUF",
        "Antwort: kein;Notruf",
        "kein Hausnotruf, sondern Notruf",
        '"notruf": true',
        '"notruf": "ja", "probe": false',
        '"notruf": {"aktiv": true}',
        '"notruf": false, "status": "Notruf"',
        "notruf=1 seq=0",
        "gps=no NOTRUF",
        "=NOTRUF=",
        '<status art="Notruf">0</status>',
        "NOTRUF => Leitstelle",
        "<notruf>true</notruf>",
        "<notruf><von>x</von></notruf>",
    ],
)
def test_an_emergency(text):
    (said,) = announced(f'"{PFUHL}";{text}')
    assert (said.kind, said.text) == ("emergency", f"Notruf: {WORDS[PFUHL]}")


@pytest.mark.parametrize(
    "text",
    [
        "Hausnotruf ausgelöst",
        "HAUSNOTRUFGERAET",
        "Haus-Notruf",
        "Aufzugsnotruf, Person eingeschlossen",
        "bei der Notrufsäule",
        "NOTRUFSAEULEN geprüft",
        "Notruf-Nummer",
        "Notrufabfrageplatz 3",
        "Fehlbedienung, kein Notruf",
        "kein echter Notruf",
        "keine Notrufe",
        "KEIN_NOTRUF",
        "Notruf aufgehoben",
        '"notruf": false',
        '"istNotruf":0,"seq":1',
        '"notruf_aktiv": "nein"}',
        '"notruf": null}',
        '"Notruf aktiv": false}',
        '"notruf": ""}',
        "notruf=0 status=3",
        "notruf=;status=3",
        "Notruf: nein",
        '<s notruf="false"/>',
        "<notruf>false</notruf>",
    ],
)
def test_only_the_word(text):
    assert [said.kind for said in announced(f'"{PFUHL}";{text}')] == ["call"]


@pytest.mark.parametrize("words", ["Probenotruf", "Notrufweiterleitung", "Notruf 112"])
def test_doubt_is_announced_as_such_also_when_repeated(words):
    readout, receive = muted()
    (said,) = receive(f'"{PFUHL}";{words} um zehn')
    assert said.text == f"Möglicher Notruf: {WORDS[PFUHL]}. Im Text: {words}"
    assert (said.kind, said.as_dict()["findings"][-1]["code"]) == (
        "emergency",
        "emergency-doubtful",
    )
    assert readout.press(Command.EMERGENCY, 0)[0].text == said.text


@pytest.mark.parametrize("line", ["Notruf, Fahrzeug brennt", "Status;Notruf", "Notruf;Einheit"])
def test_a_line_of_few_words_is_no_header(line):
    assert [said.kind for said in announced(line)] == ["emergency"]


def test_a_column_is_judged_by_its_values():
    lines = [
        "Zeit;OPTA;Notruf",
        f"12:00;{PFUHL};nein",
        f"12:01;{PFUHL};ja",
        "ISSI;unbekannt;Notruf",
    ]
    assert [said.kind for said in announced(*lines)] == ["call", "emergency", "emergency"]


@pytest.mark.parametrize(
    ("pattern", "line", "count"),
    [
        ("Hausnotruf", "Hausnotruf", 1),
        ("Notruf|emergency", "Hausnotruf", 0),
        ("Notruf|emergency", '{"emergency": false}', 0),
        ("Notruf|emergency", '{"emergency": true}', 1),
        (r"notruf\W+false", "notruf=false", 1),
    ],
)
def test_a_pattern_of_the_users(pattern, line, count):
    assert len(announced(line, emergency=pattern)) == count
