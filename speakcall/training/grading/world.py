"""The other names around a transmission: what a wrong word may be, and whom a short form fits."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property

from speakcall.callsign.name import Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.speech import Role
from speakcall.fleet.directory import Directory
from speakcall.german.text import fold

_PARTS = ("kennwort", "place", "standort", "kennzahl", "nummer")


class World:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.names = cache(self._names)

    @cached_property
    def _listed(self) -> dict[str | None, list[Callsign]]:
        by_state = defaultdict(list)
        for unit in self.directory.fleet:
            if unit.callsign and not unit.callsign.form:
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
            names = [
                *(name.place for name in self._listed[rules.state or None]),
                *rules.place_names,
            ]
        elif role == "function":
            names = rules.functions
        elif role == "handheld":
            names = [*rules.nationwide.letters, *rules.nationwide.letters.values()]
        return {fold(name): name for name in names if name}

    def is_listed(self, callsign: Callsign) -> bool:
        return bool(self.directory.units_named(callsign))

    def rivals(
        self, callsign: Callsign, omitted: frozenset[str], present: Iterable[Callsign]
    ) -> list[Callsign]:
        """The other units, listed or `present`, that the name fits once it lacks some parts."""
        listed, meant = self._listed[callsign.state], _parts(callsign)
        # A bare function is ambiguous only if another radio bears it too.
        by_function = "kennzahl" in omitted
        found = []
        for other in (*present, *listed):
            parts = _parts(other)
            if other.form or all(parts[role] == meant[role] for role in _PARTS if meant[role]):
                continue
            if omitted == {"standort"}:
                fits = all(parts[role] == meant[role] for role in ("kennwort", "place"))
                fits &= parts["standort"] not in ("", "1")
            else:
                fits = all(parts[role] == meant[role] for role in _PARTS if role not in omitted)
            if fits and (not by_function or other.function == callsign.function):
                found.append(other)
        return found


def _parts(callsign: Callsign) -> dict[str, str]:
    return {
        "kennwort": callsign.rules.usual_kennwort(callsign.kennwort),
        "place": fold(callsign.place),
        "standort": callsign.standort,
        "kennzahl": callsign.kennzahl,
        "nummer": callsign.nummer or "1",
    }
