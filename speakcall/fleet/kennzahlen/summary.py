"""What an imported table changes, for the instructor to look over."""

from collections import Counter, defaultdict
from datetime import datetime
from typing import Literal

import msgspec

from speakcall.callsign.imported import ImportedRow, ImportedTable
from speakcall.callsign.overlay import twins
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.tables import TableEntry, is_pattern, shown
from speakcall.german.text import either

ChangeKind = Literal["new", "changed", "same", "dropped"]

CHANGES: dict[ChangeKind, str] = {
    "new": "neu",
    "changed": "geändert",
    "same": "wie bisher",
    "dropped": "entfallen",
}
_UNASSIGNED = "nicht belegt"
_NAMED = 12


class KennzahlChange(msgspec.Struct, frozen=True):
    """`kennzahl` is empty for a type in plain text. `before` is what speakcall ships."""

    kennzahl: str
    change: ChangeKind
    before: str
    after: str
    organisations: tuple[str, ...] = ()


class ImportSummary(msgspec.Struct, frozen=True):
    state: str
    file: str
    imported: datetime
    complete: bool
    summary: str
    changes: list[KennzahlChange]
    notes: list[str]
    skipped: list[str]


def summarise(table: ImportedTable, rulebook: Rulebook) -> ImportSummary:
    """`rulebook` has the table in force."""
    ours, rules = rulebook.without_import(table.state), rulebook[table.state]
    changes = [*_changes(table, ours, rules), *_dropped(table, ours, rules)]
    changes.sort(key=lambda change: int(change.kennzahl))
    changes += _type_changes(table, ours)
    counts = Counter(change.change for change in changes)
    told = ", ".join(f"{counts[kind]} {word}" for kind, word in CHANGES.items() if counts[kind])
    summary = (
        f"{rules.name}: eigene Tabelle „{table.file}“, eingelesen am {table.day}. "
        f"{'Kennzahlen' if table.rows else 'Kürzel'}: {told}."
    )
    notes = _notes(table, ours, rules)
    return ImportSummary(
        table.state,
        table.file,
        table.imported,
        table.complete,
        summary,
        changes,
        notes,
        table.skipped,
    )


def _meanings(entries: list[TableEntry]) -> str:
    texts = []
    for entry in entries:
        typ, name = shown(entry.row.typ), shown(entry.row.name)
        texts.append(f"{name} ({typ})" if typ and typ != name else name)
    return "; ".join(dict.fromkeys(texts))


def _changes(table: ImportedTable, ours: Ruleset, rules: Ruleset) -> list[KennzahlChange]:
    grouped: dict[tuple[int, tuple[str, ...]], list[ImportedRow]] = defaultdict(list)
    for row in table.rows:
        grouped[row.kennzahl, row.organisations].append(row)
    changes = []
    for (number, codes), rows in grouped.items():
        # Some codes are in two of our tables; an export names exactly those of one.
        is_ours = any(set(own.organisations) == set(codes) for own in ours.tables.all if codes)
        old = _for_exactly(ours, number, codes)
        if not (old or is_ours):
            old = ours.tables.for_kennzahl(number, codes)
        before, after = _meanings(old), _meanings(_for_exactly(rules, number, codes))
        if not old and ours.tables.table_of(number, codes):
            before = _UNASSIGNED
        if all(row.is_unassigned for row in rows):
            after = _UNASSIGNED
        is_same = set(before.split("; ")) == set(after.split("; "))
        kind: ChangeKind = "same" if is_same else "changed" if old else "new"
        changes.append(KennzahlChange(rules.spell_kennzahl(number), kind, before, after, codes))
    return changes


def _for_exactly(rules: Ruleset, number: int, codes: tuple[str, ...]) -> list[TableEntry]:
    entries = rules.tables.for_kennzahl(number, codes)
    return [entry for entry in entries if set(entry.table.organisations) == set(codes)]


def _dropped(table: ImportedTable, ours: Ruleset, rules: Ruleset) -> list[KennzahlChange]:
    """Our Kennzahlen that the table does not name, and that have lost their meaning by it."""
    after = _UNASSIGNED if table.complete else "unbekannt"
    codes = table.organisations
    numbers = {row.kennzahl for own in ours.tables.all for row in own.rows}
    changes = []
    for number in numbers - {row.kennzahl for row in table.rows}:
        before = _meanings(ours.tables.for_kennzahl(number, codes))
        if before and not rules.tables.for_kennzahl(number, codes):
            spelt = rules.spell_kennzahl(number)
            changes.append(KennzahlChange(spelt, "dropped", before, after, codes))
    return changes


def _type_changes(table: ImportedTable, ours: Ruleset) -> list[KennzahlChange]:
    changes = []
    for typ, name in table.types.items():
        old = ours.tables.long_name(typ)
        kind: ChangeKind = "same" if old == name else "changed" if old else "new"
        changes.append(KennzahlChange("", kind, f"{old} ({typ})" if old else "", f"{name} ({typ})"))
    return changes


def _notes(table: ImportedTable, ours: Ruleset, rules: Ruleset) -> list[str]:
    notes = []
    if table.rows and table.complete:
        notes.append("Die Tabelle gilt als vollständig: Was darin fehlt, ist nicht belegt.")
    elif table.rows and ours.tables.all:
        notes.append("Alle übrigen Kennzahlen behalten ihre bisherige Bedeutung.")
    if table.rows and "kennzahl" not in rules.slots:
        notes.append(
            f"In {rules.name} nennen Funkrufnamen den Typ statt einer Kennzahl. Die Kennzahlen "
            "stehen darum nur in den Tabellen und ihren Übungen."
        )
    if any(twin.origin.is_secondary for row in table.rows for twin in twins(row, ours)):
        notes.append(
            "Auch Zeilen, die speakcall nur aus nicht amtlichen Quellen kannte, gelten nun als "
            "Ihre Angabe; ein Verstoß dagegen ist ein Fehler."
        )
    if doubled := _also_elsewhere(table, ours, rules):
        notes.append(
            f"Von bisher gilt außerdem weiter: {_some(doubled)}. Soll das nicht sein, die alte "
            "Kennzahl als „frei“ eintragen oder die Tabelle als vollständig einlesen."
        )
    if not table.complete and (lost := _types_without_kennzahl(table, ours, rules)):
        notes.append(f"Diese Kürzel haben nun keine Kennzahl mehr: {_some(lost)}.")
    return notes


def _also_elsewhere(table: ImportedTable, ours: Ruleset, rules: Ruleset) -> list[str]:
    """Types that the import gives a new Kennzahl, while our row for them stays."""
    named = {row.kennzahl for row in table.rows}
    found = []
    for row in table.rows:
        for typ in () if twins(row, ours) else row.types:
            entries = rules.tables.for_typ(typ, row.organisations)
            if left := [e.row.kennzahl for e in entries if e.row.kennzahl not in named]:
                found.append(f"{typ} als {either(map(rules.spell_kennzahl, left))}")
    return found


def _types_without_kennzahl(table: ImportedTable, ours: Ruleset, rules: Ruleset) -> list[str]:
    lost = []
    for row in table.rows:
        for entry in ours.tables.for_kennzahl(row.kennzahl, row.organisations):
            typ = entry.row.typ
            if typ and not is_pattern(typ) and not rules.tables.for_typ(typ, row.organisations):
                lost.append(typ)
    return lost


def _some(texts: list[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    return ", ".join(distinct[:_NAMED]) + (" und weitere" if len(distinct) > _NAMED else "")
