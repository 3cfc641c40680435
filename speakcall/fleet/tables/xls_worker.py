"""The process in which calamine reads an XLS file: its bytes in, one pickled answer out.

It is started by its path and imports nothing of speakcall, so that it starts quickly.
"""

import io
import pickle
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum


def _answer(data: bytes, most_sheets: int, most_cells: int) -> tuple[str, object]:
    """Either "read" with each sheet's name, cells and hiddenness, or what there is too much of."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(book.sheets_metadata) > most_sheets:
        return "sheets", None
    sheets = []
    cells = 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if cells > most_cells:
            return "cells", None
        is_hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append((about.name, sheet.to_python(skip_empty_area=False), is_hidden))
    return "read", sheets


if __name__ == "__main__":
    pickle.dump(_answer(sys.stdin.buffer.read(), *map(int, sys.argv[1:])), sys.stdout.buffer)
