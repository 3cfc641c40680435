"""An organisation's name where a Kennwort belongs: "FF Aubach" for "Florian Aubach"."""

import re
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists import words
from speakcall.fleet.lists.content import LONGEST
from speakcall.german.text import fold
from speakcall.german.tokens import tokenise

MARKS = " -–/_.:;,|"
"""What lists put between the parts of a name."""

_GLUED = re.compile(r"^([A-Z]{2,4})(?=[A-ZÄÖÜ][a-zäöü]{2})")
_MOST_WORDS = 5


class NamedOrganisation(NamedTuple):
    written: str
    kennwort: str
    rest: str
    """What follows it, without words such as "Ortsverein"."""


@lru_cache(maxsize=4096)
def organisation_of(text: str, rulebook: Rulebook) -> NamedOrganisation | None:
    """The organisation that a text begins with, however it is joined to the rest."""
    text = _GLUED.sub(r"\1 ", text[:LONGEST].strip())
    tokens = tokenise(text)[:_MOST_WORDS]
    for count in range(len(tokens), 0, -1):
        written = text[: tokens[count - 1].end]
        if kennwort := _kennwoerter(rulebook).get(fold(written)):
            return NamedOrganisation(written, kennwort, without_subdivision(text[len(written) :]))
    return None


def without_subdivision(text: str) -> str:
    """ "Aubach 40/1" for "Abteilung Aubach 40/1"."""
    tokens = tokenise(text[:LONGEST])
    if len(text) <= LONGEST and len(tokens) > 1 and tokens[0].word in words.NAME["subdivisions"]:
        if not tokens[1].in_figures:
            return without_subdivision(text[tokens[1].start :])
    return text.lstrip(MARKS)


@lru_cache(maxsize=8)
def _kennwoerter(rulebook: Rulebook) -> dict[str, str]:
    known: dict[str, str] = {}
    for organisation in rulebook[None].organisations.values():
        if organisation.kennwoerter:
            names = [organisation.code, organisation.name]
            names += words.ORGANISATIONS.get(organisation.code, ())
            known |= dict.fromkeys(map(fold, names), organisation.kennwoerter[0])
    return known
