"""The wordings that sound much like a given one and mean something else: "ein" and "kein"."""

from collections.abc import Iterable, Iterator
from itertools import permutations

import msgspec

from speakcall.german.datafile import entries, load_beside
from speakcall.german.morphology import analyse
from speakcall.german.text import fold
from speakcall.training.meaning import grammar
from speakcall.training.meaning.lookup import Lookup

_SHORTEST_STEM = 4


class _OppositesFile(msgspec.Struct, forbid_unknown_fields=True):
    words: str
    beginnings: str
    denying: str
    denial: str


def _both_ways(groups: Iterable[str]) -> list[tuple[str, str]]:
    pairs: list[tuple[str, str]] = []
    for group in groups:
        pairs += permutations(group.split(), 2)
    return pairs


_FILE = load_beside(__file__, _OppositesFile)
_WORDS = _both_ways(entries(_FILE.words))
_BEGINNINGS = _both_ways(entries(_FILE.beginnings))
_DENYING = entries(_FILE.denying)


def denies(text: str) -> bool:
    """Whether the text has a word such as "nicht", "kein" or "ohne"."""
    return any(fold(word) in grammar.NEGATIONS for word in text.split())


def opposites(text: str, lookup: Lookup, *, is_denied: bool = False) -> list[str]:
    """The text with one word turned, or with one "nicht" more or less, in each way there is.

    With `is_denied`, a negation stands before the text already, and no second one is added.
    """
    words = text.split()
    found = []
    for index, word in enumerate(words):
        bare = word.rstrip(",")
        others = list(_turned(bare, lookup))
        if fold(bare) in grammar.NOT:
            others.append("")
        elif _can_be_denied(bare) and not (is_denied or denies(text)):
            others.append(f"{_FILE.denial} {bare}")
        for other in others:
            changed = [*words[:index], other + word.removeprefix(bare), *words[index + 1 :]]
            found.append(" ".join(filter(None, changed)).replace(" ,", ",").strip(", "))
    return list(dict.fromkeys(found))


def _can_be_denied(word: str) -> bool:
    """Whether it is a verb, an adjective or a particle, before which a "nicht" may stand."""
    if not word.islower():
        return False
    if fold(word) in grammar.SMALL:
        return False
    return fold(word) in grammar.PARTICLES or analyse(word).word_class in ("verb", "adjective")


def _turned(word: str, lookup: Lookup) -> Iterator[str]:
    """The word's opposites, with a capital if it has one, since a recogniser scores that too."""
    lower = word.lower()
    found = [other for one, other in _WORDS if one == lower]
    for one, other in _BEGINNINGS:
        rest = lower.removeprefix(one)
        if not rest and fold(other) in grammar.PARTICLES:
            found.append(other)
        elif rest != lower and len(rest) >= _SHORTEST_STEM and lookup.key(other + rest):
            found.append(other + rest)
    for prefix in _DENYING:
        rest = lower.removeprefix(prefix)
        if rest != lower and len(rest) >= _SHORTEST_STEM and lookup.key(rest):
            found.append(rest)
        elif _has_denied_form(lower, prefix, lookup):
            found.append(prefix + lower)
    for other in found:
        yield other.capitalize() if word[:1].isupper() else other


def _has_denied_form(word: str, prefix: str, lookup: Lookup) -> bool:
    """Whether "un" + word, or the like, is a word of the vocabulary or of everyday German."""
    if fold(word) in grammar.SMALL or word.startswith(tuple(_DENYING)):
        return False
    if not (analyse(word).word_class == "adjective" or analyse(word).is_participle):
        return False
    key = lookup.key(prefix + word)
    return bool(key and key[0].startswith(prefix)) or analyse(prefix + word).is_common
