"""CSV and TSV, with the encoding and the separator told from the content."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from speakcall.files import decode, decode_lines, wide_encoding
from speakcall.fleet.tables.limits import MAX_CELL, MAX_CELLS, MAX_ROWS, not_a_table, too_large
from speakcall.fleet.tables.sheet import Sheet, SheetRow, is_blank
from speakcall.fleet.tables.writing import FORMULA

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[;,\t]*(?:\r\n?|\n)', re.I)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
# PDF, RTF, a web archive, and SYLK.
_OTHER_FORMAT = re.compile(r"\s*(?:%PDF|\{\\rtf|MIME-Version:|ID;P.*\s+[BCFP];)")
_SAMPLE = 100_000


def read_delimited(data: bytes, name: str) -> Sheet:
    # Line ends are counted first, so that no list of millions of lines is ever built.
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_CELLS:
        raise too_large(name, MAX_ROWS, "Zeilen")
    text = _decoded(data).rstrip("\x1a\x00")
    start = text[:_SAMPLE]
    if len(_BINARY.findall(start)) > len(start) / 50 or _OTHER_FORMAT.match(start):
        raise not_a_table(name)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(start)
    if text.count(separator) > 4 * MAX_CELLS:
        raise too_large(name, MAX_CELLS, "Zellen")
    try:
        return Sheet("", _rows(_records(text, separator), name))
    except csv.Error:
        pass
    try:
        return Sheet("", _rows(_lines(text, separator), name))
    except csv.Error:
        raise too_large(name, MAX_CELL, "Zeichen in einer Zelle") from None


def _decoded(data: bytes) -> str:
    if wide_encoding(data):
        return decode(data)
    return decode_lines(data.removeprefix(codecs.BOM_UTF8))


def _separator(start: str) -> str:
    """The one that splits the most lines. Cells hold commas more often than semicolons or tabs."""
    lines = re.sub(r'"[^"\r\n]*"', "", start).splitlines()
    filled = list(islice(filter(str.strip, lines), 200))
    counts = {mark: sum(mark in line for line in filled) for mark in _SEPARATORS}
    return max(counts, key=lambda mark: counts[mark] * (1 if mark in ",|" else 1.2))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)


def _lines(text: str, separator: str) -> Iterator[list[str]]:
    """Each line by itself, so that a stray quotation mark cannot swallow the rows after it."""
    for line in io.StringIO(text, newline=None):
        line = line.rstrip("\n")
        if line.count('"') % 2:
            yield [cell.strip('"') for cell in line.split(separator)]
        else:
            yield next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _rows(records: Iterable[list[str]], name: str) -> list[SheetRow]:
    rows: list[SheetRow] = []
    count = 0
    for number, cells in enumerate(records, 1):
        if is_blank(cells):
            continue
        count += len(cells)
        if count > MAX_CELLS:
            raise too_large(name, MAX_CELLS, "Zellen")
        if len(rows) == MAX_ROWS:
            raise too_large(name, MAX_ROWS, "Zeilen")
        rows.append(SheetRow(number, [_unguarded(cell) for cell in cells]))
    return rows


def _unguarded(cell: str) -> str:
    """Without the marks by which a CSV file tells a spreadsheet to leave text alone."""
    if cell.startswith("'") and FORMULA.match(cell, 1):
        return cell[1:]
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell
