"""Importing an instructor's table of Kennzahlen."""

from datetime import UTC, datetime

from msgspec.structs import replace

from speakcall.callsign.imported import ImportedRow, ImportedTable, store_table
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.tables import is_pattern
from speakcall.errors import SpeakcallError
from speakcall.files import decode
from speakcall.fleet.kennzahlen.reading import read_table
from speakcall.fleet.lists.content import all_rules
from speakcall.german.text import fold

_NAME_LENGTH = 80
_KEPT_SKIPPED = 50


def import_table(
    data: bytes,
    file: str,
    rulebook: Rulebook,
    state: str,
    *,
    organisation: str = "",
    complete: bool = False,
) -> ImportedTable:
    """What was stored. A faulty file changes nothing."""
    state, file = rulebook.state_code(state), _shown_name(file)
    ours = rulebook.without_import(state)
    if ours.file.follows_states:
        raise SpeakcallError(
            f"Für {ours.code} gelten die Kennzahlen des jeweiligen Landes. Bitte das Land wählen "
            f"und als Organisation {ours.code} angeben.",
            code="kennzahlen",
        )
    rows, types, skipped = read_table(data, file, ours, organisation)
    rows = _with_known_types(rows, rulebook, state)
    if (more := len(skipped) - _KEPT_SKIPPED) > 0:
        skipped = [*skipped[:_KEPT_SKIPPED], f"und {more} weitere"]
    table = ImportedTable(1, state, file, datetime.now(UTC), complete, rows, types, skipped)
    store_table(table)
    return table


def _shown_name(file: str) -> str:
    """The file's name without its folder, in printable characters."""
    # A name that the locale cannot decode reaches us with surrogates, which JSON cannot hold.
    name = decode(file.encode(errors="surrogateescape")).replace("\\", "/").rpartition("/")[2]
    return "".join(filter(str.isprintable, name))[-_NAME_LENGTH:].strip() or "Kennzahlen"


def _with_known_types(rows: list[ImportedRow], rulebook: Rulebook, state: str) -> list[ImportedRow]:
    """In a table without types, "Rettungswagen" gets the one that our tables agree on."""
    if any(row.types for row in rows):
        return rows
    everywhere = [rulebook.without_import(rules.state) for rules in all_rules(rulebook)]
    by_name: list[dict[str, dict[str, str]]] = []
    for rulesets in ([rulebook.without_import(state)], everywhere):
        types: dict[str, dict[str, str]] = {}
        for table in (table for rules in rulesets for table in rules.tables.all):
            for own in table.rows:
                if own.typ and not (own.open or is_pattern(own.typ)):
                    types.setdefault(fold(own.name), {}).setdefault(fold(own.typ), own.typ)
        by_name.append(types)
    completed = []
    for row in rows:
        found = by_name[0].get(fold(row.name)) or by_name[1].get(fold(row.name), {})
        completed.append(replace(row, types=tuple(found.values())) if len(found) == 1 else row)
    return completed
