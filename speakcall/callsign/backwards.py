"""From a callsign back to the OPTAs that would give it, where no fleet list has the unit.

Each layout is filled from the name and then read forwards again, so the two directions agree.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from speakcall.callsign.areas import PlaceNames, locations
from speakcall.callsign.describing import with_loose_kennzahl
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.naming import name_opta
from speakcall.callsign.opta import Opta, build_opta, read_places, templates_for, upper
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Layout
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
    if not callsign.rules.templates or callsign.form == FREE:
        return None
    callsign = with_loose_kennzahl(callsign)
    if not (callsign.form or callsign.typ) and len(callsign.kennzahl) not in (1, 2):
        return None
    found = list(dict.fromkeys(_candidates(callsign, places)))
    # A place that we know is not also some unknown place in another district.
    found = [opta for opta in found if UNKNOWN not in opta.region] or found
    if not found:
        return None
    pattern = list(found[0].text)
    assert found[0].template
    spans = [(2, 5), (5, 8), *((s.start, s.end) for s in found[0].template.segments)]
    for start, end in spans:
        if len({opta.text[start:end] for opta in found}) > 1:
            pattern[start:end] = UNKNOWN * (end - start)
    return Outline("".join(pattern), tuple(opta.text for opta in found))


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


_Site = tuple[str | None, str | None]
"""A region and a local code. `None` stands for one that we do not know."""


def _candidates(callsign: Callsign, places: PlaceNames | None) -> Iterator[Opta]:
    rules = callsign.rules
    for code, (region, ort) in product(_organisations(callsign), _sites(callsign, places)):
        plate = UNKNOWN * 3 if region is None else region
        for template in templates_for(rules, code, region):
            if not _may_give(template.layout, callsign, ort):
                continue
            for fields in _fillings(callsign, template, code, plate, ort):
                opta = build_opta(rules, code, plate, template, fields)
                if len(opta.text) == LENGTH and _gives(opta, callsign, places):
                    yield opta


def _organisations(callsign: Callsign) -> list[str]:
    rules = callsign.rules
    if not callsign.kennwort:
        return list(rules.organisations)
    codes = list(rules.organisations_of(callsign.kennwort))
    for layout in rules.file.layouts:
        if layout.kennwort == callsign.kennwort:
            codes += layout.organisations
    return list(dict.fromkeys(codes))


def _sites(callsign: Callsign, places: PlaceNames | None) -> list[_Site]:
    sites: list[_Site] = [(None, None)]
    if not callsign.place:
        return [*sites, ("", "")] if callsign.form else sites
    known = locations(callsign, places)
    sites += known
    local = [template for template in callsign.rules.templates if template.layout.place == "local"]
    has_local_standort = any("standort" in template.fields for template in local)
    if not (any(ort for _, ort in known) or callsign.standort or has_local_standort):
        # A district's name may also be that of its town, whose local code we do not know.
        sites += [(region, None) for region, _ in known if region]
    return sites


def _may_give(layout: Layout, callsign: Callsign, ort: str | None) -> bool:
    if layout.no_callsign or layout.form != callsign.form:
        return False
    if layout.place in ("unknown", "plate") or layout.standort_is_tens:
        return False
    if ort is None and (callsign.form or not callsign.place):
        return True
    return (layout.place == "local") == (ort != "")


def _fillings(
    callsign: Callsign, template: Template, code: str, plate: str, ort: str | None
) -> Iterator[dict[str, str]]:
    """Each set of values for the layout's fields that may stand for the callsign."""
    rules = callsign.rules
    width = {name: segment.end - segment.start for name, segment in template.fields.items()}
    marks = [m for m, names in rules.handheld.functions.items() if callsign.function in names]
    geraete = marks or [UNKNOWN if callsign.function else callsign.handheld]
    types = _types(callsign, template.layout, code, width.get("typ", 0))
    infos = _infos(callsign, template.layout, code, width.get("info", 0))
    nummer = callsign.nummer
    if rules.file.checks.nummer_in_opta and callsign.kennzahl and not callsign.is_leader:
        nummer = nummer or "1"
    for geraet, typ, info in product(geraete, types, infos):
        values = {
            "ort": UNKNOWN * width.get("ort", 0) if ort is None else ort,
            "region": plate,
            "standort": _standort(callsign, width.get("standort", 0)),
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


def _standort(callsign: Callsign, width: int) -> str:
    notation = callsign.rules.notation
    if width == 1 and len(callsign.standort) == 2:
        return chr(ord("a") + int(callsign.standort) - 10)
    if callsign.standort:
        return callsign.standort
    if callsign.is_leader and notation.leaders_standort:
        return notation.leaders_standort
    return "1" if notation.lone_standort_optional else ""


def _types(callsign: Callsign, layout: Layout, code: str, width: int) -> list[str]:
    fixed = [typ for typ in layout.where.get("typ", "").split("|") if typ.isalnum()]
    if fixed:
        return fixed
    unknown = [callsign.typ or UNKNOWN * width]
    if not callsign.kennzahl.isdecimal():
        return unknown
    entries = callsign.rules.tables.likely_rows(int(callsign.kennzahl), (code,), callsign.nummer)
    printed = [entry.row.typ for entry in entries if entry.row.typ]
    if entries and not printed and callsign.is_fixed_station:
        return [""]
    types = []
    for typ in printed:
        stem = typ.partition("{n}")[0].removesuffix("…")
        if not is_pattern(typ):
            types.append(typ)
        elif stem not in printed:
            types.append(stem.ljust(width, UNKNOWN))
    return list(dict.fromkeys(types)) or unknown


def _infos(callsign: Callsign, layout: Layout, code: str, width: int) -> list[str]:
    if width == 1:
        return ["", *(mark for mark, codes in layout.marks.items() if code in codes)]
    return [""] if callsign.form else [UNKNOWN * width]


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
    named = with_loose_kennzahl(named)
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
