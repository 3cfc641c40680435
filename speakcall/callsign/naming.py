"""From an OPTA to its callsign. What the OPTA does not decide stays unknown."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from speakcall.callsign.checks import check_callsign
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.schema import Layout
from speakcall.callsign.template import HEAD
from speakcall.findings import Finding
from speakcall.german.text import either

UNDECIDED = frozenset(
    {
        "unknown-place",
        "kennwort-undecided",
        "kennzahl-undecided",
        "unknown-typ",
        "no-rules",
        "see-note",
    }
)
"""Codes of findings that a fleet list settles by naming the unit."""

_ASK_FLEET = "Eine Fahrzeugliste (--fleet) kann das klären."


class PlaceNames(Protocol):
    """The user's knowledge of local codes."""

    def name(self, state: str, region: str, code: str) -> str | None: ...

    def codes(self, state: str, name: str) -> Sequence[tuple[str, str]]:
        """The regions and local codes of the places with this name."""
        ...


class Naming(NamedTuple):
    callsign: Callsign | None
    vehicle: str | None
    findings: list[Finding]


def name_opta(opta: Opta, places: PlaceNames | None = None) -> Naming:
    rules = opta.rules
    findings = _check_head(opta)
    if opta.template is None:
        return Naming(None, None, [*findings, _without_layout(opta)])
    layout = opta.template.layout
    if layout.no_callsign:
        message = f"Das ist kein Funkrufname, sondern: {layout.no_callsign}."
        findings.append(Finding("hint", "no-callsign", message, rules.cite(layout)))
        return Naming(None, layout.no_callsign, findings)

    fields = {name: value for name, value in opta.fields.items() if name not in layout.unspoken}
    kennzahl, typ = "", ""
    if "typ" in rules.slots and "kennzahl" not in fields and not layout.form:
        typ = fields.get("typ", "")
    if not typ and "kennzahl" in rules.slots and "kennzahl" not in layout.unspoken:
        kennzahl = _kennzahl(opta, layout, findings)
    kennwort = layout.kennwort or _kennwort(opta, findings)
    place = _place(opta, layout, kennwort, places, findings)
    if layout.note:
        findings.append(Finding("warning", "see-note", layout.note, rules.cite(layout)))
    nummer, handheld = fields.get("nummer", ""), fields.get("geraet", "")
    built_in = rules.handheld.built_in
    if built_in != "none" and handheld.isdecimal() == (built_in == "digits"):
        handheld = ""
    if kennzahl.isdecimal() and int(kennzahl) in rules.handheld.loose_kennzahlen:
        kennwort = rules.scene_kennwort(kennwort)
    nummer = nummer.lstrip("0") or nummer[:1]
    fixed = rules.speech.fixed_station
    if kennzahl == fixed.kennzahl and fixed.style in ("silent", "name") and not handheld:
        nummer = ""
        if fixed.style == "name":
            fields.pop("standort", None)
    if handheld.isdecimal() and kennzahl and rules.handheld.style == "joined":
        nummer = nummer or "1"
    if rules.file.checks.nummer_in_opta and not nummer and kennzahl.isdecimal():
        if int(kennzahl) >= rules.notation.leaders_below:
            message = "Die laufende Nummer fehlt. Ist die OPTA vollständig abgeschrieben?"
            findings.append(Finding("warning", "nummer-missing", message, rules.cite(layout)))
    function = ""
    if handheld.isalpha():
        function = _function_of_letter(opta, handheld, findings)
    callsign = Callsign(
        rules,
        kennwort,
        place,
        _standort(fields.get("standort", "")),
        kennzahl,
        nummer,
        "" if function else handheld,
        function,
        form=layout.form,
        typ=typ,
    )
    findings += check_callsign(callsign, opta.organisation, opta.fields.get("typ", ""))
    return Naming(callsign, describe_typ(opta, kennzahl), findings)


def describe_typ(opta: Opta, kennzahl: str) -> str | None:
    """The vehicle or function in words, or as the OPTA abbreviates it if no table has it."""
    tables, typ, codes = opta.rules.tables, opta.fields.get("typ", ""), (opta.organisation,)
    if not typ:
        return tables.meaning(kennzahl, codes)
    entries = tables.for_typ(typ, codes)
    if kennzahl.isdecimal():
        fitting = [entry for entry in entries if entry.row.kennzahl == int(kennzahl)]
        if len(fitting) > 1 and (general := tables.long_name(typ)):
            return general
        if entry := next(iter(fitting), None) or tables.carrying(typ, int(kennzahl), codes):
            return entry.name
    return tables.long_name(typ) or either(entry.name for entry in entries[:2]) or typ


def describe_kennzahl(callsign: Callsign) -> str | None:
    """What a Kennzahl stands for, when the type is not known."""
    rules = callsign.rules
    if form := rules.forms.get(callsign.form):
        return form.title
    if callsign.is_fixed_station and rules.official:
        return "Ortsfeste Funkstelle"
    if callsign.typ:
        return rules.tables.long_name(callsign.typ)
    return rules.tables.meaning(callsign.kennzahl, rules.organisations_of(callsign.kennwort))


def _check_head(opta: Opta) -> list[Finding]:
    rules, code = opta.rules, opta.organisation
    findings = []
    if code and rules.organisation(code) is None:
        message = f"Die Organisation „{code}“ (Stellen 3 bis 5) ist unbekannt."
        source = rules.cite(rules.file.kennwoerter) if rules.official else None
        findings.append(Finding("error", "unknown-organisation", message, source))
    if opta.template and rules.district(opta.region) is None:
        message = f"In {rules.name} hat kein Kreis und keine Stadt das Kürzel „{opta.region}“."
        findings.append(Finding("error", "unknown-region", message, rules.cite(rules.file.place)))
    return findings


