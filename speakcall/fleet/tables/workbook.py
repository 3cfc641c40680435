"""XLSX and ODS."""

import zipfile
import zlib
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from speakcall.fleet.tables.delimited import not_a_table
from speakcall.fleet.tables.limits import MAX_ROWS, too_large
from speakcall.fleet.tables.measuring import measured
from speakcall.fleet.tables.sheet import Sheet, SheetRow, is_blank

_DAMAGED = (
    CalamineError,
    EOFError,
    LookupError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
    expat.ExpatError,
    zipfile.BadZipFile,
    zlib.error,
)


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    try:
        sheets = _sheets(CalamineWorkbook.from_filelike(measured(data, name)))
    except BaseException as error:
        # A panic in calamine arrives as a class that cannot be imported and is no `Exception`.
        if isinstance(error, _DAMAGED) or type(error).__name__ == "PanicException":
            raise not_a_table(name) from None
        raise
    if sum(len(sheet.rows) for sheet in sheets) > MAX_ROWS:
        raise too_large(name, MAX_ROWS, "Zeilen")
    return sheets


def _sheets(book: CalamineWorkbook) -> list[Sheet]:
    sheets = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            grid = book.get_sheet_by_index(index).to_python(skip_empty_area=False)
            rows = [SheetRow(n, cells) for n, cells in enumerate(grid, 1) if not is_blank(cells)]
            sheets.append(Sheet(about.name, rows, about.visible != SheetVisibleEnum.Visible))
    return sheets
