"""Invented units under an imported table, which may give their types other Kennzahlen."""

from collections.abc import Iterator
from dataclasses import replace

from speakcall.callsign.name import Callsign
from speakcall.fleet.fleet import Fleet, Unit


def renumbered(fleet: Fleet) -> Iterator[Unit]:
    """Each unit. One that the import contradicts gets its type's Kennzahl, and loses its OPTA."""
    taken = {unit.callsign.written for unit in fleet if unit.callsign}
    for unit in fleet:
        name = _by_import(unit)
        if name is None:
            yield unit
        elif name.written not in taken:
            taken.add(name.written)
            yield Unit(name, vehicle=unit.vehicle, row=unit.row, input=name.written)


def _by_import(unit: Unit) -> Callsign | None:
    """The unit's name with the imported Kennzahl of its type, if it needs another."""
    name = unit.callsign
    if name is None or not name.kennzahl.isdecimal():
        return None
    typ = (unit.opta and unit.opta.fields.get("typ")) or unit.vehicle or ""
    rules = name.rules
    codes = rules.organisations_of(name.kennwort)
    if rules.tables.may_carry(typ, int(name.kennzahl), codes):
        return None
    for entry in rules.tables.for_typ(typ, codes):
        if entry.origin.grade == "own":
            return replace(name, kennzahl=rules.spell_kennzahl(entry.row.kennzahl), as_listed="")
    return None
