"""XLSX and ODS."""

import io
import zipfile
import zlib
from contextlib import suppress
from xml.parsers import expat

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from speakcall.errors import SpeakcallError
from speakcall.fleet.tables.limits import has_password, not_a_table
from speakcall.fleet.tables.measuring import measured
from speakcall.fleet.tables.sheet import Sheet, filled_rows

_LONGEST_MANIFEST = 100_000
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
        return _sheets(CalamineWorkbook.from_filelike(measured(data, name)))
    except BaseException as error:
        # A panic in calamine arrives as a class that cannot be imported and is no `Exception`.
        if isinstance(error, _DAMAGED) or type(error).__name__ == "PanicException":
            raise _refusal(data, name) from None
        raise


def _refusal(data: bytes, name: str) -> SpeakcallError:
    """The error for an archive that calamine cannot read."""
    with suppress(*_DAMAGED), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "word/document.xml" in archive.namelist() or b"opendocument.text" in data[:100]:
            return not_a_table(name, is_text_document=True)
        with archive.open("META-INF/manifest.xml") as manifest:
            if b"encryption-data" in manifest.read(_LONGEST_MANIFEST):
                return has_password(name)
    return not_a_table(name)


def _sheets(book: CalamineWorkbook) -> list[Sheet]:
    sheets = []
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_index(index)
            rows = filled_rows(sheet.to_python(skip_empty_area=False))
            is_hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(about.name, rows, is_hidden, sheet.merged_cell_ranges or ()))
    return sheets
