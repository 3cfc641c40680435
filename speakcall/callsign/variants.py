"""Every way to say a callsign, with what the state's rules think of each.

A `Shape` is one permitted sequence of parts, and each `Slot` in it lists the wordings of its
part. Matching and hearing accept them all; grading reads the remarks.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from speakcall.callsign.aliases import ANY_FUNCTION, Alias, aliases
from speakcall.callsign.as_listed import omissions
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.schema import Rule
from speakcall.callsign.slots import NUMBER_ROLES, Role
from speakcall.callsign.speech import NamePart, function_rule, pieces_said, spoken_parts
from speakcall.findings import Finding
from speakcall.german import words as german
from speakcall.german.numbers import digit_by_digit, radio_number
from speakcall.german.text import fold


@dataclass(frozen=True, slots=True)
class Wording:
    """Without a remark it is simply right; with a hint it is permitted; with an error it is not."""

    words: str
    remark: Finding | None = None

    @property
    def permitted(self) -> bool:
        return self.remark is None or self.remark.severity != "error"


@dataclass(frozen=True, slots=True)
class Slot:
    role: Role
    value: str
    wordings: tuple[Wording, ...]
    """The standard wording comes first."""


@dataclass(frozen=True, slots=True)
class Shape:
    slots: tuple[Slot, ...]
    omitted: frozenset[str] = frozenset()
    """Roles left out. Such a shape is permitted only while no other unit shares it."""
    rule: Rule | None = None
    """The rule that permits the omission."""
    remark: Finding | None = None
    """What the rules say to the sequence as such."""

    @property
    def parts(self) -> list[NamePart]:
        return [NamePart(slot.role, slot.value, slot.wordings[0].words) for slot in self.slots]

    @property
    def has_any_function(self) -> bool:
        return any(slot.value == ANY_FUNCTION for slot in self.slots)


@lru_cache(maxsize=2048)
def shapes(callsign: Callsign) -> tuple[Shape, ...]:
    """The sequences of parts that name this radio: the standard one first, shorter ones later."""
    found: dict[tuple[NamePart, ...], Shape] = {}
    for alias in sorted(aliases(callsign), key=lambda alias: len(alias.omitted)):
        for shape in _shapes_of(alias, callsign):
            if shape.slots:
                found.setdefault(tuple(shape.parts), shape)
    return tuple(found.values())


def _shapes_of(alias: Alias, callsign: Callsign) -> Iterator[Shape]:
    """The alias in its usual order, and as people say it against the rules."""
    name, rules = alias.callsign, callsign.rules
    slots = tuple(_slot(part, name, callsign) for part in pieces_said(name))
    yield Shape(slots, alias.omitted, alias.rule)
    for omitted in omissions(name) if name.form == FREE else ():
        kept = tuple(slot for slot in slots if slot.role not in omitted)
        yield Shape(kept, omitted, Rule(convention=True))
    if name.form:
        return
    fixed = rules.speech.fixed_station
    if name.is_fixed_station and fixed.style == "silent":
        message = f"Die Kennzahl {name.kennzahl} einer ortsfesten Funkstelle wird nicht gesprochen."
        remark = Finding("hint", "extra-zero", message, rules.cite(fixed))
        parts = spoken_parts(name, silent_zeros=False)
        yield Shape(
            tuple(_slot(p, name, callsign) for p in parts), alias.omitted, alias.rule, remark
        )
    if name.function and len(slots) > 1 and not (name.load or alias.omitted):
        yield _with_function_moved(slots, name)


def _with_function_moved(slots: tuple[Slot, ...], callsign: Callsign) -> Shape:
    is_first = callsign.rules.slots.function_first
    message = f"Die Funktion steht {'vor' if is_first else 'hinter'} dem Namen des Fahrzeugs."
    remark = _remark(callsign, function_rule(callsign), "function-order", message)
    function, others = (slots[0], slots[1:]) if is_first else (slots[-1], slots[:-1])
    moved = replace(function, wordings=tuple(Wording(w.words, remark) for w in function.wordings))
    return Shape((*others, moved) if is_first else (moved, *others))


def _slot(part: NamePart, alias: Callsign, callsign: Callsign) -> Slot:
    # A short form has lost the Kennwort or the place that other parts' wordings depend on.
    name = replace(alias, kennwort=alias.kennwort or callsign.kennwort)
    if part.value == ANY_FUNCTION:
        return Slot(part.role, part.value, tuple(map(Wording, name.rules.functions)))
    return Slot(part.role, part.value, (Wording(part.words), *_other_wordings(part, name)))


def _other_wordings(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    if part.value == UNKNOWN:
        return
    if part.role == "kennwort":
        yield from _other_kennwoerter(callsign)
    elif part.role == "place":
        yield from _other_places(callsign)
    elif part.role == "kennzahl" and part.words.endswith("hundert") and callsign.is_fixed_station:
        yield from _other_hundreds(part, callsign)
    elif part.role in NUMBER_ROLES and part.value.isdecimal():
        yield from _other_numbers(part, callsign)
    elif part.role in ("handheld", "letter"):
        yield Wording(part.value)


def _other_kennwoerter(callsign: Callsign) -> Iterator[Wording]:
    rules = callsign.rules
    usual = rules.usual_kennwort(callsign.kennwort)
    if usual == callsign.kennwort:
        if callsign.handheld or callsign.function:
            yield from scene_kennwort(callsign)
        return
    has_number_for_letter = rules.handheld.numbered and callsign.handheld.isdecimal()
    if callsign.is_counted_handheld or has_number_for_letter:
        # Only the Kennwort tells these from a vehicle's numbers.
        return
    remark = None
    if rules.handheld.scene_kennwort == "permitted" and rules.official:
        message = (
            f"Im Einsatzstellenfunk heißt das Kennwort „{callsign.kennwort}“, nicht „{usual}“."
        )
        remark = Finding("hint", "scene-kennwort", message, rules.cite(rules.file.kennwoerter))
    yield Wording(usual, remark)


def scene_kennwort(callsign: Callsign) -> Iterator[Wording]:
    """ "Florentine" for a name with "Florian", with a warning where it has been abolished."""
    rules, usual = callsign.rules, callsign.kennwort
    if rules.handheld.scene_kennwort == "permitted":
        if rules.scene_kennwort(usual) != usual:
            yield Wording(rules.scene_kennwort(usual))
        return
    scenes = [rules.scene_kennwort(usual)]
    for organisation in rules.nationwide.fallback.kennwoerter.organisations:
        if organisation.scene and usual in organisation.kennwoerter:
            scenes.append(organisation.scene)
    for scene in dict.fromkeys(scenes):
        if scene != usual:
            message = f"„{scene}“ stammt aus dem Analogfunk; im Digitalfunk heißt es „{usual}“."
            source = rules.cite(rules.file.kennwoerter)
            yield Wording(scene, Finding("warning", "scene-kennwort", message, source))


def _other_places(callsign: Callsign) -> Iterator[Wording]:
    rules, place = callsign.rules, callsign.place
    for other in rules.other_place_names(place, callsign.kennwort):
        remark = None
        if fold(german.without_district_word(place)) == fold(other):
            message = f"„{other}“ allein kann auch die Stadt sein; der Kreis heißt „{place}“."
            remark = Finding("hint", "short-form", message, rules.cite(rules.file.place))
        yield Wording(other, remark)


def _remark(callsign: Callsign, rule: Rule, code: str, message: str) -> Finding:
    return Finding(rule.severity, code, message, callsign.rules.cite(rule))


def _other_hundreds(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    if part.words == "einhundert":
        yield Wording("hundert")
    if "zwei" in part.words:
        yield Wording(part.words.replace("zwei", "zwo"))
    message = f"Die Kennzahl {part.value} wird „{part.words}“ gesprochen."
    remark = _remark(callsign, callsign.rules.speech.fixed_station, "einhundert", message)
    standort = [radio_number(callsign.standort)] if callsign.standort else []
    yield Wording(" ".join([*standort, radio_number(callsign.kennzahl)]), remark)


def _with_other_zeros(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    """Where leading zeros are silent or a matter of taste, the number with and without them."""
    zeros, value = callsign.rules.speech.zeros, str(int(part.value))
    remark = None
    if zeros.style == "silent":
        message = f"Führende Nullen werden nicht gesprochen: „{part.words}“ genügt."
        remark = _remark(callsign, zeros, "extra-zero", message)
    for digits in dict.fromkeys([value, part.value, value.zfill(2)]):
        words = radio_number(digits)
        if words != part.words and digits != "00":
            yield Wording(words, remark)
            if words.endswith("zwo"):
                yield Wording(words.replace("zwo", "zwei"), remark or _zwo(callsign))


def _zwo(callsign: Callsign) -> Finding:
    message = "Die 2 wird „zwo“ gesprochen, nicht „zwei“."
    return _remark(callsign, callsign.rules.speech.zwo, "zwo", message)


def _other_numbers(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    speech, digits, words = callsign.rules.speech, part.value, part.words
    value = digits.lstrip("0")
    if value == "2":
        yield Wording(words.replace("zwo", "zwei"), _zwo(callsign))
    elif "zwei" in words:
        yield Wording(words.replace("zwei", "zwo"))
    if words.startswith("einhundert"):
        yield Wording(words.removeprefix("ein"))
    if len(value) == len(digits) == 4:
        # No rule says how four digits are spoken, and people say them in pairs too.
        yield Wording(f"{radio_number(digits[:2])} {radio_number(digits[2:])}")
    if len(value) > 1:
        message = f"Die {digits} wird als Zahl gesprochen („{words}“), nicht Ziffer für Ziffer."
        remark = _remark(callsign, speech.by_value, "digit-by-digit", message)
        singly = digit_by_digit(digits)
        yield from (
            Wording(w, remark) for w in dict.fromkeys([singly, singly.replace("zwo", "zwei")])
        )
    if len(value) == 4 and speech.by_value.convention:
        yield Wording(f"{radio_number(value[:2])} {radio_number(value[2:])}")
        if value.endswith("00"):
            yield Wording(f"{radio_number(value[:2])} hundert")
    if speech.zeros.style != "said":
        yield from _with_other_zeros(part, callsign)
    elif len(digits) > 1 and digits.startswith("0"):
        message = f"Jede Null wird mitgesprochen: {digits} heißt „{words}“."
        remark = _remark(callsign, speech.zeros, "spoken-zero", message)
        yield Wording(radio_number(value or "0"), remark)
    elif part.role == "nummer" and len(digits) == 1 and callsign.rules.notation.padded_nummer:
        message = f"Die laufende Nummer hat keine führende Null: „{words}“ genügt."
        source = callsign.rules.cite("")
        yield Wording(f"null {words}", Finding("hint", "extra-zero", message, source))
