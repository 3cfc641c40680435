"""A name cell without what lists write around the name: a fax's numbering, a type, a label.

Nothing here reads a callsign. What is left goes to the parser.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.fleet.lists import words
from speakcall.fleet.lists.content import (
    JOINED_NUMBERS,
    LONGEST,
    all_rules,
    first_word,
    has_digit,
    has_kennwort,
    is_footer,
    is_numbers,
    kennwort_of,
)
from speakcall.fleet.lists.organisations import MARKS, organisation_of, without_subdivision
from speakcall.fleet.lists.vehicles import begins_with_typ, is_typ, split_off_typ
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise

_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NUMBERING = re.compile(r"(?:[^\W\d]+ ?: ?)?[0-9]+(?:\.[0-9]+)*[.):]?(?: -)? +(?=[^\W\d])")
_COUNTED = re.compile(r"[ -][0-9]{1,2}$")
_ORDINARY_WORD = re.compile(r"[a-zäöüß]{3}")
_PLACE = re.compile(r"[A-ZÄÖÜ][a-zäöüß][^0-9:]*")
_SHORTEST_FULL_KENNWORT = 4


class NameCell(NamedTuple):
    name: str
    vehicle: str = ""
    """A type that stood in the cell."""
    findings: tuple[Finding, ...] = ()
    """They tell what was left out or replaced."""


@lru_cache(maxsize=4096)
def tidied(text: str, rulebook: Rulebook, *, has_place: bool = False) -> NameCell:
    """`has_place` tells that the row names its place, so that "RW" or "WF" is no number plate."""
    cell = NameCell(text)
    if len(text) > LONGEST or is_footer(text):
        return cell
    cell = _out_of_brackets(cell, rulebook)
    cell = _without_prefix(cell, rulebook)
    if kennwort_of(cell.name, rulebook):
        return cell
    if not has_place and _is_plate_and_numbers(cell.name, rulebook):
        return cell
    cell = _without_leading_typ(cell, rulebook)
    return _with_kennwort(cell, rulebook)


def is_name(text: str, rulebook: Rulebook) -> bool:
    """Whether a cell has a Kennwort, or has numbers and something that stands for a Kennwort."""
    if has_kennwort(text, rulebook):
        return True
    return has_digit(text) and has_kennwort(tidied(text, rulebook).name, rulebook)


def is_short_name(text: str, rulebook: Rulebook) -> bool:
    """Whether a cell holds a name without its Kennwort, such as "LF 10 (2/42-1)"."""
    return has_digit(text) and is_numbers(tidied(text, rulebook).name)


def without_inner_typ(text: str, rulebook: Rulebook) -> NameCell:
    """Without a type after the place or after the numbers. Some states make it part of the name."""
    for token in tokenise(text)[1:]:
        before = text[: token.start]
        # In "14/Anhänger", the word stands for the numbers that are missing.
        stands_apart = before.endswith(" ") and not before.rstrip().endswith("/")
        if not (stands_apart or JOINED_NUMBERS.search(before)):
            continue
        if not begins_with_typ(token.text, rulebook):
            continue
        if has_digit(before):
            after = text[token.start :]
            # In "Aubach 1 HLF20 2" the type stands for the Kennzahl, so the name needs it.
            if not _has_kennzahl(before) and _COUNTED.search(after) and not is_typ(after, rulebook):
                continue
            return _without(NameCell(text), text[token.start :], before, is_typ=True)
        typ, rest = split_off_typ(text[token.start :], rulebook)
        if _has_kennzahl(rest):
            return _without(NameCell(text), typ, before + rest, is_typ=True)
    return NameCell(text)


def _has_kennzahl(text: str) -> bool:
    """A single digit, as in "Anhänger 2", only counts the vehicles of a type."""
    return bool(JOINED_NUMBERS.search(text) or re.search("[0-9]{2}", text))


def _without(cell: NameCell, addition: str, name: str, *, is_typ: bool = False) -> NameCell:
    """The cell with `name`, and a hint that `addition` was left out."""
    addition = addition.strip(MARKS)
    if bracket := _BRACKET.fullmatch(addition):
        addition = bracket[1]
    hint = Finding("hint", "tag-ignored", f"Der Zusatz {excerpt(addition)} wird nicht gesprochen.")
    vehicle = addition if is_typ else cell.vehicle
    return NameCell(name.strip(MARKS), vehicle, (*cell.findings, hint))


def _out_of_brackets(cell: NameCell, rulebook: Rulebook) -> NameCell:
    """The name in "LF 10 (2/42-1)" stands in the bracket; that in "40/1 (LF 8/6)" does not."""
    for bracket in _BRACKET.finditer(cell.name):
        inside = bracket[1].strip()
        outside = " ".join(cell.name.replace(bracket[0], " ").split())
        is_whole_name = is_name(inside, rulebook) and has_digit(inside)
        if not is_whole_name and (not is_numbers(inside) or begins_with_typ(inside, rulebook)):
            continue
        typ, rest = split_off_typ(outside, rulebook)
        if typ and not JOINED_NUMBERS.search(rest):
            place = "" if is_whole_name or not _PLACE.fullmatch(rest) else rest
            return _without(cell, typ if place else outside, f"{place} {inside}", is_typ=True)
        if not has_digit(_before_typ(outside, rulebook)):
            return cell._replace(name=inside if is_whole_name else f"{outside} {inside}")
        if not (is_name(outside, rulebook) or JOINED_NUMBERS.search(outside)):
            return _without(cell, outside, inside, is_typ=True)
    return cell


def _before_typ(text: str, rulebook: Rulebook) -> str:
    for token in tokenise(text):
        if begins_with_typ(token.text, rulebook):
            return text[: token.start]
    return text


def _without_prefix(cell: NameCell, rulebook: Rulebook) -> NameCell:
    """From the Kennwort on, as in the alarm fax's "2.2.4 PAN FL Aubach 40/1"."""
    text = cell.name.strip()
    kennwort = kennwort_of(text, rulebook)
    # A dispatch centre may put its own name before the unit's.
    if kennwort and kennwort not in rulebook[None].forms["leitstelle"].words:
        return cell
    if text[:2].isupper() and any(r.has_own_short_kennwort(text) for r in all_rules(rulebook)):
        return cell
    numbering = _NUMBERING.match(text)
    start = _start_of_name(text, rulebook)
    if start is None:
        rest = text[numbering.end() :] if numbering else ""
        if numbering and JOINED_NUMBERS.search(split_off_typ(rest, rulebook)[1]):
            return _without(cell, numbering[0], rest)
        return cell
    prefix, name = text[:start].strip(MARKS), text[start:]
    if not (numbering or has_digit(name)) or _is_function(prefix, rulebook):
        return cell
    has_typ = begins_with_typ(prefix, rulebook) and not kennwort
    if JOINED_NUMBERS.search(prefix) and not (has_typ or JOINED_NUMBERS.search(name)):
        return cell
    if has_typ or numbering or ":" in text[:start] or not _ORDINARY_WORD.search(prefix):
        return _without(cell, prefix, name, is_typ=has_typ)
    return _without_words(cell, prefix, name, rulebook)


