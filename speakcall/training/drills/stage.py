"""The state and the units that a drill is filled from."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

from speakcall.callsign.areas import locations
from speakcall.callsign.name import Callsign
from speakcall.callsign.opta import read_places
from speakcall.callsign.parsing import free_name, read_callsign
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import SpeakcallError
from speakcall.findings import has_error
from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.german.text import either, fold
from speakcall.german.words import without_district_word
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Procedure

_MEDICAL = ("rtw", "nef", "ktw", "naw", "itw")
_RIVALS = 6
_NAMED = 6

_demonstration = lru_cache(4)(demonstration_fleet)


class TooSmall(SpeakcallError):
    """Neither the user's fleet nor the demonstration fleet can fill a task."""


class Station:
    """A unit whose name is known in full. `invented` is for the demonstration fleet's side."""

    def __init__(self, callsign: Callsign, unit: Unit | None = None, invented: bool = False):
        self.callsign, self.written, self.invented = callsign, callsign.written, invented
        self.opta = unit.opta if unit else None
        self._listed_as = (unit and unit.vehicle) or ""

    def relative(self, callsign: Callsign) -> "Station":
        """A station that no list holds but that belongs with this one, such as its handheld."""
        return Station(callsign, invented=self.invented)

    @cached_property
    def organisations(self) -> tuple[str, ...]:
        if self.opta:
            return (self.opta.organisation,)
        return self.callsign.rules.organisations_of(self.callsign.kennwort)

    @cached_property
    def types(self) -> list[str]:
        """The type as the OPTA or the list has it, or else each that the Kennzahl allows."""
        known = [self.opta.fields.get("typ", "") if self.opta else "", self._listed_as]
        if not any(known) and self.callsign.kennzahl.isdecimal():
            tables, kennzahl = self.callsign.rules.tables, int(self.callsign.kennzahl)
            known = [entry.row.typ for entry in tables.for_kennzahl(kennzahl, self.organisations)]
        return list(filter(None, known))

    def is_of_type(self, beginnings: Iterable[str]) -> bool:
        return any(fold(typ).startswith(tuple(map(fold, beginnings))) for typ in self.types)

    @cached_property
    def service(self) -> str:
        rules = self.callsign.rules
        is_fire = "FW" in (*self.organisations, *rules.organisations_of(self.callsign.kennwort))
        return "fire" if is_fire and not self.is_of_type(_MEDICAL) else "rescue"

    @cached_property
    def is_vehicle(self) -> bool:
        name = self.callsign
        if name.form or name.handheld or name.function or not name.kennzahl.isdecimal():
            return False
        return not (name.is_leader or name.is_fixed_station or name.is_loose_handheld)


def _stations(units: Iterable[Unit], state: str, invented: bool) -> list[Station]:
    """Sorted, so that a seed gives the same tasks however the list is ordered."""
    found = []
    for unit in units:
        name = unit.callsign
        if name and name.state == state and name.is_complete and not has_error(unit.findings):
            found.append(Station(name, unit, invented))
    found.sort(key=lambda station: (station.written, not station.opta, str(station.opta)))
    first_of_name: dict[str, Station] = {}
    for station in found:
        first_of_name.setdefault(station.written, station)
    return list(first_of_name.values())


def _rivals(name: Callsign, listed: list[Station]) -> list[Station]:
    """Units that share the numbers, and one that shows the town to have several sites."""
    if not name.kennzahl:
        return []
    alike = [s for s in listed if s.callsign.kennzahl == name.kennzahl]
    alike.sort(key=lambda s: (s.callsign.standort != name.standort, s.callsign.place != name.place))
    return [*alike[:_RIVALS], *_other_site(name, listed)]


def _other_site(name: Callsign, listed: list[Station]) -> list[Station]:
    """One unit from another Standort of the name's town, if there is any."""
    sites = (s for s in listed if s.callsign.place == name.place and s.callsign.standort)
    return [s for s in sites if s.callsign.standort != name.standort][:1]


