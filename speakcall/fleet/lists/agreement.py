"""Whether a row's name is the one that its OPTA gives."""

from collections.abc import Iterator

from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.speech import LABELS, Role, source_of
from speakcall.findings import Finding
from speakcall.fleet.places import everyday_name
from speakcall.german.text import fold

CONTRADICTION = "name-contradicts-opta"


def contradictions(listed: Callsign, derived: Callsign, opta: Opta) -> Iterator[Finding]:
    """One finding for each part in which the two names differ. An unknown part fits any."""
    if listed == derived or listed.form == FREE:
        return
    for role, ours, theirs in _differences(listed, derived, opta):
        message = (
            f"Der Name widerspricht der OPTA ({LABELS[role]}): Im Namen steht "
            f"{_shown(ours)}, aus der OPTA folgt {_shown(theirs)}."
        )
        # Lists often give a handheld the name of its vehicle.
        is_minor = role == "handheld" and not ours
        source = source_of(role, derived)
        yield Finding("warning" if is_minor else "error", CONTRADICTION, message, source)


def _shown(value: str) -> str:
    return f"„{value}“" if value else "nichts"


def _differences(
    listed: Callsign, derived: Callsign, opta: Opta
) -> Iterator[tuple[Role, str, str]]:
    if not _same_kennwort(listed, derived):
        yield "kennwort", listed.kennwort, derived.kennwort
    if not _same_place(listed, derived):
        yield "place", listed.place, derived.place
    if listed.form or derived.form:
        if not (listed.form and derived.form) and _same_kennwort(listed, derived):
            yield "kennzahl", listed.kennzahl, derived.kennzahl
        return
    if derived.standort or "standort" in opta.fields:
        if _value(listed.standort, "1") != _value(derived.standort, "1"):
            yield "standort", listed.standort, derived.standort
    if derived.kennzahl != UNKNOWN and _value(listed.kennzahl) != _value(derived.kennzahl):
        yield "kennzahl", listed.kennzahl, derived.kennzahl
    if _value(listed.nummer, "1") != _value(derived.nummer, "1"):
        yield "nummer", listed.nummer, derived.nummer
    ours, theirs = listed.handheld or listed.function, derived.handheld or derived.function
    # Which function carries which radio is settled locally.
    if ours != theirs and not (listed.function and (theirs or listed.is_leader)):
        if not (derived.function and listed.handheld == opta.fields.get("geraet")):
            yield "handheld", ours, theirs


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
