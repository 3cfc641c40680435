"""What a column's heading says about its content."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from speakcall.fleet.lists import words
from speakcall.fleet.tables.sheet import SheetRow
from speakcall.german.text import fold

Role = Literal[
    "opta",
    "name",
    "vehicle",
    "state",
    "issi",
    "pronunciation",
    "kennwort",
    "place",
    "site",
    "standort",
    "kennzahl",
    "nummer",
    "ignored",
]
"""`site` tells where a vehicle stands, be it a town or a building. `standort` is a number."""

OWN_MARK = "(speakcall)"
"""Ends the heading of a column that `check` adds. Such a column is never read."""

_WITHIN: dict[Role, re.Pattern[str]] = {
    "opta": re.compile(r"\bopta|opta\b"),
    "name": re.compile(r"rufname"),
    "pronunciation": re.compile(r"aussprache"),
    "issi": re.compile(r"\bissi\b"),
}
_OTHER = re.compile(r"\b(alte?[rs]?|bisher\w*|früher\w*|ehem\w*)\b|geburts|speakcall")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LONGEST = 60
_LOOSE = 100


class Heading(NamedTuple):
    role: Role
    rank: int
    """Of two columns for one role, the lower rank is taken."""
    sure: bool
    """Whether the word means nothing else in a fleet list."""

    @property
    def is_exact(self) -> bool:
        return self.rank < _LOOSE


def _known_headings() -> dict[str, Heading]:
    known = {}
    for role in get_args(Role):
        sure = words.HEADINGS.get(role, ())
        for rank, word in enumerate((*sure, *words.UNSURE_HEADINGS.get(role, ()))):
            known[word] = Heading(role, rank, sure=word in sure)
    return known


_KNOWN = _known_headings()


def headings_of(row: SheetRow) -> dict[int, Heading]:
    """By column, the cells that read like a heading."""
    headings = {}
    for column, text in row.filled.items():
        if heading := _heading(text):
            headings[column] = heading
    return headings


def is_other_column(heading: str) -> bool:
    """Whether a heading in lower case marks old values, or a column that we added."""
    return bool(_OTHER.search(heading))


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading | None:
    if len(text) > _LONGEST:
        return None
    text = text.lower()
    if is_other_column(text):
        return Heading("ignored", _LOOSE, sure=True)
    if known := _KNOWN.get(fold(_BRACKETS.sub("", text))):
        return known
    for role, word in _WITHIN.items():
        if word.search(text):
            return Heading(role, _LOOSE, sure=True)
    return None
