"""The fleet, indexed so that a lookup touches only units with the right first numbers."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from speakcall.callsign.aliases import ANY_FUNCTION, aliases
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.variants import shapes
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Unit
from speakcall.fleet.places import everyday_name
from speakcall.german.text import fold
from speakcall.german.words import without_district_word
from speakcall.matching.digits import Digits, Pattern, fit, pattern_of
from speakcall.matching.result import MOST_CANDIDATES, Candidate

_BUT_PLACE = attrgetter(*(f.name for f in fields(Callsign) if f.compare and f.name != "place"))


class Query(NamedTuple):
    """An empty Kennwort or place was left out."""

    kennwort: str
    place: str
    rows: list[Digits]
    is_notation: Callable[[Ruleset], bool]
    """Whether the numbers are written just as a state writes them, and so mean nothing else."""
    function: str = ""
    letter: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class ListedName:
    """Further radios of a vehicle share its name, so one name can have several rows."""

    callsign: Callsign
    may_omit_standort: bool = False
    units: list[Unit] = field(default_factory=list)


class FleetHit(NamedTuple):
    """`callsign` is the entry's own, or that of its handheld or function."""

    entry: ListedName
    callsign: Callsign
    standard: bool
    omitted: frozenset[str]
    permitted: bool
    """Whether the state's rules allow what was left out."""
    by_other_name: bool = False
    by_any_function: bool = False
    """Whether a function was said that may or may not be this handheld's."""

    @property
    def is_own(self) -> bool:
        return self.callsign is self.entry.callsign

    @property
    def rank(self) -> tuple[bool, int]:
        """A name said in full and in the usual way has no rivals among looser readings."""
        if self.by_any_function:
            return self.by_other_name, 3
        if self.standard and self.is_own and self.omitted.isdisjoint(("nummer", "standort")):
            return self.by_other_name, 0
        return self.by_other_name, 1 if self.standard or self.is_own else 2


class _Way(NamedTuple):
    pattern: Pattern
    function: str
    letter: str
    omitted: frozenset[str]
    permitted: bool
    has_nummer: bool
    is_counted_handheld: bool = False


@lru_cache(maxsize=16384)
def _ways(callsign: Callsign) -> tuple[_Way, ...]:
    """The callsign's shapes, and each without its final number where no rule allows that."""
    ways = []
    for shape in shapes(callsign):
        values = {slot.role: slot.value for slot in shape.slots}
        handheld = values.get("handheld", "")
        letter = "" if handheld.isdecimal() else handheld
        function = values.get("function", "")
        way = _Way(pattern_of(shape), function, letter, shape.omitted, True, "nummer" in values)
        is_counted = values.keys() <= {"kennwort", "place", "nummer"} and not callsign.form
        ways.append(way._replace(is_counted_handheld=is_counted and way.has_nummer))
        if "nummer" in values and "kennzahl" in values and not handheld.isdecimal():
            if not callsign.handheld.isdecimal() and "standort" not in shape.omitted:
                omitted = shape.omitted | {"nummer"}
                ways.append(_Way(way.pattern[:-1], function, letter, omitted, False, False))
    return tuple(dict.fromkeys(sorted(ways, key=lambda way: not way.permitted)))


@lru_cache(maxsize=4096)
def _standort_is_optional(rules: Ruleset, kennwort: str, place: str, standort: str) -> bool:
    """Whether the rules let a vehicle of this Standort go without its number."""
    vehicle = Callsign(rules, kennwort, place, standort, kennzahl="99", nummer="2")
    return any("standort" in alias.omitted for alias in aliases(vehicle))


def _stem(digits: str) -> str:
    """Zeros come and go with the wording: 2/00 is "zweihundert", and 01 may be said "eins"."""
    return digits.replace("0", "")


def _first_numbers(entry: ListedName) -> set[str]:
    """The digits with which the name's numbers can begin, up to its Kennzahl."""
    name = entry.callsign
    if name.is_loose_handheld:
        return {name.standort}
    if entry.may_omit_standort:
        return {name.standort + name.kennzahl, name.kennzahl}
    return {name.gebiet + name.standort + name.kennzahl}


