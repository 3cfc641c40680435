"""What must hold for every unit and for any text."""

import random
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.slots import NUMBER_ROLES
from speakcall.callsign.speech import for_voice, spoken
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.limits import MAX_LINE
from speakcall.matching.matcher import Matcher
from tests.matching.fleets import RULEBOOK, WITH_RULE_TEXT, dense_fleet, matcher, named, summary
from tests.support.variants import variants

FLEET = dense_fleet(240)
NAMES = [unit.callsign for unit in FLEET]
MESSAGES = [
    "",
    "2 Verletzte, ",
    "Status 4, ",
    "Einsatzstelle Lindenweg 12, ",
    "um 14:35 Uhr ausgerückt mit Stärke 0/1/8/9, ",
]


@cache
def dense():
    return Matcher(Directory(RULEBOOK, FLEET))


def transcripts(name):
    """The whole name as people and recognisers write it."""
    figures = [name.standort, name.kennzahl, name.nummer]
    rows = (joiner.join(filter(None, figures)) for joiner in ("", " ", ",", ", ", "."))
    words = spoken(name)
    written = (f"{name.kennwort} {name.place} {row}" for row in rows)
    return [name.written, words, words.lower().replace("zwo", "zwei"), for_voice(name), *written]


def meant(match):
    return [candidate.callsign for candidate in match.subject.meanings] if match.subject else []


def test_every_variant_finds_its_unit_or_is_ambiguous():
    for name in NAMES:
        for variant in variants(name):
            match = dense().match(variant.words)
            assert name in meant(match), variant.words
            if not (variant.omitted or variant.remarks):
                assert match.status == "match", variant.words


def test_every_way_to_write_a_name_finds_it():
    for name in NAMES[::2]:
        for text in transcripts(name):
            assert dense().match(text).callsign == name, text


def test_a_changed_number_never_gives_the_old_unit():
    chance = random.Random(2)
    for name in NAMES:
        role = chance.choice([role for role in NUMBER_ROLES if getattr(name, role)])
        old = getattr(name, role)
        new = chance.choice([d for d in "123456789" if d != old[-1]])
        changed = replace(name, **{role: old[:-1] + new})
        for text in chance.sample(transcripts(changed), 4):
            match = dense().match(text)
            assert name not in meant(match), text
            assert (match.status == "match") == (changed in NAMES), text


def test_a_lost_number_never_gives_another_unit():
    chance = random.Random(3)
    for name in NAMES:
        parts = for_voice(name).split(", ")
        parts[chance.randrange(1, len(parts))] = "[unk]"
        match = dense().match(" ".join(parts))
        assert match.status != "match", match.heard


def test_both_stations_of_a_call_are_found_whatever_the_message():
    chance = random.Random(4)
    for _ in range(200):
        called, caller = chance.sample(NAMES, 2)
        first, second = (chance.choice(transcripts(name)) for name in (called, caller))
        text = f"{first} von {second}, {chance.choice(MESSAGES)}kommen"
        assert summary(dense().match(text)) == f"an {called} ; von {caller}", text


@pytest.mark.parametrize("state", WITH_RULE_TEXT)
def test_the_rules_alone_give_each_name_back(state):
    alone = matcher(fleet=False, state=state)
    for name in (name for name in NAMES if name.state == state):
        for text in (name.written, spoken(name)):
            match = alone.match(text)
            assert (match.status, str(match.callsign)) == ("unlisted", name.written), text


@pytest.mark.parametrize("state", WITH_RULE_TEXT)
def test_every_variant_of_every_printed_example_finds_it(state):
    texts = {example.callsign for example in RULEBOOK[state].file.examples}
    names = (named(state, text) for text in sorted(texts) if text and "?" not in text)
    for name in (name for name in names if name.kennwort):
        listing = Matcher(Directory(RULEBOOK, Fleet([Unit(name)])))
        for variant in variants(name):
            match = listing.match(f"Hier {variant.words}, kommen")
            assert name in meant(match), variant.words


PIECES = st.sampled_from(
    """Florian Rotkreuz Leitstelle Christoph Löschzug Angriffstrupp Baunatal Kreis Kassel Köln HLF
    Senden Winnenden Peter von an hier kommen ich berichtige nein und mit AB Uhr Verletzte ein null
    eins zwo neun zehn vierzig hundert zweihundert 0 1 2 19 46 00 100 2191 99999999999 Anton B [unk]
    Strich äh ² ٣ İ \u200b \ud800 , . - / :""".split()
)
JUMBLES = st.lists(st.tuples(PIECES, st.sampled_from([" ", " ", " ", "", ", ", "-"]))).map(
    lambda pairs: "".join(piece + gap for piece, gap in pairs)
)
SETTINGS = st.sampled_from([{}, {"fleet": False}, {"state": "HE", "place": "Baunatal"}])


@settings(max_examples=200)
@given(JUMBLES | st.text() | st.binary().map(lambda data: data.decode("latin-1")), SETTINGS)
def test_any_text_gives_a_consistent_result(text, setting):
    match = matcher(**setting).match(text)
    assert (match.unit is not None) == (match.status == "match")
    assert bool(match.candidates) == (match.status == "ambiguous")
    positions = [position for m in match.mentions for position in (m.start, m.end)]
    assert positions == sorted(positions)
    assert all(0 <= position <= len(text) for position in positions)
    assert match.as_dict()["status"] == match.status


@pytest.mark.parametrize(
    "piece", ["1", "1 ", "eins", "Florian ", "Florian Baunatal 1 ", "1 ich berichtige ", "a ", "ß"]
)
def test_the_longest_line_of_one_piece_names_no_unit(piece):
    assert matcher().match((piece * MAX_LINE)[:MAX_LINE]).status != "match"
