"""The strength of a unit: 0/1/8/9 in full, 1/8/9 or 1/8 in short, or rank by rank in words."""

from collections.abc import Sequence

from speakcall.german.quantities import Quantity, token_at
from speakcall.german.tokens import Token
from speakcall.training.meaning import grammar

_ORDER = ("leaders", "subleaders", "crew")


def strength_by_ranks(tokens: Sequence[Token], first: int) -> Quantity | None:
    """The strength in "ein Führer, acht Helfer, gesamt neun", if one begins at `first`."""
    counts: dict[str, int] = {}
    index = last = first
    while True:
        count, rank = _count(token_at(tokens, index)), _rank(tokens, index + 1)
        if count is None or rank not in _ORDER or rank in counts:
            break
        counts[rank] = count
        index = last = index + 2
        if token_at(tokens, index).word in grammar.JOINING:
            index += 1
    if len(counts) < 2 or "crew" not in counts:
        return None
    values = [counts[rank] for rank in _ORDER if rank in counts]
    total, last = stated_total(tokens, last)
    values.append(sum(values) if total is None else total)
    return Quantity("strength", tuple(map(str, values)), first, last)


def stated_total(tokens: Sequence[Token], index: int) -> tuple[int | None, int]:
    """The number of a "gesamt neun" at `index` and the position after it; else none and `index`."""
    following = index
    while _rank(tokens, following) == "total":
        following += 1
    digits = token_at(tokens, following).digits
    if following == index or not digits or len(digits) > 3:
        return None, index
    return int(digits), following + 2 if _rank(tokens, following + 1) == "crew" else following + 1


def _rank(tokens: Sequence[Token], index: int) -> str:
    return grammar.RANKS.get(token_at(tokens, index).word, "")


def _count(token: Token) -> int | None:
    if token.word in grammar.ONE | grammar.NONE:
        return int(token.word in grammar.ONE)
    return int(token.digits) if token.digits and len(token.digits) <= 3 else None


def is_same_strength(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
    """Whether both tell the same, where one may count leaders and subleaders together."""
    if len(one) == len(other):
        return one == other
    fewer, more = sorted((one, other), key=len)
    # A Zug's leaders, subleaders and crew are also given without their total.
    if len(fewer) == 3 and fewer[0] and not _short(fewer):
        return more == (*fewer, sum(fewer))
    short = _short(one)
    return short is not None and short == _short(other)


def _short(values: tuple[int, ...]) -> tuple[int, int] | None:
    """All leaders and the crew; none if the total is wrong."""
    if len(values) == 2:
        return values[0], values[1]
    if len(values) not in (3, 4) or sum(values[:-1]) != values[-1]:
        return None
    return sum(values[:-2]), values[-2]