class Listed:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        entries: dict[Callsign, ListedName] = {}
        fleet = directory.fleet
        for unit in fleet:
            if name := unit.callsign:
                if name not in entries:
                    site = name.rules, name.kennwort, name.place, name.standort
                    may_omit = _standort_is_optional(*site) and not fleet.needs_standort(name)
                    entries[name] = ListedName(name, may_omit)
                entries[name].units.append(unit)
        self.entries = entries
        self.places: dict[str, list[Ruleset]] = {}
        """Each name of a listed place, with the rules of the states that have it."""
        self.openings: list[tuple[str, str]] = []
        """Each Kennwort with each name of its listed places."""
        self._index: dict[str, dict[str, dict[object, list[ListedName]]]] = defaultdict(dict)
        """By place, then by first numbers, then in groups that differ in nothing but the place."""
        names: dict[tuple[Ruleset, str, str], list[str]] = {}
        for name, entry in entries.items():
            if name.form == FREE or UNKNOWN in (name.place, name.kennzahl):
                continue
            where = name.rules, name.place, name.kennwort
            if where not in names:
                names[where] = self._add_place(*where)
            if name.typ:
                continue
            build = _BUT_PLACE(name), bool(name.place), entry.may_omit_standort
            for stem in {_stem(digits) for digits in _first_numbers(entry)}:
                for key in names[where]:
                    self._index[key].setdefault(stem, {}).setdefault(build, []).append(entry)

    def _add_place(self, rules: Ruleset, place: str, kennwort: str) -> list[str]:
        """The keys under which a unit of this place is found; "" is for a text without a place."""
        names = [place, *rules.other_place_names(place, kennwort)] if place else []
        for district in rules.districts_named(place, kennwort)[:1]:
            # "Dachau-Land" is another station than a listed "Dachau".
            regular = district.spoken_after(kennwort)
            if not regular.startswith(place) or without_district_word(regular) == regular:
                names.append(regular)
        short = everyday_name(place)
        if short != place and not rules.place_spelling(short):
            names.append(short)
        for name in dict.fromkeys(names):
            self.openings.append((kennwort, name))
            if rules not in self.places.setdefault(name, []):
                self.places[name].append(rules)
        return list(dict.fromkeys([*map(fold, names), ""]))

    def at(self, place: str) -> list[ListedName]:
        found: list[ListedName] = []
        for groups in self._index.get(fold(place), {}).values():
            for twins in groups.values():
                found += twins
        return list(dict.fromkeys(found))

    def hits(self, query: Query, usual: Callable[[str, Ruleset], str]) -> list[FleetHit]:
        """The names that fit best. `usual` gives one word for Kennwörter that mean the same."""
        hits: list[FleetHit] = []
        for twins in self._groups(query):
            name = twins[0].callsign
            if query.kennwort not in ("", name.kennwort) and name.kennwort not in ("", UNKNOWN):
                if usual(query.kennwort, name.rules) != usual(name.kennwort, name.rules):
                    continue
            if name.form and not query.kennwort:
                continue
            hits += _twin_hits(twins[:MOST_CANDIDATES], query)
            if len(hits) >= MOST_CANDIDATES and not query.rows[0].digits:
                break
        best = min((hit.rank for hit in hits), default=None)
        hits = [hit for hit in hits if hit.rank == best]
        if len(hits) == 1 and not hits[0].permitted and "nummer" in hits[0].omitted:
            # The number that goes without saying is 1. Other vehicles only make it doubtful.
            if hits[0].entry.callsign.nummer != "1":
                return []
        return hits

    def _groups(self, query: Query) -> Iterator[list[ListedName]]:
        by_stem = self._index.get(fold(query.place), {})
        rows = [_stem(row.digits) for row in query.rows]
        stems = list(dict.fromkeys(row[:size] for row in rows for size in range(len(row) + 1)))
        if query.function and not query.rows[0].digits:
            stems = list(by_stem)
        for stem in stems:
            yield from by_stem.get(stem, {}).values()

    def candidate(self, entry: ListedName, callsign: Callsign | None = None) -> Candidate:
        """The entry itself, or its handheld or function `callsign`."""
        callsign, unit = callsign or entry.callsign, entry.units[0]
        if callsign == entry.callsign and len(entry.units) == 1:
            return Candidate(callsign, unit.opta, unit)
        explained = self._directory.explain_callsign(callsign)
        if explained.unit in entry.units:
            return Candidate(callsign, explained.opta, explained.unit)
        return Candidate(callsign, None, unit)


