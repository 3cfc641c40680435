from itertools import product

import pytest

from speakcall.german.numbers import number_words
from speakcall.german.tokens import tokenise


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
