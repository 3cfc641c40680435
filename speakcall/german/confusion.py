"""Which numbers are taken for each other on the radio."""

from functools import cache, lru_cache
from typing import Literal, NamedTuple

from speakcall.german.numbers import number_value, number_words, radio_number
from speakcall.german.sounds import sound_distance

Cause = Literal["swapped", "teen", "rhyme", "sound"]
"""Why one number is taken for another. All but `sound` are habitual.

German says the ones first, so 46 is `swapped` to 64. A `teen` such as 14 is heard as 40.
"zwei" and "drei" `rhyme`, which is why the radio has "zwo".
"""


class Confusion(NamedTuple):
    digits: str
    cause: Cause
    distance: float
    """Of the sounds, from 0 for the same to 1."""


def _wordings(words: str) -> set[str]:
    """The words as given, and with "zwei" for "zwo", since speakers use both."""
    return {words, words.replace(radio_number("2"), number_words(2))}


def _distance(words: str, digits: str) -> float:
    others = _wordings(radio_number(digits))
    return min(sound_distance(one, other) for one in _wordings(words) for other in others)


def _cause(value: int, other: int) -> Cause:
    smaller, greater = sorted((value, other))
    tens, ones = divmod(smaller, 10)
    if (smaller, greater) == (2, 3):
        return "rhyme"
    if 13 <= smaller <= 19 and greater == ones * 10:
        return "teen"
    if 2 <= tens < ones <= 9 and greater == ones * 10 + tens:
        return "swapped"
    return "sound"


@cache
def confusable_with(digits: str) -> tuple[Confusion, ...]:
    """The other numbers from 1 to 99, the likeliest confusion first. A leading zero is kept.

    The habitual confusions lead, and the others follow by how alike they sound.
    """
    width = len(digits) if digits.startswith("0") else 1
    confusions = []
    for value in range(1, 100):
        if value != int(digits):
            other = str(value).zfill(width)
            distance = _distance(radio_number(digits), other)
            confusions.append(Confusion(other, _cause(int(digits), value), distance))
    return tuple(sorted(confusions, key=lambda each: (each.cause == "sound", each.distance)))


def habitual_confusions(value: int) -> list[tuple[int, Cause]]:
    """The numbers that lead `confusable_with`, without the cost of comparing sounds."""
    tens, ones = divmod(value, 10)
    candidates = (ones * 10 + tens, ones * 10, tens + 10, 2, 3)
    causes = {other: _cause(value, other) for other in candidates}
    return [(other, cause) for other, cause in causes.items() if cause != "sound"]


@lru_cache(maxsize=1024)
def numbers_like(words: str) -> tuple[str, ...]:
    """The digits of the numbers up to 99 that any words may stand for, the likeliest first."""
    value = number_value(words)
    if value is not None and words == radio_number(str(value)):
        return tuple(confusion.digits for confusion in confusable_with(str(value)))
    return tuple(sorted(map(str, range(1, 100)), key=lambda digits: _distance(words, digits)))
