"""How alike two German names sound, however they are spelt, split or joined.

A name has two keys: its sounds, and its classes of sounds that are easily confused. The distance
is the mean edit distance of both, so "d" for "t" costs half as much as "l" for "t". The Cologne
phonetics would not do: it drops all vowels, and with them the difference of Senden and Sünden.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import msgspec
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from speakcall.german.datafile import entries, load_beside
from speakcall.german.text import fold

SAME = 0.1
"""Up to this distance, two names differ in little but their spelling."""
SURE = 0.2
"""Up to this distance, few real places of one district are as alike."""
NEAR = 0.26
"""Up to this distance, a name is taken for a misheard one."""
DOUBTFUL = 0.36
"""Beyond this distance, a name is another one."""

# Capitals stand for the sounds that German spells with several letters.
_SPELLINGS = {
    "tsch": "S", "sch": "S", "sh": "S", "chs": "ks", "chr": "kr", "ch": "X", "ck": "k",
    "ph": "f", "pf": "f", "v": "f", "qu": "kw", "x": "ks", "dt": "t", "th": "t",
    "tz": "z", "ts": "z", "ds": "z", "ce": "ze", "ci": "zi", "cae": "ze", "c": "k",
    "aeu": "oi", "eu": "oi", "oy": "oi", "ei": "ai", "ey": "ai", "ay": "ai", "au": "au",
    "ae": "e", "oe": "Ö", "ue": "Ü", "ie": "i", "y": "i", "ou": "u",
}  # fmt: skip
_SPELLING = re.compile("|".join(sorted(_SPELLINGS, key=len, reverse=True)))
_SILENT_H = re.compile("(?<=[ps])h(?=olz|aus|eim|of|agen|ut|orn|ain|afen|aven)")
"""In Diepholz and Hildesheim, the "h" begins a word and makes no sound with the letter before."""
_NO_VOWEL = "(?![aeiouÖÜ])"
_SOUND_RULES = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"(?<=.)h", ""),
        (r"(\D)\1+", r"\1"),
        (rf"(?<=..)er{_NO_VOWEL}", "a"),
        (r"ig$", "iX"),
        (r"(?<=[nl])z", "s"),
        (r"d(?![aeiouÖÜr])", "t"),
        (r"b(?![aeiouÖÜrl])", "p"),
        (r"g(?![aeiouÖÜrl])", "k"),
    )
]
_CLASSES = str.maketrans("iÖÜjoudbgmwSzX", "eeeeaatpknfsss", "h")
_FAINT = re.compile(r"(?<=[ae])r(?![ae])")
_DOUBLE = re.compile(r"(\D)\1+")
_LONG = 10
"""A longer name is allowed no more wrong sounds: "am Neckar" makes two towns no more alike."""
_RHYME = SURE + 0.01
"""The least distance of names that begin with different sounds."""
_APART = 0.3
"""The least distance of names that differ in a part such as Ober- and Unter-."""
_FARTHEST = 0.5
_MOST_CANDIDATES = 24


class _NameParts(msgspec.Struct, forbid_unknown_fields=True):
    common_endings: str
    first_parts: str
    last_parts: str


class Keys(NamedTuple):
    sounds: str
    classes: str


class Near(NamedTuple):
    distance: float
    name: str


@lru_cache(maxsize=16384)
def sound_keys(text: str) -> Keys:
    """The sounds of the text, a character each, and the same with alike sounds made equal."""
    sounds = fold(text)
    if not sounds.isascii():
        letters = unicodedata.normalize("NFKD", sounds)
        sounds = "".join(char for char in letters if not unicodedata.combining(char))
    sounds = _SILENT_H.sub("", sounds)
    sounds = _SPELLING.sub(lambda found: _SPELLINGS[found[0]], sounds)
    for pattern, sound in _SOUND_RULES:
        sounds = pattern.sub(sound, sounds)
    classes = _FAINT.sub("", sound_class(sounds))
    return Keys(sounds, _DOUBLE.sub(r"\1", classes))


def sound_class(sound: str) -> str:
    return sound.translate(_CLASSES)


def _ending(text: str) -> str:
    """The sounds of the text as the end of a word."""
    return sound_keys(f"m{text}").sounds[1:]


_PARTS = load_beside(__file__, _NameParts)
_COMMON_ENDINGS = tuple(map(_ending, entries(_PARTS.common_endings)))
_FIRST_PARTS = [sound_keys(part).sounds for part in entries(_PARTS.first_parts)]
_LAST_PARTS = [*_COMMON_ENDINGS, *map(_ending, entries(_PARTS.last_parts))]


def _distance(one: Keys, other: Keys) -> float:
    edits = Levenshtein.distance(one.sounds, other.sounds)
    if not edits:
        return 0.0
    edits += min(edits, Levenshtein.distance(one.classes, other.classes))
    # Half the villages of a district may end in "leben": that says little about which it is.
    length = max(len(one.sounds), len(other.sounds)) - len(_shared_ending(one, other)) / 2
    distance = min(1.0, edits / 2 / min(length, _LONG))
    if distance < _APART and _contrast(one, other):
        return _APART
    # Menden and Senden, Engen and Tengen: rhyming names are many, and the first sound is clear.
    if one.classes[:1] != other.classes[:1]:
        return max(distance, _RHYME)
    return distance


def _shared_ending(one: Keys, other: Keys) -> str:
    if one.sounds.endswith(_COMMON_ENDINGS):
        for ending in _COMMON_ENDINGS:
            if one.sounds.endswith(ending) and other.sounds.endswith(ending):
                return ending
    return ""


def _part_of(keys: Keys, parts: list[str], has: Callable[[str, str], bool]) -> str:
    for part in parts:
        if has(keys.sounds, part):
            return part
    return ""


def _contrast(one: Keys, other: Keys) -> bool:
    """Whether they differ in a part that tells neighbours apart, as Ober- and Unterhaching do."""
    for parts, has in ((_FIRST_PARTS, str.startswith), (_LAST_PARTS, str.endswith)):
        mine, theirs = _part_of(one, parts, has), _part_of(other, parts, has)
        if mine and theirs and sound_class(mine) != sound_class(theirs):
            return True
        if mine != theirs and abs(len(one.sounds) - len(other.sounds)) >= len(mine or theirs):
            return True
    return False


def sound_distance(one: str, other: str) -> float:
    """From 0 for names that sound the same to 1 for names that have nothing in common."""
    return _distance(sound_keys(one), sound_keys(other))


class SoundIndex:
    """Names, found by sound. A pair gives another spelling and the name that it stands for."""

    def __init__(self, names: Iterable[str | tuple[str, str]]) -> None:
        self._spelt: dict[str, str] = {}
        self._by_classes: dict[str, list[tuple[Keys, str]]] = defaultdict(list)
        for entry in dict.fromkeys(names):
            spelling, name = (entry, entry) if isinstance(entry, str) else entry
            if fold(spelling) and fold(spelling) not in self._spelt:
                self._spelt[fold(spelling)] = name
                keys = sound_keys(spelling)
                self._by_classes[keys.classes].append((keys, name))
        self._classes = list(self._by_classes)
        self._ranked = lru_cache(maxsize=4096)(self._rank)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(self._spelt.values()))

    def spelt(self, text: str) -> str | None:
        """The name that is written just so, but for case, blanks and punctuation."""
        return self._spelt.get(fold(text))

    def ranked(self, text: str) -> list[Near]:
        """The names up to a distance of 0.5, the nearest first."""
        return self._ranked(fold(text))

    def nearest(self, text: str, limit: float = NEAR) -> list[Near]:
        """The nearest name within `limit`, then any that the text cannot tell from it."""
        name = self.spelt(text)
        if name:
            return [Near(0.0, name)]
        ranked = self.ranked(text)
        if not ranked or ranked[0].distance > limit:
            return []
        best = ranked[0].distance
        reach = max(_RHYME, best + SAME) if best else 0
        return [near for near in ranked if near.distance <= reach]

    def _rank(self, text: str) -> list[Near]:
        keys = sound_keys(text)
        scorer = Levenshtein.normalized_distance
        found = process.extract(
            keys.classes,
            self._classes,
            scorer=scorer,
            score_cutoff=_FARTHEST,
            limit=_MOST_CANDIDATES,
        )
        best: dict[str, float] = {}
        for classes, _, _ in found:
            for other, name in self._by_classes[classes]:
                best[name] = min(best.get(name, 1.0), _distance(keys, other))
        nearest_first = sorted(Near(distance, name) for name, distance in best.items())
        return [near for near in nearest_first if near.distance <= _FARTHEST]
