"""The 24 places of an OPTA block by block, each with its meaning."""

from typing import NamedTuple

from speakcall.callsign.describing import describe_typ
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.template import HEAD, LENGTH

_LABELS = {
    "state": "Bundesland",
    "organisation": "Organisation",
    "region": "Kreis oder Stadt",
    "ort": "Ort",
    "standort": "Standort",
    "kennzahl": "Kennzahl",
    "typ": "Fahrzeug oder Funktion",
    "nummer": "Laufende Nummer",
    "geraet": "Gerät",
    "info": "Zusatz",
    "fixed": "Festes Zeichen",
    "rest": "Stellen 9 bis 24",
}


class OptaSection(NamedTuple):
    """Places count from 1. `name` is stable; `label` and `meaning` are German."""

    name: str
    first: int
    last: int
    text: str
    meaning: str | None
    label: str


def blocks(opta: Opta, callsign: Callsign | None = None) -> list[OptaSection]:
    """All 24 places, without gaps. `callsign` adds what only a fleet or place list knows."""
    rules = opta.rules
    found = [
        _section(opta, "state", 0, 2, rules.name),
        _section(opta, "organisation", 2, 5, rules.organisation_name(opta.organisation)),
        _section(opta, "region", 5, HEAD, _region(opta)),
    ]
    if opta.template is None:
        meaning = "Teilnehmernummer (ITSI)" if opta.is_birth else None
        return [*found, _section(opta, "rest", HEAD, LENGTH, meaning)]
    for name, start, end, *_ in opta.template.segments:
        if name:
            found.append(_section(opta, name, start, end, _meaning(name, opta, callsign)))
            continue
        if found[-1].name == "fixed":
            start = found.pop().first - 1
        found.append(_section(opta, "fixed", start, end, None))
    return found


def _section(opta: Opta, name: str, start: int, end: int, meaning: str | None) -> OptaSection:
    label, own = _LABELS[name], opta.rules.notation.standort_label
    if name == "standort" and own:
        label = own[0].upper() + own[1:]
    return OptaSection(name, start + 1, end, opta.text[start:end], meaning, label)


def _region(opta: Opta) -> str | None:
    district = opta.rules.district(opta.region)
    if district is None or not opta.rules.official:
        return None
    return district.name if opta.region else "landesweit"


def _meaning(name: str, opta: Opta, callsign: Callsign | None) -> str | None:
    rules, value = opta.rules, opta.fields[name]
    if not value:
        return None
    if name == "ort":
        return _place(value, opta, callsign)
    if name == "region":
        return "überörtliche Einheit"
    if name == "standort":
        return _standort(value, opta, callsign)
    if name == "kennzahl":
        nummer = opta.fields.get("nummer", "")
        return rules.tables.meaning(value, (opta.organisation,), nummer) or "nicht belegt"
    if name == "typ":
        return describe_typ(opta, callsign.kennzahl if callsign else "")
    if name == "nummer":
        return f"Nummer {value}"
    if name == "geraet":
        if rules.handheld.is_built_in(value):
            return f"weiteres eingebautes Funkgerät {value}, nicht gesprochen"
        functions = rules.handheld.functions.get(value)
        return f"Handfunkgerät {value}" + (f", üblich: {functions[0]}" if functions else "")
    return rules.tables.long_name(value.rstrip("0123456789"))


def _place(code: str, opta: Opta, callsign: Callsign | None) -> str:
    if callsign and callsign.place not in ("", UNKNOWN):
        return callsign.place
    syllables = opta.rules.file.syllables
    endings = [f"-{ending}" for ending, short in syllables.items() if code.endswith(short)]
    return f"unbekannt, vielleicht auf {' oder '.join(endings)}" if endings else "unbekannt"


def _standort(value: str, opta: Opta, callsign: Callsign | None) -> str:
    rules = opta.rules
    assert opta.template
    digits = value + "0" if opta.template.layout.standort_is_tens else value
    if digits == "0":
        return "Führungskräfte, nicht gesprochen"
    number = callsign.standort if callsign and callsign.standort else value
    words = f"Nummer {number}" if rules.notation.standort_label else f"Standort {number}"
    if not digits.isdecimal():
        return words
    for span in rules.ranges_of(int(digits), statewide=not opta.region):
        is_open = not span.organisations or opta.organisation in span.organisations
        if is_open and span.digits in (None, len(digits)):
            return f"{words}: {span.meaning}"
    return words
