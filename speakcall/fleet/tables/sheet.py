"""The rows of one table, numbered as a spreadsheet shows them."""

import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

Cell = str | int | float | date | time | timedelta | None

_INVISIBLE = str.maketrans(dict.fromkeys("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))


class SheetRow(NamedTuple):
    number: int
    cells: Sequence[Cell]

    def text(self, column: int | None) -> str:
        """One cell to be interpreted. Its blanks stay, since an OPTA's have a meaning."""
        if column is None or column >= len(self.cells):
            return ""
        text = cell_text(self.cells[column])
        if not text.isascii():
            text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
        return "" if text.isspace() else text

    @property
    def filled(self) -> dict[int, str]:
        """The cells that hold something, by column."""
        return {column: text for column in range(len(self.cells)) if (text := self.text(column))}


class Sheet(NamedTuple):
    """`rows` leaves out the empty ones. The one sheet of a text file has no name."""

    name: str
    rows: list[SheetRow]
    hidden: bool = False
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]] = ()
    """In XLSX: the first and last cell of each merged area, as row and column counted from 0."""


def filled_rows(grid: Iterable[Sequence[Cell]]) -> list[SheetRow]:
    """The rows that hold anything, of a grid that begins with row 1."""
    return [SheetRow(number, cells) for number, cells in enumerate(grid, 1) if not is_blank(cells)]


def is_blank(cells: Sequence[Cell]) -> bool:
    return not any(cell_text(cell).strip() for cell in cells)


def cell_text(cell: Cell) -> str:
    """A cell as a German spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "WAHR" if cell else "FALSCH"
    if isinstance(cell, float):
        return f"{cell:.15g}".replace(".", ",")
    if isinstance(cell, date):
        clock = f" {cell:%H:%M:%S}" if isinstance(cell, datetime) and cell.time() != time() else ""
        return f"{cell.day:02}.{cell.month:02}.{cell.year:04}{clock}"
    return str(cell)
