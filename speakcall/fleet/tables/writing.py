"""Tables for a spreadsheet: CSV as German Excel expects it, and XLSX. Text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Literal

from speakcall.errors import SpeakcallError
from speakcall.files import file_error, write_bytes
from speakcall.fleet.tables.sheet import Cell, cell_text

Kind = Literal["csv", "xlsx"]
Rows = Iterable[Sequence[Cell]]

MEDIA_TYPES: dict[Kind, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

FORMULA = re.compile(r"\s*(?:[=@]|[-+](?![0-9]*(?:,[0-9]+)?\Z))")
"""What a spreadsheet would compute. A plain signed number and a lone dash are harmless."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 60


def kind_of(path: Path) -> Kind:
    for kind in MEDIA_TYPES:
        if path.suffix.lower() == f".{kind}":
            return kind
    raise SpeakcallError(
        f"„{path}“ lässt sich nicht schreiben. Bitte einen Namen auf .csv oder .xlsx wählen.",
        code="table-format",
    )


def write_table(path: Path, rows: Rows, *, title: str = "Tabelle") -> None:
    """The suffix chooses the format. An earlier file stays until the new one is whole."""
    write_bytes(path, table_bytes(rows, kind_of(path), title=title))


def table_bytes(rows: Rows, kind: Kind, *, title: str = "Tabelle", separator: str = ";") -> bytes:
    """The first row is the header. `title` names the sheet of an XLSX file."""
    if kind == "csv":
        return _csv(rows, separator)
    try:
        return _xlsx(list(rows), title)
    except OSError as error:
        raise file_error(error.filename or "Die Zwischendatei", error) from None


def _csv(rows: Rows, separator: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(_csv_cell, row) for row in rows)
    # Without the mark, Excel reads UTF-8 as Windows-1252.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _csv_cell(cell: Cell) -> str:
    if not isinstance(cell, str):
        return cell_text(cell)
    text = _NOT_IN_XML.sub(" ", cell)
    return f"'{text}" if FORMULA.match(text) else text


def _xlsx(rows: list[Sequence[Cell]], title: str) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", title)[:31])
    sheet.freeze_panes = "A2"
    widths: dict[int, int] = {}
    for row in rows[:200]:
        for column, value in enumerate(row, 1):
            widths[column] = max(widths.get(column, 0), len(cell_text(value)))
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 3, _WIDEST)

    def written(value: Cell, is_header: bool) -> object:
        if isinstance(value, datetime):
            # XLSX knows no time zones.
            return value.replace(tzinfo=None)
        if not (isinstance(value, str) and value):
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        # The format keeps "2-11-1" from becoming a date, and "=…" a formula, once it is edited.
        cell.data_type, cell.number_format = "s", "@"
        if is_header:
            cell.font = Font(bold=True)
        return cell

    for index, row in enumerate(rows):
        sheet.append([written(value, index == 0) for value in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
