"""A file's sheets. Its content tells the format, since names often lie."""

from speakcall.errors import SpeakcallError
from speakcall.files import MEGABYTE
from speakcall.fleet.tables.delimited import read_delimited
from speakcall.fleet.tables.limits import MAX_TABLE_FILE, too_large
from speakcall.fleet.tables.sheet import Sheet

ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_sheets(data: bytes, name: str) -> list[Sheet]:
    """The sheets that hold anything. `name` is for messages."""
    if len(data) > MAX_TABLE_FILE:
        raise too_large(name, MAX_TABLE_FILE // MEGABYTE, "MB")
    if data.startswith(_OLD_OFFICE):
        raise SpeakcallError(
            f"„{name}“ hat das alte Excel-Format (XLS) oder ein Passwort. "
            "Bitte ohne Passwort als XLSX, ODS oder CSV speichern.",
            code="table-format",
        )
    if data.startswith(ZIP):
        from speakcall.fleet.tables.workbook import read_workbook

        sheets = read_workbook(data, name)
    else:
        sheets = [read_delimited(data, name)]
    if filled := [sheet for sheet in sheets if sheet.rows]:
        return filled
    raise SpeakcallError(f"„{name}“ ist leer. Bitte eine Datei mit Inhalt wählen.", code="file")
