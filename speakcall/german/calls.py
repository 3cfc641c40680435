"""Who calls whom, from the words between the callsigns of a transmission."""

from collections.abc import Sequence
from itertools import dropwhile, takewhile
from typing import Literal

from speakcall.german import words
from speakcall.german.pauses import Pause, ends_clause, pause
from speakcall.german.tokens import Token

CallRole = Literal["caller", "called", "named"]

_LONGEST_LINK = 3
_LONGEST_LOST_NAME = 6

_Gaps = list[list[str]]


def call_roles(
    tokens: Sequence[Token], spans: Sequence[tuple[int, int]], *, to_a_station: bool = False
) -> list[CallRole]:
    """The role of each callsign, given by its first and end character in the text.

    The caller is A in "B von A", "B für A", "B, hier A" and "A an B". Only the opening of a
    transmission gives roles: in its message, "von" has other meanings. `to_a_station` tells that
    the first callsign is a Leitstelle's, which is called even where "von" was lost.
    """
    between = _between(tokens, spans)
    gaps = [[token.digits or token.word for token in gap] for gap in between]
    roles: list[CallRole] = ["named"] * len(spans)
    caller = next((index for index in range(len(spans)) if _calls(gaps, index)), None)
    if caller is None and _is_unlinked_call(gaps, to_a_station):
        caller = 1
    if caller is None:
        if spans and (gaps[0] == ["an"] or _lost_caller(tokens, between[0], between[1])):
            roles[0] = "called"
        return roles
    roles[caller] = "caller"
    before, after = gaps[caller], gaps[caller + 1]
    if caller and (_is_link(before) or _link(before) in words.FROM):
        _mark_called(roles, gaps, caller - 1, step=-1)
    elif caller + 1 < len(spans) and _link(after) in words.TO | words.FOR and _is_link(after):
        _mark_called(roles, gaps, caller + 1, step=1)
    return roles


def _between(tokens: Sequence[Token], spans: Sequence[tuple[int, int]]) -> list[list[Token]]:
    """The tokens before each callsign, and those after the last."""
    gaps: list[list[Token]] = [[] for _ in range(len(spans) + 1)]
    index = 0
    for token in tokens:
        while index < len(spans) and token.start >= spans[index][1]:
            index += 1
        if index == len(spans) or token.start < spans[index][0]:
            gaps[index].append(token)
    return gaps


def _calls(gaps: _Gaps, index: int) -> bool:
    """Whether the words around a callsign make it the caller."""
    before, after = gaps[index], gaps[index + 1]
    link, follows = _link(before), index > 0 and _is_link(before)
    if link in words.FROM and not words.IN_MESSAGE.isdisjoint(before):
        return False
    if link in words.HERE or (link in words.FROM and (follows or not index)):
        return True
    if link in words.FROM and after[:1] == ["kommen"] and words.VERBS.isdisjoint(before):
        return True
    if link in words.FOR and follows:
        return True
    if after and after[0] in words.TO and not index:
        rest = [word for word in after[1:] if word not in words.PADDING]
        return rest[:1] == ["alle"] or (len(gaps) > 2 and not rest)
    return False


def _link(before: list[str]) -> str:
    """The last word of a gap that is not mere padding."""
    return next((word for word in reversed(before) if word not in words.PADDING), "")


def _is_link(gap: list[str]) -> bool:
    """Whether the words between two names are too few for a message. Some may be a garbled name."""
    said = [word for word in gap if not word.isdecimal() and word not in words.PADDING]
    return len(said) <= _LONGEST_LINK and words.VERBS.isdisjoint(said)


def _is_unlinked_call(gaps: _Gaps, to_a_station: bool) -> bool:
    """In "B, A, kommen" the speaker or the recogniser has dropped or garbled the "von"."""
    if len(gaps) < 3 or gaps[0] or len(gaps[1]) > 1:
        return False
    link = _link(gaps[1])
    if link in words.TO | words.JOINING | words.VERBS:
        return False
    is_closed = not words.OVER.isdisjoint([*gaps[2][:1], *gaps[2][-1:]])
    return to_a_station or link in words.LIKE_FROM or is_closed


def _mark_called(roles: list[CallRole], gaps: _Gaps, index: int, step: int) -> None:
    """The station next to the link, and those in a row with it: "B und C von A"."""
    roles[index] = "called"
    while 0 <= index + step < len(roles) and gaps[max(index, index + step)] in ([], ["und"]):
        index += step
        roles[index] = "called"


def _names_someone(after: list[Token], is_cased: bool) -> bool:
    """Whether "hier" or "für" leads to a name that is no callsign: "B, hier Müller"."""
    rest = list(dropwhile(lambda token: token.word in words.PADDING, after[1:]))
    if not rest or pause(after[1]) >= Pause.COMMA or rest[0].word in words.COMMON:
        return False
    if after[0].word in words.FOR:
        # "für den Einsatz bereit" goes on.
        return ends_clause(rest, 1) or (ends_clause(rest, 2) and not rest[1].text.islower())
    return not (is_cased and rest[0].text.islower())


def _lost_caller(tokens: Sequence[Token], before: list[Token], after: list[Token]) -> bool:
    """Whether a call goes on after its first name, but with no callsign."""
    if not before and after and after[0].word in words.HERE | words.FOR:
        return _names_someone(after, is_cased=any(token.text[0].isupper() for token in tokens))
    if not after or after[0].word not in words.FROM:
        return False
    near = after[:_LONGEST_LOST_NAME]
    rest = takewhile(lambda token: pause(token) < Pause.COMMA, near[2:])
    clause = [token.word for token in (*near[:2], *rest)]
    if len(clause) > 1 and clause[1] in words.HERE:
        return False
    if clause[0] not in ("von", "fon") or not words.ARTICLES.isdisjoint(clause[1:2]):
        # "vom Einsatz zurück" is a message, unless it is built like a call or holds numbers.
        is_set_off = len(after) > len(clause) > 1 and pause(after[0]) < Pause.COMMA
        is_short = len(clause) <= _LONGEST_LINK and words.MOVEMENTS.isdisjoint(clause)
        is_call = is_set_off and is_short and words.VERBS.isdisjoint(clause)
        return is_call or any(token.is_number for token in near)
    return words.MOVEMENTS.isdisjoint(clause)
