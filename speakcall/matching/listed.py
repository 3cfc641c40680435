"""The fleet, indexed so that a lookup touches only units with the right first numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.variants import shapes
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Unit
from speakcall.german.text import fold
from speakcall.matching.digits import Digits, Pattern, fit, pattern_of
from speakcall.matching.result import MOST_CANDIDATES, Candidate

_BUT_PLACE = attrgetter(*(f.name for f in fields(Callsign) if f.compare and f.name != "place"))
_ADDITION = re.compile(r" ((am|an der|im|in|ob der|bei|vor der) |[aib]\.).*| ?\(.*\)")
"""What tells a town from its namesakes, and goes unsaid at home: Neustadt an der Donau."""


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

    @property
    def is_own(self) -> bool:
        return self.callsign is self.entry.callsign

    @property
    def rank(self) -> tuple[bool, int]:
        """A name said in full and in the usual way has no rivals among looser readings."""
        if self.standard and "nummer" not in self.omitted and self.is_own:
            return self.by_other_name, 0
        return self.by_other_name, 1 if self.standard or self.is_own else 2


class _Way(NamedTuple):
    pattern: Pattern
    function: str
    letter: str
    omitted: frozenset[str]
    permitted: bool
    has_nummer: bool


@lru_cache(maxsize=16384)
def _ways(callsign: Callsign) -> tuple[_Way, ...]:
    """The callsign's shapes, and each without its final number where no rule allows that."""
    ways = []
    for shape in shapes(callsign):
        values = {slot.role: slot.value for slot in shape.slots}
        letter = values.get("handheld", "")
        letter = "" if letter.isdecimal() else letter
        function = values.get("function", "")
        way = _Way(pattern_of(shape), function, letter, shape.omitted, True, "nummer" in values)
        ways.append(way)
        if "nummer" in values and "kennzahl" in values and not callsign.handheld.isdecimal():
            omitted = shape.omitted | {"nummer"}
            ways.append(_Way(way.pattern[:-1], function, letter, omitted, False, False))
    return tuple(dict.fromkeys(sorted(ways, key=lambda way: not way.permitted)))


def _stem(digits: str) -> str:
    """Zeros come and go with the wording: 2/00 is "zweihundert", and 01 may be said "eins"."""
    return digits.replace("0", "")


def _first_numbers(name: Callsign) -> str:
    """Those that are always said. A handheld without a vehicle may go without its Kennzahl."""
    loose = name.kennzahl.isdecimal() and int(name.kennzahl) in name.rules.handheld.loose_kennzahlen
    return name.standort if loose else name.standort + name.kennzahl


class Listed:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        entries: dict[Callsign, ListedName] = {}
        for unit in directory.fleet:
            if name := unit.callsign:
                if name not in entries:
                    entries[name] = ListedName(name)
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
            stem, build = _stem(_first_numbers(name)), (_BUT_PLACE(name), bool(name.place))
            for key in names[where]:
                self._index[key].setdefault(stem, {}).setdefault(build, []).append(entry)

    def _add_place(self, rules: Ruleset, place: str, kennwort: str) -> list[str]:
        """The keys under which a unit of this place is found; "" is for a text without a place."""
        names = [place, *rules.other_place_names(place, kennwort)] if place else []
        for district in rules.districts_named(place, kennwort)[:1]:
            # "Dachau-Land" is another station than a listed "Dachau".
            if not (regular := district.spoken_after(kennwort)).endswith("Land"):
                names.append(regular)
        if (short := _ADDITION.sub("", place)) != place and not rules.place_spelling(short):
            names.append(short)
        for name in dict.fromkeys(names):
            self.openings.append((kennwort, name))
            if rules not in self.places.setdefault(name, []):
                self.places[name].append(rules)
        return list(dict.fromkeys([*map(fold, names), ""]))

    def at(self, place: str) -> list[ListedName]:
        by_stem = self._index.get(fold(place), {})
        return [
            entry for groups in by_stem.values() for twins in groups.values() for entry in twins
        ]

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
        if query.function and not query.place and not query.rows[0].digits:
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
        yield replace(radio, function=query.function)
    elif query.letter:
        if rules.handheld.built_in != "letters":
            yield replace(radio, handheld=query.letter)
    elif digits and digits[-1] != "0" and rules.official and rules.handheld.style != "letter":
        if rules.handheld.style == "own":
            if vehicle.nummer:
                yield replace(radio, handheld=digits[-1])
        elif vehicle.kennzahl.isdecimal() and (vehicle.nummer or not vehicle.is_leader):
            if int(vehicle.kennzahl) not in rules.handheld.loose_kennzahlen:
                yield replace(radio, nummer=vehicle.nummer or "1", handheld=digits[-1])


def _twin_hits(twins: list[ListedName], query: Query) -> Iterator[FleetHit]:
    """What fits one of the names that differ only in their place fits them all."""
    if hit := min(_hits(twins[0], query), key=lambda hit: hit.rank, default=None):
        for entry in twins:
            own = entry.callsign
            name = own if hit.is_own else replace(hit.callsign, place=own.place)
            other = bool(query.place) and fold(query.place) != fold(own.place)
            yield hit._replace(entry=entry, callsign=name, by_other_name=other)


def _hits(entry: ListedName, query: Query) -> Iterator[FleetHit]:
    own = entry.callsign
    asked = {"kennwort": query.kennwort, "place": query.place or not own.place}
    missing = frozenset(role for role, given in asked.items() if not given)
    if len(missing) == 2 and not own.rules.file.short_forms:
        return
    for name in (own, *_radios(own, query)):
        # Units that differ only in their place share their ways, which keeps a large fleet quick.
        for way in _ways(replace(name, place="-" if name.place else "", as_listed="")):
            if (way.function, way.letter) != (query.function, query.letter):
                continue
            if not way.omitted & {"kennwort", "place"} <= missing:
                continue
            permitted = way.permitted and missing <= way.omitted
            if len(missing) == 2 and not missing <= way.omitted:
                continue
            for row in query.rows:
                found = fit(row, way.pattern)
                if not found or (found.joined and query.is_notation(name.rules)):
                    continue
                short = "nummer" in way.omitted
                if way.permitted or not short or found.standard or name.nummer != "1":
                    # A function is written as it was said, with or without the final 1.
                    bare = name is not own and name.function and not (way.has_nummer or short)
                    said = replace(name, nummer="") if bare else name
                    yield FleetHit(entry, said, found.standard, way.omitted | missing, permitted)
