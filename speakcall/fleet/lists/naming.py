"""One row's unit: its name and its OPTA, each completed by the other, and what is wrong."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from speakcall.callsign.checks import check_callsign
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.naming import UNDECIDED, Naming, name_opta
from speakcall.callsign.opta import Opta
from speakcall.callsign.parsing import (
    Parsed,
    free_name,
    read_by_kennwort,
    read_callsign,
    without_tags,
)
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import excerpt
from speakcall.findings import Finding, has_error
from speakcall.fleet.fleet import Unit
from speakcall.fleet.lists import words
from speakcall.fleet.lists.agreement import contradictions
from speakcall.fleet.lists.content import JOINED_NUMBERS, has_digit, kennwort_of
from speakcall.fleet.lists.entries import FleetRow
from speakcall.fleet.lists.name_cell import NameCell, without_inner_typ
from speakcall.fleet.lists.name_parts import NameParts
from speakcall.fleet.lists.vehicles import begins_with_typ, is_equipment
from speakcall.fleet.places import Places
from speakcall.german.text import fold
from speakcall.limits import shortened

_DATE_SERIAL = re.compile(r"\s*[34][0-9]{4}\s*")
_TYP_AND_NUMBERS = re.compile(r"(?:[A-Z](?:[A-Za-z]{0,3}[A-Z])?[ -])+[0-9]+(?:[-/][0-9]+)?\s*")
_NO_NAME = Finding(
    "error",
    "row-empty",
    "Die Zeile nennt weder eine OPTA noch einen Funkrufnamen. Bitte eines von beiden eintragen.",
)
_NO_RADIO = Finding(
    "hint", "no-callsign", "Anhänger, Abrollbehälter oder Gerät ohne eigenen Funkrufnamen."
)
_NO_NAMING = Naming(None, None, [])


class _ListedName(NamedTuple):
    """What a row's name cell gives. `typ` is a vehicle type that stood in it."""

    callsign: Callsign | None
    typ: str
    findings: list[Finding]


