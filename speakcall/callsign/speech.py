"""The standard spoken form of a callsign, part by part."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.numbers import digits_as_words, number_words, radio_number

Role = Literal[
    "kennwort", "place", "standort", "kennzahl", "nummer", "handheld", "function", "load"
]
NUMBER_ROLES = ("standort", "kennzahl", "nummer", "handheld")
LABELS: dict[Role, str] = {
    "kennwort": "Kennwort",
    "place": "Ort",
    "standort": "Standortkennzahl",
    "kennzahl": "Kennzahl",
    "nummer": "laufende Nummer",
    "handheld": "Handfunkgerät",
    "function": "Funktion",
    "load": "Beladung",
}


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
        return NamePart(role, value, radio_number(value))
    return NamePart(role, value, rules.nationwide.letters.get(value) or digits_as_words(value))


def number_parts(callsign: Callsign, *, silent_zeros: bool = True) -> list[NamePart]:
    """The numbers as said. Without `silent_zeros`, a fixed station's 00 is always said."""
    rules = callsign.rules
    values: dict[Role, str] = {
        "standort": callsign.standort,
        "kennzahl": callsign.kennzahl,
        "nummer": callsign.nummer,
        "handheld": callsign.handheld,
    }
    if callsign.joins_handheld:
        values["handheld"] = values.pop("nummer") + callsign.handheld
    parts = []
    if callsign.is_fixed_station:
        style = rules.speech.fixed_station.style
        if style == "hundred":
            standort, kennzahl = values.pop("standort"), values.pop("kennzahl")
            count = number_words(int(standort or 1))
            words = (count.removesuffix("s") if count == "eins" else count) + "hundert"
            value = rules.notation.after_standort.join(filter(None, (standort, kennzahl)))
            parts.append(NamePart("kennzahl", value, words))
        elif style != "plain" and silent_zeros and not (callsign.nummer or callsign.handheld):
            del values["kennzahl"]
    return parts + [part(role, value, rules) for role, value in values.items() if value]


def spoken_parts(callsign: Callsign) -> list[NamePart]:
    rules = callsign.rules

    def some(role: Role, value: str) -> list[NamePart]:
        return [part(role, value, rules)] if value else []

    kennwort, place = some("kennwort", callsign.kennwort), some("place", callsign.place)
    if callsign.form:
        return kennwort + some("nummer", callsign.nummer) + place
    name = kennwort + place + number_parts(callsign)
    if not (callsign.function or callsign.load):
        return name
    function, load = some("function", callsign.function), some("load", callsign.load)
    return (function + name if rules.handheld.function_first else name + function) + load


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
    return paused(spoken_parts(callsign))


def source_of(role: Role, callsign: Callsign) -> str:
    """The rule behind one spoken part."""
    rules = callsign.rules
    if form := rules.forms.get(callsign.form):
        return rules.cite(form)
    if role == "kennwort":
        return rules.cite(rules.file.kennwoerter)
    if role == "place":
        return rules.cite(rules.file.place)
    if role in ("handheld", "function"):
        return rules.cite(rules.handheld)
    if role == "nummer":
        return rules.cite(rules.speech.final_one)
    if role == "kennzahl" and callsign.is_fixed_station:
        return rules.cite(rules.speech.fixed_station)
    if role == "kennzahl" and callsign.kennzahl.isdecimal():
        organisations = rules.organisations_of(callsign.kennwort)
        if table := rules.tables.table_of(int(callsign.kennzahl), organisations):
            return rules.cite(table.section)
    return rules.cite(rules.notation)
