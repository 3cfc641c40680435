"""The numbers of a message that belong together: times, dates, decimals, strengths, digit groups.

`with_numbers` prepares the tokens, and `quantities` reads them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import msgspec

from speakcall.german import numbers, words
from speakcall.german.datafile import folded_entries, load_beside
from speakcall.german.text import fold
from speakcall.german.tokens import Token
from speakcall.german.units import unit_at, unit_by_sign, with_whole_units

QuantityKind = Literal["number", "digits", "decimal", "time", "date", "strength"]
"""`digits` name something, as a phone number does: each one counts, and their grouping does not."""

DASHES = ("-", "–")
_ROW_MARKS = (*DASHES, ":", ".", ",", "'", "′")
_NOTHING = Token("", 0, 0, gap=". ")
"""Stands beyond both ends of a text."""


class _QuantityWords(msgspec.Struct, forbid_unknown_fields=True):
    clock: str
    clock_sign: str
    before_times: str
    before_dates: str
    before_years: str
    before_strengths: str
    before_digits: str
    leading_signs: str
    minus: str
    range: str
    decimal_marks: dict[str, str]
    symbols: dict[str, str]


WORDS = load_beside(__file__, _QuantityWords)
CLOCK = fold(WORDS.clock)
_BEFORE_TIMES = folded_entries(WORDS.before_times)
_BEFORE_DATES = folded_entries(WORDS.before_dates)
_BEFORE_STRENGTHS = tuple(folded_entries(WORDS.before_strengths))
_BEFORE_DIGITS = folded_entries(WORDS.before_digits)


@dataclass(frozen=True, slots=True)
class Quantity:
    """The numbers of `tokens[first:last]`. A time has two `groups`, its hour and its minute."""

    kind: QuantityKind
    groups: tuple[str, ...]
    first: int
    last: int

    @property
    def values(self) -> tuple[int, ...]:
        return tuple(map(int, self.groups))


def token_at(tokens: Sequence[Token], index: int) -> Token:
    """The token, or beyond the ends an empty one that a full stop sets apart."""
    return tokens[index] if 0 <= index < len(tokens) else _NOTHING


def with_numbers(tokens: Sequence[Token]) -> list[Token]:
    """The tokens of a message, where more is a number than in a callsign.

    Ordinals are numbers, "1.500" and "zwo tausend" are one token each, and so is a unit.
    """
    found: list[Token] = []
    for index, token in enumerate(tokens):
        if token.ordinal:
            token = replace(token, digits=str(token.ordinal))
        value = _sum(found[-1], token, token_at(tokens, index + 1)) if found else None
        if value is not None:
            before = found.pop()
            text = before.text + ("" if token.in_figures else token.gap) + token.text
            token = Token(text, before.start, token.end, str(value), before.gap, token.symbol)
        found += _with_signs(token, token_at(tokens, index + 1))
    return with_whole_units(found)


def _sum(before: Token, token: Token, following: Token) -> int | None:
    """The one number that two tokens make: "1.500", "10 000", "zwo tausend", "hundert zwanzig"."""
    if not (before.digits and token.digits) or len(before.digits) > 9:
        return None
    one, other = int(before.digits), int(token.digits)
    if before.in_figures and token.in_figures:
        was_joined = before.end - before.start > len(before.text)
        leads = not before.digits.startswith("0") and (len(before.digits) <= 3 or was_joined)
        continues = token.gap == "." or (token.gap.isspace() and not other)
        return one * 1000 + other if leads and continues and len(token.digits) == 3 else None
    if token.in_figures or token.gap.strip() or before.ordinal:
        return None
    if token.word.startswith(numbers.WORDS.thousand) and 0 < one < 1000:
        return (one - 1) * 1000 + other
    # In "achthundert eins zwo drei", the single digits belong to each other.
    in_a_row = other < 10 and len(following.digits or "") == 1 and not following.after_pause
    if before.in_figures or in_a_row or token.ordinal:
        return None
    scale = 1000 if one % 1000 == 0 else 100
    return one + other if one and one % scale == 0 and 0 < other < scale else None


def _with_signs(token: Token, following: Token) -> list[Token]:
    """The token, with one of their own for the minus of a temperature and for a unit's symbol."""
    tokens = [token]
    if token.symbol:
        symbol = Token(token.symbol, token.end, token.end, gap=" ")
        tokens = [replace(token, symbol=""), symbol]
    degrees = unit_by_sign("°")
    is_temperature = token.symbol == "°" or (degrees and following.text == degrees.name)
    has_minus = token.gap.endswith((" -", "−")) or (token.gap == "-" and token.start == 1)
    if token.in_figures and is_temperature and has_minus:
        minus = Token(WORDS.minus, token.start, token.start, gap=token.gap[:-1])
        tokens = [minus, replace(tokens[0], gap=" "), *tokens[1:]]
    return tokens


