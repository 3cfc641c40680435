"""What else may have been said: alternatives for an engine to weigh against the audio."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import DamerauLevenshtein, Indel

from speakcall.callsign.name import Callsign
from speakcall.callsign.numbers import digits_as_words, radio_number
from speakcall.callsign.speech import spoken
from speakcall.fleet.sounds import Near, sound_class, sound_distance, sound_keys
from speakcall.hearing.matching.listed import Entry, Listed
from speakcall.hearing.matching.result import Heard
from speakcall.hearing.matching.vocabulary import Vocabulary

_SAME_DIGITS = 0.3
"""The distance of 46 and 64: German says the ones first, so people and recognisers swap them."""


def nearby(heard: Heard, listed: Listed, vocabulary: Vocabulary, limit: int) -> list[Entry]:
    """The listed names most like what was heard. Another digit weighs as a half-wrong place."""
    digits = "".join(heard.numbers)
    places = vocabulary.listed_like(heard.place) or [Near(0.0, "")]

    def distance(name: Callsign) -> float:
        kennwort = sound_distance(heard.kennwort, name.kennwort) if heard.kennwort else 0
        own = name.standort + name.kennzahl + name.nummer + name.handheld
        return kennwort + DamerauLevenshtein.distance(digits, own) / 2

    found: dict[Entry, float] = {}
    for away, place in places:
        for entry in listed.at(place):
            found.setdefault(entry, away + distance(entry.callsign))
    return heapq.nsmallest(limit, found, key=found.__getitem__)


def _sounds(text: str) -> str:
    """Sounds and their classes by turns, so that a like sound counts as half right."""
    return "".join(sound + sound_class(sound).upper() for sound in sound_keys(text).sounds)


class Resemblance:
    """The listed names by their whole sound, for a text too garbled to be read by part."""

    def __init__(self, listed: Listed) -> None:
        self._entries = list(listed.entries.values())
        self._sounds = [_sounds(spoken(entry.callsign)) for entry in self._entries]

    def nearest(self, text: str, limit: int) -> list[tuple[float, Entry]]:
        heard = _sounds(digits_as_words(text))
        found = process.extract(heard, self._sounds, scorer=Indel.normalized_distance, limit=limit)
        return [(distance, self._entries[index]) for _, distance, index in found]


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