class Namer:
    """`place` is meant where neither a name nor its OPTA nor its row has one."""

    def __init__(self, rulebook: Rulebook, places: Places, place: str | None) -> None:
        self._rulebook, self._places = rulebook, places
        self.parts = NameParts(rulebook, places, place)

    def unit(
        self, entry: FleetRow, opta: Opta | None, state: str | None, seen: list[Finding]
    ) -> Unit:
        """`seen` is what has been found in the row so far."""
        derived, device, of_opta = name_opta(opta, self._places) if opta else _NO_NAMING
        if entry.name and not (device and derived is None):
            listed, typ, of_name = self._listed(entry, self._rulebook[state], opta, derived)
        else:
            listed, typ, of_name = None, "", [] if entry.opta else [_NO_NAME]
        vehicle = entry.text("vehicle") or typ
        is_unread = bool(entry.opta and not opta) or (listed is None and has_error(of_name))
        if listed:
            of_opta = _unsettled(of_opta, listed)
            of_name += _judged(listed, derived, opta, vehicle)
        elif derived and derived.place == UNKNOWN and (place := self.parts.place(entry).text):
            derived = replace(derived, place=place)
            of_opta = [finding for finding in of_opta if finding.code != "unknown-place"]
            message = f"Der Ort {excerpt(place)} stammt aus der Ortsspalte, nicht aus der OPTA."
            of_opta.append(Finding("hint", "place-from-column", message))
        is_unread = is_unread or not (listed or derived or device)
        if not entry.opta and self._needs_no_name(entry, listed, of_name):
            listed, of_name, is_unread = None, [_NO_RADIO], False
        return Unit(
            listed or derived,
            opta,
            vehicle or None,
            entry.text("pronunciation") or None,
            entry.issi or None,
            entry.row.number,
            shortened(entry.given),
            tuple(dict.fromkeys([*seen, *of_opta, *of_name])),
            entry.block.sheet,
            is_unread,
        )

    def _needs_no_name(
        self, entry: FleetRow, listed: Callsign | None, findings: list[Finding]
    ) -> bool:
        """Whether the row is a trailer, a container or a device that has no radio name."""
        name, rulebook = entry.tidy.name, self._rulebook
        if JOINED_NUMBERS.search(name) or any(finding.code == "date" for finding in findings):
            return False
        if fold(name) in words.NAME["absent"]:
            return True
        if listed is None or has_error(findings):
            texts = [entry.name, entry.text("vehicle")]
            if not any(texts):
                texts = list(entry.row.filled.values())
            return any(is_equipment(text, rulebook) for text in texts)
        if not is_equipment(entry.name, rulebook):
            return False
        # "Florian Köln 1 RTB 1" and "Florian Aubach 79 Boot" are names.
        # "Florian Aubach Boot" and "Florian Aubach Anhänger 2" are none.
        if listed.form == FREE or listed.typ:
            return not name.rstrip()[-1].isdecimal()
        has_kennzahl = re.search("[0-9]{2}", name) and not listed.is_fixed_station
        return not has_kennzahl or is_equipment(listed.place, rulebook)

    def _listed(
        self, entry: FleetRow, rules: Ruleset, opta: Opta | None, derived: Callsign | None
    ) -> _ListedName:
        if derived and entry.name == derived.written and derived.is_complete:
            return _ListedName(derived, "", [])
        if _DATE_SERIAL.fullmatch(entry.name):
            message = (
                f"{excerpt(entry.name)} ist wohl ein Datum, das eine Tabellenkalkulation aus den "
                "Kennzahlen gemacht hat. Bitte die Spalte als Text formatieren und den Namen neu "
                "eintragen."
            )
            return _ListedName(None, "", [Finding("error", "date", message)])
        if _has_typ_in_front(entry, rules):
            entry = entry._replace(tidy=NameCell(entry.name))
        text, hints = self.parts.full_name(entry, derived)
        name, findings = self._read(text, rules, entry, opta)
        tidy = entry.tidy
        if (
            rules.official
            and "typ" not in rules.slots
            and _may_hold_typ(name, findings, self._rulebook)
        ):
            shorter = without_inner_typ(tidy.name, self._rulebook)
            # Unless an official text says so, one number is too little to be the whole name.
            is_whole = rules.has_rule_text or len(re.findall("[0-9]+", shorter.name)) > 1
            if shorter.vehicle and is_whole:
                tidy = shorter._replace(findings=tidy.findings + shorter.findings)
                text, hints = self.parts.full_name(entry._replace(tidy=tidy), derived)
                name, findings = self._read(text, rules, entry, opta)
        if name is None:
            return _ListedName(None, tidy.vehicle, findings)
        findings = [*tidy.findings, *hints, *findings]
        return _ListedName(_completed(name, derived), tidy.vehicle, findings)

    def _read(self, text: str, rules: Ruleset, entry: FleetRow, opta: Opta | None) -> Parsed:
        """By the state's rules. A name that they cannot read counts as it stands."""
        name, findings = read_by_kennwort(text, rules, self._rulebook)
        if name and name.rules is not rules:
            rules = name.rules
        elif not (name and name.form) and _has_own_rules(text, opta, rules):
            rules = self._rulebook[None]
            name, findings = read_callsign(text, rules)
        codes = {finding.code for finding in findings}
        if codes & {"date", "too-long"}:
            return Parsed(name, findings)
        has_kennwort = bool(kennwort_of(text, self._rulebook))
        if not (opta or has_kennwort or _stands_as_name(entry)):
            return Parsed(name, findings)
        free = free_name(without_tags(text) or text, rules.loose)
        if rules.has_rule_text:
            is_usable = name is None and not opta and "number-missing" not in codes
            return Parsed(free if is_usable else name, findings)
        if name is None or is_irregular(Parsed(name, findings)):
            return Parsed(free, [])
        return Parsed(_as_written(name, text), findings)


def _as_written(name: Callsign, text: str) -> Callsign:
    """With the list's own separators and zeros, where people write names in several ways."""
    if not name.rules.notation.varies:
        return name
    loosely = read_callsign(text, name.rules.loose).callsign
    if loosely and loosely.place == name.place and loosely.numbers == name.numbers:
        return replace(name, as_listed=loosely.as_listed)
    return name


