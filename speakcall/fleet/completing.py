"""The user's list as one table, with what follows from the rules filled in."""

from collections.abc import Iterator, Mapping, Sequence

from speakcall.fleet.explanation import Explanation
from speakcall.fleet.lists.blocks import ListBlock
from speakcall.fleet.lists.entries import FleetRow
from speakcall.fleet.lists.headers import OWN_MARK, Role
from speakcall.fleet.tables.sheet import Cell
from speakcall.german.text import fold

_HEADINGS: dict[Role, str] = {
    "opta": "OPTA",
    "name": "Funkrufname",
    "vehicle": "Fahrzeug",
    "kennwort": "Kennwort",
    "place": "Ort",
    "site": "Standort",
}
_FILLED: tuple[Role, ...] = ("opta", "name", "vehicle")
_SHEET = "Blatt"
_SPOKEN, _PATTERN, _FINDINGS = (
    f"{word} {OWN_MARK}" for word in ("Gesprochen", "OPTA-Vorschlag", "Befunde")
)
# Rewriting such a name would lose a part of what the user wrote.
_KEEP_NAME = {"tag-ignored", "text-ignored"}


def completed_rows(
    blocks: Sequence[ListBlock], explained: Sequence[tuple[FleetRow, Explanation]]
) -> list[list[Cell]]:
    """A header and every row below the user's headers. Sheets and blocks are joined by heading."""
    by_row = {(entry.block.sheet, entry.row.number): (entry, e) for entry, e in explained}
    has_several_sheets = len({block.sheet for block in blocks}) > 1
    headings: dict[str, str] = {}
    records = []
    for block in blocks:
        keys = dict(_keys(block, headings))
        for row in block.rows:
            record: dict[str, Cell] = {_SHEET: block.sheet}
            record |= {
                keys[column]: cell for column, cell in enumerate(row.cells) if column in keys
            }
            if found := by_row.get((block.sheet, row.number)):
                record |= _additions(*found, record)
            records.append(record)
    for role in _FILLED:
        headings.setdefault(role, _HEADINGS[role])
    has_pattern = any(record.get(_PATTERN) for record in records)
    is_wanted = {_SHEET: has_several_sheets, _SPOKEN: True, _PATTERN: has_pattern, _FINDINGS: True}
    headings |= {key: key for key in is_wanted if is_wanted[key]}
    table: list[list[Cell]] = [list(headings.values())]
    for record in records:
        table.append([record.get(key) for key in headings])
    return table


def _keys(block: ListBlock, headings: dict[str, str]) -> Iterator[tuple[int, str]]:
    """A key for each column that is kept. Its heading is entered in `headings`."""
    roles = {column: role for role, column in block.columns.items()}
    titles = block.header.filled if block.header else {}
    used = {column for row in block.rows for column in row.filled}
    taken = set()
    for column in sorted(used | titles.keys()):
        role = roles.get(column)
        title = titles.get(column) or (role and _HEADINGS.get(role)) or f"Spalte {column + 1}"
        if OWN_MARK not in title:
            key = role or f"={fold(title)}"
            while key in taken:
                key += "+"
            taken.add(key)
            headings.setdefault(key, title)
            yield column, key


def _additions(
    entry: FleetRow, explained: Explanation, record: Mapping[str, Cell]
) -> dict[str, Cell]:
    """A cell of the user's is rewritten only in a row without an error."""
    name, opta = explained.callsign, explained.opta
    added: dict[str, Cell] = {
        _SPOKEN: explained.spoken,
        _PATTERN: explained.outline.pattern if explained.outline else None,
        _FINDINGS: " ".join(map(str, explained.findings)),
    }
    if not entry.text("vehicle") and explained.vehicle:
        added["vehicle"] = (opta and opta.fields.get("typ", "").strip("_")) or explained.vehicle
    # The OPTA or the name may stand in the other's column.
    if (entry.name and record.get("opta") == entry.name) or (
        entry.opta and record.get("name") == entry.opta
    ):
        added |= {"opta": entry.opta, "name": entry.name}
    if opta and explained.is_valid:
        added["opta"] = opta.text
    if name and name.is_complete:
        is_tidy = explained.is_valid and not _KEEP_NAME & {f.code for f in explained.findings}
        if (is_tidy and name.rules.has_notation) or not entry.name:
            added["name"] = name.written
    return added
