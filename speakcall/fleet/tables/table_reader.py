"""A file's sheets. Its content tells the format, since names often lie."""

from speakcall.errors import SpeakcallError
from speakcall.files import MEGABYTE
from speakcall.fleet.tables.delimited import read_delimited
from speakcall.fleet.tables.limits import MAX_CELL, MAX_ROWS, MAX_TABLE_FILE, too_large
from speakcall.fleet.tables.markup import is_markup, read_markup
from speakcall.fleet.tables.sheet import Sheet

ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """The sheets that hold anything. `name` is for messages."""
    if len(data) > MAX_TABLE_FILE:
        raise too_large(name, MAX_TABLE_FILE // MEGABYTE, "MB")
    sheets = [sheet for sheet in _all_sheets(data, name) if sheet.rows]
    if not sheets:
        message = f"„{name}“ ist leer. Bitte eine Datei mit Inhalt wählen."
        raise SpeakcallError(message, code="file")
    rows = [row for sheet in sheets for row in sheet.rows]
    if len(rows) > MAX_ROWS:
        raise too_large(name, MAX_ROWS, "Zeilen")
    for row in rows:
        if any(isinstance(cell, str) and len(cell) > MAX_CELL for cell in row.cells):
            raise too_large(name, MAX_CELL, "Zeichen in einer Zelle")
    return sheets


def _all_sheets(data: bytes, name: str) -> list[Sheet]:
    """The readers of workbooks are imported only for a workbook, since commands must start fast."""
    if data.startswith(_OLD_OFFICE):
        from speakcall.fleet.tables.xls import read_xls

        return read_xls(data, name)
    if data.startswith(ZIP):
        from speakcall.fleet.tables.workbook import read_workbook

        return read_workbook(data, name)
    if is_markup(data):
        return read_markup(data, name)
    return [read_delimited(data, name)]
