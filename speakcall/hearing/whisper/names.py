"""The names, Kennwort and place, that garbled words may stand for."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Indel

from speakcall.fleet.directory import Directory
from speakcall.german.numbers import digits_as_words
from speakcall.german.sounds import sound_class, sound_keys
from speakcall.matching.phrasebook import Phrasebook

# What a name costs against a listed one, as a logarithm. No name at all gains a little, since
# a longer text always profits more from having its score on silence taken off.
_NO_NAME = 1.0
_NO_KENNWORT = -1.0
_OTHER_KENNWORT = -1.0
_OTHER_PLACE = -1.0
_NO_PLACE = -5.0
_UNKNOWN_PLACE = -5.0
_AS_HEARD = -7.0

_RUN = re.compile(r"[0-9]{2,}")
_CUTS = ((2, 2), (1, 2), (1, 1))
_AFTER_A_NUMBER = re.compile(r"([0-9][ ,.]+)([^\W\d]+)")
_SHORTEST_FUNCTION, _A_FUNCTION = 8, 0.3
_LISTED_TRIED = 10
_BEST_PLUS = 0.22


class NameCandidate(NamedTuple):
    text: str
    prior: float
    known: bool = True
    """False if the place is only Whisper's guess at a spelling."""


class Unlikeness(NamedTuple):
    sounds: float
    """How many must be added or dropped."""
    share: float


@lru_cache(maxsize=4096)
def _sounds(text: str) -> str:
    """Sounds and their classes by turns, so that a like sound counts as half right."""
    sounds = sound_keys(digits_as_words(text)).sounds
    return "".join(sound + sound_class(sound).upper() for sound in sounds)


def unlikeness(heard: str, said: str) -> Unlikeness:
    """By sound. Figures that were run together count as the numbers that suit best."""
    sounds = _sounds(said)
    cuts = {_RUN.sub(lambda run, size=size: _cut(run[0], *size), heard) for size in _CUTS}  # type: ignore[misc]
    count, length = min((Indel.distance(each, sounds), len(each)) for each in map(_sounds, cuts))
    return Unlikeness(count / 2, count / max(length + len(sounds), 1))


def _cut(figures: str, first: int, others: int) -> str:
    rest = (figures[start : start + others] for start in range(first, len(figures), others))
    return " ".join([figures[:first], *rest])


class _Index:
    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = list(dict.fromkeys(filter(None, texts)))
        self._sounds = [_sounds(text) for text in self._texts]

    def nearest(self, text: str, limit: int) -> list[tuple[float, str]]:
        found = process.extract(
            _sounds(text), self._sounds, scorer=Indel.normalized_distance, limit=limit
        )
        return [(distance, self._texts[index]) for _, distance, index in found]


class Names:
    def __init__(self, directory: Directory, phrasebook: Phrasebook) -> None:
        self._places_of = {f"{word} {place}".strip(): place for word, place in phrasebook.names}
        self.places_after: dict[str, list[str]] = {}
        """The listed places of each Kennwort."""
        for word, place in phrasebook.names:
            self.places_after.setdefault(word, []).append(place)
        respelt = (
            name.removesuffix(place) + said
            for place, said in phrasebook.pronunciations
            for name, its_place in self._places_of.items()
            if its_place == place
        )
        self._listed = _Index([*self._places_of, *respelt, *phrasebook.free_names])
        self._kennwoerter = _Index(phrasebook.kennwoerter)
        self._functions = _Index(phrasebook.functions)
        states = {directory.state, *directory.fleet.states} - {None}
        registered = (p.name for p in directory.places if not states or p.state in states)
        self._places = _Index([*phrasebook.places, *registered])

    def distance(self, heard: str) -> float:
        """How far the words are from a name, from 0 to 1. Any place may follow a Kennwort."""
        listed = [distance for distance, _ in self._listed.nearest(heard, 1)]
        opening, _, rest = self._divided(heard)
        known = [0.1 + 0.7 * (opening + far) for far, _ in self._places.nearest(rest, 1)]
        any_place = 0.25 + 0.7 * opening + (0.03 * rest.count(" ") if rest else 0.1)
        return min([*listed, *known, any_place])

    def candidates(self, heard: Iterable[str], proposed: Iterable[str] = ()) -> list[NameCandidate]:
        """The names worth trying against the sound, with the words as they were heard."""
        found = [name for version in dict.fromkeys(heard) for name in self._candidates(version)]
        found += (NameCandidate(text, 0.0) for text in proposed)
        return list({name.text: name for name in sorted(found, key=lambda n: n.prior)}.values())

    def function_like(self, word: str) -> str | None:
        """The "Angriffstrupp" or other function that a word may be a garbled form of."""
        found = self._functions.nearest(word, 1) if len(word) >= _SHORTEST_FUNCTION else []
        return found[0][1] if found and found[0][0] <= _A_FUNCTION else None

    def with_functions_mended(self, text: str) -> str:
        return _AFTER_A_NUMBER.sub(lambda m: m[1] + (self.function_like(m[2]) or m[2]), text)

    def _candidates(self, heard: str) -> Iterator[NameCandidate]:
        if not heard:
            yield NameCandidate("", _NO_NAME)
            return
        listed = self._listed.nearest(heard, _LISTED_TRIED)
        yield from (
            NameCandidate(text, 0.0) for far, text in listed if far <= listed[0][0] + _BEST_PLUS
        )
        _, kennwort, rest = self._divided(heard)
        if listed and (place := self._places_of.get(listed[0][1])):
            yield NameCandidate(place, _NO_KENNWORT)
            yield NameCandidate(f"{kennwort} {place}", _OTHER_KENNWORT)
        if rest:
            for _, place in self._places.nearest(rest, 3):
                yield NameCandidate(f"{kennwort} {place}", _OTHER_PLACE)
            yield NameCandidate(
                f"{kennwort} {rest[0].upper()}{rest[1:]}", _UNKNOWN_PLACE, known=False
            )
        else:
            yield NameCandidate(kennwort, _NO_PLACE)
        yield NameCandidate(heard, _AS_HEARD, known=False)

    def _divided(self, heard: str) -> tuple[float, str, str]:
        """The Kennwort that the words begin most like, how far they are from it, and the rest."""
        found = [(1.0, "", heard)]
        for cut in range(3, min(len(heard), 18) + 1):
            # Whisper writes an unknown name as one word or as several, anywhere.
            inside = heard[cut : cut + 1].isalpha()
            for distance, word in self._kennwoerter.nearest(heard[:cut], 1):
                # The longer of two like Kennwörter is the better evidence.
                found.append((distance + 0.1 * inside + 0.5 / cut, word, heard[cut:].strip(" ,.-")))
        return min(found)
