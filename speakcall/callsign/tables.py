"""A state's tables of Kennzahlen, looked up by number and by vehicle type."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.schema import KennzahlRow, RulesetFile, Table
from speakcall.german.text import either, fold


class TableEntry(NamedTuple):
    """A table row, with `name` filled in where the type holds a number ("TGM{n}")."""

    row: KennzahlRow
    table: Table
    name: str


def is_pattern(typ: str) -> bool:
    return "{n}" in typ or typ.endswith("…")


def _applies(table: Table, organisations: Collection[str]) -> bool:
    listed = table.organisations
    return not listed or not any(organisations) or not set(listed).isdisjoint(organisations)


class Tables:
    """`organisations` are OPTA abbreviations; none means that every table applies."""

    def __init__(self, file: RulesetFile) -> None:
        self.all = file.tables
        self._abbreviations = {fold(short): long for short, long in file.abbreviations.items()}
        self._by_number: dict[int, list[TableEntry]] = defaultdict(list)
        self._by_typ: dict[str, list[TableEntry]] = defaultdict(list)
        self._patterns: list[tuple[re.Pattern[str], TableEntry]] = []
        for table in file.tables:
            for row in table.rows:
                entry = TableEntry(row, table, row.name.replace(" {n}", "").replace("{n}", ""))
                self._by_number[row.kennzahl].append(entry)
                for typ in filter(None, [row.typ, *row.also]):
                    if is_pattern(typ):
                        pattern = "([0-9]+)".join(re.escape(fold(p)) for p in typ.split("{n}"))
                        ending = ".*" if typ.endswith("…") else ""
                        self._patterns.append((re.compile(pattern + ending), entry))
                    else:
                        self._by_typ[fold(typ)].append(entry)
        self._spellings = {
            fold(typ): typ
            for typ in [*file.abbreviations, *(row.typ for t in file.tables for row in t.rows)]
            if not is_pattern(typ)
        }
        self.for_typ = lru_cache(maxsize=4096)(self._for_typ)
        self.carrying = lru_cache(maxsize=4096)(self._carrying)
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    def for_kennzahl(self, kennzahl: int, organisations: Collection[str] = ()) -> list[TableEntry]:
        return [e for e in self._by_number.get(kennzahl, ()) if _applies(e.table, organisations)]

    def _for_typ(self, typ: str, organisations: tuple[str, ...] = ()) -> tuple[TableEntry, ...]:
        """The rows of a type: those that name it, or else those whose pattern covers it."""
        key = fold(typ)
        named = [e for e in self._by_typ.get(key, ()) if _applies(e.table, organisations)]
        own = [entry for entry in named if fold(entry.row.typ) == key]
        return tuple(own or named or self._covering(key, organisations))

    def _covering(self, key: str, organisations: Collection[str]) -> Iterable[TableEntry]:
        for pattern, entry in self._patterns:
            if not ((found := pattern.fullmatch(key)) and _applies(entry.table, organisations)):
                continue
            sizes = entry.row.sizes
            if not found.groups():
                yield entry
            elif not sizes or sizes[0] <= int(found[1]) <= sizes[1]:
                yield entry._replace(name=entry.row.name.replace("{n}", found[1]))

    def _carrying(
        self, typ: str, kennzahl: int, organisations: tuple[str, ...]
    ) -> TableEntry | None:
        """The row by which this type may carry this Kennzahl."""
        key = fold(typ)
        for entry in (*self._by_typ.get(key, ()), *self._covering(key, organisations)):
            if entry.row.kennzahl == kennzahl and _applies(entry.table, organisations):
                return entry
        return None

    def _meaning(self, kennzahl: str, organisations: tuple[str, ...]) -> str | None:
        """All that a Kennzahl stands for, in a few words."""
        entries = self.for_kennzahl(int(kennzahl), organisations) if kennzahl.isdecimal() else []
        return either((entry.name for entry in entries), most=4) or None

    def table_of(self, kennzahl: int, organisations: Collection[str] = ()) -> Table | None:
        """The table that lists a Kennzahl, be it as unassigned."""
        for entry in self.for_kennzahl(kennzahl, organisations):
            return entry.table
        for table in self.all:
            if kennzahl in table.unassigned and _applies(table, organisations):
                return table
        return None

    def long_name(self, typ: str) -> str | None:
        """What an abbreviation means that the text lists apart from any Kennzahl."""
        return self._abbreviations.get(fold(typ))

    def spelling(self, typ: str) -> str | None:
        """The type as the text prints it."""
        return self._spellings.get(fold(typ))
