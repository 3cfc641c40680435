"""A sheet in blocks: the rows under one header. Titles stay outside."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists.columns import KEYS, Columns, columns_of
from speakcall.fleet.lists.content import (
    has_kennwort,
    is_numbers,
    is_opta,
)
from speakcall.fleet.lists.headers import headings_of
from speakcall.fleet.tables.sheet import Sheet, SheetRow

_SAMPLE = 30
_TWO_DIGITS = re.compile(r"[0-9].*[0-9]")


class ListBlock(NamedTuple):
    sheet: str
    header: SheetRow | None
    columns: Columns
    rows: list[SheetRow]


def blocks_of(sheet: Sheet, rulebook: Rulebook) -> Iterator[ListBlock]:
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
        columns = columns_of(header, rows[:_SAMPLE], rulebook)
        if rows and any(role in columns for role in KEYS):
            yield ListBlock(sheet.name, header, columns, rows)


def _under_headers(
    rows: list[SheetRow], rulebook: Rulebook
) -> list[tuple[SheetRow | None, list[SheetRow]]]:
    found: list[tuple[SheetRow | None, list[SheetRow]]] = [(None, [])]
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


def _is_header(row: SheetRow, rulebook: Rulebook, *, loosely: bool) -> bool:
    if not loosely:
        # Most rows show at once that they are no header.
        if any(isinstance(cell, str) and _TWO_DIGITS.search(cell) for cell in row.cells[:2]):
            return False
    known = [h for h in headings_of(row).values() if h.role != "ignored"]
    keys = [h for h in known if h.sure and h.role in KEYS]
    # A title such as "Funkrufnamen im Kreis" has one cell, and so has a sheet's only heading.
    enough = any(h.is_exact for h in keys) or (
        loosely and (len(known) > 1 or (bool(keys) and len(row.filled) > 1))
    )
    return enough and not _names_a_unit(row, rulebook)


def _names_a_unit(row: SheetRow, rulebook: Rulebook) -> bool:
    texts = row.filled.values()
    if any(is_opta(text, rulebook) or is_numbers(text) for text in texts):
        return True
    return has_kennwort(" ".join(texts), rulebook, numbered=True) or any(
        has_kennwort(text, rulebook) for text in texts
    )
