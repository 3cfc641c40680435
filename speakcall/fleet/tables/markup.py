"""HTML tables and Excel's "XML Spreadsheet 2003", which many programs save under the name .xls."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from html.parser import HTMLParser

from speakcall.files import decode
from speakcall.fleet.tables.limits import MAX_CELLS, MAX_SHEETS, not_a_table, too_large
from speakcall.fleet.tables.sheet import Cell, Sheet, SheetRow, is_blank

_BEGINNING = re.compile(
    r"\s*<(?:[?!]|(?:html|head|meta|title|style|body|div|table|h[1-6]|p|workbook)\b)", re.I
)
_LINE_BREAK = re.compile(r"[\t\r\n]\s*", re.ASCII)
_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")
_UNSHOWN = ("script", "style", "comment")


def is_markup(data: bytes) -> bool:
    return bool(_BEGINNING.match(decode(data[:400])))


def read_markup(data: bytes, name: str) -> list[Sheet]:
    """One sheet for each table. A file without a table, or one that breaks off, is refused."""
    parser = _TableParser(name)
    try:
        parser.feed(decode(data))
    except (AssertionError, ValueError):
        # The first is how `HTMLParser` refuses a malformed declaration.
        raise not_a_table(name) from None
    if parser.open_tables or not parser.sheets:
        raise not_a_table(name)
    return parser.sheets


@dataclass
class _OpenTable:
    """A table that is being read. `pieces` is the text of the open cell, if there is one."""

    sheet: Sheet
    row_number: int = 0
    cells: list[Cell] = field(default_factory=list)
    pieces: list[str] | None = None
    cell_width: int = 1
    is_date: bool = False
    merged_until: dict[int, int] = field(default_factory=dict)
    """By column, the last row that a merged cell covers."""

    def start_row(self, number: int) -> None:
        self.end_row()
        self.row_number = number or self.row_number + 1

    def start_cell(self, column_number: int, width: int, height: int) -> None:
        self.cells += [None] * (column_number - 1 - len(self.cells))
        while self.merged_until.get(len(self.cells), -1) >= self.row_number:
            self.cells.append(None)
        for column in range(len(self.cells), len(self.cells) + width):
            self.merged_until[column] = self.row_number + height - 1
        self.pieces, self.cell_width, self.is_date = [], width, False

    def start_value(self, *, is_date: bool) -> None:
        """An XML cell has its value in an element of its own."""
        self.pieces, self.is_date = [], is_date

    def end_cell(self) -> None:
        if self.pieces is None:
            return
        # Line breaks only lay the source out. Other blanks stay, since an OPTA's have a meaning.
        lines = _LINE_BREAK.split("".join(self.pieces))
        text = " ".join(filter(None, lines)).replace("\xa0", " ").lstrip()
        self.cells.append(datetime.fromisoformat(text) if self.is_date and text else text)
        self.cells += [None] * (self.cell_width - 1)
        self.pieces = None

    def end_row(self) -> None:
        self.end_cell()
        if not is_blank(self.cells):
            self.sheet.rows.append(SheetRow(self.row_number, self.cells))
        self.cells = []


class _TableParser(HTMLParser):
    """Both formats are tables of rows of cells, and differ only in their words for them."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.open_tables: list[_OpenTable] = []
        self._name = name
        self._worksheet = ""
        self._is_shown = True
        self._cell_count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        attributes = {key.removeprefix("ss:"): value or "" for key, value in attrs}
        if tag in _UNSHOWN:
            self._is_shown = False
        elif tag == "worksheet":
            self._worksheet = attributes.get("name", "")
        elif tag == "table":
            self._start_table()
        elif not self.open_tables:
            return
        elif tag in _ROWS:
            self.open_tables[-1].start_row(_number(attributes, "index"))
        elif tag in _CELLS:
            self._start_cell(self.open_tables[-1], attributes)
        elif tag == "data" and self._is_shown:
            self.open_tables[-1].start_value(is_date=attributes.get("type") == "DateTime")
        elif tag in ("br", "p", "div"):
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in _UNSHOWN:
            self._is_shown = True
        elif self.open_tables and tag in (*_CELLS, "data"):
            self.open_tables[-1].end_cell()
        elif self.open_tables and tag == "table":
            self.open_tables.pop().end_row()

    def handle_data(self, data: str) -> None:
        pieces = self.open_tables[-1].pieces if self.open_tables else None
        if pieces is not None and self._is_shown:
            pieces.append(data)
        elif self.sheets and data in ("SheetHidden", "SheetVeryHidden"):
            # A worksheet's options follow its table.
            self.sheets[-1] = self.sheets[-1]._replace(hidden=True)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _start_table(self) -> None:
        if len(self.sheets) == MAX_SHEETS:
            raise too_large(self._name, MAX_SHEETS, "Blätter")
        sheet = Sheet(self._worksheet or f"Tabelle {len(self.sheets) + 1}", [])
        self.sheets.append(sheet)
        self.open_tables.append(_OpenTable(sheet))

    def _start_cell(self, table: _OpenTable, attributes: dict[str, str]) -> None:
        column_number = _number(attributes, "index")
        width = _number(attributes, "colspan") or _number(attributes, "mergeacross") + 1
        height = _number(attributes, "rowspan") or _number(attributes, "mergedown") + 1
        table.end_cell()
        before = len(table.cells)
        if self._cell_count + column_number + width > MAX_CELLS:
            raise too_large(self._name, MAX_CELLS, "Zellen")
        table.start_cell(column_number, width, height)
        self._cell_count += len(table.cells) - before + width


def _number(attributes: dict[str, str], key: str) -> int:
    """0 if the attribute is missing or no number."""
    text = attributes.get(key, "").strip()
    return int(text) if text.isdecimal() else 0
