"""How usual a callsign is by its state's rules, before anything was heard or any list was read.

It decides which number is which in a written name, which grouping of heard digits is meant, and
how readily a recogniser's hypothesis is believed. The costs are natural logarithms, set by hand.
"""

import re

from speakcall.callsign.name import Callsign
from speakcall.german.text import fold

_UNASSIGNED_KENNZAHL = 3.0
_UNKNOWN_KENNZAHL = 1.0
_UNKNOWN_TYP = 1.0
_GEBIET = 2.0
_FIXED_STATION = 1.5
_LEADER = 2.5
_HANDHELD = 1.5

_NUMMER_ZERO = 4.0
_NUMMER_ABOVE_THREE = 1.0
_NUMMER_ABOVE_NINE = 2.0
_OPTIONAL_NUMMER_MISSING = 1.25
_NUMMER_MISSING = 3.0

_STANDORT_MISSING = {"required": 4.0, "usual": 1.0}
_LONG_STANDORT = 0.5
_LEADER_OF_UNKNOWN_STANDORT = 2.5
_STANDORT_AGAINST_THE_RULES = 4.0
_FIRST_UNUSUAL_STANDORT = 30


def log_prior(callsign: Callsign) -> float:
    """0 for the name of an ordinary first vehicle or a special form, and less for any odder one."""
    if callsign.form or not (callsign.kennzahl.isdecimal() or callsign.typ):
        return 0.0
    cost = _kind_cost(callsign) + _nummer_cost(callsign) + _standort_cost(callsign)
    if callsign.handheld.isdecimal():
        cost += _HANDHELD
    if callsign.gebiet:
        cost += _GEBIET
    return -cost


def _kind_cost(callsign: Callsign) -> float:
    rules = callsign.rules
    if callsign.typ:
        is_usual = rules.is_partial and fold(re.split("[0-9]", callsign.typ)[0]) in rules.types
        return 0.0 if is_usual or rules.tables.long_name(callsign.typ) else _UNKNOWN_TYP
    cost = 0.0
    organisations = rules.organisations_of(callsign.kennwort)
    if rules.tables.all and not rules.tables.for_kennzahl(int(callsign.kennzahl), organisations):
        cost += _UNKNOWN_KENNZAHL if rules.is_partial else _UNASSIGNED_KENNZAHL
    if callsign.is_leader:
        cost += _FIXED_STATION if callsign.is_fixed_station else _LEADER
    return cost


def _nummer_cost(callsign: Callsign) -> float:
    if not callsign.nummer.isdecimal():
        if callsign.is_leader or callsign.letter or "nummer" not in callsign.rules.slots:
            return 0.0
        is_optional = callsign.rules.speech.final_one.optional
        return _OPTIONAL_NUMMER_MISSING if is_optional else _NUMMER_MISSING
    nummer = int(callsign.nummer)
    if nummer == 0:
        return _NUMMER_ZERO
    if callsign.is_leader and not callsign.rules.notation.leaders_have_standort:
        # They are counted through the whole district instead.
        return 0.0
    if nummer > 9:
        return _NUMMER_ABOVE_NINE
    return _NUMMER_ABOVE_THREE if nummer > 3 else 0.0


def _standort_cost(callsign: Callsign) -> float:
    rules, notation = callsign.rules, callsign.rules.notation
    if not callsign.standort.isdecimal():
        if callsign.is_leader and notation.standort != "required":
            return 0.0
        return _STANDORT_MISSING.get(notation.standort, 0.0)
    standort = int(callsign.standort)
    cost = _LONG_STANDORT if standort > 9 else 0.0
    if _is_against_the_rules(callsign):
        cost += _STANDORT_AGAINST_THE_RULES
    if callsign.is_leader and not callsign.is_fixed_station and rules.official:
        if standort >= _FIRST_UNUSUAL_STANDORT and not _is_assigned(callsign):
            cost += _LEADER_OF_UNKNOWN_STANDORT
    return cost


def _is_against_the_rules(callsign: Callsign) -> bool:
    """Whether this kind of name has no Standort, or none so high."""
    rules, notation = callsign.rules, callsign.rules.notation
    if callsign.is_leader and not (callsign.nummer or notation.leaders_have_standort):
        return True
    if not rules.is_local(callsign.place, callsign.kennwort):
        return False
    if notation.last_local_standort is not None:
        return int(callsign.standort) > notation.last_local_standort
    local = (template for template in rules.templates if template.layout.place == "local")
    return not any("standort" in template.fields for template in local)


def _is_assigned(callsign: Callsign) -> bool:
    """Whether the rules give the Standort's number a meaning for this organisation."""
    rules = callsign.rules
    own = set(rules.organisations_of(callsign.kennwort))
    for span in rules.ranges_of(int(callsign.standort)):
        if not span.organisations or not own or own & set(span.organisations):
            return True
    return False
