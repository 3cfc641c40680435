"""The callsign that a text holds by a state's rules alone."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from speakcall.callsign.composing import compose
from speakcall.callsign.name import Callsign
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.tokens import Token
from speakcall.matching.digits import digit_rows, groupings, separator
from speakcall.matching.phrases import NamePhrase


class Composed(NamedTuple):
    oddness: float
    callsign: Callsign
    literal: bool
    """Whether each word or figure of the text is one number."""


def in_notation(numbers: Sequence[Token], rules: Ruleset) -> bool:
    """Whether the figures and their separators are a callsign's as the state writes it."""
    between = [separator(token) for token in numbers[1:]]
    if not (between and all(token.in_figures for token in numbers)):
        return False
    digits = [token.digits or "" for token in numbers]
    name = compose(rules, "", "", digits, separators="".join(between))
    return name is not None and re.findall("[^0-9]+", name.written) == between


def oddness_of(callsign: Callsign) -> float:
    """How unlike a usual vehicle's name it is. Only differences count."""
    rules = callsign.rules
    if callsign.form or not callsign.kennzahl.isdecimal():
        return 0
    codes = rules.organisations_of(callsign.kennwort)
    known = not rules.official or rules.tables.for_kennzahl(int(callsign.kennzahl), codes)
    oddness = 3.0 * (not known) + 1.5 * callsign.handheld.isdecimal()
    oddness += 1.5 * (len(callsign.nummer) > 1) + 4 * (callsign.nummer == "0")
    oddness += (callsign.nummer > "3") + 0.5 * (len(callsign.standort.lstrip("0")) > 1)
    if callsign.is_leader:
        oddness += 1.5 if callsign.is_fixed_station else 2.5
    elif not callsign.nummer:
        oddness += 1.25 if rules.speech.final_one.optional else 3
    if not callsign.standort:
        oddness += {"required": 4, "usual": 1}.get(rules.notation.standort, 0)
    return oddness


def composed(phrase: NamePhrase, kennwort: str, place: str, rules: Ruleset) -> Composed | None:
    """The likeliest callsign of the phrase's numbers, if they make any in this state."""
    numbers = phrase.numbers
    literal = [token.digits or "" for token in numbers]
    between = "".join(separator(token) for token in numbers[1:])
    own_notation = in_notation(numbers, rules)
    is_written = bool(between) and set(between) <= set("-/")
    if kennwort and not (kennwort in rules.kennwoerter or rules.forms_of(kennwort)):
        # Everyone says "Leitstelle", even where the rules have another word for it.
        for form in rules.nationwide.fallback.forms:
            if kennwort in form.words and form.id in rules.forms:
                kennwort = rules.forms[form.id].words[0]
    found = []
    for index, row in enumerate(digit_rows(numbers)):
        for grouping, change in groupings(row):
            if own_notation and grouping != literal:
                continue
            if not rules.official and place and any(len(number) > 3 for number in grouping):
                continue
            if phrase.letter and rules.handheld.built_in == "letters":
                continue
            name = compose(
                rules,
                kennwort,
                place,
                grouping,
                separators=between if is_written else "",
                handheld=phrase.letter,
                function=phrase.function,
                load=phrase.load,
            )
            if name is None:
                continue
            # A reading that has to add or drop a zero is strained: "1640" is not 01-64-0.
            respelt = [] if grouping == literal else _respelt(name, grouping)
            if row.loose and any(number.startswith("0") for number in respelt):
                continue
            oddness = oddness_of(name) + change + 2 * len(respelt) + index / 4
            oddness -= 2 * (own_notation and rules.official)
            found.append(Composed(oddness, name, grouping == literal))
    best = min(found, key=lambda entry: entry.oddness, default=None)
    return best if best is None or rules.official else without_state(best, phrase, rules)


def _respelt(name: Callsign, numbers: list[str]) -> list[str]:
    """The numbers that the name has with more or fewer zeros."""
    last = [name.nummer + name.handheld] if name.joins_handheld else [name.nummer, name.handheld]
    own = [number for number in (name.standort, name.kennzahl, *last) if number.isdecimal()]
    if len(own) != len(numbers):
        return []
    return [number for number, written in zip(numbers, own, strict=True) if number != written]


def without_state(name: Composed, phrase: NamePhrase, plain: Ruleset) -> Composed:
    """Where no state's notation is known to apply, written numbers stay as they are."""
    callsign, numbers = replace(name.callsign, rules=plain), phrase.numbers
    if callsign.form:
        return name
    if name.callsign.joins_handheld:
        callsign = replace(callsign, nummer=callsign.nummer + callsign.handheld, handheld="")
    if name.literal and not (numbers and len(numbers[0].digits or "") > 2):
        said = [token.digits or "" for token in numbers]
        marks = [mark if (mark := separator(token)) == "/" else "-" for token in numbers[1:]]
        row = "".join(chain.from_iterable(zip(["", *marks], said, strict=False)))
        parts = (
            callsign.kennwort,
            callsign.place,
            row,
            phrase.letter,
            phrase.function,
            phrase.load,
        )
        callsign = replace(callsign, as_listed=" ".join(filter(None, parts)))
    return name._replace(callsign=callsign)
