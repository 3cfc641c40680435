"""Finds the quantities of a model in an answer, however they are typed or said."""

from collections.abc import Iterable, Iterator, Sequence

from speakcall.german.quantities import Quantity, counts_something, token_at
from speakcall.german.tokens import Token
from speakcall.training.meaning import grammar

Span = tuple[int, int]
Tokens = Sequence[Token]

_MOST_SINGLE_DIGITS = 10
_DIGIT_GROUPS = ("digits", "decimal")
"""In an answer, the digits of these kinds are no numbers of their own."""


def _digits_of(token: Token) -> str | None:
    """The token's digits, with "ein" as 1 and "kein" as 0."""
    if token.word in grammar.ONE:
        return "1"
    if token.word in grammar.NONE:
        return "0"
    return token.digits


def _has_decimal_mark(token: Token) -> bool:
    """Whether it stands after the comma of "2,5" or of "zwo Komma fünf"."""
    return token.gap == " , " or (token.in_figures and token.gap == ",")


def _past_connectives(tokens: Tokens, index: int, quantity: Quantity) -> int:
    while token_at(tokens, index).word in grammar.BETWEEN[quantity.kind]:
        index += 1
    return index


def _value_ends(value: int, tokens: Tokens, first: int) -> Iterator[int]:
    """The ends of the value from `first` on. "eins zwo" is 12, but "eins zwanzig" is not 120."""
    digits = ""
    for index in range(first, min(len(tokens), first + _MOST_SINGLE_DIGITS)):
        more = _digits_of(tokens[index])
        if more is None:
            return
        digits += more
        only_single_digits = len(digits) == index + 1 - first
        if index > first and (_has_decimal_mark(tokens[index]) or not only_single_digits):
            return
        if int(digits) == value:
            yield index + 1


def _row_ends(
    values: tuple[int, ...], tokens: Tokens, first: int, quantity: Quantity
) -> Iterator[int]:
    """The ends of the values, one after the other, from `first` on."""
    for last in _value_ends(values[0], tokens, first):
        if len(values) == 1:
            yield last
        else:
            following = _past_connectives(tokens, last, quantity)
            yield from _row_ends(values[1:], tokens, following, quantity)


def _digits_end(wanted: str, tokens: Tokens, index: int, quantity: Quantity) -> int | None:
    """The end of exactly these digits from `index` on, in any grouping."""
    while True:
        more = token_at(tokens, index).digits
        if not more or not wanted.startswith(more):
            return None
        wanted = wanted.removeprefix(more)
        if not wanted:
            return index + 1
        index = _past_connectives(tokens, index + 1, quantity)


def _decimal_ends(quantity: Quantity, tokens: Tokens, first: int) -> Iterator[int]:
    """The mark must be there, but for a coordinate's. Zeros at the end may be left out."""
    whole, places = quantity.groups
    shortest = places.rstrip("0")
    for last in _value_ends(int(whole), tokens, first):
        if not shortest:
            yield last
        start = _past_connectives(tokens, last, quantity)
        gap = token_at(tokens, start).gap
        if start > last or "," in gap or "." in gap or len(places) > 2:
            for wanted in (places, shortest, shortest + "0"):
                end = _digits_end(wanted, tokens, start, quantity)
                if end:
                    yield end


def _ends(quantity: Quantity, tokens: Tokens, first: int) -> Iterator[int]:
    """The end of each way in which the quantity stands at `first`."""
    if quantity.kind == "decimal":
        yield from _decimal_ends(quantity, tokens, first)
        return
    digits, values = "".join(quantity.groups), quantity.values
    is_long_number = quantity.kind == "number" and len(values) == 1 and len(digits) > 3
    if quantity.kind == "digits" or is_long_number:
        end = _digits_end(digits, tokens, first, quantity)
        # "1,500 t" has the digits of 1500, and is much less.
        if end and not (is_long_number and any(map(_has_decimal_mark, tokens[first + 1 : end]))):
            yield end
    if quantity.kind == "digits":
        return
    yield from _row_ends(values, tokens, first, quantity)
    if quantity.kind == "time":
        hour, minute = values
        digits = f"{hour}{minute:02}"
        if not minute:
            yield from _value_ends(hour, tokens, first)
    if len(values) > 1 and tokens[first].in_figures:
        unpadded = digits if quantity.kind == "time" else "".join(map(str, values))
        if tokens[first].text.lstrip("0") in (digits.lstrip("0"), unpadded.lstrip("0")):
            yield first + 1


class NumberSearch:
    """The numbers of an answer. `expected` are all the quantities that the model knows."""

    def __init__(self, tokens: Tokens, expected: Iterable[Quantity]) -> None:
        self._tokens = tokens
        self._spans: dict[tuple[str, ...], list[Span]] = {}
        self._values: set[int] = set()
        self._in_digit_groups: set[int] = set()
        for quantity in expected:
            self._values.update(quantity.values)
            if quantity.kind in _DIGIT_GROUPS:
                for span in self._spans_of(quantity):
                    self._in_digit_groups.update(range(*span))

    def _spans_of(self, quantity: Quantity) -> list[Span]:
        key = (quantity.kind, *quantity.groups)
        if key not in self._spans:
            self._spans[key] = []
            for first, token in enumerate(self._tokens):
                if _digits_of(token) is not None:
                    ends = dict.fromkeys(_ends(quantity, self._tokens, first))
                    self._spans[key] += [(first, last) for last in ends]
        return self._spans[key]

    def places(self, quantity: Quantity) -> list[Span]:
        """Where the answer has the quantity, by itself and with no further digit hanging on."""
        found = []
        for first, last in self._spans_of(quantity):
            is_borrowed = quantity.kind not in _DIGIT_GROUPS and first in self._in_digit_groups
            if not is_borrowed and self._begins_at(first) and self._ends_at(last, quantity):
                found.append((first, last))
        return found

    def _is_stray(self, index: int) -> bool:
        """Whether the number is none of the model's."""
        value = int(_digits_of(self._tokens[index]) or "")
        return value not in self._values and index not in self._in_digit_groups

    def _begins_at(self, first: int) -> bool:
        token, before = self._tokens[first], token_at(self._tokens, first - 1)
        if not before.is_number:
            return True
        if token.after_pause and not _has_decimal_mark(token):
            return True
        is_padding = before.digits == "0" and not _has_decimal_mark(token)
        return is_padding or not self._is_stray(first - 1)

    def _ends_at(self, last: int, quantity: Quantity) -> bool:
        """Whether no further digit follows: "eins zwo drei" is not 12."""
        index = last
        if token_at(self._tokens, last).word in grammar.BETWEEN[quantity.kind]:
            index += 1
        following = token_at(self._tokens, index)
        if not following.digits or not self._is_stray(index):
            return True
        is_zero = not int(following.digits)
        if _has_decimal_mark(following):
            return is_zero
        is_whole_hour = quantity.kind == "time" and not quantity.values[1]
        if following.after_pause or (is_whole_hour and is_zero):
            return True
        return index == last and following.gap.isspace() and self._counts(index, quantity)

    def _counts(self, index: int, quantity: Quantity) -> bool:
        """Whether the number belongs to the word after it, as in "Lindenweg 12 2 Verletzte"."""
        if quantity.kind == "digits":
            return counts_something(self._tokens, index)
        following = token_at(self._tokens, index + 1)
        return not (following.after_pause or following.is_number or following.word in grammar.SMALL)
