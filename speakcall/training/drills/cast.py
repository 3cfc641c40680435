"""Who plays each role of a drill file, and which values are drawn, for one item."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from random import Random

from speakcall.callsign.name import Callsign
from speakcall.callsign.speech import spoken
from speakcall.training.drills.placeholders import PLACEHOLDER, path_of
from speakcall.training.drills.schema import LEITSTELLE, OWN, DrillFile, Role, Span, Value, listed
from speakcall.training.drills.stage import Stage, Station, callsign_of
from speakcall.training.grading.alphabets import spell


def varied(name: Callsign) -> Iterator[Callsign]:
    """Well-formed callsigns that differ in one number."""
    name = replace(name, as_listed="")
    for number in "123":
        # Where the final 1 is optional, a name without it is the same unit.
        if number != (name.nummer or "1"):
            yield replace(name, nummer=number)
    if name.standort.isdecimal():
        for standort in (int(name.standort) - 1, int(name.standort) + 1):
            if 0 < standort < 100:
                yield replace(name, standort=str(standort).zfill(len(name.standort)))
    if not name.kennzahl.isdecimal():
        return
    rules = name.rules
    codes = rules.organisations_of(name.kennwort)
    for step in (-10, -1, 1, 10):
        kennzahl = int(name.kennzahl) + step
        entries = rules.tables.for_kennzahl(kennzahl, codes)
        if 10 < kennzahl < 100 and any(rules.tables.is_meant_for(e, codes) for e in entries):
            yield replace(name, kennzahl=rules.spell_kennzahl(kennzahl))


def differences(one: Callsign, other: Callsign) -> int:
    """In how many parts two names differ to the ear."""

    def parts(name: Callsign) -> tuple[str, ...]:
        last = (name.nummer or "1") + name.handheld + name.function
        return name.kennwort, name.place, name.standort or "1", name.kennzahl + name.typ, last

    return sum(a != b for a, b in zip(parts(one), parts(other), strict=True))


class Cast:
    """A role or a value is drawn when it is first named, and then stays."""

    def __init__(
        self, stage: Stage, file: DrillFile, rng: Random, chosen: Mapping[str, Value] | None = None
    ) -> None:
        self._stage, self._file, self._rng = stage, file, rng
        self._values: dict[str, Value] = dict(chosen or {})
        self._stations: dict[str, Station] = {}
        self.own = ""
        """The trainee's callsign, once a text has named it."""

    def is_role(self, name: str) -> bool:
        return name in (OWN, LEITSTELLE) or name in self._file.roles

    def fill(self, text: str) -> str:
        return " ".join(PLACEHOLDER.sub(self._replacement, text).split())

    def opta(self, text: str) -> str:
        """Like `fill`, but every blank keeps its place."""
        return PLACEHOLDER.sub(self._replacement, text)

    def _replacement(self, found: re.Match[str]) -> str:
        name, *details = path_of(found[1])
        if self.is_role(name):
            station = self.station(name)
            self.own = station.written if name == OWN else self.own
            return self._about(station, "".join(details))
        value = self._value(name)
        text = str(value[details.pop(0)] if isinstance(value, dict) else value)
        return ", ".join(spell(text, details[0])) if details else text

    def _about(self, station: Station, detail: str) -> str:
        if detail == "opta":
            return station.opta.text if station.opta else ""
        if detail == "type":
            return next(iter(station.types), "Fahrzeug")
        return station.callsign.place if detail == "place" else station.written

    def _value(self, name: str) -> Value:
        if name not in self._values:
            values = self._file.values[name]
            self._values[name] = (
                self._rng.randrange(values.first, values.last + 1, values.step)
                if isinstance(values, Span)
                else self._rng.choice(values)
            )
        return self._values[name]

    def station(self, name: str) -> Station:
        if name not in self._stations:
            self._stations[name] = self._stage.appear(self._choose(name))
        return self._stations[name]

    def _choose(self, name: str) -> Station:
        role = self._file.roles.get(name, Role())
        if role.name:
            known = [station for station in self._stage.own if station.written == role.name]
            return known[0] if known else Station(callsign_of(role.name, self._stage.rules))
        if role.of:
            return self._handheld(name, role)
        if role.like:
            return self._similar(self.station(role.like))
        if name == LEITSTELLE:
            return self._stage.leitstelle(self.station(self._anchor))
        return self._vehicle(name, role)

    @property
    def _anchor(self) -> str:
        """The role of the trainee's vehicle, around which the others are chosen."""
        own = self._file.roles.get(OWN, Role())
        return own.of or own.like or OWN

    def _is_free(self, name: Callsign) -> bool:
        return all(differences(name, taken.callsign) for taken in self._stations.values())

    def _vehicle(self, name: str, role: Role) -> Station:
        anchor = None if name == self._anchor else self.station(self._anchor)
        service = role.service or self._file.service

        def serves(station: Station) -> bool:
            fits = station.is_vehicle and service in ("any", station.service)
            return fits and self._is_free(station.callsign)

        def suits(station: Station) -> bool:
            return (not role.types or station.is_of_type(role.types)) and serves(station)

        # The user's own units are not sent to help in the demonstration fleet's district.
        among = self._stage.invented if anchor and anchor.invented else []
        pool = list(filter(suits, among)) or self._stage.pool(suits, serves)
        if anchor:
            region = self._stage.region(anchor)
            pool = [s for s in pool if self._stage.region(s) == region] or pool
            pool = [s for s in pool if s.callsign.place == anchor.callsign.place] or pool
        return self._rng.choice(pool)

    def _similar(self, model: Station) -> Station:
        name = model.callsign
        side = self._stage.side_of(model)
        near = [s for s in side if s.is_vehicle and differences(s.callsign, name) == 1]
        others = {spoken(s.callsign): s for s in [*map(model.relative, varied(name)), *near]}
        free = [station for station in others.values() if self._is_free(station.callsign)]
        if not free:
            raise self._stage.too_small()
        real = [station for station in free if station in near]
        return self._rng.choice(real if real and self._rng.random() < 0.5 else free)

    def _handheld(self, name: str, role: Role) -> Station:
        rules = self._stage.rules
        owner = self.station(role.of)
        vehicle = replace(owner.callsign, as_listed="")
        if rules.handheld.style == "own" and not rules.handheld.functions:
            # The state numbers a vehicle's handhelds and gives their functions no place in a name.
            crew = [other for other, r in self._file.roles.items() if r.of == role.of]
            digit = str(crew.index(name) + 1)
            return owner.relative(replace(vehicle, nummer=vehicle.nummer or "1", handheld=digit))
        if rules.handheld.scene_kennwort == "permitted":
            vehicle = replace(vehicle, kennwort=rules.scene_kennwort(vehicle.kennwort))
        # The role's word that the state's text prints for a handheld, or else its first.
        printed = [words[0] for words in rules.handheld.functions.values()]
        words = listed(role.function)
        function = next((word for word in words if word in printed), words[0])
        return owner.relative(replace(vehicle, function=function))