def quantities(tokens: Sequence[Token]) -> Iterator[Quantity]:
    """The quantities of a text that goes by its punctuation, in order. Each number is in one."""
    index = 0
    while index < len(tokens):
        if tokens[index].is_number:
            quantity = _strength(tokens, index) or _marked(tokens, index) or _row(tokens, index)
            yield quantity
            index = quantity.last
        else:
            index += 1


def counts_something(tokens: Sequence[Token], index: int) -> bool:
    """Whether a unit, or a thing that is often counted, directly follows the number at `index`."""
    following = token_at(tokens, index + 1)
    is_counted = following.word in words.COUNTED and not following.after_pause
    return is_counted or unit_at(tokens, index + 1) is not None


def _of(kind: QuantityKind, tokens: Sequence[Token], first: int, last: int) -> Quantity:
    groups = tuple(token.digits or "" for token in tokens[first:last])
    return Quantity(kind, groups, first, last)


def _is_glued(token: Token, *marks: str) -> bool:
    """Whether the token is figures with nothing but one of the marks before them."""
    return token.in_figures and token.gap in marks


def _marked(tokens: Sequence[Token], first: int) -> Quantity | None:
    return _time(tokens, first) or _date(tokens, first) or _decimal(tokens, first)


def _strength(tokens: Sequence[Token], first: int) -> Quantity | None:
    """Three or four small numbers, announced as a strength or parted by slashes."""
    before = tokens[max(0, first - 2) : first]
    announced = any(token.word.endswith(_BEFORE_STRENGTHS) for token in before)
    last = first
    for token in tokens[first : first + 4]:
        is_small = token.digits and len(token.digits) <= 3 and not token.ordinal
        is_joined = last == first or announced or token.gap.strip() == "/"
        if not (is_small and is_joined):
            break
        last += 1
    if last - first < 3 or _is_glued(token_at(tokens, last), "/", "-"):
        return None
    return _of("strength", tokens, first, last)


def _is_minute(token: Token) -> bool:
    return bool(token.digits and len(token.digits) <= 2 and int(token.digits) < 60)


def _time(tokens: Sequence[Token], first: int) -> Quantity | None:
    """A time as 14:35, 14.35 Uhr, um 14.35, 1435 Uhr, 14 Uhr 35 or vierzehn Uhr."""
    hour = tokens[first].digits or ""
    second, third = token_at(tokens, first + 1), token_at(tokens, first + 2)
    if second.word == CLOCK and len(hour) in (3, 4):
        return Quantity("time", (hour[:-2], hour[-2:]), first, first + 2)
    if len(hour) > 2 or int(hour) > 24:
        return None
    if second.word == CLOCK:
        has_minute = _is_minute(third) and not (third.after_pause or third.ordinal)
        has_minute = has_minute and third.gap not in DASHES and not _leads_on(tokens, first + 2)
        if has_minute:
            return Quantity("time", (hour, third.digits or ""), first, first + 3)
        return Quantity("time", (hour, "0"), first, first + 2)
    if not _is_minute(second) or _is_glued(third, ":", "."):
        return None
    groups = (hour, second.digits or "")
    two_figures = second.in_figures and len(second.text) == 2
    if third.word == CLOCK:
        in_words = not (tokens[first].in_figures or second.in_figures or second.after_pause)
        if in_words or (two_figures and second.gap in (":", ".", ",")):
            return Quantity("time", groups, first, first + 3)
    elif two_figures and second.gap == ":":
        last = first + 3 if third.text == WORDS.clock_sign else first + 2
        return Quantity("time", groups, first, last)
    elif two_figures and second.gap == "." and not counts_something(tokens, first + 1):
        if token_at(tokens, first - 1).word in _BEFORE_TIMES:
            return Quantity("time", groups, first, first + 2)
    return None


