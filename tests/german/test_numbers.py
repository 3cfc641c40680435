from random import Random

import pytest
from unicode_rbnf import RbnfEngine

from speakcall.german.numbers import (
    LARGEST,
    digits_as_words,
    number_value,
    number_words,
    ordinal_value,
    ordinal_words,
    radio_number,
    year_words,
)
from speakcall.german.tokens import tokenise


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (1, "eins"),
        (16, "sechzehn"),
        (17, "siebzehn"),
        (21, "einundzwanzig"),
        (30, "dreißig"),
        (67, "siebenundsechzig"),
        (101, "einhunderteins"),
        (262, "zweihundertzweiundsechzig"),
        (1000, "eintausend"),
        (4001, "viertausendeins"),
    ],
)
def test_number_words(value, words):
    assert number_words(value) == words


def test_every_word_gives_its_value_back():
    assert [number_value(number_words(value)) for value in range(1000)] == list(range(1000))


@pytest.mark.parametrize(
    ("word", "value"),
    [
        ("Zwo", 2),
        ("zwoundvierzig", 42),
        ("dreissig", 30),
        ("fuenf", 5),
        ("zwoelf", 12),
        ("neun", 9),
        ("hundertzehn", 110),
        ("Zweibrücken", None),
    ],
)
def test_other_spellings(word, value):
    assert number_value(word) == value


@pytest.mark.parametrize(
    ("digits", "words"),
    [("2", "zwo"), ("02", "null zwo"), ("00", "null null"), ("42", "zweiundvierzig")],
)
def test_radio_numbers(digits, words):
    assert radio_number(digits) == words


def test_free_text_loses_its_digits():
    assert digits_as_words("Dortmund 01-HLF20-2") == "Dortmund null eins HLF zwanzig zwo"


def test_the_listed_words_are_those_of_the_library():
    engine = RbnfEngine.for_language("de")
    for value in range(100):
        result = engine.format_number(value, ruleset_names=["spellout-numbering"])
        assert number_words(value) == result.text


def test_large_numbers_and_years_give_their_values_back():
    for value in (101_000, LARGEST, *Random(1).sample(range(1000, LARGEST), 500)):
        assert [token.digits for token in tokenise(number_words(value))] == [str(value)]
    for year in range(1890, 2040):
        assert number_value(year_words(year)) == year


@pytest.mark.parametrize("ending", ["e", "en", "er", "es", "em"])
def test_an_ordinal_gives_its_value_back_and_is_no_number(ending):
    for value in range(1, 100):
        [token] = tokenise(ordinal_words(value, ending))
        assert (token.ordinal, token.is_number) == (value, False)


@pytest.mark.parametrize(
    ("word", "value"),
    [("zwölfhundert", 1200), ("fuffzehn", 15), ("zwotausend", 2000), ("tausendundeins", 1001)],
)
def test_the_tokeniser_reads_a_word_as_the_number_reader_does(word, value):
    assert number_value(word) == value
    assert [token.digits for token in tokenise(word)] == [str(value)]


@pytest.mark.parametrize("word", ["Jahrhundert", "Hundertschaft", "Tausende", "erst", "Achtung"])
def test_words_that_only_hold_a_number(word):
    assert (number_value(word), ordinal_value(word)) == (None, None)
