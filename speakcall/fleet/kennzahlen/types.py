"""Telling a type's abbreviation from its meaning in words."""

import re

from speakcall.german.text import fold

LONGEST_TYP = 30

_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_WORD = 8
_IN_BRACKETS = re.compile(r"(.+?) ?\(([^()]+)\)")
_TWO_PARTS = re.compile(r"(.+?)(?: [-–—=] |: )(.+)")
_OR = re.compile(r";|,(?![0-9])| / | oder | bzw\.? | und ")
_GAP_BEFORE_SIZE = re.compile(r"(?<=[^\W\d]) (?=[0-9])")


def is_abbreviation(text: str) -> bool:
    """True for "HLF 20", "KdoW" and "GW-Öl"; False for "Drehleiter" and "Zug 2"."""
    words = _WORD.findall(text)
    if not words or len(text) > LONGEST_TYP or max(map(len, words)) > _LONGEST_WORD:
        return False
    return sum(map(str.isupper, words[0])) > 1


def split_types(text: str) -> list[str]:
    """Each type of a cell such as "LF 10, LF 10/6", written as in an OPTA: LF10 and LF10/6."""
    types = []
    # In a ruleset, braces make a type a pattern.
    for piece in _OR.split(text.replace("{", "").replace("}", "")):
        if fold(piece):
            types.append(_GAP_BEFORE_SIZE.sub("", piece.strip()))
    return types


def types_and_meaning(text: str) -> tuple[list[str], str]:
    """The parts of a cell with both, such as "Rüstwagen (RW)"; either may come back empty."""
    if parts := _IN_BRACKETS.fullmatch(text) or _TWO_PARTS.fullmatch(text):
        for short, long in ((parts[1], parts[2]), (parts[2], parts[1])):
            if are_abbreviations(short) and not are_abbreviations(long):
                return split_types(short), long
    if are_abbreviations(text):
        return split_types(text), ""
    return [], text


def are_abbreviations(text: str) -> bool:
    """Whether the text is nothing but one or several types."""
    types = split_types(text)
    return bool(types) and all(map(is_abbreviation, types))
