"""The callsigns that are most easily taken for a given one."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from speakcall.callsign.name import Callsign
from speakcall.german.numbers import radio_number
from speakcall.german.sounds import sound_distance

_SAME_DIGITS = 0.3
"""The distance of 46 and 64: German says the ones first, so people and recognisers swap them."""


@cache
def _alike(number: str) -> list[tuple[float, str]]:
    """The other numbers up to 99, those that sound most alike first."""
    width = len(number) if number.startswith("0") else 1
    others = (str(value).zfill(width) for value in range(1, 100) if value != int(number))
    return sorted(
        (
            _SAME_DIGITS
            if other == number[::-1]
            else sound_distance(radio_number(number), radio_number(other)),
            other,
        )
        for other in others
    )


def _changed(callsign: Callsign) -> Iterator[tuple[float, Callsign]]:
    rules = callsign.rules
    codes = rules.organisations_of(callsign.kennwort)
    for role in ("standort", "kennzahl", "nummer"):
        number = getattr(callsign, role)
        if not (number.isascii() and number.isdecimal() and len(number) <= 2):
            continue
        alike = _alike(number)
        if role != "kennzahl":
            alike = [pair for pair in alike if len(pair[1]) == len(number)]
        elif rules.official:
            alike = [
                (distance, rules.spell_kennzahl(int(other)))
                for distance, other in alike
                if rules.tables.for_kennzahl(int(other), codes)
            ]
        if role == "nummer" and len(number) == 1:
            # Few stations have more than three vehicles of a kind.
            alike = sorted(alike, key=lambda pair: int(pair[1]) > 3)
        for rank, (distance, other) in enumerate(alike):
            change: dict[str, Any] = {role: other}
            yield rank + distance, replace(callsign, as_listed="", **change)


def neighbours(callsign: Callsign, limit: int) -> list[Callsign]:
    """Well-formed callsigns that differ in one number, each number taking its turn."""
    return [
        name for _, name in heapq.nsmallest(limit, _changed(callsign), key=lambda pair: pair[0])
    ]