def _radios(vehicle: Callsign, query: Query) -> Iterator[Callsign]:
    """The vehicle's handheld or function that the query may name."""
    rules, digits = vehicle.rules, query.rows[0].digits
    if vehicle.form or vehicle.handheld or vehicle.function or not vehicle.kennzahl:
        return
    kennwort = query.kennwort if query.kennwort in rules.kennwoerter else vehicle.kennwort
    radio = replace(vehicle, kennwort=kennwort, as_listed="")
    if query.function:
        # Without numbers, only a crew's role tells of a vehicle. A leader's names the place's.
        is_leader = bool(query.place) and query.function in rules.file.functions
        if digits or (query.function in rules.functions and not is_leader):
            yield replace(radio, function=query.function)
    elif query.letter:
        if rules.handheld.built_in != "letters":
            yield replace(radio, handheld=query.letter)
    elif digits and digits[-1] != "0" and rules.official:
        is_numbered = rules.handheld.numbered and rules.is_scene_kennwort(kennwort)
        if rules.handheld.style == "own" or is_numbered:
            if vehicle.nummer:
                yield replace(radio, handheld=digits[-1])
        elif rules.handheld.style == "joined" and (vehicle.nummer or not vehicle.is_leader):
            if not vehicle.is_loose_handheld:
                yield replace(radio, nummer=vehicle.nummer or "1", handheld=digits[-1])


def _twin_hits(twins: list[ListedName], query: Query) -> Iterator[FleetHit]:
    """What fits one of the names that differ only in their place fits them all."""
    hits = _hits(twins[0], query)
    if hit := min(hits, key=lambda hit: (hit.rank, not hit.permitted), default=None):
        for entry in twins:
            own = entry.callsign
            name = own if hit.is_own else replace(hit.callsign, place=own.place)
            other = bool(query.place) and fold(query.place) != fold(own.place)
            yield hit._replace(entry=entry, callsign=name, by_other_name=other)


def _hits(entry: ListedName, query: Query) -> Iterator[FleetHit]:
    own = entry.callsign
    missing = set()
    if not query.kennwort:
        missing.add("kennwort")
    if own.place and not query.place:
        missing.add("place")
    if len(missing) == 2 and not any("place" in short.omit for short in own.rules.short_forms):
        return
    for name in (own, *_radios(own, query)):
        # Units that differ only in their place share their ways, which keeps a large fleet quick.
        for way in _ways(replace(name, place="-" if name.place else "", as_listed="")):
            if _may_be_asked(way, entry, query, missing):
                yield from _way_hits(way, name, entry, query, missing)


def _may_be_asked(way: _Way, entry: ListedName, query: Query, missing: set[str]) -> bool:
    """Whether the way has the words of the query; its numbers are compared later."""
    any_function = way.function == ANY_FUNCTION and bool(query.function)
    if way.letter != query.letter or not (any_function or way.function == query.function):
        return False
    rules = entry.callsign.rules
    if rules.handheld.numbered and len(way.pattern) == 1 and not (way.function or way.letter):
        # "Florentine Winnenden 23" is a handheld, and "Florian Winnenden 23" a vehicle.
        if way.is_counted_handheld != rules.is_scene_kennwort(query.kennwort):
            return False
    if "standort" in way.omitted and "kennzahl" not in way.omitted and not entry.may_omit_standort:
        return False
    if "place" in way.omitted and "place" not in missing:
        return False
    return len(missing) < 2 or missing <= way.omitted


def _way_hits(
    way: _Way, name: Callsign, entry: ListedName, query: Query, missing: set[str]
) -> Iterator[FleetHit]:
    permitted = way.permitted and missing <= way.omitted
    is_short = "nummer" in way.omitted
    for row in query.rows:
        found = fit(row, way.pattern)
        if not found or (found.joined and query.is_notation(name.rules)):
            continue
        if is_short and name.nummer == "1" and not (way.permitted or found.standard):
            continue
        if "standort" in way.omitted and not found.standard:
            # Two liberties at once would let a lost number pass.
            continue
        said = name
        if name is not entry.callsign and name.function and not (way.has_nummer or is_short):
            # A function is written as it was said, with or without the final 1.
            said = replace(name, nummer="")
        hit = FleetHit(entry, said, found.standard, way.omitted | missing, permitted)
        yield hit._replace(by_any_function=way.function == ANY_FUNCTION)
