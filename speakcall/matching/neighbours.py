"""The callsigns that are most easily taken for a given one."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from speakcall.callsign.name import Callsign
from speakcall.german.confusion import confusable_with

_MOST_OF_A_KIND = 3
"""Few stations have more vehicles of one kind."""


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


def _changed(callsign: Callsign) -> Iterator[tuple[float, Callsign]]:
    """Each callsign with one number replaced, after a key that puts the likeliest first."""
    for role in ("gebiet", "standort", "kennzahl", "nummer"):
        number = getattr(callsign, role)
        if not (number.isascii() and number.isdecimal() and len(number) <= 2):
            continue
        for rank, (distance, other) in enumerate(_replacements(callsign, role, number)):
            change: dict[str, Any] = {role: other}
            yield rank + distance, replace(callsign, as_listed="", **change)


def neighbours(callsign: Callsign, limit: int) -> list[Callsign]:
    """Well-formed callsigns that differ in one number, each number taking its turn."""
    likeliest = heapq.nsmallest(limit, _changed(callsign), key=lambda pair: pair[0])
    return [name for _, name in likeliest]
