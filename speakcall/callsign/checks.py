"""Where a callsign or an OPTA breaks its state's rules."""

from collections.abc import Iterator

from speakcall.callsign.areas import PlaceNames
from speakcall.callsign.conditions import RadioFacts, broken_limits, facts_of_name, facts_of_opta
from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.table_checks import check_opta_typ, check_tables
from speakcall.findings import Finding, Severity
from speakcall.german.text import either, fold


def check_callsign(
    callsign: Callsign,
    organisation: str | None = None,
    typ: str = "",
    places: PlaceNames | None = None,
) -> list[Finding]:
    """`organisation` and `typ` come from the OPTA or a fleet list, where there is one.

    With an `organisation` there is an OPTA, so the place is not judged by its name.
    """
    if organisation:
        return _check(RadioFacts(callsign, (organisation,), typ))
    return _check(facts_of_name(callsign, typ, places))


def check_opta(callsign: Callsign, opta: Opta) -> list[Finding]:
    """The findings on an OPTA and on the callsign that it gives."""
    return [*_check(facts_of_opta(callsign, opta)), *check_opta_typ(opta, callsign.kennzahl)]


def _check(facts: RadioFacts) -> list[Finding]:
    callsign = facts.callsign
    if not callsign.rules.official:
        return []
    if callsign.form:
        return [*_place_of_form(callsign), *broken_limits(facts)]
    findings = list(_standort(callsign, facts.organisations))
    if callsign.kennzahl.isdecimal():
        findings += check_tables(facts)
        findings += _nummer(callsign)
    findings += _scene_kennwort(callsign)
    findings += broken_limits(facts)
    return findings


def _place_of_form(callsign: Callsign) -> Iterator[Finding]:
    """A warning for a Leitstelle, or the like, whose name the text does not know."""
    rules, place, word = callsign.rules, callsign.place, callsign.kennwort
    form = rules.forms.get(callsign.form)
    if form is None or form.named_after == "anything" or place in ("", UNKNOWN):
        return
    if form.named_after == "district" and rules.districts_named(place, word):
        return
    if fold(place) in map(fold, rules.file.leitstellen):
        return
    message = f"„{callsign}“ ist in {rules.name} nicht vorgesehen."
    meant = [d.spoken_for[word] for d in rules.districts_called(place) if word in d.spoken_for]
    if meant:
        message += f" Zuständig ist die {word} {either(meant)}."
    else:
        message += " Ist der Name neuer als der Regeltext?"
    yield Finding("warning", "place-unlisted", message, rules.cite(form))


def _standort(callsign: Callsign, codes: tuple[str, ...]) -> Iterator[Finding]:
    rules = callsign.rules
    if not callsign.standort:
        is_nameless = callsign.is_fixed_station and rules.speech.fixed_station.style == "name"
        if rules.notation.standort == "required" and callsign.kennzahl and not is_nameless:
            message = "Vor der Kennzahl fehlt die örtliche Kennung."
            severity: Severity = "warning" if rules.is_partial else "error"
            yield Finding(severity, "standort-missing", message, rules.cite(rules.notation))
        return
    if not callsign.standort.isdecimal():
        return
    is_statewide = callsign.place == rules.file.place.statewide
    spans = rules.ranges_of(int(callsign.standort), statewide=is_statewide)
    for span in spans:
        if span.blocked:
            message = f"Die örtliche Kennung {callsign.standort} ist nicht zu vergeben."
            yield Finding(span.capped("error"), "standort-blocked", message, rules.cite(span))
            return
    if not (rules.file.checks.exclusive_ranges and codes and spans):
        return
    for span in spans:
        if not span.organisations or set(codes) & set(span.organisations):
            return
    owner = rules.organisation_name(codes[0]) or codes[0]
    message = (
        f"Die Kennung {callsign.standort} ist reserviert ({spans[0].meaning}) "
        f"und passt nicht zur Organisation ({owner})."
    )
    yield Finding(spans[0].capped("error"), "standort-range", message, rules.cite(spans[0]))


def _nummer(callsign: Callsign) -> Iterator[Finding]:
    rules = callsign.rules
    final_one = rules.speech.final_one
    needs_none = final_one.optional or callsign.is_leader or callsign.is_fixed_station
    if "nummer" not in rules.slots:
        return
    if callsign.nummer == "0":
        message = "Laufende Nummern beginnen mit 1, nicht mit 0."
        yield Finding("warning", "nummer-zero", message, rules.cite(final_one))
    elif not (callsign.nummer or needs_none):
        message = "Die laufende Nummer fehlt; auch ein einzelnes Fahrzeug trägt die 1."
        yield Finding("warning", "nummer-missing", message, rules.cite(final_one))


def _scene_kennwort(callsign: Callsign) -> Iterator[Finding]:
    """A finding for "Florentine" where it is analogue only, or on a vehicle's own radio."""
    rules, scene = callsign.rules, callsign.kennwort
    rule = rules.handheld.scene_rule
    if rule is None or not rules.is_scene_kennwort(scene):
        return
    usual = rules.usual_kennwort(scene)
    if rules.handheld.scene_kennwort == "outdated":
        message = f"„{scene}“ gilt nur im Analogfunk; im Digitalfunk heißt es „{usual}“."
        yield Finding("hint", "scene-kennwort", message, rules.cite(rule))
        return
    is_carried = callsign.handheld or callsign.function or callsign.is_loose_handheld
    if callsign.has_vehicle and not (is_carried or callsign.is_leader):
        message = (
            f"„{scene}“ ist das Kennwort der Handfunkgeräte an der Einsatzstelle. "
            f"Das Funkgerät des Fahrzeugs selbst heißt „{usual}“."
        )
        yield Finding("warning", "scene-kennwort", message, rules.cite(rule))
