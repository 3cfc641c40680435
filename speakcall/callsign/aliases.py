"""The other names that one radio may go by, as callsigns of their own."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.callsign.schema import Rule, ShortForm

ANY_FUNCTION = "*"
"""The `function` of a handheld whose function is settled locally."""


class Alias(NamedTuple):
    """With parts `omitted`, by `rule`, it is permitted only while no other unit shares it."""

    callsign: Callsign
    omitted: frozenset[str] = frozenset()
    rule: Rule | None = None


def aliases(callsign: Callsign) -> list[Alias]:
    """The callsign itself, and then each other name that the rules permit for it."""
    if callsign.form:
        return [Alias(callsign)]
    found = [Alias(name) for name in _same_radio(callsign)]
    for step in (_without_load, _other_counts, _without_lone_standort):
        found += [other for alias in found for other in step(alias)]
    full = list(found)
    for short in callsign.rules.short_forms:
        found += [other for alias in full for other in _shortened(alias, short)]
    return [*found, *_leader_by_function(callsign)]


def _same_radio(callsign: Callsign) -> Iterator[Callsign]:
    """The callsign, then with its handheld's function for the digit, or the other way round."""
    yield callsign
    rules, handheld = callsign.rules, callsign.handheld
    if handheld and rules.handheld.any_function:
        yield replace(callsign, handheld="", function=ANY_FUNCTION)
    if not callsign.has_vehicle:
        return
    for mark, functions in rules.handheld.functions.items():
        if handheld == mark:
            for name in functions:
                yield replace(callsign, handheld="", function=name)
        elif callsign.function in functions:
            for name in functions:
                yield replace(callsign, function=name)
            if mark.isdecimal():
                yield replace(callsign, nummer=callsign.nummer or "1", handheld=mark, function="")
    if rules.handheld.numbered and handheld in "ABCDEFGHI" and handheld:
        number = str(ord(handheld) - ord("A") + 1)
        kennwort = rules.scene_kennwort(callsign.kennwort)
        yield replace(callsign, kennwort=kennwort, nummer=callsign.nummer or "1", handheld=number)


def _leader_by_function(callsign: Callsign) -> Iterator[Alias]:
    """ "Rotkreuz Biberach OrgL" for the leader whose Kennzahl the tables give to an OrgL."""
    rules, rule = callsign.rules, callsign.rules.file.leader_function
    if rule is None or not callsign.is_leader or callsign.function or callsign.handheld:
        return
    organisations = rules.organisations_of(callsign.kennwort)
    for function in dict.fromkeys([*rules.file.functions, *rules.nationwide.other_functions]):
        if rules.tables.carrying(function, int(callsign.kennzahl), organisations):
            name = Callsign(rules, callsign.kennwort, callsign.place, function=function)
            yield Alias(name, frozenset(callsign.body), rule)


def _without_load(alias: Alias) -> Iterator[Alias]:
    if alias.callsign.load:
        yield alias._replace(callsign=replace(alias.callsign, load=""))


def _other_counts(alias: Alias) -> Iterator[Alias]:
    """With or without the final 1, and a loose handheld with or without its Kennzahl."""
    name = alias.callsign
    rules, final_one = name.rules, name.rules.speech.final_one
    if final_one.optional and name.has_vehicle and not name.handheld.isdecimal():
        if name.nummer.lstrip("0") == "1":
            # A role's short name means the first vehicle even where there is a second.
            is_sure = name.function and rules.handheld.style == "joined"
            omitted = frozenset() if is_sure else frozenset({"nummer"})
            yield Alias(replace(name, nummer=""), omitted, final_one)
        elif not (name.nummer or name.letter or name.is_leader) and len(name.kennzahl) < 3:
            if "nummer" in rules.slots:
                yield Alias(replace(name, nummer="1"))
    if name.nummer and rules.is_scene_kennwort(name.kennwort):
        if name.is_loose_handheld:
            yield Alias(replace(name, kennzahl=""), frozenset({"kennzahl"}), rules.handheld)
        elif not name.has_vehicle:
            for kennzahl in rules.handheld.loose_kennzahlen:
                yield Alias(replace(name, kennzahl=rules.spell_kennzahl(kennzahl)))


def _without_lone_standort(alias: Alias) -> Iterator[Alias]:
    """A municipality with a single site need not say its number."""
    name = alias.callsign
    rules = name.rules
    if name.is_fixed_station and name.function:
        return
    if rules.notation.lone_standort_optional and name.standort == "1" and name.has_vehicle:
        if not rules.districts_named(name.place, name.kennwort):
            yield Alias(replace(name, standort=""), alias.omitted | {"standort"}, rules.notation)


def _shortened(alias: Alias, short: ShortForm) -> Iterator[Alias]:
    name = alias.callsign
    if not _applies(short, name):
        return
    gone: dict[str, Any] = {role: "" for role in short.omit if getattr(name, role)}
    if "kennzahl" in gone or "typ" in gone:
        if not name.function:
            return
    elif not (name.function or name.has_vehicle) or _is_silent_station(name):
        return
    if gone:
        shorter = replace(name, **gone)
        yield Alias(shorter, alias.omitted.union(gone), short)


def _is_silent_station(name: Callsign) -> bool:
    """Whether its Kennzahl is not said, so that little would be left of a shorter name."""
    is_silent = name.rules.speech.fixed_station.style in ("silent", "name")
    return is_silent and name.is_fixed_station and not (name.nummer or name.function)


def _applies(short: ShortForm, name: Callsign) -> bool:
    if short.with_function and not name.function:
        return False
    own = name.rules.organisations_of(name.kennwort)
    if short.organisations and set(short.organisations).isdisjoint(own):
        return False
    if short.standorte:
        first, last = short.standorte
        return name.standort.isdecimal() and first <= int(name.standort) <= last
    return True
