"""A state's tables of Kennzahlen, looked up by number and by vehicle type."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.schema import KennzahlRow, RulesetFile, Sourced, Table
from speakcall.german.text import either, fold

_MOST_COMBINED = 3


class TableEntry(NamedTuple):
    """A table row, with `name` filled in where the type holds a number ("TGM{n}")."""

    row: KennzahlRow
    table: Table
    name: str

    @property
    def owners(self) -> list[str]:
        """The groups of organisations that the row is meant for; none means all."""
        return self.table.owners if self.row.owners is None else self.row.owners

    @property
    def origin(self) -> Sourced:
        return self.table.origin_of(self.row)

    def takes_nummer(self, nummer: int) -> bool:
        return self.row.nummern is None or self.row.nummern[0] <= nummer <= self.row.nummern[1]


def is_pattern(typ: str) -> bool:
    return "{n}" in typ or typ.endswith("…")


def shown(text: str) -> str:
    """A row's type or name for people to read: "TGM…" for "TGM{n}"."""
    return text.replace("{n}", "…")


def is_one_of(typ: str, listed: Iterable[str]) -> bool:
    """Whether one of the listed types or patterns covers the type."""
    return any(_compiled(other).fullmatch(fold(typ)) for other in listed)


@lru_cache(maxsize=1024)
def _compiled(typ: str) -> re.Pattern[str]:
    """Matches the folded types that a table's type stands for. Its group is the `{n}`."""
    pattern = "([0-9]+)".join(re.escape(fold(piece)) for piece in typ.split("{n}"))
    return re.compile(pattern + ".*" if typ.endswith("…") else pattern)


def _applies(table: Table, organisations: Collection[str]) -> bool:
    listed = table.organisations
    return not listed or not any(organisations) or not set(listed).isdisjoint(organisations)


