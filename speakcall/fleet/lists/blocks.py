"""A sheet in blocks of rows under one header, and which column holds what.

A heading proposes a column's role and the content has the last word, so that a list without a
header reads too.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists.content import (
    has_kennwort,
    is_kennwort,
    is_numbers,
    is_opta,
    is_typ,
)
from speakcall.fleet.lists.headers import Heading, Role, heading
from speakcall.fleet.tables.sheet import Row, Sheet

Columns = dict[Role, int]

_KEYS: tuple[Role, ...] = ("opta", "name", "kennzahl")
_SAMPLE = 30
_NUMBER = re.compile(r"\s*[0-9]{1,3}\s*")
_TWO_DIGITS = re.compile(r"[0-9].*[0-9]")


class Block(NamedTuple):
    sheet: str
    header: Row | None
    columns: Columns
    rows: list[Row]


def blocks_of(sheet: Sheet, rulebook: Rulebook) -> Iterator[Block]:
    """The blocks that list units. Rows outside them are titles, or the sheet is no fleet list."""
    for header, rows in _under_headers(sheet.rows, rulebook):
        if header is None:
            start = next((i for i, row in enumerate(rows) if _names_a_unit(row, rulebook)), None)
            if start is None:
                continue
            # Above the first unit, a row of several cells is a faulty unit or an unknown header.
            while start and len(rows[start - 1].filled) > 1 and header is None:
                start -= 1
                if not _TWO_DIGITS.search("".join(rows[start].filled.values())):
                    header = rows[start]
            rows = rows[start + bool(header) :]
        columns = _columns(header, rows[:_SAMPLE], rulebook)
        if rows and any(role in columns for role in _KEYS):
            yield Block(sheet.name, header, columns, rows)


def _under_headers(rows: list[Row], rulebook: Rulebook) -> list[tuple[Row | None, list[Row]]]:
    found: list[tuple[Row | None, list[Row]]] = [(None, [])]
    for row in rows:
        header, below = found[-1]
        is_first = not (header and below) and len(below) < _SAMPLE
        if (header and row.cells == header.cells) or _is_header(row, rulebook, loosely=is_first):
            found.append((row, []))
        else:
            below.append(row)
    if len(found) > 1 and not any(
        _names_a_unit(row, rulebook) and _TWO_DIGITS.search("".join(row.filled.values()))
        for row in found[0][1][-_SAMPLE:]
    ):
        # "Leitstelle Kassel" above a header is a title.
        del found[0]
    return found


def _headings(row: Row) -> dict[int, Heading]:
    return {column: known for column, text in row.filled.items() if (known := heading(text))}


def _is_header(row: Row, rulebook: Rulebook, *, loosely: bool) -> bool:
    if any(isinstance(cell, str) and _TWO_DIGITS.search(cell) for cell in row.cells[:2]):
        if not loosely:
            return False
    known = [h for h in _headings(row).values() if h.role != "ignored"]
    keys = [h for h in known if h.sure and h.role in _KEYS]
    # A title such as "Funkrufnamen im Kreis" has one cell, and so has a sheet's only heading.
    enough = any(h.is_exact for h in keys) or (
        loosely and (len(known) > 1 or (bool(keys) and len(row.filled) > 1))
    )
    return enough and not _names_a_unit(row, rulebook)


def _names_a_unit(row: Row, rulebook: Rulebook) -> bool:
    texts = row.filled.values()
    if any(is_opta(text, rulebook) or is_numbers(text) for text in texts):
        return True
    return has_kennwort(" ".join(texts), rulebook, numbered=True) or any(
        has_kennwort(text, rulebook) for text in texts
    )


def _columns(header: Row | None, sample: list[Row], rulebook: Rulebook) -> Columns:
    content: dict[int, list[str]] = {}
    for row in sample:
        for column, text in row.filled.items():
            content.setdefault(column, []).append(text)
    headings = _headings(header) if header else {}

    def mostly(column: int, test: Callable[[str], object]) -> bool:
        texts = content.get(column, ())
        return bool(texts) and 2 * sum(bool(test(text)) for text in texts) >= len(texts)

    def is_name(text: str) -> bool:
        return has_kennwort(text, rulebook) and not is_kennwort(text, rulebook)

    columns: Columns = {}
    for column, (role, _, sure) in sorted(headings.items(), key=lambda item: item[1].rank):
        if role == "standort" and not mostly(column, _NUMBER.fullmatch):
            role = "place"
        if role == "name" and not (sure or mostly(column, is_name) or mostly(column, is_numbers)):
            continue
        if role == "nummer" and not sure and column - 1 not in _with_role(headings, "kennzahl"):
            # Anywhere else, "Lfd. Nr." counts the rows.
            continue
        columns.setdefault(role, column)
    columns.pop("ignored", None)

    def claim(role: Role, test: Callable[[str], object], *, also: tuple[Role, ...] = ()) -> None:
        """Give a role that has no column to the first that fits and is free or has `also`."""
        taken = {c for r, c in columns.items() if r not in also}
        free = sorted(content.keys() - taken - _with_role(headings, "ignored"))
        if role not in columns:
            if (column := next((c for c in free if mostly(c, test)), None)) is not None:
                for other in also:
                    if columns.get(other) == column:
                        del columns[other]
                columns[role] = column

    claim("opta", lambda text: is_opta(text, rulebook), also=("name", "vehicle"))
    if "kennzahl" not in columns:
        claim("name", is_name, also=("vehicle",))
        if not (headings and "opta" in columns):
            claim("name", is_numbers)
    if len(headings) < 2:
        claim("kennwort", lambda text: is_kennwort(text, rulebook))
        if "kennwort" in columns and columns["kennwort"] + 1 not in columns.values():
            columns.setdefault("place", columns["kennwort"] + 1)
        if any(role in columns for role in _KEYS):
            claim("vehicle", lambda text: is_typ(text, rulebook))
    return columns


def _with_role(headings: dict[int, Heading], role: Role) -> set[int]:
    return {column for column, known in headings.items() if known.role == role}
