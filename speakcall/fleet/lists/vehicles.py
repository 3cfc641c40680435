"""Vehicle types and equipment in a list's cells."""

import re
from functools import lru_cache

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists import words
from speakcall.fleet.lists.content import JOINED_NUMBERS, LONGEST, all_rules, first_word, has_digit
from speakcall.german.text import fold
from speakcall.german.tokens import tokenise

_CHUNK = re.compile(r"[^\s:;,|_]+")
_SIZE_AND_NUMBERS = re.compile(rf"([^\W\d]+[0-9]+)[-/](?={JOINED_NUMBERS.pattern})")
_LOAD = re.compile(r"\smit\s|\+")


def is_typ(text: str, rulebook: Rulebook) -> bool:
    """Whether some state's text prints just this type."""
    if len(text) > LONGEST:
        return False
    return any(rules.tables.spelling(text) for rules in all_rules(rulebook))


def begins_with_typ(text: str, rulebook: Rulebook) -> bool:
    word = first_word(text)
    key = fold(word)
    if key in words.VEHICLE["types"] or key.endswith(words.VEHICLE["endings"]):
        return True
    if key.endswith(words.EQUIPMENT["endings"]):
        return True
    # Only an abbreviation counts, since the tables also print words that are places too.
    is_abbreviation = sum(map(str.isupper, word)) > 1
    return is_abbreviation and key in _abbreviations(rulebook)


@lru_cache(maxsize=8)
def _abbreviations(rulebook: Rulebook) -> frozenset[str]:
    """The letters with which the types of all tables begin: LF for "LF 16/12"."""
    found = set(words.EQUIPMENT["words"])
    for rules in all_rules(rulebook):
        for table in rules.tables.all:
            for row in table.rows:
                found.update(fold(first_word(typ)) for typ in (row.typ, *row.also))
    return frozenset(found)


def split_off_typ(text: str, rulebook: Rulebook) -> tuple[str, str]:
    """The type that a text begins with, and the rest: "LF 16/12" and "1/44-1"."""
    chunks = list(_CHUNK.finditer(text))
    if not chunks or not begins_with_typ(text, rulebook):
        return "", text
    if glued := _SIZE_AND_NUMBERS.match(text):
        return glued[1], text[glued.end() :]
    end = chunks[0].end()
    for chunk in chunks[1:]:
        if not _goes_on(text[:end], chunk[0], text[chunk.end() :], rulebook):
            break
        end = chunk.end()
    return text[:end].strip(" -–"), text[end:].lstrip(" -–:;,|_")


def _goes_on(typ: str, chunk: str, rest: str, rulebook: Rulebook) -> bool:
    """Whether `chunk` belongs to the type before it."""
    if not fold(chunk):
        return False
    if is_typ(f"{typ} {chunk}", rulebook) or fold(chunk) in words.VEHICLE["additions"]:
        return True
    # Where a name's numbers are still to come, these are the vehicle's size.
    is_size = len(re.findall("[0-9]+", chunk)) in (1, 2) and not has_digit(typ)
    return is_size and bool(JOINED_NUMBERS.search(rest))


def is_equipment(text: str, rulebook: Rulebook) -> bool:
    """Whether the text names a trailer, a container or a device, and no vehicle that carries it."""
    subject = _LOAD.split(text[:LONGEST], maxsplit=1)[0]
    if begins_with_typ(subject, rulebook):
        return _is_equipment_word(first_word(subject))
    return any(_is_equipment_word(token.text) for token in tokenise(subject))


def _is_equipment_word(word: str) -> bool:
    key = fold(word)
    return key in words.EQUIPMENT["words"] or key.endswith(words.EQUIPMENT["endings"])
