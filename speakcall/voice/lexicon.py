"""The pronunciation lexicon: the fleet's entries, then the user's, then our own."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import msgspec

from speakcall.tomlfile import load_toml
from speakcall.voice.abbreviations import Abbreviations
from speakcall.voice.pronunciations import user_pronunciations

_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_WORD = re.compile(r"[^\W\d_]+")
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
    return len(token) <= 3 if token.isupper() and token[1:] else token[1:] != token[1:].lower()


class _Entries:
    """Looked up by token, so that a fleet's thousands of entries cost no more than ten."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self._entries: dict[tuple[str, ...], tuple[str, bool]] = {}
        for written, spoken in words.items():
            tokens = tuple(_TOKEN.findall(unicodedata.normalize("NFC", written)))
            if tokens and spoken.strip():
                entry = unicodedata.normalize("NFC", spoken), written.rstrip().endswith(".")
                usual = tokens if any(map(_needs_its_case, tokens)) else map(str.lower, tokens)
                keys = tuple(map(str.upper, tokens)), tuple(usual)
                self._entries.update(dict.fromkeys(keys, entry))
        self._longest = min(max(map(len, self._entries), default=0), _LONGEST_ENTRY)

    def give_way_to(self, other: "_Entries") -> None:
        for key in self._entries.keys() & other._entries.keys():
            del self._entries[key]

    def applied(self, text: str) -> str:
        tokens = list(_TOKEN.finditer(text))
        pieces, done, index = [], 0, 0
        while index < len(tokens):
            for count in range(min(self._longest, len(tokens) - index), 0, -1):
                key = tuple(token[0] for token in tokens[index : index + count])
                entry = self._entries.get(key) or self._entries.get(tuple(map(str.lower, key)))
                end = tokens[index + count - 1].end()
                if entry and (not entry[1] or text.startswith(".", end)):
                    pieces += [text[done : tokens[index].start()], entry[0], " " * entry[1]]
                    done = end + entry[1]
                    index += count - 1
                    break
            index += 1
        return "".join(pieces) + text[done:]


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
        return _WORD.sub(
            lambda word: " ".join(map(self._with_parts, self._abbreviations.words(word[0]))), text
        )

    def _with_parts(self, word: str) -> str:
        said, count = self._part.subn(lambda part: self._parts[part[0]], word.lower())
        if not count:
            return word
        said = said.replace("--", "-").strip("- ")
        return said.capitalize() if word[0].isupper() else said
