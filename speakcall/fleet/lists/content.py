"""What a cell looks like, before any state's rules are applied."""

import re
from functools import lru_cache

from speakcall.callsign.opta_reading import begins_like_opta, read_opta
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.text import fold

LONGEST = 200
"""A longer cell is no OPTA, name or type."""

JOINED_NUMBERS = re.compile(r"(?<![0-9])[0-9]{1,3}(?: ?[-–/] ?[0-9]{1,3}){1,3}(?![0-9])")
"""Such as "2-19-1" or "40/1"."""

_NUMBERS = re.compile(rf"(?:[^\W\d][\w .-]* )?\s*{JOINED_NUMBERS.pattern}\s*")
_FIRST_WORD = re.compile(r"\W*([^\W\d_]+)")
_FOOTER = re.compile(
    r"\W*(?:stand|summe|(?:ins)?gesamt(?:\w*zahl|summe|bestand)?|total|anzahl|seite|quelle|erstellt"
    r"|gedruckt|hinweis|legende|telefon|tel(?=\W+[0-9])|\w*liste|\w*übersicht)\b",
    re.I,
)


def is_opta(text: str, rulebook: Rulebook) -> bool:
    """A faulty OPTA counts too."""
    if len(text) > LONGEST:
        return False
    return begins_like_opta(text, rulebook) or bool(read_opta(text, rulebook))


def is_numbers(text: str) -> bool:
    """Such as "2-19-1" or "Baunatal 2-19-1"."""
    return len(text) <= LONGEST and bool(_NUMBERS.fullmatch(text)) and not is_footer(text)


def is_footer(text: str) -> bool:
    """Such as "Stand 12/26", "Seite 1/2" or a title, whose numbers are no unit's."""
    return bool(_FOOTER.match(text[:LONGEST]))


def has_digit(text: str) -> bool:
    return bool(re.search("[0-9]", text))


def first_word(text: str) -> str:
    """The letters that a text begins with; empty if it begins with a number."""
    word = _FIRST_WORD.match(text[:LONGEST])
    return word[1] if word else ""


def all_rules(rulebook: Rulebook) -> list[Ruleset]:
    """The nationwide rules, then each state's."""
    return [rulebook[None], *(rulebook[state] for state in rulebook.states)]


def kennwort_of(text: str, rulebook: Rulebook) -> str:
    """The Kennwort that a text begins with, written out."""
    word = fold(first_word(text))
    if not word:
        return ""
    # A state's file is opened only if the nationwide words lack this one.
    if word in _kennwoerter(rulebook[None]):
        return _kennwoerter(rulebook[None])[word]
    for rules in all_rules(rulebook):
        if word in _kennwoerter(rules):
            return _kennwoerter(rules)[word]
    return ""


@lru_cache(maxsize=64)
def _kennwoerter(rules: Ruleset) -> dict[str, str]:
    known = {fold(short): word for short, word in rules.nationwide.short_kennwoerter.items()}
    known |= {fold(word): word for word in rules.kennwoerter}
    for form in rules.file.forms:
        known |= {fold(word): word for word in form.words}
    return known


def has_kennwort(text: str, rulebook: Rulebook) -> bool:
    """Whether a Kennwort begins the text, and more follows."""
    return len(text.split()) + text.count("-") > 1 and bool(kennwort_of(text, rulebook))
