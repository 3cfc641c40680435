"""Which column of a table of Kennzahlen holds what."""

import re
from typing import NamedTuple

from speakcall.fleet.kennzahlen import words
from speakcall.fleet.kennzahlen.types import are_abbreviations
from speakcall.fleet.lists.content import JOINED_NUMBERS
from speakcall.fleet.lists.headers import is_other_column
from speakcall.fleet.tables.sheet import SheetRow
from speakcall.german.text import fold

_LONGEST = 60
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_JOINED = re.compile(r"/|,|&| bzw\.? | oder | und ")
_KENNZAHL_WORD = re.compile(r"kenn(?:zahl|ziffer)(?:en|n)?\b")
_NUMBER = re.compile(r"\s*[0-9]{1,3}\s*")
_UNKNOWN = 100

_Heading = tuple[str, int]
"""A role of `words.toml`, and a rank. Of two columns for one role, the lower rank is taken."""


class Columns(NamedTuple):
    """One table's columns. A sheet may have several tables side by side."""

    span: range
    kennzahl: int | None = None
    last: int | None = None
    typ: int | None = None
    name: int | None = None
    group: int | None = None
    organisation: int | None = None
    state: int | None = None


def _known_headings() -> dict[str, _Heading]:
    known = {}
    for role, spellings in words.HEADINGS.items():
        for rank, spelling in enumerate(spellings):
            known[spelling] = role, rank
    return known


_KNOWN = _known_headings()


def _heading(text: str) -> _Heading | None:
    text = text.lower()
    if len(text) > _LONGEST or is_other_column(text):
        return None
    text = re.sub(r"\bneue?\b", "", _BRACKETS.sub("", text))
    # "Fahrzeug / Funktion" is read by its first word.
    for spelling in (text, _JOINED.split(text)[0]):
        if known := _KNOWN.get(fold(spelling)):
            return known
    if _KENNZAHL_WORD.search(text) and not re.search("standort|orts|wache|ordnung", text):
        return "kennzahl", _UNKNOWN
    return None


def _headings(row: SheetRow) -> dict[int, _Heading]:
    headings = {}
    for column, text in row.filled.items():
        if heading := _heading(text):
            headings[column] = heading
    return headings


def is_header(row: SheetRow) -> bool:
    """Whether the row heads a table, be it one of something else."""
    if len(row.filled) < 2 or any(map(_NUMBER.fullmatch, row.filled.values())):
        return False
    headings = _headings(row).values()
    names_kennzahl = any(role == "kennzahl" and rank < _UNKNOWN for role, rank in headings)
    return names_kennzahl or len(headings) > 1


def headed_columns(header: SheetRow, rows: list[SheetRow]) -> list[Columns]:
    """The tables under a header, from left to right. A fleet list has none."""
    headings = _headings(header)
    roles = {role for role, _ in headings.values()}
    if "other" in roles or ("unit" in roles and "kennzahl" not in roles):
        return []
    best = _best(headings, "kennzahl" if "kennzahl" in roles else "number")
    starts = [
        c for c, heading in headings.items() if best is not None and heading == headings[best]
    ]
    # Each table to the right has as many columns before its Kennzahl as the first has.
    before = starts[0] - min(headings) if starts else 0
    edges = [0, *(start - before for start in starts[1:]), len(header.cells)]
    tables = []
    for index, start in enumerate(starts or [None]):
        span = range(edges[index], edges[index + 1])
        own = {column: heading for column, heading in headings.items() if column in span}
        typ, name = _typ_and_name(own, rows)
        if typ is None and name is None:
            unheaded = [column for column in header.filled if column in span and column not in own]
            name = unheaded[0] if len(unheaded) == 1 else None
        if typ is not None or name is not None:
            further = (_best(own, role) for role in ("group", "organisation", "state"))
            tables.append(Columns(span, start, _best(own, "last"), typ, name, *further))
    return tables


def unheaded_columns(rows: list[SheetRow]) -> list[Columns]:
    """The table of a sheet without a header: a Kennzahl, then one or two columns of text."""
    first = next((row for row in rows if len(row.filled) > 1), None)
    if first is None:
        return []
    used = sorted({column for row in rows if len(row.filled) > 1 for column in row.filled})
    if len(used) > 3 or not first.text(used[0]).strip()[:1].isdecimal():
        return []
    texts = [row.text(column) for row in rows for column in used[1:] if row.text(column)]
    # Names or numbers beside the first column make it the row count of some other list.
    foreign = [t for t in texts if _NUMBER.fullmatch(t) or _ends_in_numbers(t)]
    if len(foreign) > len(texts) / 4:
        return []
    typ, name = _typ_and_name({column: ("text", column) for column in used[1:]}, rows)
    return [Columns(range(used[-1] + 1), used[0], typ=typ, name=name)]


def _ends_in_numbers(text: str) -> bool:
    """True for "Florian Aubach 40/1"; False for "LF 16/12" and "Tanklöschfahrzeug 16/25"."""
    return len(text.split()) > 2 and bool(JOINED_NUMBERS.fullmatch(text.split()[-1]))


def _best(headings: dict[int, _Heading], role: str) -> int | None:
    columns = [column for column, heading in headings.items() if heading[0] == role]
    return min(columns, key=lambda column: headings[column][1], default=None)


def _typ_and_name(
    headings: dict[int, _Heading], rows: list[SheetRow]
) -> tuple[int | None, int | None]:
    """The column of the type and that of the meaning. Where headings leave it open, by content."""
    typ, name = _best(headings, "typ"), _best(headings, "name")
    loose = [column for column, heading in headings.items() if heading[0] == "text"]
    loose.sort(key=lambda column: headings[column][1])
    if typ is None and (name is not None or len(loose) > 1):
        shares = {column: _share_of_types(column, rows) for column in loose}
        likeliest = max(shares, key=shares.__getitem__, default=None)
        if likeliest is not None and shares[likeliest] >= 0.5:
            typ = likeliest
    if name is None:
        name = next((column for column in loose if column != typ), None)
    return typ, name


def _share_of_types(column: int, rows: list[SheetRow]) -> float:
    texts = [row.text(column) for row in rows if row.text(column)]
    return sum(map(are_abbreviations, texts)) / len(texts) if texts else 0.0
