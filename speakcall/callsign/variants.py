"""Every way to say a callsign, with what the state's rules think of each.

A `Shape` is one permitted sequence of parts, and each `Slot` in it lists the wordings of its
part. Hearing accepts them all; grading reads the remarks. `variants` spells out the permitted.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.schema import Rule
from speakcall.callsign.speech import (
    NUMBER_ROLES,
    NamePart,
    Role,
    join_parts,
    number_parts,
    paused,
    spoken_parts,
)
from speakcall.findings import Finding
from speakcall.german.numbers import digit_by_digit, radio_number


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
    source: str | None = None
    """The rule that permits the omission."""

    @property
    def parts(self) -> list[NamePart]:
        return [NamePart(slot.role, slot.value, slot.wordings[0].words) for slot in self.slots]


@dataclass(frozen=True, slots=True)
class Variant:
    parts: tuple[NamePart, ...]
    omitted: frozenset[str]
    remarks: tuple[Finding, ...]

    @property
    def words(self) -> str:
        return join_parts(self.parts)

    @property
    def for_voice(self) -> str:
        return paused(self.parts)


def shapes(callsign: Callsign) -> list[Shape]:
    """The permitted sequences of parts: the standard one first, shorter ones later."""
    found: dict[tuple[NamePart, ...], Shape] = {}
    for parts, omitted, rule in sorted(_sequences(callsign), key=lambda entry: len(entry[1])):
        if parts and tuple(parts) not in found:
            slots = tuple(Slot(p.role, p.value, tuple(_wordings(p, callsign))) for p in parts)
            found[tuple(parts)] = Shape(slots, omitted, callsign.rules.cite(rule) if rule else None)
    return list(found.values())


def variants(callsign: Callsign) -> Iterator[Variant]:
    """All permitted spoken forms, the standard one first."""
    for shape in shapes(callsign):
        choices = [[w for w in slot.wordings if w.permitted] for slot in shape.slots]
        for chosen in product(*choices):
            pairs = zip(shape.slots, chosen, strict=True)
            parts = tuple(NamePart(slot.role, slot.value, wording.words) for slot, wording in pairs)
            yield Variant(parts, shape.omitted, tuple(w.remark for w in chosen if w.remark))


def _same_radio(callsign: Callsign) -> Iterator[Callsign]:
    """The callsign, then with its handheld's function for the digit, or the other way round."""
    yield callsign
    if callsign.form or not callsign.kennzahl:
        return
    for mark, functions in callsign.rules.handheld.functions.items():
        if callsign.handheld == mark:
            yield from (replace(callsign, handheld="", function=name) for name in functions)
        elif callsign.function in functions:
            yield from (replace(callsign, function=name) for name in functions)
            if mark.isdecimal():
                yield replace(callsign, nummer=callsign.nummer or "1", handheld=mark, function="")


def _sequences(callsign: Callsign) -> Iterator[tuple[list[NamePart], frozenset[str], Rule | None]]:
    rules = callsign.rules
    final_one = rules.speech.final_one
    for name in _same_radio(callsign):
        full: list[tuple[list[NamePart], frozenset[str], Rule | None]]
        full = [(spoken_parts(name), frozenset(), None)]
        if name.load:
            full.append((spoken_parts(replace(name, load="")), frozenset(), None))
        if name.form:
            yield from full
            continue
        if name.is_fixed_station and rules.speech.fixed_station.style == "silent":
            head = [part for part in full[0][0] if part.role not in NUMBER_ROLES]
            full.append((head + number_parts(name, silent_zeros=False), frozenset(), None))
        if final_one.optional and name.kennzahl and not name.handheld.isdecimal():
            if name.nummer == "1":
                # A role's short name means the first vehicle even where there is a second.
                sure = name.function and rules.handheld.style == "joined"
                omitted = frozenset() if sure else frozenset({"nummer"})
                full.append((spoken_parts(replace(name, nummer="")), omitted, final_one))
            elif not name.nummer and not name.is_leader and len(name.kennzahl) < 3:
                full.append((spoken_parts(replace(name, nummer="1")), frozenset(), None))
        if name.nummer and name.kennwort != rules.usual_kennwort(name.kennwort):
            if name.kennzahl.isdecimal() and int(name.kennzahl) in rules.handheld.loose_kennzahlen:
                counted = spoken_parts(replace(name, kennzahl=""))
                full.append((counted, frozenset({"kennzahl"}), rules.handheld))
        yield from full
        for short in rules.file.short_forms:
            if name.function or not short.with_function:
                for parts, omitted, _ in full:
                    kept = [part for part in parts if part.role not in short.omit]
                    if any(part.role in ("kennzahl", "function") for part in kept):
                        gone = {part.role for part in parts if part.role in short.omit}
                        yield kept, omitted | gone, short