class Stage:
    """The user's own units come first; what they lack is taken from the demonstration fleet.

    A stage remembers who has appeared, so it serves one plan only.
    """

    def __init__(self, directory: Directory) -> None:
        self._source = directory
        self._notes: list[str] = []
        self._present: dict[str, Station] = {}
        self._made_up: dict[str, None] = {}
        self._rivals: dict[str, list[Station]] = {}
        self._regions: dict[Station, str | None] = {}
        self._real = Fleet() if directory.fleet.invented else directory.fleet
        self.state = directory.state or self._likely_state(self._real)
        self.rules = directory.rulebook[self.state]
        self.own = _stations(self._real, self.state, invented=False)

    def _likely_state(self, fleet: Fleet) -> str:
        rulebook = self._source.rulebook
        counts = Counter(u.callsign.state for u in fleet if u.callsign and u.callsign.state)
        state = max(sorted(counts), key=counts.__getitem__) if counts else rulebook.states[0]
        if len(counts) != 1:
            name = rulebook.names[state]
            self.note(f"Es ist kein Bundesland gewählt (--state); geübt wird mit {name}.")
        return state

    @cached_property
    def invented(self) -> list[Station]:
        """Without any that could be taken for a real unit of the user's."""
        real = self._real
        return _stations(
            (
                unit
                for unit in _demonstration(self._source.rulebook)
                if not (unit.opta and real.with_opta(unit.opta))
                and not (unit.callsign and real.with_callsign(unit.callsign))
            ),
            self.state,
            invented=True,
        )

    def side_of(self, station: Station) -> list[Station]:
        return self.invented if station.invented else self.own

    def pool(self, *wishes: Callable[[Station], bool], at_least: int = 1) -> list[Station]:
        """The units that meet the first wish that any unit meets."""
        for wish in wishes:
            found = list(filter(wish, self.own))
            if len(found) < at_least:
                others = list(filter(wish, self.invented))
                found += others[: at_least - len(found)] if found else others
            if found:
                return found
        raise self.too_small()

    def too_small(self) -> TooSmall:
        states = either(self._source.rulebook.states)
        return TooSmall(
            f"Für diese Übung fehlen passende Fahrzeuge oder Regeln aus {self.rules.name}. Bitte "
            f"eine größere Fahrzeugliste angeben (--fleet) oder {states} wählen (--state).",
            code="fleet-too-small",
        )

    def appear(self, station: Station) -> Station:
        self._present.setdefault(station.written, station)
        if station.invented:
            self._made_up[station.written] = None
        return station

    def clear(self) -> None:
        """Before each item, so that a name made up for one does not bear on another's grading."""
        self._present = {}

    def note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)

    def region(self, station: Station) -> str | None:
        if station.opta:
            return station.opta.region
        if station not in self._regions:
            found = locations(station.callsign, self._source.places)
            self._regions[station] = next((plate for plate, _ in found), None)
        return self._regions[station]

    def leitstelle(self, station: Station) -> Station:
        """The listed Leitstelle of the station's district, or else one named after the district."""
        region = self.region(station)
        listed = [other for other in self.side_of(station) if other.callsign.form == "leitstelle"]
        near = [other for other in listed if self.region(other) == region]
        if near or len(listed) == 1:
            return (near or listed)[0]
        form = self.rules.forms.get("leitstelle")
        word = form.words[0] if form else "Leitstelle"
        district = self.rules.district(region) if region else None
        place = district.spoken_for.get(word) if district else None
        if place is None:
            place = district.spoken if district else station.callsign.place
            place = without_district_word(place)
            if not station.invented:
                self.note("Wo Ihre Liste keine Leitstelle nennt, heißt diese nach dem Kreis.")
        return station.relative(Callsign(self.rules, word, place, form="leitstelle"))

    @property
    def notice(self) -> str:
        """Which of the units that have appeared are invented, and what else was assumed."""
        notes = list(self._notes)
        if self._made_up and self.own:
            first = list(self._made_up)[:_NAMED]
            names = ", ".join(first) + (" und weitere" if len(self._made_up) > _NAMED else "")
            notes.append(f"Was in Ihrer Liste fehlt, ist für die Übung erfunden: {names}.")
        elif self._made_up:
            if self._real:
                notes.append(f"Ihre Liste hat keine brauchbaren Einheiten aus {self.rules.name}.")
            notes.append(
                "Geübt wird mit der Beispielflotte; ihre Fahrzeuge und Funkrufnamen sind erfunden."
            )
        if not self.rules.official:
            notes.append(f"Für {self.rules.name} liegen keine Landesregeln vor.")
        return " ".join(notes)

    def _is_scene(self) -> bool:
        """Whether a crew's handhelds talk and no Leitstelle, so that only those named listen."""
        names = [station.callsign for station in self._present.values()]
        has_crew = len(names) > 1 and any(name.function or name.handheld for name in names)
        return has_crew and not any(name.form == "leitstelle" for name in names)

    def units(self) -> tuple[tuple[str, str], ...]:
        """Who is on stage, and the listed units that make a short form of theirs ambiguous."""
        found, at_the_scene = dict(self._present), self._is_scene()
        for station in self._present.values():
            name, listed = station.callsign, self.side_of(station)
            if station.written not in self._rivals:
                self._rivals[station.written] = _rivals(name, listed)
            rivals = self._rivals[station.written]
            if at_the_scene:
                # That the town has several sites holds there too, where the state's rules ask.
                rivals = (
                    _other_site(name, listed) if self.rules.notation.lone_standort_optional else []
                )
            found |= {other.written: other for other in rivals}
        return tuple((name, s.opta.text if s.opta else "") for name, s in found.items())

    def grader(self) -> Grader:
        return grader_for(self.units(), self._source.rulebook, self.state, Procedure())


def callsign_of(written: str, rules: Ruleset) -> Callsign:
    name = read_callsign(written, rules).callsign or free_name(written, rules)
    return name if name.written == written else replace(name, as_listed=written)


@lru_cache(maxsize=64)
def grader_for(
    units: tuple[tuple[str, str], ...], rulebook: Rulebook, state: str, procedure: Procedure
) -> Grader:
    """An item's answers are graded in its own small world, whatever the fleet is by then."""
    rules = rulebook[state]
    fleet = Fleet(
        Unit(callsign_of(written, rules), read_places(opta, rules) if opta else None)
        for written, opta in units
    )
    return Grader(Directory(rulebook, fleet, state=state), procedure)
