"""Whether a row's name is one that its OPTA gives."""

from collections.abc import Iterator
from typing import NamedTuple

from speakcall.callsign.aliases import ANY_FUNCTION, aliases
from speakcall.callsign.areas import locations
from speakcall.callsign.conditions import broken_limits, facts_of_opta, holds
from speakcall.callsign.describing import with_loose_kennzahl
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.schema import Deviation
from speakcall.callsign.slots import Role
from speakcall.callsign.speech import label_of, source_of
from speakcall.findings import Finding, Severity
from speakcall.fleet.places import everyday_name
from speakcall.german.text import fold
from speakcall.german.words import without_district_word

CONTRADICTION = "name-contradicts-opta"


class _Difference(NamedTuple):
    role: Role
    listed: str
    derived: str
    severity: Severity = "error"


def contradictions(listed: Callsign, derived: Callsign, opta: Opta) -> Iterator[Finding]:
    """One finding for each part in which the two names differ. An unknown part fits any."""
    if listed == derived or listed.form == FREE:
        return
    rules = derived.rules
    for role, ours, theirs, severity in _differences(listed, derived, opta):
        values = f"Im Namen steht {_shown(ours)}, aus der OPTA folgt {_shown(theirs)}."
        label = label_of(role, rules)
        deviation = _deviation(role, listed, derived, opta)
        if deviation is None:
            message = f"Der Name widerspricht der OPTA ({label}): {values}"
            yield Finding(severity, CONTRADICTION, message, source_of(role, derived))
        elif deviation.message:
            message = f"Der Name weicht von der OPTA ab ({label}): {values} {deviation.message}"
            yield Finding(deviation.level, "name-differs", message, rules.cite(deviation))
    yield from broken_limits(facts_of_opta(listed, opta))


def _shown(value: str) -> str:
    return f"„{value}“" if value else "nichts"


def _differences(listed: Callsign, derived: Callsign, opta: Opta) -> Iterator[_Difference]:
    if not _same_kennwort(listed, derived):
        yield _Difference("kennwort", listed.kennwort, derived.kennwort)
    if not _same_place(listed, derived):
        yield _Difference("place", listed.place, derived.place)
    if listed.form or derived.form:
        if not (listed.form and derived.form) and _same_kennwort(listed, derived):
            yield _Difference("kennzahl", listed.kennzahl, derived.kennzahl)
    elif not (_is_alias(listed, derived) or _is_leader_by_function(listed, derived, opta)):
        listed, derived = with_loose_kennzahl(listed), with_loose_kennzahl(derived)
        yield from _other_numbers(listed, derived, opta)
        yield from _other_radio(listed, derived, opta)


def _is_alias(listed: Callsign, derived: Callsign) -> bool:
    """Whether the numbers and the function are those of a name that the rules permit for it."""
    for alias in aliases(derived):
        other = alias.callsign
        if (other.numbers, other.letters) != (listed.numbers, listed.letters):
            continue
        if other.function == listed.function:
            return True
        if other.function == ANY_FUNCTION and listed.function:
            return True
    return False


def _is_leader_by_function(listed: Callsign, derived: Callsign, opta: Opta) -> bool:
    rules = derived.rules
    if not (rules.file.leader_function and listed.function) or listed.numbers:
        return False
    if derived.is_fixed_station or not (derived.is_leader or derived.kennzahl == UNKNOWN):
        return False
    # "LNA" is no name for the radio of an OrgL.
    entries = rules.tables.for_typ(listed.function, (opta.organisation,))
    kennzahlen = [rules.spell_kennzahl(entry.row.kennzahl) for entry in entries]
    return not kennzahlen or derived.kennzahl in (*kennzahlen, UNKNOWN)


def _other_numbers(listed: Callsign, derived: Callsign, opta: Opta) -> Iterator[_Difference]:
    has_standort = derived.standort or "standort" in opta.fields
    if has_standort and _value(listed.standort, "1") != _value(derived.standort, "1"):
        yield _Difference("standort", listed.standort, derived.standort)
    if derived.kennzahl != UNKNOWN and _value(listed.kennzahl) != _value(derived.kennzahl):
        severity: Severity = "warning" if _type_has_kennzahl(listed, opta) else "error"
        yield _Difference("kennzahl", listed.kennzahl, derived.kennzahl, severity)
    if _value(listed.nummer, "1") != _value(derived.nummer, "1"):
        yield _Difference("nummer", listed.nummer, derived.nummer)


def _type_has_kennzahl(listed: Callsign, opta: Opta) -> bool:
    """Whether the OPTA has a type alone, and that may also have the listed name's Kennzahl."""
    if "kennzahl" in opta.fields or not listed.kennzahl.isdecimal():
        return False
    entries = opta.rules.tables.for_typ(opta.fields.get("typ", ""), (opta.organisation,))
    return any(entry.row.kennzahl == int(listed.kennzahl) for entry in entries)


def _other_radio(listed: Callsign, derived: Callsign, opta: Opta) -> Iterator[_Difference]:
    ours, theirs = listed.handheld or listed.function, derived.handheld or derived.function
    if ours == theirs:
        return
    # Which function carries which radio is settled locally.
    if listed.function and (theirs or listed.is_leader):
        return
    if derived.function and listed.handheld == opta.fields.get("geraet"):
        return
    # Lists often give a handheld the name of its vehicle.
    yield _Difference("handheld", ours, theirs, "error" if ours else "warning")


def _value(number: str, default: str = "") -> str:
    return (number or default).lstrip("0")


def _same_kennwort(listed: Callsign, derived: Callsign) -> bool:
    rules = listed.rules
    if derived.kennwort in ("", UNKNOWN) or (listed.form and listed.form == derived.form):
        return True
    return rules.usual_kennwort(listed.kennwort) == rules.usual_kennwort(derived.kennwort)


def _same_place(listed: Callsign, derived: Callsign) -> bool:
    if derived.place in ("", UNKNOWN):
        return True
    names = [derived.place, *derived.rules.other_place_names(derived.place, derived.kennwort)]
    return fold(everyday_name(listed.place)) in (fold(everyday_name(name)) for name in names)


def _deviation(role: Role, listed: Callsign, derived: Callsign, opta: Opta) -> Deviation | None:
    """The ruleset's first leave for this part to differ from what the OPTA gives."""
    facts = facts_of_opta(derived, opta)
    for deviation in derived.rules.file.deviations:
        if role not in deviation.parts or not holds(deviation.when, facts):
            continue
        if deviation.to == "anything" or _names_own_district(listed, opta):
            return deviation
        if deviation.to == "not-elsewhere" and not _lies_elsewhere(listed, opta):
            return deviation
    return None


def _names_own_district(listed: Callsign, opta: Opta) -> bool:
    """Whether the place is the OPTA's district by any name, or a body that shares its blank."""
    if (opta.region, "") in locations(listed, None):
        return True
    own = opta.rules.district(opta.region)
    return own in opta.rules.districts_called(without_district_word(listed.place))


def _lies_elsewhere(listed: Callsign, opta: Opta) -> bool:
    """Whether the ruleset knows the place in other districts only. "HD" and "HD#" count as one."""
    rules = opta.rules
    regions = set()
    for region, _ in locations(listed, None):
        district = rules.district(region)
        # A mere part of a district, with a plate of its own, may lie in the OPTA's district.
        if not (district and district.organisations):
            regions.add(region.rstrip("#"))
    return bool(regions) and opta.region.rstrip("#") not in regions
