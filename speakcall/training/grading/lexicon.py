"""The meanings of a message's words, from `wordings.toml`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

import msgspec

from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.german.units import all_units
from speakcall.tomlfile import load_toml
from speakcall.training.grading.notes import Tokens

_ENDING = re.compile(r"(?<=...)e[mnrs]?$|(?<=....)(?:[nst]|ung)$")
_LONGEST_PHRASE = 4


class _ThesaurusFile(msgspec.Struct, forbid_unknown_fields=True):
    light: str
    headings: str
    negations: str
    denials: str
    conjunctions: str
    answers: str
    pointer: str
    negating_prefix: str
    one: str
    none: str
    between: dict[str, str]
    people: str
    streets: str
    shortened_endings: dict[str, str]
    synonyms: list[str]
    implications: list[tuple[str, str]]
    opposites: list[str]


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    """The same for "Verletzte", "verletzt" and "Verletzung". It need not be a word."""
    word = re.sub("(?<=[aou])e", "", fold(word)[:60])
    while _ENDING.search(word):
        word = _ENDING.sub("", word)
    return word


def _folded(listed: str) -> set[str]:
    return set(map(fold, listed.split()))


def key_of(token: Token) -> str:
    return token.digits or stem(token.word)


class Thesaurus:
    """The lists of `wordings.toml`. A meaning is a stem, or "=" and the name of a line."""

    def __init__(self, file: _ThesaurusFile) -> None:
        self.light = _folded(file.light)
        self.negations = _folded(file.negations)
        self.denials = _folded(file.denials)
        self.conjunctions = _folded(file.conjunctions)
        self.answers = _folded(file.answers)
        self.pointer = [fold(word) for word in file.pointer.split()]
        self.negating_prefix = file.negating_prefix
        self.one = _folded(file.one)
        self.none = _folded(file.none)
        self.between = {kind: _folded(listed) for kind, listed in file.between.items()}
        self.headings = set(map(stem, file.headings.split()))
        self.people = set(map(stem, file.people.split()))
        self._streets = tuple(_folded(file.streets))
        self._shortened_endings = file.shortened_endings
        self._meanings: dict[tuple[str, ...], set[str]] = defaultdict(set)
        self._words: set[str] = set(self._streets)
        for line in file.synonyms:
            entries = line.split(", ")
            for entry in entries:
                self._meanings[tuple(map(key_of, tokenise(entry)))].add(f"={entries[0]}")
                self._words.add(fold(entry))
        self._implications = [(f"={one}", f"={other}") for one, other in file.implications]
        self._opposites: dict[str, set[str]] = defaultdict(set)
        for line in file.opposites:
            self._exclude_each_other(line.split(", "))
        units = [unit for unit in all_units() if fold(unit.name) not in self.light]
        for unit in units:
            for wording in (unit.name, unit.plural or unit.name):
                self._meanings[(stem(wording),)].add(f"={unit.name}")
        self._exclude_each_other([unit.name for unit in units])

    def _exclude_each_other(self, names: list[str]) -> None:
        meanings = {f"={name}" for name in names}
        for meaning in meanings:
            self._opposites[meaning] |= meanings - {meaning}

    def meanings(self, word: str) -> frozenset[str]:
        """The word's stem, and the name of each line of synonyms that has it."""
        return frozenset({stem(word), *self._meanings.get((stem(word),), ())})

    def is_known(self, word: str) -> bool:
        return (stem(word),) in self._meanings or word in self.light

    def phrases(self, tokens: Tokens, first: int) -> Iterator[tuple[int, frozenset[str]]]:
        """The end and meanings of each entry of several words from `first`, the longest first."""
        for last in range(min(len(tokens), first + _LONGEST_PHRASE), first + 1, -1):
            meanings = self._meanings.get(tuple(map(key_of, tokens[first:last])))
            if meanings and not any(token.after_pause for token in tokens[first + 1 : last]):
                yield last, frozenset(meanings)

    def implying(self, meanings: frozenset[str]) -> frozenset[str]:
        """With the meanings that include one of these, as "Verletzte" includes "Person"."""
        return meanings | {one for one, other in self._implications if other in meanings}

    def opposites(self, meanings: frozenset[str]) -> set[str]:
        """The meanings that contradict these."""
        found: set[str] = set()
        for meaning in meanings:
            found.update(self._opposites.get(meaning, ()))
        return found - meanings

    def written_out(self, word: str) -> str:
        """The folded word with its ending in full: "hauptstrasse" for "hauptstr"."""
        for short, full in self._shortened_endings.items():
            if word.endswith(short):
                return word.removesuffix(short) + fold(full)
        return word

    def is_street(self, word: str) -> bool:
        """Whether it is the name of a street, and not just "Straße" or "Rückweg"."""
        is_compound = word.endswith(self._streets) and word not in self._streets
        return is_compound and not self.is_known(word)

    def halves(self, word: str) -> tuple[str, str] | None:
        """A compound of which one half is a known word: "Zimmer" and "brand"."""
        cuts = range(3, min(len(word), 40) - 2)
        for cut in cuts:
            front, back = word[:cut], word[cut:]
            if back in self._words or (len(back) > 4 and self.is_known(back)):
                return front, back
        for cut in reversed(cuts):
            front, back = word[:cut], word[cut:]
            if front in self._words and min(len(front), len(back)) > 3:
                return front, back
        return None


@cache
def lexicon() -> Thesaurus:
    return Thesaurus(load_toml(Path(__file__).with_name("wordings.toml"), _ThesaurusFile))
