"""A fleet: the units that a user has listed, found by OPTA or by callsign."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.german.text import fold


@dataclass(frozen=True, slots=True, eq=False)
class Unit:
    """One row of a fleet list. A faulty row is a unit too, perhaps without OPTA and callsign."""

    callsign: Callsign | None
    opta: Opta | None = None
    vehicle: str | None = None
    pronunciation: str | None = None
    """How the place or the whole name is to be said, in ordinary German spelling."""
    issi: str | None = None
    row: int = 0
    input: str = ""
    findings: tuple[Finding, ...] = ()
    sheet: str = ""
    """Named only where the file has several."""
    is_unread: bool = False
    """Whether the row's OPTA or name could not be read."""

    @property
    def location(self) -> str:
        return (f"Blatt {excerpt(self.sheet)}, " if self.sheet else "") + f"Zeile {self.row}"


def _squeezed(opta: Opta) -> str:
    return opta.key.replace(" ", "")


def same_kennwort(asked: Callsign, listed: Callsign) -> bool:
    usual = listed.rules.usual_kennwort
    return asked.kennwort in ("", UNKNOWN) or usual(asked.kennwort) == usual(listed.kennwort)


def _place_rank(asked: Callsign, listed: Callsign) -> int | None:
    """0 for the same place, 1 for another name of it, `None` for another place."""
    if not asked.place or fold(asked.place) == fold(listed.place):
        return 0
    rules = listed.rules
    others = [(asked.place, listed.place), (listed.place, asked.place)]
    for one, other in others:
        if fold(one) in map(fold, rules.other_place_names(other, listed.kennwort)):
            return 1
    return None


def _looser_numbers(callsign: Callsign) -> Iterator[tuple[int, ...]]:
    """The numbers by which people also mean this unit, if no other has them exactly."""
    if callsign.form or callsign.handheld.isdecimal():
        return
    yield replace(callsign, nummer="" if callsign.nummer else "1").numbers
    if callsign.is_fixed_station and callsign.standort in ("", "1"):
        # 00 and 1/00 are both "einhundert".
        for nummer in {callsign.nummer, ""}:
            other = "" if callsign.standort else "1"
            yield replace(callsign, standort=other, nummer=nummer).numbers


class Fleet:
    """`invented` marks the demonstration fleet, whose names must never be given for real OPTAs."""

    def __init__(self, units: Iterable[Unit] = (), *, invented: bool = False) -> None:
        self.units = tuple(units)
        self.invented = invented
        self._by_opta: dict[str, list[Unit]] = defaultdict(list)
        self._by_numbers: dict[tuple[int, ...], list[tuple[int, Unit, Callsign]]]
        self._by_numbers = defaultdict(list)
        for unit in self.units:
            if unit.opta:
                self._by_opta[_squeezed(unit.opta)].append(unit)
            if name := unit.callsign:
                self._by_numbers[name.numbers].append((0, unit, name))
                for numbers in _looser_numbers(name):
                    self._by_numbers[numbers].append((1, unit, name))

    def __len__(self) -> int:
        return len(self.units)

    def __iter__(self) -> Iterator[Unit]:
        return iter(self.units)

    @property
    def states(self) -> list[str]:
        found = {unit.callsign.state for unit in self.units if unit.callsign}
        return sorted(state for state in found if state)

    def with_opta(self, opta: Opta) -> list[Unit]:
        """Several units only if the list has the OPTA twice."""
        units = self._by_opta.get(_squeezed(opta), ())
        exact = [unit for unit in units if unit.opta == opta]
        # Without a layout, nothing tells where collapsed blanks belonged.
        return exact if exact or opta.template else list(units)

    def with_callsign(self, callsign: Callsign) -> list[Unit]:
        """The units that the callsign fits best. A Kennwort or place that it lacks fits any."""
        ranked = []
        letter = "" if callsign.handheld.isdecimal() else callsign.handheld
        for looseness, unit, listed in self._by_numbers.get(callsign.numbers, ()):
            place = _place_rank(callsign, listed)
            if (
                place is not None
                and same_kennwort(callsign, listed)
                and callsign.function == listed.function
                and letter == ("" if listed.handheld.isdecimal() else listed.handheld)
                and (callsign.state == listed.state or not (callsign.state and listed.state))
            ):
                ranked.append(((place, looseness), unit))
        best = min((rank for rank, _ in ranked), default=None)
        return list(dict.fromkeys(unit for rank, unit in ranked if rank == best))
