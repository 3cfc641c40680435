"""Whether the numbers in a text are those of a callsign. No digit is ever forgiven.

What is open is only where one number ends: "2191" and "zwo eins neun eins" are both 2-19-1. A
number word and a figure of two digits are never taken apart, so "einundvierzig" is not 4-1.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from speakcall.callsign.slots import NUMBER_ROLES
from speakcall.callsign.variants import Shape
from speakcall.german.pauses import pause
from speakcall.german.tokens import Token, tokenise

MOST_DIGITS = 9
_DASHES = re.compile("[‐‑‒–—―−]")


class Digits(NamedTuple):
    """A row of digits. The other fields are positions in it."""

    digits: str
    breaks: frozenset[int]
    """Where a word or figure ends."""
    loose: frozenset[int] = frozenset()
    """Where a number may end inside a figure whose digits ran together."""
    pauses: frozenset[int] = frozenset()
    """Where commas group single digits into numbers: "drei, vier drei, eins"."""
    repaired: bool = False
    """Whether these are not quite the digits of the text. Then no two of its numbers are joined."""


class DigitFit(NamedTuple):
    standard: bool
    """Whether each number was said in its usual way, or its digits were clearly grouped."""
    joined: bool
    """Whether several words or figures make one number."""


Pattern = tuple[tuple[Digits, ...], ...]
"""For each number of a shape, the ways to say it."""


def separator(token: Token) -> str:
    return _DASHES.sub("-", token.gap)


def _row(numbers: Sequence[str]) -> Digits:
    return Digits("".join(numbers), frozenset(accumulate(map(len, numbers))))


def digit_rows(tokens: Sequence[Token]) -> list[Digits]:
    """The tokens as they stand, then as they may have been meant."""
    numbers = [token.digits or "" for token in tokens]
    rows = [_marked(tokens, numbers)]
    if tokens and not tokens[0].in_figures and len(first := numbers[0]) == 3 and first[1] == "0":
        # "hunderteins" is the fixed station's first radio.
        rows.append(_row([f"{first[0]}00", first[2], *numbers[1:]]))
    if len(numbers) > 1:
        unpadded = [n[1:] if len(n) == 2 and n[0] == "0" and n != "00" else n for n in numbers]
        repairs = (unpadded, _with_teens(tokens))
        rows += [_row(other)._replace(repaired=True) for other in repairs if other != numbers]
    return rows


def _with_teens(tokens: Sequence[Token]) -> list[str]:
    """With "neun zehn" as 19."""
    numbers: list[str] = []
    for before, token in pairwise([tokens[0], *tokens]):
        in_words = token.gap == " " and not (token.in_figures or before.in_figures)
        if in_words and token.digits == "10" and 3 <= int(before.digits or 0) <= 9:
            numbers[-1] = f"1{numbers[-1]}"
        else:
            numbers.append(token.digits or "")
    return numbers


def _marked(tokens: Sequence[Token], numbers: list[str]) -> Digits:
    ends = list(accumulate(map(len, numbers)))
    loose: set[int] = set()
    for token, number, end in zip(tokens, numbers, ends, strict=True):
        if token.in_figures and len(number) > 2:
            loose.update(range(end - len(number) + 1, end))
    gaps = [pause(token) for token in tokens[1:]]
    pauses = {end for end, gap in zip(ends, gaps, strict=False) if gap > min(gaps)}
    if pauses:
        pauses.add(ends[-1])
    return Digits("".join(numbers), frozenset(ends), frozenset(loose), frozenset(pauses))


@lru_cache(maxsize=4096)
def _said(words: str) -> Digits:
    return _row([token.digits or "" for token in tokenise(words)])


def pattern_of(shape: Shape) -> Pattern:
    """All wordings count, the wrong ones too: identifying forgives what grading marks."""
    pattern = []
    for slot in shape.slots:
        if slot.role in NUMBER_ROLES and slot.value[:1].isdecimal():
            ways = (_said(wording.words) for wording in slot.wordings)
            pattern.append(tuple(dict.fromkeys(ways)))
    return tuple(pattern)


def number_pattern(numbers: Sequence[str]) -> Pattern:
    """For numbers that no rule speaks of: by value, in pairs or singly, padded or not."""
    pattern = []
    for number in numbers:
        value = number.lstrip("0") or "0"
        ways = [_row([number]), _row(list(number)), _row([value])]
        ways.append(_row([*number.removesuffix(value), value]))
        if len(number) == 1:
            ways.append(_row(["0", number]))
        elif len(number) == 4:
            ways += [_row([number[:2], number[2:]]), _row([number[:2], *number[2:]])]
            if number.endswith("00"):
                ways.append(_row([number[:2], "100"]))
        pattern.append(tuple(dict.fromkeys(ways)))
    return tuple(pattern)


def fit(heard: Digits, pattern: Pattern) -> DigitFit | None:
    """The best way in which the digits are those of the pattern."""
    return max(_fits(heard, pattern, 0), default=None, key=lambda f: (f.standard, not f.joined))


def _fits(heard: Digits, pattern: Pattern, start: int) -> Iterator[DigitFit]:
    if not pattern:
        if start == len(heard.digits):
            yield DigitFit(standard=not heard.repaired, joined=False)
        return
    for index, wording in enumerate(pattern[0]):
        end = start + len(wording.digits)
        if not heard.digits.startswith(wording.digits, start):
            continue
        inner = {position - start for position in heard.breaks if start < position < end}
        if inner and heard.repaired:
            continue
        if inner <= wording.breaks and (end in heard.breaks or end in heard.loose):
            grouped = end in heard.pauses and not any(start + p in heard.pauses for p in inner)
            standard = grouped or (index == 0 and end in heard.breaks)
            for rest in _fits(heard, pattern[1:], end):
                yield DigitFit(standard and rest.standard, bool(inner and index) or rest.joined)


def groupings(heard: Digits) -> Iterator[tuple[list[str], int]]:
    """Each way to read the digits as up to four numbers, and how far it departs from the text."""
    digits, size = heard.digits, len(heard.digits)
    cuts = heard.breaks | heard.loose

    def walk(start: int, left: int) -> Iterator[tuple[list[str], int]]:
        if start == size:
            yield [], 0
            return
        for end in range(start + 1, min(start + 4, size) + 1) if left else ():
            inner = {position for position in heard.breaks if start < position < end}
            singly = len(inner) == end - start - 1 and not heard.repaired
            if end in cuts and (singly or not inner):
                change = 3 * len(inner & heard.pauses)
                if inner and digits[start] != "0" and not heard.pauses:
                    change += 1
                for rest, more in walk(end, left - 1):
                    yield [digits[start:end], *rest], change + more

    return walk(0, 4)
