"""A text in words, as Whisper would write it in figures and in words."""

import re
from typing import NamedTuple

from speakcall.german.tokens import tokenise

_ONCE_FIRST = re.compile(r"(?<=, )(?:Verstanden|Hier|Ich|Wir|Ja|Nein)\b")

Ways = tuple[str, str]
"""In figures and in words."""


class Two(NamedTuple):
    """A lone 2. Its `place` is how many words and how many numbers stand before it."""

    place: tuple[int, int]
    before: Ways
    is_zwo: bool


class Written(NamedTuple):
    ways: Ways
    """Every lone 2 is "zwo" here."""
    rows: tuple[Ways, ...]
    """Each run of numbers."""
    numbers: int
    twos: tuple[Two, ...]


def written(text: str) -> Written:
    text = _ONCE_FIRST.sub(lambda found: found[0].lower(), text)
    figures = words = ""
    rows: list[list[Ways]] = []
    twos: list[Two] = []
    done, count, in_row = 0, 0, False
    for index, token in enumerate(tokenise(text)):
        gap, said = text[done : token.start], text[token.start : token.end]
        ways, done = (said, said), token.end
        if token.digits:
            gap = ", " if in_row else gap
            if token.digits == "2":
                before = (figures + gap).rstrip(), (words + gap).rstrip()
                twos.append(Two((index - count, count), before, said.lower() == "zwo"))
            ways = token.digits, "zwo" if token.digits == "2" else said
            rows += [] if in_row else [[]]
            rows[-1].append(ways)
            count += 1
        figures, words, in_row = figures + gap + ways[0], words + gap + ways[1], bool(token.digits)
    joined = [(", ".join(n[0] for n in row), ", ".join(n[1] for n in row)) for row in rows]
    return Written((figures + text[done:], words + text[done:]), tuple(joined), count, tuple(twos))
