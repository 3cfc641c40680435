"""One row's unit: its name and its OPTA, each completed by the other, and what is wrong."""

import re
from collections.abc import Iterator
from dataclasses import replace

from speakcall.callsign.checks import check_callsign
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.naming import UNDECIDED, Naming, name_opta
from speakcall.callsign.opta import Opta
from speakcall.callsign.parsing import Parsed, free_name, read_callsign
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import excerpt
from speakcall.findings import Finding, has_error
from speakcall.fleet.fleet import Unit
from speakcall.fleet.lists.agreement import contradictions
from speakcall.fleet.lists.content import kennwort_of
from speakcall.fleet.lists.entries import FleetRow
from speakcall.fleet.places import Places
from speakcall.german.text import fold
from speakcall.limits import shortened

_DATE_SERIAL = re.compile(r"\s*[34][0-9]{4}\s*")
_NO_NAME = Finding(
    "error",
    "row-empty",
    "Die Zeile nennt weder eine OPTA noch einen Funkrufnamen. Bitte eines von beiden eintragen.",
)
_NO_NAMING = Naming(None, None, [])


class Namer:
    """`place` is meant where neither a name nor its OPTA nor its row has one."""

    def __init__(self, rulebook: Rulebook, places: Places, place: str | None) -> None:
        self._rulebook, self._places = rulebook, places
        words = (place or "").split()
        has_kennwort = len(words) > 1 and kennwort_of(words[0], rulebook)
        self._default_kennwort = words.pop(0) if has_kennwort else ""
        self._place = " ".join(words)

    def unit(
        self, entry: FleetRow, opta: Opta | None, state: str | None, seen: list[Finding]
    ) -> Unit:
        """`seen` is what has been found in the row so far."""
        derived, vehicle, of_opta = name_opta(opta, self._places) if opta else _NO_NAMING
        listed, of_name = None, [] if entry.name or entry.opta else [_NO_NAME]
        if entry.name and not (vehicle and derived is None):
            listed, of_name = self._listed(entry, self._rulebook[state], opta, derived)
        is_unread = bool(entry.opta and not opta) or (listed is None and has_error(of_name))
        if listed:
            settled = {*UNDECIDED} if listed.is_complete else set()
            settled |= {"handheld-letter"} if listed.function else set()
            of_opta = [finding for finding in of_opta if finding.code not in settled]
            of_name += _judged(listed, derived, opta, entry.text("vehicle"))
        elif derived and derived.place == UNKNOWN and (place := entry.text("place")):
            derived = replace(derived, place=place)
            of_opta = [finding for finding in of_opta if finding.code != "unknown-place"]
            message = f"Der Ort {excerpt(place)} stammt aus der Ortsspalte, nicht aus der OPTA."
            of_opta.append(Finding("hint", "place-from-column", message))
        return Unit(
            listed or derived,
            opta,
            entry.text("vehicle") or None,
            entry.text("pronunciation") or None,
            entry.issi or None,
            entry.row.number,
            shortened(entry.given),
            tuple(dict.fromkeys([*seen, *of_opta, *of_name])),
            entry.block.sheet,
            is_unread or not (listed or derived or vehicle),
        )

    def full_text(self, entry: FleetRow, derived: Callsign | None = None) -> str:
        """The row's name, with a Kennwort and a place from elsewhere if it has none."""
        text = entry.name.strip()
        first = re.search(r"[0-9]", text)
        if first is None:
            return text
        words, numbers = text[: first.start()].split(), text[first.start() :]
        kennwort = words.pop(0) if len(words) == 1 and kennwort_of(text, self._rulebook) else ""
        if words and not entry.text("kennwort"):
            return text
        if words and kennwort_of(text, self._rulebook):
            return text
        kennwort = kennwort or self._kennwort(entry.text("kennwort"))
        # Beside an OPTA, a column "Ort" may only say where the garage is.
        is_open = not (derived and derived.place != UNKNOWN)
        if not words and (is_open or entry.text("kennwort")):
            words = [entry.text("place") or (self._place if is_open else "")]
            kennwort = kennwort or ("" if derived else self._default_kennwort)
        return " ".join(filter(None, [kennwort, *words, numbers]))

    def _kennwort(self, text: str) -> str:
        """From a column that holds the Kennwort or the organisation."""
        if not text or kennwort_of(text, self._rulebook):
            return text
        for organisation in self._rulebook[None].organisations.values():
            if fold(text) in (fold(organisation.code), fold(organisation.name)):
                return next(iter(organisation.kennwoerter), "")
        return ""

    def _listed(
        self, entry: FleetRow, rules: Ruleset, opta: Opta | None, derived: Callsign | None
    ) -> Parsed:
        if derived and entry.name == derived.written and derived.is_complete:
            return Parsed(derived, [])
        if _DATE_SERIAL.fullmatch(entry.name):
            message = (
                f"{excerpt(entry.name)} ist wohl ein Datum, das eine Tabellenkalkulation aus den "
                "Kennzahlen gemacht hat. Bitte die Spalte als Text formatieren und den Namen neu "
                "eintragen."
            )
            return Parsed(None, [Finding("error", "date", message)])
        text = self.full_text(entry, derived)
        name, findings = read_callsign(text, rules)
        codes = {finding.code for finding in findings}
        if not (name and name.form) and _has_own_rules(name, text, opta, rules):
            rules = self._rulebook[None]
            name, findings = read_callsign(text, rules)
            codes = {finding.code for finding in findings}
        if not rules.official and not codes & {"date", "too-long"}:
            is_odd = (
                name is None
                or "text-ignored" in codes
                or re.search("[0-9]", name.place)
                or (name.place and not name.kennwort)
            )
            if is_odd and (opta or kennwort_of(text, self._rulebook)):
                return Parsed(free_name(text, rules), [])
        return Parsed(name and _completed(name, derived), findings)


def _has_own_rules(name: Callsign | None, text: str, opta: Opta | None, rules: Ruleset) -> bool:
    """Whether the unit is the police's, the THW's or another's that the state's text leaves out."""
    if not rules.official:
        return False
    if opta:
        owner = rules.organisation(opta.organisation)
        return bool(owner and owner.own_rules and opta.template is None)
    return rules.has_own_rules(name.kennwort if name else text.partition(" ")[0])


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
    organisation, typ = (opta.organisation, opta.fields.get("typ", "")) if opta else (None, "")
    findings = [] if listed is derived else check_callsign(listed, organisation, typ or vehicle)
    yield from findings
    if derived and opta:
        yield from contradictions(listed, derived, opta)
    if typ and vehicle and fold(typ) != fold(vehicle):
        # The vehicle column is free text, so it is not trusted as far as the OPTA is.
        known = {finding.code for finding in check_callsign(listed, organisation, typ)}
        for finding in check_callsign(listed, organisation, vehicle):
            if finding.code == "typ-mismatch" and finding.code not in known:
                yield replace(finding, severity="warning")
