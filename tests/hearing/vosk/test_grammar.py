from collections import Counter
from dataclasses import replace

import pytest

from speakcall.hearing.vosk.calibration import GrammarCounts
from speakcall.hearing.vosk.grammar import VoskGrammar
from speakcall.hearing.vosk.out_of_vocabulary import Speller
from speakcall.matching.matcher import Matcher


@pytest.fixture(scope="module")
def book(directory):
    return Matcher(directory).phrasebook


def grammar(book, lacking=()):
    """For a model that knows every word but those that hold one of `lacking`."""
    return VoskGrammar(
        book,
        Speller(lambda word: not any(part in word.lower() for part in lacking), {}),
        GrammarCounts(),
    )


def test_listed_and_unlisted_right_and_wrong_are_equally_likely(book):
    counts = Counter(" ".join(phrase) for phrase in grammar(book).phrases())
    numbers = ["neunzehn", "siebenundachtzig", "zwo", "zwei", "zwoundvierzig", "null", "dreißig"]
    assert {counts[word] for word in [*numbers, "von", "für", "bitte", "florian"]} == {60}
    assert {counts[word] for word in ("baunatal", "fulda", "angriffstrupp", "straße")} == {15}
    assert counts["drei zehn"] == 5


def test_a_decoy_is_counted_once_in_a_grammar_of_one_size(book):
    for places in (book.places, ("Baunatal",)):
        phrases = grammar(replace(book, places=places)).phrases(("wetter", "eins", "wetter"))
        assert (phrases.count(("wetter",)), phrases.count(("eins",))) == (1, 60)
        assert sum(len(phrase) + 1 for phrase in phrases) == 40_002


def test_parts_are_read_back_as_the_word_they_spell(book):
    known = {"florian", "bauna", "tal", "zwo", "und", "vierzig"}
    spelt = VoskGrammar(book, Speller(known.__contains__, {}), GrammarCounts())
    assert ("bauna", "tal") in spelt.phrases()
    heard = ("florian", "bauna", "tal", "zwo", "und", "vierzig", "bauna", "<UNK>")
    assert spelt.texts(heard) == ["Florian Baunatal zwoundvierzig bauna [unk]"]
    assert spelt.texts(("[unk]", "[unk]")) == spelt.texts(()) == [""]


def test_places_with_one_spelling_are_both_offered(book):
    alike = grammar(replace(book, places=("Calbe", "Kalbe")), lacking=["c"])
    assert alike.texts(("kalbe", "eins")) == ["Calbe eins", "Kalbe eins"]


def test_texts_that_differ_only_in_their_message_have_one_gist(book):
    gist = grammar(book).gist
    assert gist("Florian zwo zwo das Wetter kommen") == gist("florian zwo zwo Retter kommen")
    assert gist("Florian zwo zwo") != gist("Florian zwo")
    assert gist("Florian zwo zwo") != gist("Florian zwo mit zwo")


def test_a_pronunciation_stands_in_for_a_place_that_cannot_be_spelt(book):
    assert grammar(book, lacking=["u"]).spellings()["Baunatal"] == ()
    helped = grammar(replace(book, pronunciations=(("Baunatal", "Baonatal"),)), lacking=["u"])
    assert "Baunatal" not in helped.spellings()
    assert ("baonatal",) in helped.phrases()
