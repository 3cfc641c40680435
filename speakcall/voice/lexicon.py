"""The pronunciation lexicon: the fleet's entries, then the user's, then our own."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import msgspec

from speakcall.german.tokens import Token, literal_tokens
from speakcall.tomlfile import load_toml
from speakcall.voice.abbreviations import Abbreviations
from speakcall.voice.pronunciations import user_pronunciations

_LONGEST_ENTRY = 12


class _Spellings(msgspec.Struct, forbid_unknown_fields=True):
    words: dict[str, str]
    parts: dict[str, str]


class _LexiconFile(_Spellings):
    syllables: dict[str, str]
    letters: dict[str, str]
    engines: dict[str, _Spellings]


@cache
def _shipped() -> _LexiconFile:
    return load_toml(Path(__file__).with_name("lexicon.toml"), _LexiconFile)


def _needs_its_case(token: str) -> bool:
    """The abbreviations "AB" and "TuS" must leave the words "ab" and "tus" alone."""
    if token.isupper() and len(token) > 1:
        return len(token) <= 3
    return token[1:] != token[1:].lower()


class _Respelling(NamedTuple):
    spoken: str
    has_stop: bool
    """Whether the entry ends in a full stop, as "ca." does. The text must have it too."""


class _Entries:
    """Looked up by token, so that a fleet's thousands of entries cost no more than ten."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self._entries: dict[tuple[str, ...], _Respelling] = {}
        for written, spoken in words.items():
            tokens = literal_tokens(unicodedata.normalize("NFC", written))
            if not (tokens and spoken.strip()):
                continue
            has_stop = written.rstrip().endswith(".")
            entry = _Respelling(unicodedata.normalize("NFC", spoken), has_stop)
            key = tuple(token.text for token in tokens)
            self._entries[tuple(map(str.upper, key))] = entry
            if not any(map(_needs_its_case, key)):
                key = tuple(map(str.lower, key))
            self._entries[key] = entry
        self._longest = min(max(map(len, self._entries), default=0), _LONGEST_ENTRY)

    def give_way_to(self, other: "_Entries") -> None:
        for key in self._entries.keys() & other._entries.keys():
            del self._entries[key]

    def applied(self, text: str) -> str:
        """The text with each entry replaced, the longest first."""
        tokens = literal_tokens(text)
        said = ""
        done = index = 0
        while index < len(tokens):
            entry, size = self._longest_entry(text, tokens[index : index + self._longest])
            if entry:
                said += text[done : tokens[index].start] + entry.spoken
                done = tokens[index + size - 1].end
                if entry.has_stop:
                    said += " "
                    done += 1
            index += size
        return said + text[done:]

    def _longest_entry(self, text: str, tokens: list[Token]) -> tuple[_Respelling | None, int]:
        """The entry that begins these tokens and how many it takes. Without one, the size is 1."""
        for size in range(len(tokens), 0, -1):
            key = tuple(token.text for token in tokens[:size])
            entry = self._entries.get(key) or self._entries.get(tuple(map(str.lower, key)))
            if entry and (not entry.has_stop or text.startswith(".", tokens[size - 1].end)):
                return entry, size
        return None, 1


class Lexicon:
    """`engine` is what reads the words: "espeak" and "pico" have spellings of their own."""

    def __init__(
        self, pronunciations: Mapping[str, str] | None = None, *, engine: str = ""
    ) -> None:
        file = _shipped()
        special = file.engines.get(engine) or _Spellings({}, {})
        self._users = _Entries({**user_pronunciations(), **(pronunciations or {})})
        self._own = _Entries(file.words | special.words)
        self._own.give_way_to(self._users)
        self._abbreviations = Abbreviations(file.letters, file.syllables)
        self._parts = file.parts | special.parts
        self._part = re.compile("|".join(sorted(self._parts, key=len, reverse=True)))

    def replace_words(self, text: str) -> str:
        """`text` with its listed words respelled. This sees digits and punctuation as written."""
        return self._own.applied(self._users.applied(text))

    def respell(self, text: str) -> str:
        """`text` with abbreviations as the names of their letters, and listed pieces respelled."""
        said = ""
        done = 0
        for token in literal_tokens(text):
            if not token.in_figures:
                words = map(self._with_parts, self._abbreviations.words(token.text))
                said += text[done : token.start] + " ".join(words)
                done = token.end
        return said + text[done:]

    def _with_parts(self, word: str) -> str:
        said, count = self._part.subn(lambda part: self._parts[part[0]], word.lower())
        if not count:
            return word
        said = said.replace("--", "-").strip("- ")
        return said.capitalize() if word[0].isupper() else said
