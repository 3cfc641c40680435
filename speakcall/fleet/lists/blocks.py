"""A sheet in blocks: the rows under one header. Titles stay outside."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.lists.columns import KEYS, Columns, columns_of
from speakcall.fleet.lists.content import has_digit, has_kennwort
from speakcall.fleet.lists.headers import headings_of
from speakcall.fleet.lists.remarks import names_a_unit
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
            header, rows = _from_first_unit(rows, rulebook)
        columns = columns_of(header, rows[:_SAMPLE], rulebook)
        if rows and any(role in columns for role in KEYS):
            yield ListBlock(sheet.name, header, columns, rows)


def _from_first_unit(
    rows: list[SheetRow], rulebook: Rulebook
) -> tuple[SheetRow | None, list[SheetRow]]:
    """For rows without a known header: an unknown one, if any, and the rows below the titles."""
    start = next((index for index, row in enumerate(rows) if _has_unit(row, rulebook)), None)
    if start is None:
        return None, []
    # Above the first unit, a row of several cells is a faulty unit or an unknown header.
    while start and len(rows[start - 1].filled) > 1:
        if not _has_two_digits(rows[start - 1]):
            return rows[start - 1], rows[start:]
        start -= 1
    return None, rows[start:]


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
    above = found[0][1]
    if len(found) > 1 and not any(_has_two_digits(r) and _has_unit(r, rulebook) for r in above):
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
    is_likely = any(heading.is_exact for heading in keys)
    if loosely and not is_likely:
        # A title such as "Funkrufnamen im Kreis" has one cell, and so has a sheet's only heading.
        is_likely = len(known) > 1 or (bool(keys) and len(row.filled) > 1)
    return is_likely and not _has_unit(row, rulebook)


def _has_two_digits(row: SheetRow) -> bool:
    return bool(_TWO_DIGITS.search("".join(row.filled.values())))


def _has_unit(row: SheetRow, rulebook: Rulebook) -> bool:
    texts = row.filled.values()
    if any(names_a_unit(text, rulebook) for text in texts):
        return True
    # The parts of a name may stand in columns of their own.
    whole = " ".join(texts)
    return has_digit(whole) and (has_kennwort(whole, rulebook) or names_a_unit(whole, rulebook))
