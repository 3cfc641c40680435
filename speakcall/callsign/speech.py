"""The standard spoken form of a callsign, part by part."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.as_listed import written_parts
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Rule
from speakcall.callsign.slots import NUMBER_ROLES, Role
from speakcall.german.numbers import digits_as_words, number_words, radio_number

LABELS: dict[Role, str] = {
    "kennwort": "Kennwort",
    "place": "Ort",
    "gebiet": "Gebietskennzahl",
    "standort": "Standortkennzahl",
    "kennzahl": "Kennzahl",
    "typ": "Fahrzeugtyp",
    "nummer": "laufende Nummer",
    "letter": "laufender Buchstabe",
    "handheld": "Handfunkgerät",
    "function": "Funktion",
    "load": "Beladung",
}
_ROLES_OF_FORMS: tuple[Role, ...] = ("kennwort", "nummer", "place", "function")


def label_of(role: Role, rules: Ruleset) -> str:
    """The part's German name, in the state's own term if it has one."""
    if role == "standort" and rules.notation.standort_label:
        return rules.notation.standort_label
    return LABELS[role]


class NamePart(NamedTuple):
    """`value` is the part as written, `words` as said.

    Two written numbers can be one spoken part: Hessen's "elf" is the `handheld` "11", and
    Baden-Württemberg's "zweihundert" is the `kennzahl` "2/00".
    """

    role: Role
    value: str
    words: str


@lru_cache(maxsize=4096)
def part(role: Role, value: str, rules: Ruleset) -> NamePart:
    if value == UNKNOWN:
        return NamePart(role, value, f"{LABELS[role]} unbekannt")
    if role not in NUMBER_ROLES:
        return NamePart(role, value, value if value.isalpha() else digits_as_words(value))
    if value.isdecimal():
        is_silent = rules.speech.zeros.style == "silent"
        return NamePart(role, value, radio_number(str(int(value)) if is_silent else value))
    return NamePart(role, value, rules.nationwide.letters.get(value) or digits_as_words(value))


def number_parts(callsign: Callsign, *, silent_zeros: bool = True) -> list[NamePart]:
    """The numbers and the type as said. Without `silent_zeros`, a station's 00 is always said."""
    rules, values = callsign.rules, callsign.body
    if callsign.joins_handheld:
        values["handheld"] = values.pop("nummer")
    parts = []
    if callsign.is_fixed_station:
        style = rules.speech.fixed_station.style
        if style == "hundred":
            standort, kennzahl = values.pop("standort", ""), values.pop("kennzahl")
            count = number_words(int(standort or 1))
            words = (count.removesuffix("s") if count == "eins" else count) + "hundert"
            value = rules.slots.before("kennzahl").join(filter(None, (standort, kennzahl)))
            parts.append(NamePart("kennzahl", value, words))
        elif style != "plain" and silent_zeros and not (callsign.nummer or callsign.handheld):
            values.pop("kennzahl", None)
    return parts + [part(role, value, rules) for role, value in values.items()]


def spoken_parts(callsign: Callsign, *, silent_zeros: bool = True) -> list[NamePart]:
    """The parts that the name has, in the order in which its state says them."""
    rules = callsign.rules
    roles = _ROLES_OF_FORMS if callsign.form else rules.slots.order
    parts = []
    for role in roles:
        if callsign.form or role not in rules.slots.body:
            if value := getattr(callsign, role):
                parts.append(part(role, value, rules))
        elif role == rules.slots.body[0]:
            parts += number_parts(callsign, silent_zeros=silent_zeros)
    return parts


def pieces_said(callsign: Callsign) -> list[NamePart]:
    """The `spoken_parts`, with a name that follows no rule cut into its words and numbers."""
    if callsign.form != FREE:
        return spoken_parts(callsign)
    parts = [part(role, text, callsign.rules) for role, text in written_parts(callsign)]
    if callsign.function:
        parts.append(part("function", callsign.function, callsign.rules))
    return parts


def join_parts(parts: Sequence[NamePart], joiner: str = " ") -> str:
    """Plain words, with `joiner` between neighbouring numbers."""
    text, after_number = "", False
    for role, _, words in parts:
        is_number = role in NUMBER_ROLES
        if text:
            text += joiner if is_number and after_number else " "
        text, after_number = text + words, is_number
    return text


def paused(parts: Sequence[NamePart]) -> str:
    """For a voice: a comma before and after each number, so that no two are heard as one."""
    text, after_number = "", False
    for role, value, words in parts:
        apart = role in NUMBER_ROLES or value == UNKNOWN
        if text:
            text += ", " if apart or after_number else " "
        text, after_number = text + words, apart
    return text


def spoken(callsign: Callsign) -> str:
    """Such as "Florian Baunatal zwo-neunzehn-eins"."""
    return join_parts(spoken_parts(callsign), callsign.rules.speech.joiner)


def for_voice(callsign: Callsign) -> str:
    """Such as "Florian Baunatal, zwo, neunzehn, eins"."""
    return paused(pieces_said(callsign))


def function_rule(callsign: Callsign) -> Rule:
    """The rule that lets a function stand in this name, after a vehicle or in place of one."""
    file = callsign.rules.file
    own = file.vehicle_function if callsign.has_vehicle else file.leader_function
    return own or file.handheld


def source_of(role: Role, callsign: Callsign) -> str:
    """The rule behind one spoken part."""
    rules = callsign.rules
    if form := rules.forms.get(callsign.form):
        return rules.cite(form)
    if rules.is_partial and not rules.official:
        return "gelesen, wie es dasteht"
    if role == "kennwort":
        return rules.cite_kennwort(callsign.kennwort)
    if role == "place":
        return rules.cite(rules.file.place)
    if role == "standort" and rules.file.sections.standort:
        return rules.cite(rules.file.sections.standort)
    if role == "standort" and rules.notation.standort_is_unit and callsign.standort.isdecimal():
        for span in rules.ranges_of(int(callsign.standort)):
            return rules.cite(span)
    if role == "gebiet":
        return rules.cite(rules.notation.gebiet or rules.notation)
    if role == "load":
        return rules.cite(rules.file.load or "")
    if role == "handheld" and callsign.handheld.isalpha():
        # No text says the letter; that it is spelt is our convention.
        return rules.cite("")
    if role == "function":
        return rules.cite(function_rule(callsign))
    if role == "handheld":
        return rules.cite(rules.handheld)
    if role == "nummer" and not (rules.is_partial and rules.speech.final_one.convention):
        return rules.cite(rules.speech.final_one)
    if role == "kennzahl" and callsign.is_fixed_station:
        return rules.cite(rules.speech.fixed_station)
    if role == "kennzahl" and callsign.kennzahl.isdecimal():
        organisations = rules.organisations_of(callsign.kennwort)
        if origin := rules.tables.origin_of(int(callsign.kennzahl), organisations):
            return rules.cite(origin)
    if role == "typ" and (origin := rules.tables.origin_of_typ(callsign.typ)):
        return rules.cite(origin)
    return rules.cite(rules.notation)
