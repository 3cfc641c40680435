"""What the state's rules say to a callsign as it was said."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from speakcall.callsign.aliases import ANY_FUNCTION
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.schema import ShortForm
from speakcall.callsign.slots import NUMBER_ROLES, ROLES, Role
from speakcall.callsign.speech import join_parts, label_of, source_of, spoken
from speakcall.findings import Finding, Severity
from speakcall.german.text import either, fold
from speakcall.german.words import without_district_word
from speakcall.training.grading.names import Said
from speakcall.training.grading.notes import Note, Tokens, count_errors, note_on, practice, quoted
from speakcall.training.grading.slot_fits import SlotFit, is_misspelling, is_numeric
from speakcall.training.grading.world import World

_SUBJECTS: dict[Role, str] = {
    "kennwort": "das Kennwort",
    "place": "der Ort",
    "gebiet": "die Gebietskennzahl",
    "kennzahl": "die Kennzahl",
    "typ": "der Fahrzeugtyp",
    "nummer": "die laufende Nummer",
    "letter": "der laufende Buchstabe",
    "handheld": "die Kennung des Handfunkgeräts",
    "function": "die Funktion",
    "load": "die Beladung",
}
_ANOTHER_NAME = 3
"""From this many wrong parts on, it is not the name with slips in it."""


def _subject(role: Role, callsign: Callsign) -> str:
    """The part with its article, in the state's own term."""
    if role == "standort":
        return f"die {label_of(role, callsign.rules)}"
    return _SUBJECTS[role]


def _cite(role: Role, callsign: Callsign) -> str:
    """The rule that asks for the part. A Kennzahl's table does not, the notation does."""
    if role == "kennzahl" and not callsign.is_fixed_station:
        role = "standort"
    return source_of(role, callsign)


def _finding(
    callsign: Callsign, role: Role, code: str, message: str, severity: Severity = "error"
) -> Finding:
    if callsign.form == FREE or not callsign.rules.official:
        return practice(code, message, severity)
    return Finding(severity, code, message, _cite(role, callsign))


def missing_name(callsign: Callsign, whose: str) -> Finding:
    message = f"{whose} fehlt oder ist ein anderer: Es muss „{spoken(callsign)}“ heißen."
    return practice("callsign-missing", message)


def name_notes(said: Said, tokens: Tokens, world: World, others: Sequence[Callsign]) -> list[Note]:
    """`others` are the further stations that the transmission names."""
    callsign = said.callsign
    notes = [
        note_on(tokens, fit.first, fit.last, finding)
        for fit in said.fits
        for finding in _part_findings(fit, said, tokens[fit.first : fit.last])
    ]
    if sum(fit.kind in ("wrong", "missing", "extra") for fit in said.fits) >= _ANOTHER_NAME:
        if any(fit.kind in ("wrong", "extra") for fit in said.fits):
            words = quoted(tokens[said.first : said.last])
            message = f"Statt {words} muss es „{spoken(callsign)}“ heißen."
            finding = _finding(callsign, "standort", "callsign-wrong", message)
            return [note_on(tokens, said.first, said.last, finding)]
    in_figures = all(t.in_figures for t in tokens[said.first : said.last] if t.is_number)
    if said.shape.remark and not in_figures:
        notes.append(note_on(tokens, said.first, said.last, said.shape.remark))
    if not count_errors(notes):
        for finding in _in_this_world(said, tokens, world, others):
            notes.append(note_on(tokens, said.first, said.last, finding))
    return notes


def _in_this_world(
    said: Said, tokens: Tokens, world: World, others: Sequence[Callsign]
) -> Iterator[Finding]:
    """What the fleet and the other stations say to a name that the rules permit."""
    callsign = said.callsign
    for fit in said.fits:
        text = " ".join(token.text for token in tokens[fit.first : fit.last])
        if fit.slot.role == "place" and (namesake := world.namesake(callsign, text)):
            message = (
                f"„{namesake}“ ist eine andere Einheit der Liste. Es heißt „{spoken(callsign)}“."
            )
            yield _finding(callsign, "place", "place-wrong", message)
        elif fit.slot.value == ANY_FUNCTION:
            if "kennzahl" in said.shape.omitted and not _is_of_a_crew(text, callsign):
                message = f"„{text}“ allein nennt kein Gerät des Fahrzeugs {callsign.vehicle}."
                yield _finding(callsign, "function", "short-form-ambiguous", message)
            else:
                yield from _local_function(callsign, text, world)
    if said.shape.omitted and (finding := _short_form(said, world, others)):
        yield finding


def _is_of_a_crew(said: str, callsign: Callsign) -> bool:
    """Whether the function is one that any vehicle's crew has, unlike a leader's."""
    rules = callsign.rules
    crew = (name for name in rules.functions if name not in rules.file.functions)
    return any(is_misspelling(fold(said), fold(name)) for name in crew)


