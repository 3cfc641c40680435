from itertools import product

import pytest

from speakcall.german.numbers import number_words
from speakcall.german.tokens import literal_tokens, tokenise


def digits(text):
    return [token.digits for token in tokenise(text)]


def test_two_number_words_never_become_one_number():
    for first, second in product(range(20), range(100)):
        words, expected = (number_words(first), number_words(second)), [str(first), str(second)]
        assert digits(" ".join(words)) == expected, words
        if second != 10:
            assert digits("".join(words)) == expected, words


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("zwo und vierzig", ["42"]),
        ("Fuffzehn fünnef", ["15", "5"]),
        ("vier zig", ["40"]),
        ("zwei hundert", ["200"]),
        ("zwei, hundert", ["2", "100"]),
        ("eins und vierzig", ["1", None, "40"]),
        ("٤٢", ["42"]),
        ("nein wir Heinz Nacht Helfer", [None] * 5),
    ],
)
def test_numbers_as_they_are_written(text, expected):
    assert digits(text) == expected


def test_an_ordinal_in_figures_is_a_number_before_a_stop():
    number, noun = tokenise("2. Stock")
    assert (number.digits, noun.gap) == ("2", ". ")


def test_a_plate_is_no_hesitation():
    assert [token.text for token in tokenise("hm, äh, HM-K 12")] == ["HM", "K", "12"]


def test_literal_tokens_lose_nothing():
    text = "äh, zwei Komma fünf% vier zig"
    tokens = literal_tokens(text)
    assert "".join(token.gap + token.text + token.symbol for token in tokens) == text
    assert [token.symbol for token in tokens] == ["", "", "", "%", "", ""]
