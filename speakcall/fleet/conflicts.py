"""Rows of one list that cannot both be right. The later or the rarer row gets the finding."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from speakcall.callsign.as_listed import spelling_key
from speakcall.callsign.describing import with_loose_kennzahl
from speakcall.callsign.name import FREE, Callsign
from speakcall.errors import excerpt
from speakcall.findings import Finding, Severity
from speakcall.fleet.fleet import Unit
from speakcall.fleet.places import everyday_name, place_of
from speakcall.german.text import fold

UNIQUE = "Grundsatz: OPTA und Funkrufname bezeichnen genau eine Einheit"


def conflicts(units: Sequence[Unit]) -> Iterator[tuple[Unit, Finding]]:
    yield from _duplicates(units)
    yield from _codes_with_two_names(units)


def identity(name: Callsign) -> Hashable:
    """Equal for two names that mean one radio, such as 2-43 and 2-43-1."""
    if name.form == FREE:
        return name.state, spelling_key(name.written)
    rules = name.rules
    nummer = name.nummer
    # Where a final 1 is always said, the leaders "1" and "1/1" are two people.
    is_person = name.is_leader and not name.is_fixed_station
    if not (nummer or name.form) and (rules.speech.final_one.optional or not is_person):
        nummer = "1"
    numbers = (name.gebiet, name.standort, with_loose_kennzahl(name).kennzahl, nummer)
    values = tuple(number.lstrip("0") for number in numbers)
    site = name.state, rules.usual_kennwort(name.kennwort), fold(name.place)
    return site, values, fold(name.typ), name.letter, name.handheld, name.function


def _duplicates(units: Sequence[Unit]) -> Iterator[tuple[Unit, Finding]]:
    optas: dict[Hashable, Unit] = {}
    names: dict[Hashable, Unit] = {}
    issis: dict[str, Unit] = {}
    for unit in units:
        name = unit.callsign
        same_opta = optas.setdefault(unit.opta, unit) if unit.opta else unit
        same_name = names.setdefault(identity(name), unit) if name and name.is_complete else unit
        same_issi = issis.setdefault(unit.issi, unit) if unit.issi else unit
        if same_opta is not unit:
            message = f"Diese OPTA steht schon in {same_opta.location}."
            yield unit, Finding("error", "duplicate-opta", message, UNIQUE)
        if same_name not in (unit, same_opta) and not _is_further_radio(unit, same_name):
            message = f"Der Funkrufname „{name}“ steht schon in {same_name.location}."
            # Two districts may each have a place of this name.
            is_apart = unit.opta and same_name.opta and unit.opta.region != same_name.opta.region
            severity: Severity = "warning" if is_apart else "error"
            yield unit, Finding(severity, "duplicate-name", message, UNIQUE)
        if unit.issi and same_issi not in (unit, same_opta):
            message = f"Die ISSI {excerpt(unit.issi)} steht schon in {same_issi.location}."
            yield unit, Finding("warning", "duplicate-issi", message, UNIQUE)


def _is_further_radio(one: Unit, other: Unit) -> bool:
    """A vehicle's built-in radios share its name, and so do the desks of a station."""
    if not (one.opta and other.opta and one.opta.template and one.callsign):
        return False
    own = {"geraet"}
    if one.callsign.form or (one.callsign.is_fixed_station and not one.callsign.nummer):
        own |= {"nummer", *one.opta.template.layout.unspoken}
    fields = one.opta.fields.items() ^ other.opta.fields.items()
    return one.opta.key[:8] == other.opta.key[:8] and {name for name, _ in fields} <= own


def _codes_with_two_names(units: Sequence[Unit]) -> Iterator[tuple[Unit, Finding]]:
    by_code: dict[tuple[str, ...], list[tuple[str, Unit]]] = defaultdict(list)
    for unit in units:
        if place := place_of(unit):
            by_code[place[:3]].append((fold(everyday_name(place.name)), unit))
    for (_, _, code), named in by_code.items():
        ((usual, _),) = Counter(name for name, _ in named).most_common(1)
        witness = next(unit for name, unit in named if name == usual)
        assert witness.callsign
        rules = witness.callsign.rules
        for name, unit in named:
            if name != usual:
                message = (
                    f"Das Ortskürzel „{code}“ heißt in {witness.location} "
                    f"„{witness.callsign.place}“, hier aber anders."
                )
                source = rules.cite(rules.file.place)
                yield unit, Finding("warning", "place-code-conflict", message, source)
