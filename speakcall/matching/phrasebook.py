"""What may be said in a callsign here, by class, for an engine that takes a grammar."""

from collections.abc import Iterable
from dataclasses import dataclass

from speakcall.callsign.name import FREE
from speakcall.german.numbers import digits_as_words, number_words
from speakcall.matching.listed import Listed
from speakcall.matching.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Phrasebook:
    """Names are spelt as fleet and rules have them, and without digits."""

    names: tuple[tuple[str, str], ...]
    """Each Kennwort and place that stand together in the fleet, by all their names."""
    kennwoerter: tuple[str, ...]
    """Those of the states in use, listed or not, and the words of special forms: "Leitstelle"."""
    places: tuple[str, ...]
    """The districts and Leitstellen of the states in use, and the listed places."""
    numbers: tuple[str, ...]
    """0 to 99 and the hundreds, with "zwo" and with "zwei"."""
    functions: tuple[str, ...]
    letters: tuple[str, ...]
    free_names: tuple[str, ...]
    """Listed names that follow no rule or hold a type, whole."""
    pronunciations: tuple[tuple[str, str], ...]
    """A place and how the fleet list says it. The matcher understands both."""


def _once(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(digits_as_words(text) for text in texts if text))


def phrasebook(listed: Listed, vocabulary: Vocabulary) -> Phrasebook:
    numbers = [number_words(value) for value in (*range(100), *range(100, 1000, 100))]
    official = (name for rules in vocabulary.rulesets for name in rules.place_names)
    return Phrasebook(
        names=tuple((kennwort, digits_as_words(place)) for kennwort, place in listed.openings),
        kennwoerter=_once(vocabulary.kennwoerter),
        places=_once([*listed.places, *official]),
        numbers=_once([*numbers, *(word.replace("zwei", "zwo") for word in numbers), "hundert"]),
        functions=_once(vocabulary.functions),
        letters=tuple(vocabulary.plain.nationwide.letters.values()),
        free_names=_once(name.written for name in listed.entries if name.form == FREE or name.typ),
        pronunciations=tuple((place, said) for said, place in vocabulary.pronounced),
    )
