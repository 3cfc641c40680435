from pathlib import Path

import pytest

from speakcall.limits import MAX_LINE
from speakcall.matching.matcher import Matcher
from tests.matching.fleets import matcher, summary
from tests.support.rulesets import directory


def transcripts():
    for line in Path(__file__).with_name("transcripts.txt").read_text("utf-8").splitlines():
        if line == "[]" or (line.startswith("[") and "=" in line):
            pairs = (pair.split("=") for pair in line[1:-1].split())
            setting = {key: value != "no" and value for key, value in pairs}
        elif line and not line.startswith("#"):
            text, _, meaning = line.partition(" => ")
            if meaning:
                expected = meaning
            yield pytest.param(setting, text, expected, id=text)


@pytest.mark.parametrize(("setting", "text", "expected"), list(transcripts()))
def test_transcript(setting, text, expected):
    assert summary(matcher(**setting).match(text)) == expected


def test_the_top_level_describes_the_caller():
    text = "Leitstelle Kassel von Florian Baunertal 2, 19, 1, kommen"
    match = matcher().match(text)
    assert (match.status, str(match.callsign)) == ("match", "Florian Baunatal 2-19-1")
    assert [text[mention.start : mention.end] for mention in match.mentions] == [
        "Leitstelle Kassel",
        "Florian Baunertal 2, 19, 1",
    ]
    heard = match.subject.heard
    assert (heard.kennwort, heard.place, heard.numbers) == ("Florian", "Baunatal", ("2", "19", "1"))


@pytest.mark.parametrize("caller", ["[unk]", "Florian Baunatal zwo [unk] eins", "Dings 3 4"])
def test_the_called_station_never_stands_in_for_a_lost_caller(caller):
    match = matcher().match(f"Florian Ahnatal 1-46-1 von {caller}, kommen")
    assert (match.status, match.callsign) == ("none", None)
    assert match.mentions[0].status == "match"


def test_a_handheld_belongs_to_its_vehicles_row():
    match = matcher().match("Florian Baunatal zwo neunzehn zwölf")
    assert (str(match.callsign), str(match.unit.callsign)) == (
        "Florian Baunatal 2-19-12",
        "Florian Baunatal 2-19-1",
    )


@pytest.mark.parametrize(
    ("text", "code"), [(" ", "empty"), ("1" * (MAX_LINE + 1), "too-long")], ids=["empty", "long"]
)
def test_bad_input_gives_a_finding(text, code):
    match = matcher().match(text)
    assert (match.status, [finding.code for finding in match.findings]) == ("none", [code])
    assert len(match.heard) < 100


def test_the_phrasebook_has_every_name_in_words():
    book = matcher().phrasebook
    assert {("Florian", "Baunatal"), ("Rotkreuz", "Rems-Murr-Kreis")} <= set(book.names)
    assert {"Florian", "Florentine", "Leitstelle"} <= set(book.kennwoerter)
    assert {"null", "zwo", "zwei", "zwoundvierzig", "zweihundert"} <= set(book.numbers)
    assert "Florian Köln eins HLF zwanzig zwo" in book.free_names
    assert ("Grevenbroich", "Grewenbrooch") in book.pronunciations


def test_without_a_fleet_the_phrasebook_has_the_states_districts():
    book = matcher(fleet=False, state="NI").phrasebook
    assert not book.names
    assert "Diepholz" in book.places
    assert "Rems-Murr" not in book.places


def test_only_the_kennwort_tells_a_counted_handheld_from_a_vehicle():
    names = ("Florian Backnang 23", "Florentine Backnang 23")
    for listed in names:
        alone = directory("BW", listed)
        for said in names:
            assert (Matcher(alone).match(said).status == "match") == (said == listed)
            assert (alone.explain(said).unit is not None) == (said == listed)