def _local_function(callsign: Callsign, said: str, world: World) -> Iterator[Finding]:
    """Which function carries which handheld is settled locally, so only a list can tell."""
    functions, mark = world.handheld_functions(callsign), callsign.handheld
    bearers = [m for m, name in functions.items() if is_misspelling(fold(said), fold(name))]
    if mark in bearers:
        return
    if mark in functions:
        message = f"Das Handfunkgerät {mark} ist laut Liste „{functions[mark]}“, nicht „{said}“."
        yield _finding(callsign, "function", "function-wrong", message)
    elif bearers:
        message = f"„{said}“ ist laut Liste das Handfunkgerät {bearers[0]}, nicht {mark}."
        yield _finding(callsign, "function", "function-wrong", message)
    elif mark.isdecimal():
        message = (
            f"Ob „{said}“ das Handfunkgerät {mark} trägt, zeigt erst eine Fahrzeugliste. "
            "Bitte noch einmal mit der Ziffer."
        )
        yield _finding(callsign, "function", "short-form-unknown", message, "warning")
    else:
        message = f"Welche Funktion das Handfunkgerät {mark} trägt, wird vor Ort festgelegt."
        yield _finding(callsign, "function", "function-assumed", message, "hint")


def _part_findings(fit: SlotFit, said: Said, tokens: Tokens) -> Iterator[Finding]:
    callsign, role, right = said.callsign, fit.slot.role, fit.slot.wordings[0].words
    if fit.remark:
        # Figures show no pronunciation, so nobody fails for how they are typed.
        typed = is_numeric(fit.slot) and all(token.in_figures for token in tokens)
        if not typed:
            yield fit.remark
        elif fit.remark.code == "extra-zero" and tokens[0].text == fit.slot.value:
            pass  # The name is written with a zero that is not said.
        elif fit.remark.code != "einhundert":
            yield replace(fit.remark, severity="hint")
    if fit.kind == "misspelt":
        yield Finding("hint", "misspelt", f"{quoted(tokens)} wurde als „{right}“ gelesen.")
    elif fit.kind == "abbreviated":
        message = f"Gesprochen wird „{right}“, nicht {quoted(tokens)}."
        yield _finding(callsign, role, "abbreviation", message, "hint")
    elif fit.kind == "padded":
        message = f"Vor „{right}“ wird keine Null gesprochen."
        yield _finding(callsign, role, "extra-zero", message, "hint")
    elif fit.kind == "regrouped":
        yield _regrouped(said, tokens)
    elif fit.kind == "extra":
        message = f"{quoted(tokens)} gehört nicht zum Funkrufnamen {callsign}."
        yield _finding(callsign, "standort", "number-extra", message)
    elif fit.kind == "missing":
        yield _missing(fit, callsign)
    elif fit.kind == "wrong":
        yield _wrong(fit, callsign, tokens)


def _regrouped(said: Said, tokens: Tokens) -> Finding:
    callsign, rules = said.callsign, said.callsign.rules
    numbers = [part for part in said.shape.parts if part.role in NUMBER_ROLES]
    right = join_parts(numbers, ", ")
    message = f"Die Zahlen werden anders gruppiert: „{right}“, nicht {quoted(tokens)}."
    figures = [token.text for token in tokens if token.in_figures]
    ungrouped = len(figures) == len(tokens) and (len(figures) == 1 or max(map(len, figures)) == 1)
    role: Role = "handheld" if callsign.handheld.isdecimal() else "standort"
    singly = all(len(token.digits or "") == 1 for token in tokens)
    is_hint = ungrouped or (singly and rules.speech.by_value.severity == "hint")
    return _finding(callsign, role, "grouping", message, "hint" if is_hint else "error")


def _missing(fit: SlotFit, callsign: Callsign) -> Finding:
    role, rules = fit.slot.role, callsign.rules
    if callsign.form == FREE:
        return practice("callsign-wrong", f"In {callsign} fehlt „{fit.slot.wordings[0].words}“.")
    message = f"In {callsign} fehlt {_subject(role, callsign)}: „{fit.slot.wordings[0].words}“."
    if role == "nummer" and fit.slot.value.lstrip("0") == "1" and not callsign.form:
        message = f"Die „eins“ am Ende von {callsign} wird mitgesprochen."
        severity: Severity = "error" if callsign.handheld else rules.speech.final_one.severity
        return _finding(callsign, role, "final-one", message, severity)
    if role == "function" and callsign.handheld:
        message = f"Die Kennung des Handfunkgeräts wird nie weggelassen: „{spoken(callsign)}“."
        return _finding(callsign, role, "handheld-missing", message)
    shortens = any("place" in s.omit and not s.with_function for s in rules.short_forms)
    if role == "place" and callsign.form == "leitstelle" and shortens:
        message = f"Ohne Ort ist „{callsign.kennwort}“ nur eindeutig, wenn keine andere mithört."
        return Finding("hint", "short-form", message, rules.cite(rules.short_forms[0]))
    return _finding(callsign, role, f"{role}-missing", message)


