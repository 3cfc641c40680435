"""The lines of a spreadsheet that state Kennzahlen, apart from its titles and headers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from speakcall.errors import excerpt
from speakcall.fleet.kennzahlen import words
from speakcall.fleet.kennzahlen.columns import Columns, headed_columns, is_header, unheaded_columns
from speakcall.fleet.kennzahlen.types import are_abbreviations
from speakcall.fleet.lists.content import is_footer
from speakcall.fleet.tables.sheet import Sheet, SheetRow
from speakcall.german.text import fold

_WORD = re.compile(r"[^\W\d_]{3}")
_NUMBERING = re.compile(r"[0-9][0-9x.\s–-]*(?:bis [0-9]+)?[:)]?\s")
_LONGEST_SUBHEADING = 80
_SAMPLE_ROWS = 200


class Record(NamedTuple):
    """The cells of one line, as text. `kennzahl` is `None` in a table without such a column."""

    location: str
    kennzahl: str | None
    typ: str
    name: str
    group: str
    organisation: str
    state: str
    surplus: str = ""
    """What stands beyond the header's last cell in a text file."""


@dataclass
class Records:
    """`skipped` says for each line or sheet that is not read what it is."""

    found: list[Record] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def read_records(sheets: list[Sheet], *, needs_kennzahl: bool) -> Records:
    """Without `needs_kennzahl`, a table of nothing but types and their meanings counts too."""
    records = Records()
    has_headers = any(is_header(row) for sheet in sheets if not sheet.hidden for row in sheet.rows)
    for sheet in sheets:
        prefix = f"Blatt {excerpt(sheet.name)}, " if len(sheets) > 1 else ""
        part = Records()
        if not sheet.hidden:
            for tables, rows in _sections(_unmerged(sheet), has_headers):
                usable = [columns for columns in tables if _is_usable(columns, needs_kennzahl)]
                for columns in usable:
                    _read_table(columns, rows, prefix, part, tables[-1].span.stop)
                if not usable:
                    part.skipped += [_line(prefix, row) for row in rows]
        if part.found:
            records.found += part.found
            records.skipped += part.skipped
        else:
            reason = "ausgeblendet" if sheet.hidden else "keine Tabelle der Kennzahlen"
            records.skipped.append(f"Blatt {excerpt(sheet.name)} ({reason})")
    return records


def _is_usable(columns: Columns, needs_kennzahl: bool) -> bool:
    if columns.kennzahl is not None:
        return True
    return not needs_kennzahl and columns.typ is not None and columns.name is not None


def _unmerged(sheet: Sheet) -> list[SheetRow]:
    """The rows, with a cell that is merged downwards repeated in each."""
    cells = {row.number - 1: list(row.cells) for row in sheet.rows}
    headers = {row.number - 1 for row in sheet.rows if is_header(row)} if sheet.merged else ()
    last_row = max(cells)
    for (top, left), (bottom, _) in sheet.merged:
        if top in cells and top not in headers and left < len(cells[top]):
            for index in range(top + 1, min(bottom, last_row) + 1):
                if index in cells:
                    cells[index][left] = cells[top][left]
    return [SheetRow(index + 1, row) for index, row in cells.items()]


def _sections(
    rows: list[SheetRow], has_headers: bool
) -> Iterator[tuple[list[Columns], list[SheetRow]]]:
    """The rows from one header to the next, with the tables that they make up."""
    if not has_headers:
        yield unheaded_columns(rows), rows
        return
    starts = [index for index, row in enumerate(rows) if is_header(row)]
    yield [], rows[: starts[0]] if starts else rows
    known: dict[tuple[tuple[int, str], ...], list[Columns]] = {}
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        header = rows[start]
        if start and is_header(rows[start - 1]) and not header.text(min(rows[start - 1].filled)):
            header = _joined(rows[start - 1], header)
        # A header that is repeated on each page is read the same way each time.
        key = tuple(header.filled.items())
        if key not in known:
            known[key] = headed_columns(header, rows[start + 1 : start + 1 + _SAMPLE_ROWS])
        yield known[key], rows[start + 1 : end]


def _joined(upper: SheetRow, lower: SheetRow) -> SheetRow:
    """A header of two lines as one. Where both have a heading, the lower is the more exact."""
    width = max(len(upper.cells), len(lower.cells))
    return SheetRow(lower.number, [lower.text(c) or upper.text(c) for c in range(width)])


def _read_table(
    columns: Columns, rows: list[SheetRow], prefix: str, records: Records, width: int
) -> None:
    subheading = ""
    above = Record("", "", "", "", "", "", "")
    for row in rows:
        filled = {c: text for c, text in row.filled.items() if c in columns.span}
        if not filled:
            continue
        record = _record(columns, row, prefix, above)
        if _is_remark(filled, columns) or not (record.kennzahl or record.typ or record.name):
            records.skipped.append(_line(prefix, row, columns))
            if len(filled) == 1:
                subheading = _subheading(_tidy(*filled.values())) or subheading
            continue
        surplus = " ".join(text for column, text in row.filled.items() if column >= width)
        above = record._replace(group=record.group or subheading, surplus=surplus)
        records.found.append(above)


def _record(columns: Columns, row: SheetRow, prefix: str, above: Record) -> Record:
    kennzahl = None if columns.kennzahl is None else row.text(columns.kennzahl).strip()
    if kennzahl and (last := row.text(columns.last).strip()):
        kennzahl = f"{kennzahl} bis {last}"
    cells = {
        "typ": _tidy(", ".join(row.text(columns.typ).strip().splitlines())),
        "name": _tidy(row.text(columns.name)),
        "group": _tidy(row.text(columns.group)),
        "organisation": _tidy(row.text(columns.organisation)),
        "state": _tidy(row.text(columns.state)),
    }
    for role, text in cells.items():
        if text in ('"', "„", "“", "〃") or fold(text) in words.CELLS["ditto"]:
            cells[role] = getattr(above, role)
    return Record(f"{prefix}Zeile {row.number}", kennzahl, **cells)


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _is_remark(filled: dict[int, str], columns: Columns) -> bool:
    """Whether the line is a subheading, a footnote or the like, and no row that lacks something."""
    column, text = next(iter(filled.items()))
    text = _tidy(text)
    if column == columns.kennzahl and is_footer(text):
        return True
    if len(filled) > 1 or not _WORD.search(text):
        return False
    if is_footer(text) or _names_a_group(text) or text.startswith(("*", "¹", "²", "³", "#")):
        return True
    # Alone in the column of meanings, "Drehleiter" is a row whose Kennzahl was forgotten.
    is_sentence = text.endswith(".") and len(text.split()) > 3
    is_row = text[0].isdecimal() or are_abbreviations(text)
    return is_sentence or (column == columns.kennzahl and not is_row)


def _names_a_group(text: str) -> bool:
    return text.endswith(":") or fold(text).endswith(words.CELLS["group_endings"])


def _subheading(text: str) -> str:
    """The group's name without its numbering; empty if the text is a remark of another kind."""
    if numbering := _NUMBERING.match(text):
        text = text[numbering.end() :]
    is_title = text[:1].isalpha() and len(text) <= _LONGEST_SUBHEADING and text.isprintable()
    return text.rstrip(": ") if is_title and not (is_footer(text) or text.endswith(".")) else ""


def _line(prefix: str, row: SheetRow, columns: Columns | None = None) -> str:
    texts = [text for c, text in row.filled.items() if columns is None or c in columns.span]
    return f"{prefix}Zeile {row.number} ({excerpt(_tidy(' '.join(texts)), 40)})"