def _without_layout(opta: Opta) -> Finding:
    rules = opta.rules
    organisation = rules.organisation(opta.organisation)
    if opta.is_birth:
        message = (
            "Das ist eine Geburts-OPTA: Sie nennt die Teilnehmernummer der Sicherheitskarte, "
            "aber kein Fahrzeug und keinen Funkrufnamen."
        )
        return Finding("warning", "birth-opta", message)
    if not rules.templates or (organisation and organisation.own_rules):
        whom = rules.organisation_name(opta.organisation) if rules.templates else rules.name
        message = (
            f"Für „{whom}“ liegen keine Regeln vor; gelesen werden nur die Stellen 1 bis 8. "
            "Den Funkrufnamen kann eine Fahrzeugliste (--fleet) nennen."
        )
        return Finding("warning", "no-rules", message)
    message = (
        f"Die Stellen 9 bis 24 („{opta.text[HEAD:].strip()}“) passen zu keinem Aufbau einer OPTA "
        f"in {rules.name}. Bitte die OPTA mit allen 24 Stellen vom Gerät abschreiben."
    )
    return Finding("error", "opta-layout", message, rules.cite(rules.file.layouts[-1]))


def _standort(value: str) -> str:
    """A single place counts on with letters, a for 10; a lone 0 marks leaders and is not said."""
    if len(value) == 1 and value.isalpha():
        return str(ord(value.lower()) - ord("a") + 10)
    return "" if value == "0" else value


def _kennwort(opta: Opta, findings: list[Finding]) -> str:
    rules = opta.rules
    organisation = rules.organisation(opta.organisation)
    words = organisation.kennwoerter if organisation else []
    source = rules.cite(rules.file.kennwoerter)
    if opta.organisation not in rules.organisations:
        message = f"„{opta.organisation}“ ist in {rules.name} nicht als Organisation vorgesehen."
        findings.append(Finding("warning", "organisation-unlisted", message, source))
    if organisation and organisation.note:
        findings.append(Finding("warning", "see-note", organisation.note, source))
    if len(words) == 1:
        return words[0]
    choice = f" ({either(words)})" if words else ""
    message = f"Das Kennwort geht aus der OPTA nicht hervor{choice}. {_ASK_FLEET}"
    findings.append(Finding("warning", "kennwort-undecided", message, source))
    return UNKNOWN


def _kennzahl(opta: Opta, layout: Layout, findings: list[Finding]) -> str:
    rules, typ = opta.rules, opta.fields.get("typ", "")
    if kennzahl := opta.fields.get("kennzahl"):
        return rules.spell_kennzahl(int(kennzahl)) if kennzahl.isdecimal() else kennzahl
    entries = () if "kennzahl" in opta.fields else rules.tables.for_typ(typ, (opta.organisation,))
    numbers = sorted({entry.row.kennzahl for entry in entries})
    if len(numbers) == 1:
        return rules.spell_kennzahl(numbers[0])
    if numbers:
        message = (
            f"{typ} kann die Kennzahl {either(numbers)} haben; die OPTA entscheidet das nicht."
        )
        code, source = "kennzahl-undecided", rules.cite(entries[0].table.section)
    else:
        message = "Die Kennzahl geht aus der OPTA nicht hervor"
        looked_up = typ and "kennzahl" not in opta.fields
        message += f": „{typ}“ steht in keiner Tabelle." if looked_up else "."
        code, source = "unknown-typ", rules.cite(layout)
    findings.append(Finding("warning", code, f"{message} {_ASK_FLEET}", source))
    return UNKNOWN


def _place(
    opta: Opta, layout: Layout, kennwort: str, places: PlaceNames | None, findings: list[Finding]
) -> str:
    rules, code = opta.rules, opta.fields.get("ort", "")
    district = rules.district(opta.region)
    if layout.place_name or layout.place == "none":
        return layout.place_name
    if layout.place == "unknown":
        return UNKNOWN
    if layout.place == "local":
        if name := places and places.name(rules.state, opta.region, code):
            return name
        if known := rules.place(opta.organisation, opta.region, code):
            return known.name
    if district is None:
        return UNKNOWN
    if layout.place == "district":
        return district.spoken_after(kennwort)
    if layout.place == "leitstelle":
        if name := district.spoken_for.get(kennwort):
            return name
        message = f"Welche Leitstelle für {district.name} zuständig ist, sagt die OPTA nicht. "
        message += _ASK_FLEET
    else:
        register = "das amtliche Gemeindeverzeichnis oder " * rules.file.place.code_from_register
        message = (
            f"Der Ort mit dem Kürzel „{code}“ ({district.name}) ist unbekannt. Bitte eine "
            f"Fahrzeugliste angeben (--fleet) oder {register}eine eigene Ortstabelle einlesen: "
            "speakcall places import DATEI."
        )
    findings.append(Finding("warning", "unknown-place", message, rules.cite(layout)))
    return UNKNOWN


def _function_of_letter(opta: Opta, letter: str, findings: list[Finding]) -> str:
    rules = opta.rules
    function = next(iter(rules.handheld.functions.get(letter, ())), "")
    message = (
        f"Der Buchstabe {letter} steht üblicherweise für „{function}“; das wird vor Ort festgelegt."
        if function
        else f"Das ist das Handfunkgerät {letter}. An der Einsatzstelle wird statt des Buchstabens "
        "die Funktion genannt, die aus der OPTA nicht hervorgeht."
    )
    findings.append(Finding("hint", "handheld-letter", message, rules.cite(rules.handheld)))
    return function
