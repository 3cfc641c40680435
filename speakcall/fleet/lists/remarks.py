"""Telling a title, a subheading or a footer from a row with a unit in it."""

import re

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists.content import (
    JOINED_NUMBERS,
    LONGEST,
    has_digit,
    has_kennwort,
    is_footer,
    is_opta,
    kennwort_of,
)
from speakcall.fleet.lists.name_cell import is_name, is_short_name
from speakcall.fleet.lists.organisations import organisation_of
from speakcall.fleet.lists.sites import is_building_word
from speakcall.fleet.tables.sheet import SheetRow
from speakcall.german.tokens import tokenise

_SUBHEADING = re.compile(
    r"\s*(?:[#*]|.*:\s*\Z|(?:gesamt\w*|freiwillige|\w*feuerwehr|\w*wache|abteilung|löschbezirk"
    r"|ortsteil|standort|\w*fahrzeuge|[0-9]+ (?:fahrzeuge|einheiten))\b)",
    re.I,
)
_MONTH = re.compile(r"\s*(?:0?[1-9]|1[0-2])/[0-9]{2}\s*")
_TWO_DIGITS = re.compile("[0-9]{2}")


def is_remark(row: SheetRow, rulebook: Rulebook) -> bool:
    """Whether a row that is not empty is a subheading or a footer. In doubt it is none."""
    first, *others = row.filled.values()
    if is_footer(first):
        undated = [text for text in others if not _MONTH.fullmatch(text)]
        return not any(names_a_unit(text, rulebook) for text in undated)
    if others or kennwort_of(first, rulebook):
        return False
    if _SUBHEADING.match(first[:LONGEST]) or organisation_of(first, rulebook):
        return not _may_name_a_unit(first, rulebook)
    return False


def names_a_unit(text: str, rulebook: Rulebook) -> bool:
    """Whether a cell holds an OPTA or a name, however faulty."""
    if has_kennwort(text, rulebook) or is_opta(text, rulebook):
        return True
    if not has_digit(text) or len(text) > LONGEST or is_footer(text):
        return False
    if is_name(text, rulebook):
        return _has_kennzahl(text) or _has_place_and_number(text)
    if _SUBHEADING.match(text) and not _has_kennzahl(text):
        return False
    return is_short_name(text, rulebook)


def _may_name_a_unit(text: str, rulebook: Rulebook) -> bool:
    return names_a_unit(text, rulebook) or _has_kennzahl(text[:LONGEST])


def _has_kennzahl(text: str) -> bool:
    """As in "Aubach 40/1", but not in "Wache 1/2" or "Aubach, Stand 12/26"."""
    for numbers in JOINED_NUMBERS.finditer(text):
        words_before = text[: numbers.start()].split() or [""]
        if _TWO_DIGITS.search(numbers[0]) and not is_footer(words_before[-1]):
            return True
    return False


def _has_place_and_number(text: str) -> bool:
    """As in "FF Aubach 44", but not in "FF Aubach, Wache 2" or "FF Aubach (3 Fahrzeuge)"."""
    tokens = tokenise(text)
    index = len(tokens)
    while index and tokens[index - 1].in_figures and len(tokens[index - 1].text) <= 3:
        index -= 1
    if index in (0, len(tokens)) or tokens[index - 1].in_figures:
        return False
    before = tokens[index - 1]
    return not (is_building_word(before.word) or is_footer(before.text))
