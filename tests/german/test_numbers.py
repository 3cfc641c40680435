import pytest

from speakcall.german.numbers import digits_as_words, number_value, number_words, radio_number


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
