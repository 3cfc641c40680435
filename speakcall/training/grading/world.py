"""The other names around a transmission: what a wrong word may be, and whom a short form fits."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property

from speakcall.callsign.as_listed import OPENING, key_without, written_parts
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.slots import Role
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.german.text import fold

_PARTS = ("kennwort", "place", "gebiet", "standort", "kennzahl", "typ", "nummer", "letter")


class World:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.names = cache(self._names)

    @cached_property
    def _listed(self) -> dict[str | None, list[Callsign]]:
        by_state = defaultdict(list)
        for unit in self.directory.fleet:
            if unit.callsign and unit.callsign.form in ("", FREE):
                by_state[unit.callsign.state].append(unit.callsign)
        return by_state

    def _names(self, role: Role, rules: Ruleset) -> dict[str, str]:
        """The words that can fill a role, by their folded form."""
        everywhere = self.directory.rulebook[None]
        names: Iterable[str] = ()
        if role == "kennwort":
            forms = (word for form in rules.file.forms for word in form.words)
            names = [*rules.kennwoerter, *everywhere.kennwoerter, *forms]
        elif role == "place":
            names = [*map(_place, self._listed[rules.state or None]), *rules.place_names]
        elif role == "function":
            names = rules.functions
        elif role in ("handheld", "letter"):
            names = [*rules.nationwide.letters, *rules.nationwide.letters.values()]
        return {fold(name): name for name in names if name}

    def is_listed(self, callsign: Callsign) -> bool:
        return bool(self.directory.units_named(callsign))

    def namesake(self, callsign: Callsign, place: str) -> Callsign | None:
        """The other listed unit that the name is, word for word, with this place in it."""
        if callsign.form == FREE or fold(place) == fold(callsign.place):
            return None
        units = self.directory.fleet.with_callsign(replace(callsign.vehicle, place=place))
        own = self.directory.fleet.with_callsign(callsign.vehicle)
        for unit in units:
            if unit.callsign and fold(unit.callsign.place) == fold(place) and unit not in own:
                return unit.callsign
        return None

    def handheld_functions(self, callsign: Callsign) -> dict[str, str]:
        """The functions that the fleet gives the handhelds of this vehicle, by their marks."""
        found, vehicle = {}, _parts(callsign)
        for unit in self.directory.fleet:
            name = unit.callsign
            if name and name.function and unit.opta and _parts(name) == vehicle:
                found[unit.opta.fields.get("geraet", "")] = name.function
        return {mark: function for mark, function in found.items() if mark}

    def is_one_crew(self, callsign: Callsign) -> bool:
        """Whether several handhelds are listed, all of this vehicle, and no Leitstelle."""
        names = [unit.callsign for unit in self.directory.fleet if unit.callsign]
        crew = [name.vehicle for name in names if name.function or name.handheld]
        if len(crew) < 2 or any(name.form == "leitstelle" for name in names):
            return False
        return all(_parts(vehicle) == _parts(callsign) for vehicle in crew)

    def has_several_sites(self, callsign: Callsign, present: Iterable[Callsign]) -> bool:
        """Whether the fleet or a `present` station shows a second Standort at the name's place."""
        units = map(Unit, present)
        return self.directory.fleet.needs_standort(callsign) or Fleet(units).needs_standort(
            callsign
        )

    def rivals(
        self, callsign: Callsign, omitted: frozenset[str], present: Iterable[Callsign]
    ) -> list[Callsign]:
        """The other units, listed or `present`, that the name fits once it lacks some parts."""
        if not callsign.rules.has_rule_text or callsign.form == FREE:
            if omitted <= set(OPENING):
                return self._sound_alike(callsign, omitted, present)
        listed, meant = self._listed[callsign.state], _parts(callsign)
        # A bare function is ambiguous only if another radio bears it too.
        by_function = "kennzahl" in omitted
        found = []
        for other in (*present, *listed):
            parts = _parts(other)
            if other.form or all(parts[role] == meant[role] for role in _PARTS if meant[role]):
                continue
            fits = all(parts[role] == meant[role] for role in _PARTS if role not in omitted)
            has_the_function = bool(other.function) and other.function == callsign.function
            if fits and (has_the_function or not by_function):
                found.append(other)
        return found

    def _sound_alike(
        self, callsign: Callsign, omitted: frozenset[str], present: Iterable[Callsign]
    ) -> list[Callsign]:
        """The other units whose names are the same words and numbers without these parts."""
        whole, short = key_without(callsign, frozenset()), key_without(callsign, omitted)
        found = []
        for other in (*present, *self._listed[callsign.state]):
            if key_without(other, omitted) == short and key_without(other, frozenset()) != whole:
                found.append(other)
        return found


def _place(callsign: Callsign) -> str:
    if callsign.form != FREE:
        return callsign.place
    return next((part.text for part in written_parts(callsign) if part.role == "place"), "")


def _parts(callsign: Callsign) -> dict[str, str]:
    return {
        "kennwort": callsign.rules.usual_kennwort(callsign.kennwort),
        "place": fold(callsign.place),
        "gebiet": callsign.gebiet,
        "standort": callsign.standort and callsign.standort.zfill(4),
        "kennzahl": callsign.kennzahl,
        "typ": fold(callsign.typ),
        "nummer": callsign.nummer.lstrip("0") or "1",
        "letter": callsign.letter,
    }
