"""The callsign that a text holds by a state's rules alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from speakcall.callsign.composing import compose
from speakcall.callsign.name import Callsign
from speakcall.callsign.prior import log_prior
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.tokens import Token
from speakcall.matching.digits import digit_rows, groupings, separator
from speakcall.matching.phrases import NamePhrase

_OWN_NOTATION = 2.0
_ZERO_CHANGED = 2.0
_LATER_ROW = 0.25


class Composed(NamedTuple):
    cost: float
    """The negative prior, and how far the callsign's numbers depart from the text."""
    callsign: Callsign
    literal: bool
    """Whether each word or figure of the text is one number."""


def in_notation(numbers: Sequence[Token], rules: Ruleset) -> bool:
    """Whether the figures and their separators are a callsign's as the state writes it."""
    between = [separator(token) for token in numbers[1:]]
    if not (between and all(token.in_figures for token in numbers)):
        return False
    name = compose(Callsign(rules), [token.digits or "" for token in numbers], between)
    return name is not None and re.findall("[^0-9]+", name.written) == between


def composed(phrase: NamePhrase, kennwort: str, place: str, rules: Ruleset) -> Composed | None:
    """The likeliest callsign of the phrase's numbers, if they make any in this state."""
    if phrase.letter and rules.handheld.built_in == "letters":
        return None
    frame = Callsign(rules, _own_word(kennwort, rules), place, handheld=phrase.letter)
    frame = replace(frame, function=phrase.function, load=phrase.load)
    best = min(_candidates(frame, phrase.numbers), key=lambda each: each.cost, default=None)
    return best if best is None or rules.official else without_state(best, phrase, rules)


def _own_word(kennwort: str, rules: Ruleset) -> str:
    """Everyone says "Leitstelle", even where the rules have another word for it."""
    if kennwort not in rules.kennwoerter and not rules.forms_of(kennwort):
        for form in rules.nationwide.fallback.forms:
            if kennwort in form.words and form.id in rules.forms:
                return rules.forms[form.id].words[0]
    return kennwort


def _candidates(frame: Callsign, numbers: Sequence[Token]) -> Iterator[Composed]:
    """A callsign for each way to group the digits."""
    rules, literal = frame.rules, [token.digits or "" for token in numbers]
    between = [separator(token) for token in numbers[1:]]
    if not set(between) <= {"-", "/"}:
        between = []
    own_notation = in_notation(numbers, rules)
    for index, row in enumerate(digit_rows(numbers)):
        for grouping, change in groupings(row):
            if own_notation and grouping != literal:
                continue
            if not rules.official and frame.place and any(len(n) > 3 for n in grouping):
                continue
            name = compose(frame, grouping, between)
            if name is None:
                continue
            # A reading that has to add or drop a zero is strained: "1640" is not 01-64-0.
            respelt = [] if grouping == literal else _respelt(name, grouping)
            if row.loose and any(number.startswith("0") for number in respelt):
                continue
            cost = change - log_prior(name) + _ZERO_CHANGED * len(respelt) + _LATER_ROW * index
            if own_notation and rules.official:
                cost -= _OWN_NOTATION
            yield Composed(cost, name, grouping == literal)


def _respelt(name: Callsign, numbers: list[str]) -> list[str]:
    """The numbers that the name has with more or fewer zeros."""
    own = [number for number in name.body.values() if number.isdecimal()]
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
        row = ""
        for token in numbers:
            if row:
                row += "/" if separator(token) == "/" else "-"
            row += token.digits or ""
        parts = [callsign.kennwort, callsign.place, row]
        parts += [phrase.letter, phrase.function, phrase.load]
        callsign = replace(callsign, as_listed=" ".join(filter(None, parts)))
    return name._replace(callsign=callsign)