def _date(tokens: Sequence[Token], first: int) -> Quantity | None:
    """A date as 3.5.1960 or am 3.5. Other numbers with stops may be a callsign's."""
    day, month, year = (token_at(tokens, index) for index in range(first, first + 3))
    if not (day.in_figures and _is_glued(month, ".")) or len(day.text + month.text) > 4:
        return None
    if not (1 <= int(day.text) <= 31 and 1 <= int(month.text) <= 12):
        return None
    announced = token_at(tokens, first - 1).word in _BEFORE_DATES
    if _is_glued(year, "."):
        is_year = len(year.text) == 4 or (announced and len(year.text) == 2)
        return _of("date", tokens, first, first + 3) if is_year else None
    if announced and year.gap.startswith("."):
        return _of("date", tokens, first, first + 2)
    return None


def _decimal(tokens: Sequence[Token], first: int) -> Quantity | None:
    """A decimal as 2,5 or zwo Komma fünf. With a stop, it needs a unit or is a coordinate."""
    fraction = token_at(tokens, first + 1)
    if not fraction.digits or _is_glued(token_at(tokens, first + 2), ",", "."):
        return None
    last = first + 2
    if fraction.gap in (".", " . "):
        is_decimal = len(fraction.digits) > 3 or unit_at(tokens, last) is not None
    else:
        is_decimal = fraction.gap == " , " or _is_glued(fraction, ",")
    if not is_decimal:
        return None
    while not fraction.in_figures and _continues_in_words(tokens, last):
        last += 1
    whole, *places = _of("decimal", tokens, first, last).groups
    return Quantity("decimal", (whole, "".join(places)), first, last)


def _row(tokens: Sequence[Token], first: int) -> Quantity:
    """One number, or several in a row, such as 2-19-1 or 0561 123456."""
    last = first + 1
    while _continues_in_words(tokens, last) or _continues_in_figures(tokens, first, last):
        last += 1
    row = _of("number", tokens, first, last)
    return replace(row, kind="digits") if _only_names(tokens, row) else row


def _continues_in_words(tokens: Sequence[Token], index: int) -> bool:
    token, before = token_at(tokens, index), tokens[index - 1]
    if not token.is_number or token.after_pause or token.ordinal or before.ordinal:
        return False
    return not (token.in_figures or before.in_figures)


def _continues_in_figures(tokens: Sequence[Token], first: int, index: int) -> bool:
    token, before = token_at(tokens, index), tokens[index - 1]
    if not token.in_figures:
        return False
    if token.gap in DASHES and index == first + 1:
        # The two ends of "2-3 Verletzte" are quantities of their own.
        is_range = int(before.digits or "") < int(token.text) and counts_something(tokens, index)
        return not (is_range or _marked(tokens, index))
    if token.gap in _ROW_MARKS or token.gap.strip() == "/":
        return True
    if token.gap.strip() not in ("", ")") or not before.in_figures or "\n" in token.gap:
        return False
    if _leads_on(tokens, index):
        return False
    is_long = tokens[first].text.startswith("0") or min(len(before.text), len(token.text)) > 2
    following = token_at(tokens, index + 1)
    return is_long or following.is_number or following.after_pause


def _leads_on(tokens: Sequence[Token], index: int) -> bool:
    """Whether the number belongs to what follows it, and so not to the number before."""
    following = token_at(tokens, index + 1)
    is_ordinal = following.gap.strip() == "." and following.word in words.ORDERED
    if is_ordinal or counts_something(tokens, index):
        return True
    return _is_glued(following, ":") or bool(_decimal(tokens, index) or _date(tokens, index))


def _only_names(tokens: Sequence[Token], row: Quantity) -> bool:
    """Whether the row is a phone number, a map reference, a plate's number or the like."""
    length = sum(map(len, row.groups))
    if length < 3 or not tokens[row.first].in_figures or counts_something(tokens, row.last - 1):
        return False
    before = token_at(tokens, row.first - 1)
    district = token_at(tokens, row.first - 2)
    is_plate = before.text.isupper() and before.gap == "-" and district.text.isupper()
    if before.word in _BEFORE_DIGITS or (is_plate and len(row.groups) == 1):
        return True
    if any(len(group) > 2 and group.startswith("0") for group in row.groups):
        return True
    if len(row.groups) == 1:
        return length > 6 or (length > 4 and not row.groups[0].endswith("00"))
    by_blanks = tokens[row.first + 1].gap.isspace()
    return max(map(len, row.groups)) > 3 or (by_blanks and length > 5)
