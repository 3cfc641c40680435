"""From a callsign back to the OPTAs that would give it, where no fleet list has the unit.

Each layout is filled from the name and then read forwards again, so the two directions agree.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.naming import PlaceNames, name_opta
from speakcall.callsign.opta import Opta, build_opta, read_places, templates_for, upper
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.tables import is_pattern
from speakcall.callsign.template import LENGTH, Template
from speakcall.german.text import fold


@dataclass(frozen=True, slots=True)
class Outline:
    """A `?` marks each place that does not follow from the name."""

    pattern: str
    candidates: tuple[str, ...]


def outline(callsign: Callsign, places: PlaceNames | None = None) -> Outline | None:
    """`None` if the name has no OPTA by its state's rules, as a TEL has none."""
    if not callsign.rules.official or callsign.form == FREE:
        return None
    if not (callsign.form or callsign.typ) and len(callsign.kennzahl) not in (1, 2):
        return None
    found = list(dict.fromkeys(_candidates(callsign, places)))
    # A place that we know is not also some unknown place in another district.
    found = [opta for opta in found if UNKNOWN not in opta.region] or found
    if not found:
        return None
    pattern = list(found[0].text)
    spans = [(2, 5), (5, 8), *((s.start, s.end) for s in found[0].template.segments)]  # type: ignore[union-attr]
    for start, end in spans:
        if len({opta.text[start:end] for opta in found}) > 1:
            pattern[start:end] = UNKNOWN * (end - start)
    return Outline("".join(pattern), tuple(opta.text for opta in found))


def locations(callsign: Callsign, places: PlaceNames | None) -> list[tuple[str, str]]:
    """The regions and local codes that the callsign's place can mean; a district has no code."""
    rules, place = callsign.rules, callsign.place
    found = [(d.plate, "") for d in rules.districts_named(place, callsign.kennwort)]
    found += [(p.region, p.code) for p in rules.file.places if fold(p.name) == fold(place)]
    return list(dict.fromkeys([*found, *(places.codes(rules.state, place) if places else ())]))


def suggested_code(place: str, rules: Ruleset) -> str | None:
    """The five letters that the state's syllable table makes of a place name."""
    if not rules.file.syllables:
        return None
    letters = "".join(filter(str.isalpha, place.lower()))
    endings = [ending for ending in rules.file.syllables if letters.endswith(ending)]
    if len(letters) <= 5 or not endings:
        return upper(letters[:5])
    ending = max(endings, key=len)
    short = rules.file.syllables[ending]
    return upper(letters.removesuffix(ending)[: 5 - len(short)]) + short


def _candidates(callsign: Callsign, places: PlaceNames | None) -> Iterator[Opta]:
    rules = callsign.rules
    own = rules.organisations_of(callsign.kennwort)
    by_layout = [
        c for t in rules.file.layouts if t.kennwort == callsign.kennwort for c in t.organisations
    ]
    codes = [*own, *by_layout] if callsign.kennwort else list(rules.organisations)
    # `None` stands for a region or a local code that we do not know.
    sites: list[tuple[str | None, str | None]] = [(None, None)]
    if callsign.place:
        known = locations(callsign, places)
        sites += known
        if not any(ort for _, ort in known) and not callsign.standort:
            if not any(
                "standort" in t.fields for t in rules.templates if t.layout.place == "local"
            ):
                sites += [(region, None) for region, _ in known if region]
    elif callsign.form:
        sites.append(("", ""))
    for code, (region, ort) in product(dict.fromkeys(codes), sites):
        for template in templates_for(rules, code, region):
            layout = template.layout
            if layout.no_callsign or layout.form != callsign.form or layout.place == "unknown":
                continue
            if ort is not None or (callsign.place and not callsign.form):
                if (layout.place == "local") != (ort != ""):
                    continue
            for fields in _fillings(callsign, template, code, region, ort):
                opta = build_opta(
                    rules, code, "???" if region is None else region, template, fields
                )
                if len(opta.text) == LENGTH and _gives(opta, callsign, places):
                    yield opta


def _fillings(
    callsign: Callsign, template: Template, code: str, region: str | None, ort: str | None
) -> Iterator[dict[str, str]]:
    rules = callsign.rules
    width = {name: segment.end - segment.start for name, segment in template.fields.items()}
    standorte = [callsign.standort]
    if not callsign.standort and rules.notation.standort == "usual":
        standorte = ["0"] if callsign.is_leader else ["1"]
    elif width.get("standort") == 1 and len(callsign.standort) == 2:
        standorte = [chr(ord("a") + int(callsign.standort) - 10)]
    marks = [m for m, names in rules.handheld.functions.items() if callsign.function in names]
    geraete = marks or [UNKNOWN if callsign.function else callsign.handheld]
    types = [callsign.typ or UNKNOWN * width.get("typ", 0)]
    if callsign.kennzahl.isdecimal():
        rows = [entry.row for entry in rules.tables.for_kennzahl(int(callsign.kennzahl), (code,))]
        named = [row.typ for row in rows if row.typ and not is_pattern(row.typ)]
        types = [""] if callsign.is_fixed_station and rows and not named else named or types
    if fixed := template.layout.where.get("typ", ""):
        types = [typ for typ in fixed.split("|") if typ.isalnum()] or types
    nummer = callsign.nummer
    if (
        not nummer
        and callsign.kennzahl
        and not callsign.is_leader
        and rules.file.checks.nummer_in_opta
    ):
        nummer = "1"
    infos = ["", "#"] if width.get("info") == 1 and code != "FW" else [""]
    if width.get("info", 0) > 1 and not callsign.form:
        infos = [UNKNOWN * width["info"]]
    for standort, geraet, typ, info in product(standorte, geraete, dict.fromkeys(types), infos):
        values = {
            "ort": UNKNOWN * width.get("ort", 0) if ort is None else ort,
            "region": "???" if region is None else region,
            "standort": standort,
            "kennzahl": callsign.kennzahl,
            "typ": typ,
            "nummer": nummer,
            "geraet": geraet,
            "info": info,
        }
        fields = {name: values[name] for name in width}
        if all(
            UNKNOWN in value or template.fields[name].pattern.fullmatch(value.strip("_"))
            for name, value in fields.items()
        ):
            yield fields


def _gives(opta: Opta, wanted: Callsign, places: PlaceNames | None) -> bool:
    """Whether reading the OPTA forwards leads to the callsign, as far as either is known."""
    if (
        UNKNOWN not in opta.text
        and read_places(opta.text, opta.rules).template is not opta.template
    ):
        return False
    named = name_opta(opta.with_fields(geraet="") if wanted.function else opta, places).callsign
    if named is None:
        return False
    if named.kennzahl == UNKNOWN:
        named = replace(named, kennzahl=wanted.kennzahl)
    if not wanted.nummer and named.nummer == "1":
        named = replace(named, nummer="")
    if not wanted.standort and named.standort == "1":
        named = replace(named, standort="")
    usual = wanted.rules.usual_kennwort
    same_place = (
        named.place == UNKNOWN
        or not (wanted.place or wanted.form)
        or (opta.region, opta.fields.get("ort", "")) in locations(wanted, places)
        or fold(named.place) == fold(wanted.place)
    )
    return (
        same_place
        and named.numbers == wanted.numbers
        and (named.kennwort == UNKNOWN or usual(wanted.kennwort) in ("", usual(named.kennwort)))
    )
