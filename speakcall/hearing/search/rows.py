"""A listed name as the search sees it: its opening words, and the row that follows them."""

import re
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.as_listed import OPENING, written_parts
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.rulebook import nationwide
from speakcall.callsign.speech import NamePart, number_parts, part
from speakcall.german.numbers import digits_as_words
from speakcall.german.tokens import tokenise
from speakcall.german.words import LETTER_NAMES
from speakcall.hearing.search.lattice import Row

_CAPITALS = re.compile(r"(?<![^\W\d])[A-Z]{1,5}(?![^\W\d])")


class SearchedName(NamedTuple):
    """`key` is the place, or else the whole opening. The usual one of the `rows` comes first."""

    opening: str
    key: str
    rows: tuple[Row, ...]


def type_in_figures(typ: str) -> str:
    """As a recogniser writes it: "LF 20 KatS" for "LF20KatS"."""
    return " ".join(re.sub("([0-9]+(?:/[0-9]+)?)", r" \1 ", typ).split())


def with_letters_named(text: str) -> str:
    """The text with its abbreviations as they sound: "er te we" for "RTW"."""

    def named(found: re.Match[str]) -> str:
        return " ".join(LETTER_NAMES.get(letter, letter) for letter in found[0].lower())

    return _CAPITALS.sub(named, text)


@lru_cache(maxsize=1024)
def type_spellings(typ: str) -> tuple[str, ...]:
    """What a recogniser may write for a type in figures: "KTV" for the letter We, or the word."""
    found = [typ, re.sub(r"(?<=[A-Z])W\b", "V", typ), re.sub("(?i)KatS", "Katz", typ)]
    letters, blank, size = typ.partition(" ")
    name = nationwide().types.get(letters, "")
    if name.isalpha():
        found.append(name + blank + size)
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=8192)
def searched_name(name: Callsign) -> SearchedName:
    opening, key = f"{name.kennwort} {name.place}".strip(), name.place
    parts = number_parts(name)
    if name.form == FREE or (not opening and parts and parts[0].role == "typ"):
        pieces = list(written_parts(name))
        size = len([piece for piece in pieces if piece.role in OPENING])
        if not size and pieces and pieces[0].role == "typ":
            # In "LHF 4800/1", the type stands where others have Kennwort and place.
            size = 1
        opening = key = " ".join(piece.text for piece in pieces[:size])
        parts = [part(role, text, name.rules) for role, text in pieces[size:]]
    return SearchedName(digits_as_words(opening), key, _rows(parts, name))


def _rows(parts: list[NamePart], name: Callsign) -> tuple[Row, ...]:
    """By value and digit by digit, and where no rule text demands them without leading zeros."""
    by_value: list[int | str] = []
    singly: list[int | str] = []
    unpadded: list[int | str] = []
    for role, value, words in parts:
        numbers = [token.digits for token in tokenise(words) if token.digits]
        if role in ("typ", "letter"):
            for row in (by_value, singly, unpadded):
                row.append(type_in_figures(value) if role == "typ" else words)
        elif numbers:
            by_value += map(int, numbers)
            singly += map(int, "".join(numbers))
            unpadded.append(int(numbers[-1]))
    rows = [by_value, singly] if name.rules.has_rule_text else [by_value, singly, unpadded]
    return tuple(dict.fromkeys(map(tuple, rows)))
