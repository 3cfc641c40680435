"""A fleet: the units that a user has listed, found by OPTA or by callsign."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from speakcall.callsign.aliases import aliases
from speakcall.callsign.as_listed import spelling_key
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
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
    if asked.form == FREE or not asked.place or fold(asked.place) == fold(listed.place):
        return 0
    rules = listed.rules
    others = [(asked.place, listed.place), (listed.place, asked.place)]
    for one, other in others:
        if fold(one) in map(fold, rules.other_place_names(other, listed.kennwort)):
            return 1
    return None


_Key = tuple[tuple[int, ...], str, bool]
_Index = dict[_Key, list[tuple[Unit, Callsign]]]


def _key(callsign: Callsign) -> _Key:
    if callsign.form == FREE:
        return (), spelling_key(callsign.place), False
    return callsign.numbers, callsign.letters, callsign.is_counted_handheld


def _site(callsign: Callsign) -> tuple[str | None, str, str]:
    return callsign.state, callsign.rules.usual_kennwort(callsign.kennwort), fold(callsign.place)


def _careless_names(callsign: Callsign) -> Iterator[Callsign]:
    """What people also write for this unit, though its state's rules may not allow it."""
    if not callsign.has_vehicle or callsign.handheld.isdecimal() or callsign.letter:
        return
    yield replace(callsign, nummer="" if callsign.nummer else "1")
    if callsign.is_fixed_station and callsign.standort in ("", "1"):
        # 00 and 1/00 are both "einhundert".
        for nummer in {callsign.nummer, ""}:
            yield replace(callsign, standort="" if callsign.standort else "1", nummer=nummer)


class Fleet:
    """`invented` marks the demonstration fleet, whose names must never be given for real OPTAs."""

    def __init__(self, units: Iterable[Unit] = (), *, invented: bool = False) -> None:
        self.units = tuple(units)
        self.invented = invented
        self._by_opta: dict[str, list[Unit]] = defaultdict(list)
        self._named = [(unit, unit.callsign) for unit in self.units if unit.callsign]
        for unit in self.units:
            if unit.opta:
                self._by_opta[_squeezed(unit.opta)].append(unit)

    @cached_property
    def _exact(self) -> _Index:
        index: _Index = defaultdict(list)
        for unit, name in self._named:
            index[_key(name)].append((unit, name))
        return index

    @cached_property
    def _loose(self) -> _Index:
        """The units by the other numbers that mean them, if no unit has those exactly."""
        index: _Index = defaultdict(list)
        for unit, name in self._named:
            others = list(_careless_names(name))
            for alias in aliases(name):
                other = alias.callsign
                if "standort" in alias.omitted and self.needs_standort(name):
                    continue
                if other.function == name.function and other.numbers:
                    others.append(other)
            for key in {_key(other) for other in others}:
                index[key].append((unit, name))
        return index

    @cached_property
    def _irregular(self) -> dict[str, Callsign]:
        found = {}
        for _, name in self._named:
            if name.form == FREE or not (name.is_complete and name.rules.has_rule_text):
                found[spelling_key(name.written)] = name
        return found

    def as_written(self, text: str) -> Callsign | None:
        """The listed name that is spelt so, unless it is a whole one by an official text."""
        return self._irregular.get(spelling_key(text)) if self._irregular else None

    @cached_property
    def _with_several_sites(self) -> set[tuple[str | None, str, str]]:
        return {_site(name) for _, name in self._named if name.standort not in ("", "1")}

    def needs_standort(self, callsign: Callsign) -> bool:
        """Whether only a place's lone Standort may go unsaid, and the fleet shows a second."""
        is_optional = callsign.rules.notation.lone_standort_optional
        return is_optional and _site(callsign) in self._with_several_sites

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
        key = _key(callsign)
        exact = _by_place(callsign, self._exact.get(key, ()))
        if exact[0]:
            # A name that is listed without Kennwort and place is no short form of another.
            return [unit for unit in exact[0] if _is_as_bare(unit, callsign)] or exact[0]
        loose = _by_place(callsign, self._loose.get(key, ()))
        return loose[0] or exact[1] or loose[1]


def _is_as_bare(unit: Unit, asked: Callsign) -> bool:
    listed = unit.callsign
    return bool(listed) and not any(n.kennwort or n.place for n in (asked, listed) if n)


def _by_place(
    asked: Callsign, named: Iterable[tuple[Unit, Callsign]]
) -> tuple[list[Unit], list[Unit]]:
    """The fitting units at the place that was asked for, and those at another name of it."""
    found: tuple[list[Unit], list[Unit]] = ([], [])
    for unit, listed in named:
        if asked.state and listed.state and asked.state != listed.state:
            continue
        if asked.function != listed.function or not same_kennwort(asked, listed):
            continue
        if (rank := _place_rank(asked, listed)) is not None:
            found[rank].append(unit)
    return found
