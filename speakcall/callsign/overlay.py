"""A ruleset's tables with an instructor's import laid over them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from speakcall.callsign.imported import ImportedRow, ImportedTable
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import KennzahlRow, RulesetFile, Source, Table, TypeRow
from speakcall.callsign.tables import TableEntry, is_pattern, shown
from speakcall.german.text import fold

_EVERYBODY = ""
_SOURCE = "imported table"
_TWO_DIGITS = range(100)


def overlaid(ours: Ruleset, imported: ImportedTable) -> RulesetFile:
    """The file with the imported tables first, then those of our rows that they leave alone."""
    kept = [part for table in ours.file.tables for part in _remainder(table, ours, imported)]
    tables = [*_imported_tables(ours, imported), *kept, *_left_out(ours, imported)]
    source = Source(title=imported.file, where=f"eingelesen am {imported.day}")
    return replace(
        ours.file,
        tables=tables,
        types=_types(ours, imported),
        abbreviations=_lost_types(ours, tables) | ours.file.abbreviations,
        sources={_SOURCE: source, **ours.file.sources},
    )


def _own_table(title: str, organisations: Iterable[str]) -> Table:
    return Table(title=title, organisations=list(organisations), sources=(_SOURCE,), grade="own")


def _key(text: str) -> str:
    return fold(shown(text))


def twins(row: ImportedRow, ours: Ruleset) -> list[TableEntry]:
    """Our rows that stand for the same thing under the same Kennzahl.

    They lend it what a spreadsheet does not say, such as other spellings and running numbers.
    """
    entries = ours.tables.for_kennzahl(row.kennzahl, row.organisations)
    # A code may be in two tables; that of an export names exactly its own.
    entries = [
        e for e in entries if set(e.table.organisations) == set(row.organisations)
    ] or entries
    named = [entry for entry in entries if _key(entry.row.name) == _key(row.name)]
    if not row.types:
        return [entry for entry in named if not entry.row.typ] or named
    typed = [entry for entry in entries if _key(entry.row.typ) == _key(row.types[0])]
    both = [entry for entry in typed if entry in named]
    return [entry for entry in both if entry.table.title == row.group] or both or typed[:1]


def _rows(row: ImportedRow, ours: Ruleset) -> Iterator[tuple[KennzahlRow, Table | None]]:
    """The row in a ruleset's terms, and the table of ours that it belongs with."""
    further = [ours.tables.spelling(typ) or typ for typ in row.types[1:]]
    if found := twins(row, ours):
        for twin in found:
            is_renamed = row.name and _key(row.name) != _key(twin.row.name)
            name = row.name if is_renamed else twin.row.name
            also = [*twin.row.also, *further]
            made = replace(twin.row, name=name, also=also, owners=twin.owners)
            yield replace(made, section="", sources=(), grade=None), twin.table
        return
    typ, name = "", row.name
    if row.types:
        typ = ours.tables.spelling(row.types[0]) or row.types[0]
        known = [entry.name for entry in ours.tables.for_typ(typ, row.organisations)]
        name = name or ours.tables.long_name(typ) or (known[0] if len(known) == 1 else typ)
    is_open = fold(name).startswith(("sonstig", "andere"))
    made = KennzahlRow(kennzahl=row.kennzahl, name=name, typ=typ, also=further, open=is_open)
    yield made, _related(row, ours)


def _related(row: ImportedRow, ours: Ruleset) -> Table | None:
    tables = ours.tables
    return tables.table_of(row.kennzahl, row.organisations) or tables.group_of(row.kennzahl)


def _imported_tables(ours: Ruleset, imported: ImportedTable) -> list[Table]:
    """One for each group and set of organisations."""
    tables: dict[tuple[str, tuple[str, ...]], Table] = {}

    def table_for(row: ImportedRow, related: Table | None) -> Table:
        tens = row.kennzahl // 10 * 10
        title = row.group or (related.title if related else f"Kennzahlen {tens} bis {tens + 9}")
        return tables.setdefault((title, row.organisations), _own_table(title, row.organisations))

    for row in imported.rows:
        if row.is_unassigned:
            table_for(row, _related(row, ours)).unassigned.append(row.kennzahl)
            continue
        for made, related in _rows(row, ours):
            table_for(row, related).rows.append(made)
    return list(tables.values())