def _wordings(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    rules = callsign.rules
    yield Wording(part.words)
    if part.value == UNKNOWN:
        return
    if part.role == "kennwort":
        yield from _other_kennwoerter(callsign)
    elif part.role == "place":
        yield from map(Wording, rules.other_place_names(part.value, callsign.kennwort))
    elif part.role == "kennzahl" and part.words.endswith("hundert") and callsign.is_fixed_station:
        yield from _other_hundreds(part, callsign)
    elif part.role in NUMBER_ROLES and part.value.isdecimal():
        yield from _other_numbers(part, callsign)
    elif part.role == "handheld":
        yield Wording(part.value)


def _other_kennwoerter(callsign: Callsign) -> Iterator[Wording]:
    rules = callsign.rules
    usual = rules.usual_kennwort(callsign.kennwort)
    scene = rules.scene_kennwort(usual)
    if usual != callsign.kennwort:
        yield Wording(usual)
    elif scene != usual and (callsign.handheld or callsign.function):
        message = f"„{scene}“ gilt nur im Analogfunk; im Digitalfunk heißt es „{usual}“."
        remark = Finding("hint", "scene-kennwort", message, rules.cite(rules.file.kennwoerter))
        yield Wording(scene, remark if rules.handheld.scene_kennwort == "outdated" else None)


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


def _other_numbers(part: NamePart, callsign: Callsign) -> Iterator[Wording]:
    speech, digits, words = callsign.rules.speech, part.value, part.words
    value = digits.lstrip("0")
    if value == "2":
        zwo = _remark(callsign, speech.zwo, "zwo", "Die 2 wird „zwo“ gesprochen, nicht „zwei“.")
        yield Wording(words.replace("zwo", "zwei"), zwo)
    elif "zwei" in words:
        yield Wording(words.replace("zwei", "zwo"))
    if words.startswith("einhundert"):
        yield Wording(words.removeprefix("ein"))
    if len(value) > 1:
        message = f"Die {digits} wird als Zahl gesprochen („{words}“), nicht Ziffer für Ziffer."
        remark = _remark(callsign, speech.by_value, "digit-by-digit", message)
        singly = digit_by_digit(digits)
        yield from (
            Wording(w, remark) for w in dict.fromkeys([singly, singly.replace("zwo", "zwei")])
        )
    if len(digits) > 1 and digits.startswith("0"):
        message = f"Jede Null wird mitgesprochen: {digits} heißt „{words}“."
        remark = _remark(callsign, speech.zeros, "spoken-zero", message)
        yield Wording(radio_number(value or "0"), remark)
    elif part.role == "nummer" and len(digits) == 1 and callsign.rules.notation.standort_digits > 1:
        # Where the other numbers have two digits, lists often pad this one too: 12/46-02.
        message = f"Die laufende Nummer hat keine führende Null: „{words}“ genügt."
        source = callsign.rules.cite(speech.final_one)
        yield Wording(f"null {words}", Finding("hint", "extra-zero", message, source))
