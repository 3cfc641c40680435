"""A text in words, as Whisper would write it with its numbers in figures and in words."""

import re
from typing import NamedTuple

from speakcall.german.tokens import tokenise

_CAPITAL_AFTER_COMMA = re.compile(r"(?<=, )(?:Verstanden|Hier|Ich|Wir|Ja|Nein)\b")
"""Words that began a sentence before the text was joined with commas."""

BothStyles = tuple[str, str]
"""Indexed by `NumberStyle`."""


class LoneTwo(NamedTuple):
    """A 2 that is a number of its own, and so may be said "zwo" or "zwei"."""

    position: tuple[int, int]
    """How many words and how many numbers stand before it."""
    before: BothStyles
    is_zwo: bool


class WrittenText(NamedTuple):
    text: BothStyles
    """In words, every lone 2 is "zwo" here."""
    rows: tuple[BothStyles, ...]
    """Each run of numbers."""
    number_count: int
    twos: tuple[LoneTwo, ...]


def written(text: str) -> WrittenText:
    text = _CAPITAL_AFTER_COMMA.sub(lambda found: found[0].lower(), text)
    figures = words = ""
    rows: list[BothStyles] = []
    twos: list[LoneTwo] = []
    done, number_count, in_row = 0, 0, False
    for index, token in enumerate(tokenise(text)):
        gap, word = text[done : token.start], text[token.start : token.end]
        if token.digits and in_row:
            gap = ", "
        if token.digits == "2":
            before = (figures + gap).rstrip(), (words + gap).rstrip()
            position = index - number_count, number_count
            twos.append(LoneTwo(position, before, word.lower() == "zwo"))
            word = "zwo"
        if token.digits:
            number_count += 1
            if in_row:
                row_figures, row_words = rows[-1]
                rows[-1] = row_figures + gap + token.digits, row_words + gap + word
            else:
                rows.append((token.digits, word))
        figures += gap + (token.digits or word)
        words += gap + word
        done, in_row = token.end, bool(token.digits)
    both = figures + text[done:], words + text[done:]
    return WrittenText(both, tuple(rows), number_count, tuple(twos))