class Tables:
    """`organisations` are OPTA abbreviations; none means that every table applies."""

    def __init__(self, file: RulesetFile) -> None:
        self.all = file.tables
        self._groups = file.groups
        self._type_rows = {fold(row.typ): row for row in file.types}
        long_names = file.abbreviations | {row.typ: row.name for row in file.types}
        self._abbreviations = {fold(short): long for short, long in long_names.items()}
        self._by_number: dict[int, list[TableEntry]] = defaultdict(list)
        self._by_typ: dict[str, list[TableEntry]] = defaultdict(list)
        self._patterns: list[tuple[re.Pattern[str], TableEntry]] = []
        printed = list(long_names)
        for table in file.tables:
            for row in table.rows:
                self._add(row, table)
                printed.append(row.typ)
        self._spellings = {fold(typ): typ for typ in printed if not is_pattern(typ)}
        self.for_typ = lru_cache(maxsize=4096)(self._for_typ)
        self.carrying = lru_cache(maxsize=4096)(self._carrying)
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    def _add(self, row: KennzahlRow, table: Table) -> None:
        entry = TableEntry(row, table, row.name.replace(" {n}", "").replace("{n}", ""))
        self._by_number[row.kennzahl].append(entry)
        for typ in [row.typ, *row.also]:
            if is_pattern(typ):
                self._patterns.append((_compiled(typ), entry))
            elif typ:
                self._by_typ[fold(typ)].append(entry)

    def for_kennzahl(self, kennzahl: int, organisations: Collection[str] = ()) -> list[TableEntry]:
        return [e for e in self._by_number.get(kennzahl, ()) if _applies(e.table, organisations)]

    def is_meant_for(self, entry: TableEntry, organisations: Collection[str]) -> bool:
        """Whether one of the organisations is among the row's owners."""
        if not (entry.owners and any(organisations)):
            return True
        return any(set(self._groups[group]) & set(organisations) for group in entry.owners)

    def likely_rows(
        self, kennzahl: int, organisations: Collection[str], nummer: str = ""
    ) -> list[TableEntry]:
        """The Kennzahl's rows, without those for other owners or running numbers if any remain."""
        entries = self.for_kennzahl(kennzahl, organisations)
        entries = [e for e in entries if self.is_meant_for(e, organisations)] or entries
        if nummer.isdecimal():
            return [e for e in entries if e.takes_nummer(int(nummer))] or entries
        return entries

    def _for_typ(self, typ: str, organisations: tuple[str, ...] = ()) -> tuple[TableEntry, ...]:
        """The rows of a type: those that name it, or else those whose pattern covers it."""
        key = fold(typ)
        named = [e for e in self._by_typ.get(key, ()) if _applies(e.table, organisations)]
        own = [entry for entry in named if fold(entry.row.typ) == key]
        return tuple(own or named or self._covering(key, organisations))

    def _covering(self, key: str, organisations: Collection[str]) -> Iterator[TableEntry]:
        for pattern, entry in self._patterns:
            found = pattern.fullmatch(key)
            if not found or not _applies(entry.table, organisations):
                continue
            if is_one_of(key, entry.row.but_not):
                continue
            sizes = entry.row.sizes
            if not found.groups():
                yield entry
            elif not sizes or sizes[0] <= int(found[1]) <= sizes[1]:
                yield entry._replace(name=entry.row.name.replace("{n}", found[1]))

    def _carrying(
        self, typ: str, kennzahl: int, organisations: tuple[str, ...]
    ) -> TableEntry | None:
        """The row of this Kennzahl that stands for this type."""
        key = fold(typ)
        for entry in (*self._by_typ.get(key, ()), *self._covering(key, organisations)):
            if entry.row.kennzahl == kennzahl and _applies(entry.table, organisations):
                return entry
        return None

    def may_carry(self, typ: str, kennzahl: int, organisations: tuple[str, ...]) -> bool:
        """Whether a row of the Kennzahl stands for the type or admits it."""
        if self.carrying(typ, kennzahl, organisations):
            return True
        entries = self.for_kennzahl(kennzahl, organisations)
        return any(is_one_of(typ, entry.row.admits) for entry in entries)

    def _meaning(
        self, kennzahl: str, organisations: tuple[str, ...], nummer: str = ""
    ) -> str | None:
        """All that a Kennzahl stands for, in a few words."""
        if not kennzahl.isdecimal():
            return None
        entries = self.likely_rows(int(kennzahl), organisations, nummer)
        return either((entry.name for entry in entries), most=4) or None

    def table_of(self, kennzahl: int, organisations: Collection[str] = ()) -> Table | None:
        """The table that lists a Kennzahl, be it as unassigned."""
        for entry in self.for_kennzahl(kennzahl, organisations):
            return entry.table
        for table in self.all:
            if kennzahl in table.unassigned and _applies(table, organisations):
                return table
        return None

    def group_of(self, kennzahl: int) -> Table | None:
        """The table whose span holds a Kennzahl, whether or not it has a row for it."""
        for table in self.all:
            if table.kennzahlen and table.kennzahlen[0] <= kennzahl <= table.kennzahlen[1]:
                return table
        return None

    def origin_of(self, kennzahl: int, organisations: Collection[str] = ()) -> Sourced | None:
        """Where a Kennzahl's meaning comes from, if any table knows it."""
        for entry in self.for_kennzahl(kennzahl, organisations):
            return entry.origin
        return self.table_of(kennzahl, organisations) or self.group_of(kennzahl)

    def origin_of_typ(self, typ: str) -> Sourced | None:
        """Where a type in plain text was seen, if the ruleset lists it."""
        return self._type_rows.get(fold(typ))

    def long_name(self, typ: str) -> str | None:
        """What an abbreviation means that the text lists apart from any Kennzahl."""
        return self._abbreviations.get(fold(typ))

    def combined_name(self, typ: str) -> str | None:
        """The long names of the fewest abbreviations that make up the type, as in "GWAS"."""
        for most in range(1, _MOST_COMBINED + 1):
            pieces = self._split(fold(typ), most)
            # A single letter is an addition to something, never a vehicle or a function.
            if pieces and len(pieces[0]) > 1:
                return ", ".join(self._abbreviations[piece] for piece in pieces)
        return None

    def _split(self, key: str, most: int) -> list[str] | None:
        if key in self._abbreviations:
            return [key]
        if most == 1:
            return None
        for size in range(len(key) - 1, 0, -1):
            if key[:size] in self._abbreviations and (rest := self._split(key[size:], most - 1)):
                return [key[:size], *rest]
        return None

    def spelling(self, typ: str) -> str | None:
        """The type as the text prints it."""
        return self._spellings.get(fold(typ))
