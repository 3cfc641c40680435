"""The 24 places of an OPTA block by block, each with its meaning."""

from typing import NamedTuple

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.naming import describe_typ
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

    @property
    def label(self) -> str:
        return _LABELS[self.name]


def blocks(opta: Opta, callsign: Callsign | None = None) -> list[OptaSection]:
    """All 24 places, without gaps. `callsign` adds what only a fleet or place list knows."""
    rules = opta.rules
    district = rules.district(opta.region) if rules.official else None
    region = (district.name if opta.region else "landesweit") if district else None
    head = [
        ("state", 0, 2, rules.name),
        ("organisation", 2, 5, rules.organisation_name(opta.organisation)),
        ("region", 5, HEAD, region),
    ]
    rest: list[tuple[str, int, int, str | None]] = []
    if opta.template is None:
        rest = [("rest", HEAD, LENGTH, "Teilnehmernummer (ITSI)" if opta.is_birth else None)]
    for segment in opta.template.segments if opta.template else ():
        if segment.name:
            meaning = _meaning(segment.name, opta, callsign)
            rest.append((segment.name, segment.start, segment.end, meaning))
        else:
            start = rest.pop()[1] if rest and rest[-1][0] == "fixed" else segment.start
            rest.append(("fixed", start, segment.end, None))
    return [
        OptaSection(name, a + 1, b, opta.text[a:b], meaning) for name, a, b, meaning in head + rest
    ]


def _meaning(name: str, opta: Opta, callsign: Callsign | None) -> str | None:
    rules, value = opta.rules, opta.fields[name]
    if not value:
        return None
    if name == "ort":
        if callsign and callsign.place not in ("", UNKNOWN):
            return callsign.place
        endings = [
            f"-{end}" for end, short in rules.file.syllables.items() if value.endswith(short)
        ]
        return f"unbekannt, vielleicht auf {' oder '.join(endings)}" if endings else "unbekannt"
    if name == "region":
        return "überörtliche Einheit"
    if name == "standort":
        if value == "0":
            return "Führungskräfte, nicht gesprochen"
        spans = rules.ranges_of(int(value), statewide=not opta.region) if value.isdecimal() else []
        spans = [s for s in spans if not s.organisations or opta.organisation in s.organisations]
        number = callsign.standort if callsign and callsign.standort else value
        return f"Standort {number}" + (f": {spans[0].meaning}" if spans else "")
    if name == "kennzahl":
        return rules.tables.meaning(value, (opta.organisation,)) or "nicht belegt"
    if name == "typ":
        return describe_typ(opta, callsign.kennzahl if callsign else "")
    if name == "nummer":
        return f"Nummer {value}"
    if name == "geraet":
        built_in = rules.handheld.built_in
        if built_in != "none" and value.isdecimal() == (built_in == "digits"):
            return f"weiteres eingebautes Funkgerät {value}, nicht gesprochen"
        functions = rules.handheld.functions.get(value)
        return f"Handfunkgerät {value}" + (f", üblich: {functions[0]}" if functions else "")
    return rules.tables.long_name(value.rstrip("0123456789"))
