"""The pronunciation lexicon: the fleet's entries, then the user's, then our own."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import msgspec

from speakcall.files import read_text
from speakcall.settings import home
from speakcall.tomlfile import MAX_TOML_FILE, load_toml, parse_toml

_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_WORD = re.compile(r"[^\W\d_]+")
_VOWEL = re.compile("[AEIOUYÄÖÜ]")
_LONGEST_SPELLED = 3
_LONGEST_ENTRY = 12


class _UserFile(msgspec.Struct, forbid_unknown_fields=True):
    words: dict[str, str] = {}


class _OwnFile(_UserFile):
    parts: dict[str, str] = {}
    letters: dict[str, str] = {}


def user_lexicon_path() -> Path:
    return home() / "lexicon.toml"


class _Entries:
    """Looked up by token, so that a fleet's thousands of entries cost no more than ten."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self._entries: dict[tuple[str, ...], tuple[str, bool]] = {}
        for written, spoken in words.items():
            tokens = tuple(_TOKEN.findall(unicodedata.normalize("NFC", written)))
            if tokens and spoken.strip():
                entry = unicodedata.normalize("NFC", spoken), written.rstrip().endswith(".")
                keys = [tokens, tuple(token.upper() for token in tokens)]
                if not any(char.isupper() for token in tokens for char in token[1:]):
                    keys.append(tuple(token.lower() for token in tokens))
                self._entries.update(dict.fromkeys(keys, entry))
        self._longest = min(max(map(len, self._entries), default=0), _LONGEST_ENTRY)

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


@cache
def _own() -> tuple[_OwnFile, _Entries]:
    file = load_toml(Path(__file__).with_name("lexicon.toml"), _OwnFile)
    return file, _Entries(file.words)


def _users_words() -> dict[str, str]:
    path = user_lexicon_path()
    if not (path.is_file() and path.stat().st_size):
        return {}
    return parse_toml(read_text(path, MAX_TOML_FILE), _UserFile, path).words


class Lexicon:
    def __init__(self, pronunciations: Mapping[str, str] | None = None) -> None:
        self._file, self._own = _own()
        self._users = _Entries({**_users_words(), **(pronunciations or {})})

    def replace_words(self, text: str) -> str:
        """`text` with its listed words respelled. This sees digits and punctuation as written."""
        return self._own.applied(self._users.applied(text))

    def respell(self, text: str) -> str:
        """`text` with abbreviations as the names of their letters, and listed pieces respelled."""
        return _WORD.sub(lambda word: self._respelled(word[0]), text)

    def _respelled(self, word: str) -> str:
        letters = word.upper()
        capitals = sum(map(str.isupper, word))
        is_abbreviation = (
            len(word) == 1
            or not _VOWEL.search(unicodedata.normalize("NFD", letters))
            or (word.isupper() and (len(word) <= _LONGEST_SPELLED or _unsayable(word)))
            or (capitals > 1 and not word.isupper() and len(word) <= _LONGEST_SPELLED + 2)
        )
        if is_abbreviation and all(letter in self._file.letters for letter in letters):
            return " ".join(self._file.letters[letter] for letter in letters)
        # Voices spell what is all in capitals, and an OPTA writes its places so.
        word = word.capitalize() if word.isupper() else word
        for part, spoken in self._file.parts.items():
            word = word.replace(part, spoken).replace(part.capitalize(), spoken.capitalize())
        return word


def _unsayable(word: str) -> bool:
    """Whether capitals begin as no German word does: "NKTW" and "HLFA", but not "PFUHL"."""
    opening = _VOWEL.split(word)[0]
    return not re.fullmatch(r"(SCH|S[PTK]|PF|[CPRT]H|ZW|.)?[LRNMW]?", opening)