def is_irregular(parsed: Parsed) -> bool:
    """Whether the reading misses a part of the text, or takes words for a place that are none."""
    name = parsed.callsign
    if name is None or any(finding.code == "text-ignored" for finding in parsed.findings):
        return True
    if name.rules.has_rule_text:
        return False
    lacks_kennwort = name.place and not (name.kennwort or name.typ or name.rules.official)
    return bool(lacks_kennwort or has_digit(name.place))


def _stands_as_name(entry: FleetRow) -> bool:
    """Whether the cell is under a heading for names, and is not likely to be a subheading."""
    block = entry.block
    if block.header is None or not any(map(str.isalnum, entry.name)):
        return False
    return has_digit(entry.name) or len(entry.row.filled) > 1 or len(block.header.filled) == 1


def _has_typ_in_front(entry: FleetRow, rules: Ruleset) -> bool:
    """Whether the type that begins the cell is the name's own, as in "RTW ASB 5490/1"."""
    typ = entry.tidy.vehicle
    if not (typ and "typ" in rules.slots and entry.name.startswith(typ)):
        return False
    has_long_number = re.search("[0-9]{4}", entry.tidy.name)
    return bool((rules.state or has_long_number) and _TYP_AND_NUMBERS.fullmatch(entry.name))


def _may_hold_typ(name: Callsign | None, findings: list[Finding], rulebook: Rulebook) -> bool:
    """Whether a vehicle type in the text may have spoilt this reading."""
    if name is None or name.form == FREE:
        return True
    if any(finding.code == "text-ignored" for finding in findings):
        return True
    if name.form or not name.rules.official:
        return False
    _, *later_words = name.place.split() or [""]
    return has_digit(name.place) or any(begins_with_typ(word, rulebook) for word in later_words)


def _unsettled(findings: list[Finding], listed: Callsign) -> list[Finding]:
    """Those findings on an OPTA that the row's name does not answer."""
    settled: set[str] = set()
    if listed.is_complete:
        settled.update(UNDECIDED)
    if listed.function:
        settled.add("handheld-letter")
    return [finding for finding in findings if finding.code not in settled]


def _has_own_rules(text: str, opta: Opta | None, rules: Ruleset) -> bool:
    """Whether the unit is the police's, the THW's or another's that the state's text leaves out."""
    if not rules.official:
        return False
    if opta:
        owner = rules.organisation(opta.organisation)
        return bool(owner and owner.own_rules and opta.template is None)
    return rules.has_own_rules(text.partition(" ")[0])


def _completed(name: Callsign, derived: Callsign | None) -> Callsign:
    """With the Kennwort and the place of the OPTA where the name leaves them out."""
    if derived is None or name.form or derived.form:
        return name
    if name.numbers == derived.numbers and derived.kennzahl != UNKNOWN and not name.function:
        # The OPTA knows which number is which.
        name = replace(
            name, standort=derived.standort, kennzahl=derived.kennzahl, nummer=derived.nummer
        )
        if derived.handheld.isdecimal() or name.handheld.isdecimal():
            name = replace(name, handheld=derived.handheld)
    return replace(
        name, kennwort=name.kennwort or derived.kennwort, place=name.place or derived.place
    )


def _judged(
    listed: Callsign, derived: Callsign | None, opta: Opta | None, vehicle: str
) -> Iterator[Finding]:
    organisation = opta.organisation if opta else None
    typ = opta.fields.get("typ", "") if opta else ""
    if listed is not derived:
        yield from check_callsign(listed, organisation, typ or vehicle)
    if derived and opta:
        yield from contradictions(listed, derived, opta)
    if typ and vehicle and fold(typ) != fold(vehicle):
        # The vehicle column is free text, so it is not trusted as far as the OPTA is.
        known = {finding.code for finding in check_callsign(listed, organisation, typ)}
        for finding in check_callsign(listed, organisation, vehicle):
            if finding.code == "typ-mismatch" and finding.code not in known:
                yield replace(finding, severity="warning")
