"""Imported tables of Kennzahlen, one file for each state under `kennzahlen/` in the data folder.

A file holds what the instructor's table said, never our rows, so an update can renew those.
"""

from datetime import datetime
from pathlib import Path
from typing import Literal

import msgspec

from speakcall.callsign.schema import Number, Text
from speakcall.errors import SpeakcallError
from speakcall.files import file_error, write_bytes
from speakcall.jsonfile import load_json
from speakcall.settings import home


class ImportedRow(msgspec.Struct, frozen=True, omit_defaults=True):
    """One meaning of a Kennzahl. Without a name and types, the Kennzahl is unassigned."""

    kennzahl: Number
    name: str = ""
    types: tuple[Text, ...] = ()
    group: str = ""
    organisations: tuple[str, ...] = ()
    """OPTA codes; none means all."""

    @property
    def is_unassigned(self) -> bool:
        return not (self.name or self.types)


class ImportedTable(msgspec.Struct, frozen=True):
    format: Literal[1]
    state: str
    file: Text
    imported: datetime
    complete: bool
    """Whether it stands in place of ours, so that a Kennzahl that it lacks is unassigned."""
    rows: list[ImportedRow]
    types: dict[Text, Text] = {}
    """Types without a Kennzahl and their meanings, where names have the type in plain text."""
    skipped: list[str] = []
    """The titles, subheadings and sheets of the file that were passed over."""

    @property
    def organisations(self) -> tuple[str, ...]:
        """The codes of all that the rows are for; none means everybody."""
        if not all(row.organisations for row in self.rows):
            return ()
        return tuple(sorted({code for row in self.rows for code in row.organisations}))

    @property
    def day(self) -> str:
        return f"{self.imported.astimezone():%d.%m.%Y}"


def _path(state: str) -> Path:
    return home() / "kennzahlen" / f"{state}.json"


def imported_states() -> list[str]:
    """The codes of the states that have a file, be it damaged."""
    return sorted(path.stem for path in (home() / "kennzahlen").glob("[!.]*.json"))


def imports_version() -> list[tuple[str, int, int]]:
    """A value that changes whenever any process imports or removes a table."""
    version = []
    for state in imported_states():
        try:
            status = _path(state).stat()
        except OSError:
            continue
        version.append((state, status.st_mtime_ns, status.st_ino))
    return version


def store_table(table: ImportedTable) -> None:
    """Takes the place of the state's earlier import."""
    write_bytes(_path(table.state), msgspec.json.format(msgspec.json.encode(table), indent=1))


def load_table(state: str) -> ImportedTable:
    path = _path(state)
    damaged = (
        f"Die eigene Tabelle der Kennzahlen in „{path}“ ist beschädigt oder stammt aus einer "
        "neueren Version. Sie wird nicht benutzt; bitte neu einlesen oder entfernen."
    )
    return load_json(path, ImportedTable, damaged=damaged, code="kennzahlen-damaged")


def stored_tables() -> tuple[list[ImportedTable], dict[str, str]]:
    """The tables, and by state why a file cannot be used."""
    tables, problems = [], {}
    for state in imported_states():
        try:
            tables.append(load_table(state))
        except SpeakcallError as error:
            problems[state] = error.message
    return tables, problems


def remove_table(state: str) -> None:
    """A damaged file can be removed too."""
    if state not in imported_states():
        raise SpeakcallError(f"Für {state} ist keine eigene Tabelle eingelesen.", code="not-found")
    try:
        _path(state).unlink()
    except OSError as error:
        raise file_error(_path(state), error) from None
