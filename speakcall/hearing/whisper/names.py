"""The names, Kennwort and place, that garbled words may stand for."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Indel

from speakcall.callsign.numbers import digits_as_words
from speakcall.fleet.directory import Directory
from speakcall.fleet.sounds import sound_class, sound_keys
from speakcall.hearing.matching.phrasebook import Phrasebook

# What a name costs against a listed one, as the logarithm of how much rarer it is.
_OTHER_KENNWORT = -2.0
_SHORT_FORM = -3.0
_OTHER_PLACE = -3.0
_UNKNOWN_PLACE = -6.0
_AS_HEARD = -8.0

_LISTED_TRIED = 10
_BEST_PLUS = 0.22


class Name(NamedTuple):
    text: str
    prior: float
    known: bool = True
    """False if the place is only Whisper's guess at a spelling."""


def _sounds(text: str) -> str:
    """Sounds and their classes by turns, so that a like sound counts as half right."""
    sounds = sound_keys(digits_as_words(text)).sounds
    return "".join(sound + sound_class(sound).upper() for sound in sounds)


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
        respelt = (
            name.removesuffix(place) + said
            for place, said in phrasebook.pronunciations
            for name, its_place in self._places_of.items()
            if its_place == place
        )
        self._listed = _Index([*self._places_of, *respelt, *phrasebook.free_names])
        self._kennwoerter = _Index(phrasebook.kennwoerter)
        states = {directory.state, *directory.fleet.states} - {None}
        registered = (p.name for p in directory.places if not states or p.state in states)
        self._places = _Index([*phrasebook.places, *registered])

    def distance(self, heard: str) -> float:
        """How far the words are from a name, from 0 to 1. Any place may follow a Kennwort."""
        listed = [distance for distance, _ in self._listed.nearest(heard, 1)]
        opening, _, rest = self._divided(heard)
        return min([*listed, 0.25 + 0.7 * opening + 0.03 * rest.count(" ")])

    def candidates(self, heard: str) -> list[Name]:
        """The names worth trying against the sound, with the words as they were heard."""
        ranked = sorted(self._candidates(heard), key=lambda name: name.prior)
        return list({name.text: name for name in ranked}.values())

    def _candidates(self, heard: str) -> Iterator[Name]:
        listed = self._listed.nearest(heard, _LISTED_TRIED)
        yield from (Name(text, 0.0) for far, text in listed if far <= listed[0][0] + _BEST_PLUS)
        _, kennwort, rest = self._divided(heard)
        if listed and (place := self._places_of.get(listed[0][1])):
            yield Name(place, _SHORT_FORM)
            yield Name(f"{kennwort} {place}", _OTHER_KENNWORT)
        if rest:
            for _, place in self._places.nearest(rest, 3):
                yield Name(f"{kennwort} {place}", _OTHER_PLACE)
            yield Name(f"{kennwort} {rest[0].upper()}{rest[1:]}", _UNKNOWN_PLACE, known=False)
        else:
            yield Name(kennwort, _SHORT_FORM)
        yield Name(heard, _AS_HEARD, known=False)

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
