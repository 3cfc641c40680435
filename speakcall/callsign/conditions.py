"""A ruleset's conditions, tested against what is known of one radio.

A name alone leaves much open, such as its type or which organisation a Kennwort means. So a
condition can be sure to hold, sure to fail, or neither, and only certainty gives a finding.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from speakcall.callsign.areas import PlaceNames, area_of_opta, areas_of_name
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.schema import Condition, NumberSpans
from speakcall.callsign.tables import is_one_of
from speakcall.findings import Finding

_Verdict = bool | None
"""`None` where the facts do not decide."""


@dataclass(frozen=True, slots=True)
class RadioFacts:
    """A collection holds each value that is possible, and is empty if nothing is known."""

    callsign: Callsign
    organisations: tuple[str, ...] = ()
    typ: str = ""
    areas: Collection[str] = ()
    plates: Collection[str] = ()
    opta_fields: Mapping[str, str] = field(default_factory=dict)


def facts_of_opta(callsign: Callsign, opta: Opta) -> RadioFacts:
    area = area_of_opta(opta)
    typ = opta.fields.get("typ", "")
    areas = [area] if area else []
    return RadioFacts(callsign, (opta.organisation,), typ, areas, [opta.region], opta.fields)


def facts_of_name(callsign: Callsign, typ: str, places: PlaceNames | None) -> RadioFacts:
    rules, kennwort = callsign.rules, callsign.kennwort
    plates = [district.plate for district in rules.districts_named(callsign.place, kennwort)]
    areas = areas_of_name(callsign, places)
    return RadioFacts(callsign, rules.organisations_of(kennwort), typ, areas, plates)


def holds(condition: Condition, facts: RadioFacts) -> bool:
    """Whether every part of the condition is sure to hold."""
    return all(_verdicts(condition, facts))


def broken_limits(facts: RadioFacts) -> Iterator[Finding]:
    """One finding for each of the ruleset's `limits` that the radio is sure to break."""
    callsign = facts.callsign
    for limit in callsign.rules.file.limits:
        if callsign.form and not limit.when.forms:
            continue
        if not holds(limit.when, facts):
            continue
        if limit.then is None or False in _verdicts(limit.then, facts):
            message = limit.message.replace("{place}", callsign.place)
            severity = limit.capped(limit.level)
            yield Finding(severity, limit.code, message, callsign.rules.cite(limit))


def _verdicts(condition: Condition, facts: RadioFacts) -> Iterator[_Verdict]:
    """One for each key that the condition sets."""
    callsign = facts.callsign
    if condition.organisations:
        yield _among(facts.organisations, condition.organisations)
    if condition.areas:
        yield _among(facts.areas, condition.areas)
    if condition.plates:
        yield _among(facts.plates, condition.plates)
    if condition.forms:
        yield callsign.form in condition.forms
    if condition.kennwoerter:
        is_known = callsign.kennwort not in ("", UNKNOWN)
        usual = callsign.rules.usual_kennwort(callsign.kennwort)
        yield usual in condition.kennwoerter if is_known else None
    if condition.has_standort is not None:
        yield bool(callsign.standort) == condition.has_standort
    if condition.standort:
        yield _within(callsign.standort, condition.standort)
    if condition.kennzahl:
        yield _within(callsign.kennzahl, condition.kennzahl)
    if condition.nummer:
        yield _within(callsign.nummer, condition.nummer)
    if condition.types:
        yield is_one_of(facts.typ, condition.types) if facts.typ else None
    for name, pattern in condition.opta.items():
        value = facts.opta_fields.get(name)
        yield None if value is None else bool(re.fullmatch(pattern, value, re.I))


def _among(possible: Collection[str], wanted: Collection[str]) -> _Verdict:
    verdicts = {value in wanted for value in possible}
    return verdicts.pop() if len(verdicts) == 1 else None


def _within(number: str, spans: NumberSpans) -> _Verdict:
    if not number.isdecimal():
        return None
    return any(first <= int(number) <= last for first, last in spans)
