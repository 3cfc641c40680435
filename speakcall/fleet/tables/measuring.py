"""The size of a zipped spreadsheet, taken before calamine builds it in memory.

calamine keeps each sheet as a full rectangle with a copy of the text in every cell, and ends the
process if that does not fit. A file of a few kilobytes can ask for terabytes: by one cell in the
far corner, by repeated rows, or by one long text that many cells share.
"""

import io
import re
import zipfile
from xml.parsers import expat

from speakcall.files import MEGABYTE
from speakcall.fleet.tables.limits import (
    MAX_CELL,
    MAX_CELLS,
    MAX_SHEETS,
    MAX_UNPACKED,
    too_large,
)

_MAX_ELEMENTS = 3 * MAX_CELLS
_MAX_DEPTH = 100
_REFERENCE = re.compile(r"([A-Za-z]+)([0-9]+)")
_ODS_CELLS = ("table-cell", "covered-table-cell")


def measured(data: bytes, name: str) -> io.BytesIO:
    """The archive's XML parts, packed anew so that nothing unmeasured is read.

    A damaged archive raises whatever `zipfile` and `expat` raise, or `ValueError`.
    """
    gauge, packed = _Gauge(name), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w") as copy:
        parts = {
            part.filename: part
            for part in archive.infolist()
            if part.filename.lower().endswith((".xml", ".rels", "mimetype"))
        }
        if sum(part.file_size for part in parts.values()) > MAX_UNPACKED:
            raise too_large(name, MAX_UNPACKED // MEGABYTE, "MB entpackt")
        # Cells refer to the shared texts, so those come first.
        for path in sorted(parts, key=lambda path: "sharedstrings" not in path.lower()):
            if parts[path].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("no spreadsheet is packed this way")
            with archive.open(parts[path]) as part:
                content = part.read(parts[path].file_size)
            if content and path != "mimetype":
                gauge.feed(content)
            copy.writestr(path, content)
    packed.seek(0)
    return packed


class _Gauge:
    """Follows XLSX and ODS alike: sheets of rows of cells, which ODS may repeat."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._shared: list[int] = []
        self._elements = self._depth = self._sheets = self._cells = self._characters = 0
        self._row = self._column = self._height = self._width = 0
        self._rows_repeated = self._columns_repeated = 1
        self._length, self._has_value = 0, False
        self._index: str | None = None

    def feed(self, content: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._entity
        parser.Parse(content, True)

    def _entity(self, *_: object) -> None:
        raise ValueError("no spreadsheet declares entities")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._elements += 1
        self._depth += 1
        if self._elements > _MAX_ELEMENTS or self._depth > _MAX_DEPTH:
            raise too_large(self._name, MAX_CELLS, "Zellen")
        kind = tag.rpartition(":")[2]
        if tag == "text:s":
            self._length += _count(attributes, "text:c")
        elif kind in ("c", "si", *_ODS_CELLS):
            self._start_cell(attributes)
        elif kind in ("v", "is") or tag == "text:p":
            self._has_value = True
        elif kind in ("row", "table-row"):
            self._row = int(attributes.get("r", self._row + self._rows_repeated))
            self._column, self._rows_repeated = 0, _count(attributes, "table:number-rows-repeated")
        elif kind == "sheetData" or tag == "table:table":
            self._cells += self._height * self._width
            self._row = self._height = self._width = 0
            self._rows_repeated = 1
        elif kind == "sst" and _count(attributes, "uniqueCount") > MAX_CELLS:
            raise too_large(self._name, MAX_CELLS, "Zellen")
        if kind == "sheet" or tag == "table:table":
            self._sheets += 1
            if self._sheets > MAX_SHEETS:
                raise too_large(self._name, MAX_SHEETS, "Blätter")

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self._column += 1
        if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
            self._row, self._column = int(reference[2]), 0
            for letter in reference[1][:8].upper():
                self._column = 26 * self._column + ord(letter) - ord("A") + 1
        self._columns_repeated = _count(attributes, "table:number-columns-repeated")
        self._column += self._columns_repeated - 1
        self._index = "" if attributes.get("t") == "s" else None
        self._length = len(attributes.get("office:string-value", ""))
        self._length += len(attributes.get("table:formula", ""))
        self._has_value = bool(self._length) or "office:value-type" in attributes

    def _text(self, text: str) -> None:
        self._length += len(text)
        if self._index is not None:
            self._index += text[:20]

    def _end(self, tag: str) -> None:
        self._depth -= 1
        kind = tag.rpartition(":")[2]
        if kind == "si":
            self._shared.append(self._length)
        elif kind == "v" and self._index:
            self._length, self._index = self._shared[int(self._index)], None
        elif kind == "c" or kind in _ODS_CELLS:
            self._index = None
            if self._has_value:
                self._count_cell()

    def _count_cell(self) -> None:
        self._height = max(self._height, self._row + self._rows_repeated - 1)
        self._width = max(self._width, self._column)
        self._characters += self._length * self._rows_repeated * self._columns_repeated
        if self._cells + self._height * self._width > MAX_CELLS:
            raise too_large(self._name, MAX_CELLS, "Zellen bis zur letzten gefüllten")
        if self._length > MAX_CELL:
            raise too_large(self._name, MAX_CELL, "Zeichen in einer Zelle")
        if self._characters > MAX_UNPACKED:
            raise too_large(self._name, MAX_UNPACKED // MEGABYTE, "MB entpackt")


def _count(attributes: dict[str, str], key: str) -> int:
    return max(1, int(attributes.get(key, 1)))