def _district_word_may_go(callsign: Callsign) -> bool:
    """Whether "Kreis" is due only against confusion, and no town's units have this Kennwort."""
    rules = callsign.rules
    own = set(rules.organisations_of(callsign.kennwort))
    for layout in rules.file.layouts:
        if layout.place == "local" and not own.isdisjoint(layout.organisations):
            return False
    return rules.file.place.district_word_optional


def _wrong(fit: SlotFit, callsign: Callsign, tokens: Tokens) -> Finding:
    role, right = fit.slot.role, fit.slot.wordings[0].words
    if role == "place" and _district_word_may_go(callsign):
        if "".join(token.word for token in tokens) == fold(without_district_word(right)):
            message = f"{quoted(tokens)} allein kann auch die Stadt sein. Bitte mit „{right}“."
            return _finding(callsign, role, "short-form-unknown", message, "warning")
    if role == "handheld" and callsign.joins_handheld and tokens[0].digits == callsign.nummer:
        message = f"Die Ziffer des Handfunkgeräts wird nie weggelassen: „{right}“."
        return _finding(callsign, role, "handheld-missing", message)
    if callsign.form == FREE:
        return practice("callsign-wrong", f"Statt {quoted(tokens)} muss es „{right}“ heißen.")
    subject = _subject(role, callsign).replace("d", "D", 1)
    message = f"{subject} in {callsign} ist „{right}“, nicht {quoted(tokens)}."
    return _finding(callsign, role, f"{role}-wrong", message)


def _unwritten_short_form(
    said: Said, world: World, others: Sequence[Callsign], full: str
) -> Finding:
    """A bare function is common within a crew, also where the state's text does not have it."""
    callsign = said.callsign
    strangers = [other for other in others if other.vehicle != callsign.vehicle]
    if strangers or world.rivals(callsign, said.shape.omitted, others):
        message = f"Die Funktion allein genügt nur, wenn ein einziges Fahrzeug funkt. {full}"
        return practice("short-form-ambiguous", message)
    message = f"Die Funktion allein ist verbreitet, steht aber nicht in den Landesregeln. {full}"
    return practice("short-form", message, "warning")


def _short_form(said: Said, world: World, others: Sequence[Callsign]) -> Finding | None:
    """A short form is right only while it fits no other unit."""
    callsign, omitted, rule = said.callsign, said.shape.omitted, said.shape.rule
    source = callsign.rules.cite(rule or "")
    labels = [label_of(role, callsign.rules) for role in ROLES if role in omitted]
    lacking = either(labels).replace(" oder ", " und ")
    full = f"Vollständig heißt es „{spoken(callsign)}“."
    if rule is None and "kennzahl" in omitted:
        return _unwritten_short_form(said, world, others, full)
    if isinstance(rule, ShortForm) and rule.one_vehicle:
        vehicles = [other.vehicle for other in others if other.has_vehicle]
        if any(vehicle != callsign.vehicle for vehicle in vehicles):
            message = f"Die Funktion allein genügt nur, wenn ein einziges Fahrzeug funkt. {full}"
            return Finding("error", "short-form-ambiguous", message, source)
    rivals = world.rivals(callsign, omitted, others)
    is_lone = callsign.rules.notation.lone_standort_optional
    if is_lone and "standort" in omitted and "kennzahl" not in omitted:
        if world.has_several_sites(callsign, others):
            message = f"Die Standortkennzahl fehlt: {callsign.place} hat mehrere Standorte. {full}"
            return Finding("error", "standort-missing", message, source)
        if not (rivals or world.is_listed(callsign)):
            message = (
                "Die Standortkennzahl darf nur fehlen, wenn die Gemeinde einen einzigen Standort "
                "hat; das zeigt erst eine Fahrzeugliste. Bitte noch einmal mit allen Zahlen."
            )
            return Finding("warning", "short-form-unknown", message, source)
    if rivals:
        code = "final-one" if omitted == {"nummer"} and callsign.nummer == "1" else ""
        message = f"Ohne {lacking} kann auch {either(rivals, 2)} gemeint sein. {full}"
        return Finding("error", code or "short-form-ambiguous", message, source)
    notation = callsign.rules.notation
    if callsign.rules.is_partial and rule and rule.convention and omitted & {"kennwort", "place"}:
        if notation.bare:
            return None
        message = f"Ob der Name ohne {lacking} genügt, ist nicht belegt. {full}"
        return Finding("warning", "short-form", message, callsign.rules.cite(notation))
    if world.is_listed(callsign):
        return None
    if not (callsign.rules.official or callsign.rules.is_partial) and rule and rule.convention:
        for role in omitted & {"place"} or omitted & {"kennwort"}:
            message = f"Ohne {lacking} ist der Name nicht eindeutig. {full}"
            return practice(f"{role}-missing", message)
    if "place" in omitted and any(other.form == "leitstelle" for other in others):
        message = f"Die Leitstelle führt viele Gemeinden; ohne Ort ist der Name mehrdeutig. {full}"
        return Finding("error", "place-missing", message, source)
    message = f"Ohne {lacking} ist der Name nur richtig, solange er eindeutig bleibt. {full}"
    return Finding("hint", "short-form", message, source)
