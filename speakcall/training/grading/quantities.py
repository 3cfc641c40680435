"""Numbers, times and strengths in a message, however they are typed or said."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from speakcall.german.numbers import ordinal_words
from speakcall.german.text import fold
from speakcall.german.tokens import Token, number_digits
from speakcall.training.grading.notes import Tokens, after_pause

Kind = Literal["number", "time", "strength"]

ONE = {"ein", "eine", "einen", "einem", "einer", "eines"}
_BETWEEN = {
    "number": {"komma", "punkt", "bis"},
    "time": {"uhr", "und"},
    "strength": set(
        "zu und gleich ist sind macht gesamt insgesamt gesamtstaerke summe fuehrer zugfuehrer "
        "unterfuehrer gruppenfuehrer einsatzkraft einsatzkraefte kraefte mann mannschaft "
        "mannschaften helfer unterstrichen".split()
    ),
}


@dataclass(frozen=True, slots=True)
class Quantity:
    """The numbers of `tokens[first:last]`, which belong together."""

    kind: Kind
    values: tuple[int, ...]
    first: int
    last: int


@cache
def _ordinals() -> dict[str, str]:
    stems = {fold(ordinal_words(value, "")): str(value) for value in range(1, 32)} | {"zwot": "2"}
    return {stem + end: n for stem, n in stems.items() for end in ("e", "en", "er", "es", "em")}


def _thousands(word: str) -> str | None:
    found = re.fullmatch(r"(\w*?)tausend(?:und)?(\w*)", word)
    if not found:
        return None
    count = "1" if found[1] in ("", "ein") else number_digits(found[1])
    rest = number_digits(found[2]) if found[2] else "0"
    return str(int(count) * 1000 + int(rest)) if count and rest else None


def _sum(before: Token, token: Token) -> int | None:
    """The one number that two tokens make: "1.500", "zwo tausend", "hundert zwanzig"."""
    if not (before.digits and token.digits) or len(before.digits + token.digits) > 8:
        return None
    one, other = int(before.digits), int(token.digits)
    if before.in_figures or token.in_figures:
        grouped = before.in_figures and token.gap == "." and len(token.text) == 3
        return one * 1000 + other if grouped else None
    if not token.gap.isspace() and token.gap:
        return None
    if token.word.startswith("tausend") and one < 1000:
        return (one - 1) * 1000 + other
    size = 1000 if one % 1000 == 0 else 100
    return one + other if one and one % size == 0 and 0 < other < size else None


def with_numbers(tokens: Tokens) -> list[Token]:
    """The tokens with ordinals and thousands read as numbers too."""
    found: list[Token] = []
    for token in tokens:
        if not token.is_number:
            token = replace(token, digits=_ordinals().get(token.word) or _thousands(token.word))
        if found and (value := _sum(found[-1], token)) is not None:
            text = found[-1].text + token.gap.strip(".") + token.text
            found[-1] = replace(found[-1], text=text, end=token.end, digits=str(value))
        else:
            found.append(token)
    return found


def quantities(tokens: Tokens) -> Iterator[Quantity]:
    """The quantities of an instructor's text."""
    index = 0
    while index < len(tokens):
        if not tokens[index].is_number:
            index += 1
            continue
        is_strength = any(token.word.endswith("staerke") for token in tokens[:index][-2:])
        last = index + 1
        while last < len(tokens) and _continues(tokens, index, last, is_strength):
            last += 1
        row = tokens[index:last]
        values = tuple(int((token.digits or "")[:9]) for token in row if token.is_number)
        kind: Kind = "number"
        if len(values) in (3, 4) and (is_strength or row[1].gap.strip() == "/"):
            kind = "strength"
        elif len(values) <= 2 and any(t.word == "uhr" or t.gap == ":" for t in row[1:]):
            kind, values = "time", values if len(values) == 2 else _clock(values[0])
        yield Quantity(kind, values, index, last)
        index = last


def _clock(value: int) -> tuple[int, int]:
    return divmod(value, 100) if value > 24 else (value, 0)


def _continues(tokens: Tokens, first: int, index: int, is_strength: bool) -> bool:
    token, before = tokens[index], tokens[index - 1]
    if token.word == "uhr":
        return True
    if not token.is_number:
        return False
    if before.word == "uhr":
        return index == first + 2 and not after_pause(token)
    if token.in_figures and (token.gap.strip() == "/" or token.gap in ("-", ":", ".", ",")):
        return True
    in_words = not (token.in_figures or before.in_figures or after_pause(token))
    return in_words or (is_strength and index < first + 4)


def digits_of(token: Token) -> str | None:
    """With "ein" as 1 and "kein" as 0, as in "ein Uhr" and "kein Führer"."""
    if token.word.removeprefix("k") in ONE:
        return "1" if token.word in ONE else "0"
    return token.digits


def places_of(quantity: Quantity, tokens: Tokens) -> Iterator[tuple[int, int]]:
    """Where an answer has the quantity: by value, digit by digit, or in one row of figures."""
    rows = [quantity.values]
    if quantity.kind == "time" and not quantity.values[1]:
        rows.append(quantity.values[:1])
    width = 2 if quantity.kind == "time" else 1
    together = "".join(str(value).zfill(width) for value in quantity.values).lstrip("0")
    for first, token in enumerate(tokens):
        if digits_of(token) is None:
            continue
        if len(quantity.values) > 1 and token.in_figures and token.text.lstrip("0") == together:
            yield first, first + 1
        for row in rows:
            yield from ((first, last) for last in _ends(row, tokens, first, quantity.kind))


def _ends(values: tuple[int, ...], tokens: Tokens, index: int, kind: Kind) -> Iterator[int]:
    digits, wanted = "", str(values[0]).lstrip("0")
    for last, token in enumerate(tokens[index : index + 10], index + 1):
        more = digits_of(token)
        # Only single digits join: "eins zwo" is 12, but "eins zwanzig" is not 120.
        if more is None or (digits and (len(more) > 1 or len(digits) >= last - index)):
            return
        digits += more
        if digits.lstrip("0") != wanted:
            continue
        if len(values) == 1:
            yield last
            continue
        following = last
        while following < len(tokens) and tokens[following].word in _BETWEEN[kind]:
            following += 1
        yield from _ends(values[1:], tokens, following, kind)


def is_connective(token: Token, kind: Kind) -> bool:
    return token.word in _BETWEEN[kind]
