"""The callsigns that are most easily taken for a given one."""

import heapq
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rapidfuzz.distance import Levenshtein

from speakcall.callsign.name import Callsign
from speakcall.german.confusion import confusable_with
from speakcall.german.text import fold

_MOST_OF_A_KIND = 3
"""Few stations have more vehicles of one kind."""
_OTHER_TYPE = 0.5
"""The distance of a like type, which is about that of a like-sounding number."""
_GRADED = re.compile("[A-D]-")
"""A type that begins with a grade, as "B-Dienst" does."""
_SIZES = (("1", "2", "3"), ("10", "20"), ("2000", "3000", "4000"))
"""The sizes in which one type is built."""


def _replacements(callsign: Callsign, role: str, number: str) -> list[tuple[float, str]]:
    """The numbers that the rules allow in its place, each with its distance. Likeliest first."""
    rules = callsign.rules
    codes = rules.organisations_of(callsign.kennwort)
    found = []
    for other, _, distance in confusable_with(number):
        if role != "kennzahl":
            if len(other) == len(number):
                found.append((distance, other))
        elif not rules.official:
            found.append((distance, other))
        elif rules.is_partial or rules.tables.for_kennzahl(int(other), codes):
            found.append((distance, rules.spell_kennzahl(int(other))))
    if role == "nummer" and len(number) == 1:
        found.sort(key=lambda pair: int(pair[1]) > _MOST_OF_A_KIND)
    return found


def types_like(callsign: Callsign) -> list[str]:
    """The types that differ from the name's in one letter or in their size, as HLF20 and LF20."""
    letters = re.split("[0-9]", callsign.typ)[0]
    rest, found = callsign.typ.removeprefix(letters), []
    if size := re.match("[0-9]+", rest):
        for sizes in _SIZES:
            if size[0] in sizes:
                found += [letters + other + rest[size.end() :] for other in sizes]
        found.append(letters + size[0])
    if _GRADED.match(letters):
        found += [grade + callsign.typ[1:] for grade in "ABCD"]
    for key, other in callsign.rules.types.items():
        if Levenshtein.distance(key, fold(letters)) == 1:
            found.append(other + rest)
    return [typ for typ in dict.fromkeys(found) if typ != callsign.typ]


def _changed(callsign: Callsign) -> Iterator[tuple[float, Callsign]]:
    """Each callsign with one number replaced, after a key that puts the likeliest first."""
    for role in ("gebiet", "standort", "kennzahl", "nummer"):
        number = getattr(callsign, role)
        if not (number.isascii() and number.isdecimal() and len(number) <= 2):
            continue
        for rank, (distance, other) in enumerate(_replacements(callsign, role, number)):
            change: dict[str, Any] = {role: other}
            yield rank + distance, replace(callsign, as_listed="", **change)
    for rank, typ in enumerate(types_like(callsign) if callsign.typ else ()):
        yield rank + _OTHER_TYPE, replace(callsign, as_listed="", typ=typ)


def neighbours(callsign: Callsign, limit: int) -> list[Callsign]:
    """Well-formed callsigns that differ in one number or in the type, each taking its turn."""
    likeliest = heapq.nsmallest(limit, _changed(callsign), key=lambda pair: pair[0])
    return [name for _, name in likeliest]
