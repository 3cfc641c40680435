"""All rows of a list as units. Rows help each other: one names a local code or shows the state."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from speakcall.callsign.name import FREE
from speakcall.callsign.naming import name_opta
from speakcall.callsign.opta import Opta
from speakcall.callsign.opta_reading import read_opta
from speakcall.callsign.parsing import read_callsign
from speakcall.errors import SpeakcallError, excerpt
from speakcall.findings import Finding, has_error
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.fleet.lists.entries import FleetRow
from speakcall.fleet.lists.naming import Namer
from speakcall.fleet.places import Places, places_of
from speakcall.german.text import either


class _Start(NamedTuple):
    """What a row says by itself."""

    opta: Opta | None
    state: str | None
    findings: list[Finding]


def units_of(entries: Sequence[FleetRow], given: Directory) -> list[Unit]:
    """One unit for each entry. `given` has the rules, the places and the user's defaults."""
    starts = [_start(entry, given) for entry in entries]
    namer = Namer(given.rulebook, given.places, given.place)
    units = {}
    for index, (entry, start) in enumerate(zip(entries, starts, strict=True)):
        if start.opta and entry.name:
            units[index] = namer.unit(entry, *start)
    if len(units) < len(entries):
        units |= _remaining_units(entries, starts, units, given)
    return [units[index] for index in range(len(entries))]


def _remaining_units(
    entries: Sequence[FleetRow], starts: list[_Start], done: dict[int, Unit], given: Directory
) -> dict[int, Unit]:
    """The rows that lack an OPTA or a name, read with the places and the state of the others."""
    places = Places([*places_of(done.values()), *given.places])
    namer = Namer(given.rulebook, places, given.place)
    rest = [index for index in range(len(entries)) if index not in done]
    stateless = {i: entries[i] for i in rest if entries[i].name and not starts[i].state}
    states = _states(stateless, namer, given, list(done.values()))
    known = {start.state for start in starts} | set(states.values())
    known.discard(None)
    only_state = known.pop() if len(known) == 1 else None

    units = {}
    for index in rest:
        opta, state, findings = starts[index]
        state = state or states.get(index) or only_state
        units[index] = namer.unit(entries[index], opta, state, findings)
    assumed = [index for index in states if not states[index] and units[index].callsign]
    foreign = [index for index in assumed if _is_foreign(units[index])]
    if only_state and 2 * len(foreign) > len(entries):
        # A neighbour from another state does not make it the whole list's.
        for index in assumed:
            units[index] = namer.unit(entries[index], None, None, starts[index].findings)
    elif only_state and assumed:
        units[assumed[0]] = _with_assumption(units[assumed[0]], given.rulebook.names[only_state])
    return units


def _is_foreign(unit: Unit) -> bool:
    """Whether the rules that it was read by have no name of this build."""
    return bool(unit.callsign and unit.callsign.form == FREE and has_error(unit.findings))


def _start(entry: FleetRow, given: Directory) -> _Start:
    opta, findings = _opta(entry, given) if entry.opta else (None, [])
    state = None
    if text := entry.text("state"):
        try:
            state = given.rulebook.state_code(text)
        except SpeakcallError as error:
            if text.upper() not in ("D", "DE", "DEUTSCHLAND"):
                findings.append(Finding("warning", error.code, error.message))
    if opta and state not in (None, opta.state):
        message = f"Die OPTA gehört zu {opta.rules.name}, die Zeile nennt {excerpt(text)}."
        findings.append(Finding("warning", "state-contradicts-opta", message))
    return _Start(opta, opta.state if opta else state, findings)


def _opta(entry: FleetRow, given: Directory) -> tuple[Opta | None, list[Finding]]:
    optas = read_opta(entry.opta, given.rulebook) or read_opta(entry.opta.upper(), given.rulebook)
    if len(optas) > 1:
        optas = _fitting(optas, entry.tidy.name) or optas
    if len(optas) == 1:
        return optas[0], []
    if optas:
        message = (
            f"Ohne die Leerstellen ist die OPTA mehrdeutig: {either(f'„{o}“' for o in optas)}. "
            "Bitte alle 24 Stellen oder den Funkrufnamen eintragen."
        )
        return None, [Finding("error", "opta-ambiguous", message)]
    message = (
        f"{excerpt(entry.opta)} ist keine OPTA ({len(entry.opta)} Zeichen). "
        "Bitte alle 24 Stellen genau vom Gerät abschreiben."
    )
    return None, [Finding("error", "opta-unreadable", message)]


def _fitting(optas: list[Opta], text: str) -> list[Opta]:
    """Where collapsed blanks leave a choice, the row's name may decide it."""
    listed = read_callsign(text, optas[0].rules).callsign
    fitting = []
    for opta in optas:
        name = name_opta(opta).callsign
        if listed and name and name.numbers == listed.numbers:
            fitting.append(opta)
    return fitting


def _states(
    entries: dict[int, FleetRow], namer: Namer, given: Directory, units: list[Unit]
) -> dict[int, str | None]:
    """For names alone: the user's state, else the one that knows the place."""
    if given.state or not entries:
        return dict.fromkeys(entries, given.state)
    directory = Directory(given.rulebook, Fleet(units), given.places)
    by_words: dict[str, str | None] = {}
    states = {}
    for index, entry in entries.items():
        text = namer.parts.full_name(entry).text
        words = re.split("[0-9]", text, maxsplit=1)[0]
        if words not in by_words and (name := directory.read_name(text).callsign):
            by_words[words] = name.state
        states[index] = by_words.get(words)
    return states


def _with_assumption(unit: Unit, state: str) -> Unit:
    message = (
        f"Für Namen ohne Bundesland wird {state} angenommen, wie für die übrige Liste. "
        "Andernfalls bitte eine Spalte „Land“ ergänzen."
    )
    return replace(unit, findings=(*unit.findings, Finding("hint", "state-assumed", message)))