def _without_words(cell: NameCell, prefix: str, name: str, rulebook: Rulebook) -> NameCell:
    """Words before the Kennwort are the name's missing place, or else are left out."""
    organisation = organisation_of(prefix, rulebook)
    place = organisation.rest if organisation else prefix
    word, _, numbers = name.partition(" ")
    if numbers[:1].isdecimal() and _PLACE.fullmatch(place) and len(place.split()) < 3:
        return cell._replace(name=f"{word} {place} {numbers}")
    if organisation or kennwort_of(prefix, rulebook):
        return _without(cell, prefix, name)
    warning = Finding(
        "warning", "text-ignored", f"{excerpt(prefix)} gehört nicht zum Funkrufnamen."
    )
    return NameCell(name, cell.vehicle, (*cell.findings, warning))


def _start_of_name(text: str, rulebook: Rulebook) -> int | None:
    """Where a Kennwort stands after other text. A full one beats an abbreviation."""
    tokens = tokenise(text)
    candidates = [token for token in tokens[1:] if _may_begin_name(token, text, rulebook)]
    for token in candidates:
        if len(token.text) >= _SHORTEST_FULL_KENNWORT and kennwort_of(token.text, rulebook):
            return token.start
    organisation = organisation_of(text, rulebook)
    if organisation:
        # In "FF S 1/44", S is the place. In "FF Aubach FL Aubach 40/1", FL begins the name.
        candidates = [
            t for t in candidates if kennwort_of(t.text, rulebook) == organisation.kennwort
        ]
    with_kennwort = [token for token in candidates if kennwort_of(token.text, rulebook)]
    return next((token.start for token in (*with_kennwort, *candidates)), None)


def _may_begin_name(token: Token, text: str, rulebook: Rulebook) -> bool:
    before, rest = text[: token.start], text[token.start :]
    if token.in_figures or before.count("(") > before.count(")"):
        return False
    if begins_with_typ(text.lstrip("0123456789 -"), rulebook):
        # The end of "GW-S" or of "LF 20 KatS" only looks like a Kennwort.
        is_attached = token.gap in ("-", "/") and len(token.text) == 1
        if is_attached or token.word in words.VEHICLE["additions"]:
            return False
    kennwort = kennwort_of(token.text, rulebook)
    if kennwort:
        return first_word(rest) != rest.strip()
    organisation = organisation_of(rest, rulebook)
    return bool(organisation and organisation.rest)


def _is_function(text: str, rulebook: Rulebook) -> bool:
    return any(fold(text) in map(fold, rules.functions) for rules in all_rules(rulebook))


def _is_plate_and_numbers(text: str, rulebook: Rulebook) -> bool:
    """Such as "RW 1/83-1", which is a unit of Rottweil rather than a Rüstwagen."""
    plate, _, rest = text.strip().partition(" ")
    if not JOINED_NUMBERS.fullmatch(rest.strip()):
        return False
    return any(rules.district(plate) for rules in all_rules(rulebook))


def _without_leading_typ(cell: NameCell, rulebook: Rulebook) -> NameCell:
    if not first_word(cell.name):
        return cell
    typ, rest = split_off_typ(cell.name.strip(), rulebook)
    has_place_and_number = first_word(rest) and _has_kennzahl(rest)
    if typ and (JOINED_NUMBERS.search(rest) or has_place_and_number):
        return _without(cell, typ, rest, is_typ=True)
    return cell


def _with_kennwort(cell: NameCell, rulebook: Rulebook) -> NameCell:
    """With the Kennwort in place of the organisation that the name begins with."""
    if not first_word(cell.name):
        return cell
    organisation = organisation_of(cell.name, rulebook)
    if organisation is None:
        return cell._replace(name=without_subdivision(cell.name))
    written, kennwort, rest = organisation
    message = f"Für {excerpt(written)} gilt das Kennwort „{kennwort}“."
    hint = Finding("hint", "kennwort-from-organisation", message)
    return NameCell(f"{kennwort} {rest}".strip(), cell.vehicle, (*cell.findings, hint))
