"""The meanings of a message's words, from `wordings.toml`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

import msgspec

from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.tomlfile import load_toml
from speakcall.training.grading.notes import Tokens, after_pause

_ENDING = re.compile(r"(?<=...)e[mnrs]?$|(?<=....)(?:[nst]|ung)$")
_LONGEST_PHRASE = 4


class _ThesaurusFile(msgspec.Struct, forbid_unknown_fields=True):
    light: str
    headings: str
    negations: str
    people: str
    streets: str
    synonyms: list[str]
    implications: list[tuple[str, str]]
    opposites: list[str]


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    """The same for "Verletzte", "verletzt" and "Verletzung". It need not be a word."""
    word = re.sub("(?<=[aou])e", "", fold(word)[:60])
    while (shorter := _ENDING.sub("", word)) != word:
        word = shorter
    return word


def key_of(token: Token) -> str:
    return token.digits or stem(token.word)


class Thesaurus:
    def __init__(self, file: _ThesaurusFile) -> None:
        self.light = set(map(fold, file.light.split()))
        self.negations = set(map(fold, file.negations.split()))
        self.headings = set(map(stem, file.headings.split()))
        self.people = set(map(stem, file.people.split()))
        self._streets = tuple(map(fold, [*file.streets.split(), "str"]))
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
            names = {f"={name}" for name in line.split(", ")}
            for name in names:
                self._opposites[name] |= names - {name}

    def meanings(self, word: str) -> frozenset[str]:
        """The word's stem, and the name of each line of synonyms that has it."""
        return frozenset({stem(word), *self._meanings.get((stem(word),), ())})

    def is_known(self, word: str) -> bool:
        return (stem(word),) in self._meanings or word in self.light

    def phrases(self, tokens: Tokens, first: int) -> Iterator[tuple[int, frozenset[str]]]:
        """The end and meanings of each entry of several words from `first`, the longest first."""
        for last in range(min(len(tokens), first + _LONGEST_PHRASE), first + 1, -1):
            meanings = self._meanings.get(tuple(map(key_of, tokens[first:last])))
            if meanings and not any(map(after_pause, tokens[first + 1 : last])):
                yield last, frozenset(meanings)

    def implying(self, meanings: frozenset[str]) -> frozenset[str]:
        """With the meanings that include one of these, as "Verletzte" includes "Person"."""
        return meanings | {one for one, other in self._implications if other in meanings}

    def opposites(self, meanings: frozenset[str]) -> set[str]:
        return {other for name in meanings for other in self._opposites.get(name, ())} - meanings

    def is_street(self, word: str) -> bool:
        return (
            word.endswith(self._streets) and word not in self._streets and not self.is_known(word)
        )

    def halves(self, word: str) -> tuple[str, str] | None:
        """A compound of which one half is a known word: "Zimmer" and "brand"."""
        cuts = range(3, min(len(word), 40) - 2)
        for cut in cuts:
            if word[cut:] in self._words or (len(word) - cut > 4 and self.is_known(word[cut:])):
                return word[:cut], word[cut:]
        known = (cut for cut in reversed(cuts) if cut > 3 and word[:cut] in self._words)
        return next(((word[:cut], word[cut:]) for cut in known if len(word) - cut > 3), None)


@cache
def lexicon() -> Thesaurus:
    return Thesaurus(load_toml(Path(__file__).with_name("wordings.toml"), _ThesaurusFile))
