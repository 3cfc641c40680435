"""German number words, both ways: the only place that knows what a number is called."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import msgspec

from speakcall.german.datafile import entries, load_beside
from speakcall.german.sounds import sound_keys
from speakcall.german.text import fold

if TYPE_CHECKING:
    from unicode_rbnf import RbnfEngine

LARGEST = 999_999
"""The largest number that is one word."""
_LONGEST_WORD = 80
_MOST_DIGITS_BY_VALUE = 4


class _OrdinalWords(msgspec.Struct, forbid_unknown_fields=True):
    below_twenty: str
    from_twenty: str
    endings: str
    irregular: dict[str, int]


class _NumberWords(msgspec.Struct, forbid_unknown_fields=True):
    below_hundred: str
    one_in_front: str
    two_on_the_radio: str
    hundred: str
    thousand: str
    joint: str
    also_said: list[tuple[str, str]]
    too_slurred: str
    whole_words: dict[str, int]
    ordinals: _OrdinalWords


WORDS = load_beside(__file__, _NumberWords)
_BELOW_HUNDRED = entries(WORDS.below_hundred)


@cache
def _engine() -> "RbnfEngine":
    from unicode_rbnf import RbnfEngine

    return RbnfEngine.for_language("de")


def _spelt_out(value: int, ruleset: str) -> str:
    if not 0 <= value <= LARGEST:
        raise ValueError(f"no single word for {value}")
    return _engine().format_number(value, ruleset_names=[ruleset]).text


def number_words(value: int) -> str:
    """The everyday word for 0 to 999,999: "zwei", "zweiundvierzig", "einhundertzehn"."""
    if 0 <= value < len(_BELOW_HUNDRED):
        return _BELOW_HUNDRED[value]
    return _spelt_out(value, "spellout-numbering")


def year_words(year: int) -> str:
    """The word for a year, which counts in hundreds until 1999: "neunzehnhundertsechzig"."""
    return _spelt_out(year, "spellout-numbering-year")


def ordinal_words(value: int, ending: str = "e") -> str:
    """The ordinal with the ending of its case: "dritten" for 3 and "en"."""
    return _spelt_out(value, "spellout-ordinal").removesuffix("e") + ending


def _radio_word(value: int) -> str:
    return WORDS.two_on_the_radio if value == 2 else number_words(value)


def digit_by_digit(digits: str) -> str:
    """A word for each digit: "vier zwo" for 42."""
    return " ".join(_radio_word(int(digit)) for digit in digits)


@lru_cache(maxsize=4096)
def radio_number(digits: str) -> str:
    """Digits as said on the radio: by value, a lone 2 as "zwo", each leading zero as "null"."""
    significant = digits.lstrip("0")
    if len(digits) > _MOST_DIGITS_BY_VALUE or not significant:
        return digit_by_digit(digits)
    zeros = digit_by_digit(digits.removesuffix(significant))
    return f"{zeros} {_radio_word(int(significant))}".lstrip()


def digits_as_words(text: str) -> str:
    """A name with each run of digits put into words, and no separators left between them."""
    spaced = re.sub(r"(?<=[0-9])[-–/.](?=\w)|(?<=\w)[-–/](?=[0-9])", " ", text)
    worded = re.sub(r"[0-9]+", lambda run: f" {radio_number(run[0])} ", spaced)
    return " ".join(worded.split())


@cache
def _values_by_sound() -> dict[str, int]:
    """The numbers up to 100 in all the ways that they are said, by their sounds."""
    values = {word: value for value, word in enumerate(_BELOW_HUNDRED)}
    for usual, other in WORDS.also_said:
        for word, value in list(values.items()):
            values[word.replace(usual, other)] = value
    values |= WORDS.whole_words
    values[WORDS.hundred] = 100
    by_sound = {}
    for word, value in values.items():
        if WORDS.too_slurred not in word:
            by_sound[sound_keys(word).sounds] = value
    return by_sound


@lru_cache(maxsize=8192)
def number_value(word: str) -> int | None:
    """The value of one cardinal, in any spelling that sounds the same. `None` for other words.

    It reads "zwo", "fuffzehn", "dreissig", "zwölfhundert" and "zweitausendundeins".
    """
    word = fold(word)
    if len(word) > _LONGEST_WORD:
        return None
    if WORDS.thousand in word:
        return _compound_value(word, WORDS.thousand, 1000)
    if WORDS.hundred in word:
        return _compound_value(word, WORDS.hundred, 100)
    return _values_by_sound().get(sound_keys(word).sounds)


def _compound_value(word: str, scale_word: str, scale: int) -> int | None:
    """The value of a word that is a count, "hundert" or "tausend", and a rest."""
    front, _, back = word.partition(scale_word)
    if front.endswith(WORDS.one_in_front):
        front = front.removesuffix(WORDS.one_in_front) + number_words(1)
    count = number_value(front) if front else 1
    if not count or count >= scale:
        return None
    if not back:
        return count * scale
    rest = number_value(back.removeprefix(WORDS.joint))
    # Years reach "neunzehnhundert…". Beyond that, two numbers were written as one word.
    if not rest or rest >= scale or (scale == 100 and count >= 20):
        return None
    return count * scale + rest


@cache
def _ordinal_values() -> dict[str, int]:
    ordinals = WORDS.ordinals
    stems = dict(ordinals.irregular)
    for value in range(2, 100):
        suffix = ordinals.below_twenty if value < 20 else ordinals.from_twenty
        stems[number_words(value) + suffix] = value
    values = {}
    for ending in entries(ordinals.endings):
        for stem, value in stems.items():
            values[fold(stem) + ending] = value
    return values


def ordinal_value(word: str) -> int | None:
    """The value of an ordinal up to 99 with any ending: 2 for "zweiten". `None` for other words."""
    return _ordinal_values().get(fold(word))