def _remainder(table: Table, ours: Ruleset, imported: ImportedTable) -> Iterator[Table]:
    """What is left of one of our tables, split where rows are left to some organisations only."""
    covered: dict[int, set[str]] = defaultdict(set)
    for row in imported.rows:
        covered[row.kennzahl].update(row.organisations or [_EVERYBODY])
    wholly = set().union(*covered.values()) if imported.complete else set()
    scope = table.organisations or ours.organisation_codes()

    numbers: dict[tuple[str, ...], set[int]] = defaultdict(set)
    for number in (*(own.kennzahl for own in table.rows), *table.unassigned):
        taken = covered[number] if _follows_from_rules(number, ours) else covered[number] | wholly
        if not taken:
            numbers[tuple(table.organisations)].add(number)
        elif _EVERYBODY not in taken and (left := tuple(c for c in scope if c not in taken)):
            numbers[left].add(number)
    if table.kennzahlen and _EVERYBODY not in wholly:
        # Such a table tells the group of every Kennzahl in its span, also without rows.
        numbers.setdefault(tuple(table.organisations), set())
    for codes, kept in numbers.items():
        rows = [own for own in table.rows if own.kennzahl in kept]
        rows = [own for own in rows if not _is_refuted(own, table, imported)]
        unassigned = [number for number in table.unassigned if number in kept]
        yield replace(table, rows=rows, unassigned=unassigned, organisations=list(codes))


def _is_refuted(own: KennzahlRow, table: Table, imported: ImportedTable) -> bool:
    """Whether only a secondary source has the type here, and the import has it elsewhere."""
    if not (own.typ and table.origin_of(own).is_secondary):
        return False
    for row in imported.rows:
        if not row.organisations and fold(own.typ) in map(fold, row.types):
            return True
    return False


def _follows_from_rules(kennzahl: int, ours: Ruleset) -> bool:
    """Whether it is a station's or a loose handheld's, which even a complete table may omit."""
    fixed = int(ours.speech.fixed_station.kennzahl)
    return kennzahl == fixed or kennzahl in ours.handheld.loose_kennzahlen


def _left_out(ours: Ruleset, imported: ImportedTable) -> list[Table]:
    """For a complete import, a table that marks the Kennzahlen which it lacks as unassigned."""
    if not (imported.complete and imported.rows):
        return []
    named = {row.kennzahl for row in imported.rows}
    table = _own_table("Nicht belegte Kennzahlen", imported.organisations)
    for number in _TWO_DIGITS:
        if number not in named and not _follows_from_rules(number, ours):
            table.unassigned.append(number)
    return [table] if table.unassigned else []


def _types(ours: Ruleset, imported: ImportedTable) -> list[TypeRow]:
    """The types that names have in plain text."""
    rows = {}
    for typ, name in imported.types.items():
        rows[fold(typ)] = TypeRow(typ=typ, name=name, sources=(_SOURCE,), grade="own")
    if not (imported.complete and imported.types):
        for known in ours.file.types:
            rows.setdefault(fold(known.typ), known)
    return list(rows.values())


def _lost_types(ours: Ruleset, tables: list[Table]) -> dict[str, str]:
    """Our types that have no Kennzahl any more, so that an OPTA with one is still read."""
    numbered = {fold(row.typ) for table in tables for row in table.rows}
    lost: dict[str, str] = {}
    for table in ours.file.tables:
        for row in table.rows:
            if row.typ and not is_pattern(row.typ) and fold(row.typ) not in numbered:
                lost.setdefault(row.typ, row.name)
    return lost
