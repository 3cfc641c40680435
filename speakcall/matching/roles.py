"""Who calls whom, from the words between the callsigns."""

from collections.abc import Sequence
from dataclasses import replace

from speakcall.german import words
from speakcall.german.tokens import Token, number_digits
from speakcall.matching.result import Mention, Role
from speakcall.matching.vocabulary import LEITSTELLE

_LONGEST_LINK = 3


def with_roles(mentions: Sequence[Mention], tokens: Sequence[Token]) -> list[Mention]:
    """The caller is A in "B von A", "B für A", "B, hier A" and "A an B".

    Only the opening of a transmission gives roles: in its message, "von" has other meanings.
    """
    gaps = _gaps(mentions, tokens)
    roles: list[Role] = ["named"] * len(mentions)
    caller = next((index for index in range(len(mentions)) if _calls(gaps, index)), None)
    if caller is None and _is_unlinked_call(mentions, gaps):
        caller = 1
    if caller is not None:
        roles[caller] = "caller"
        if caller and (_is_link(gaps[caller]) or _link(gaps[caller]) in words.FROM):
            _mark_called(roles, gaps, caller - 1, step=-1)
        elif caller + 1 < len(mentions) and _link(gaps[caller + 1]) in words.TO | words.FOR:
            if _is_link(gaps[caller + 1]):
                _mark_called(roles, gaps, caller + 1, step=1)
    elif mentions and (_lost_caller(gaps[1]) or gaps[0] == ["an"]):
        roles[0] = "called"
    return [replace(mention, role=role) for mention, role in zip(mentions, roles, strict=True)]


def _calls(gaps: list[list[str]], index: int) -> bool:
    """Whether the words around a mention make it the caller."""
    before, after = gaps[index], gaps[index + 1]
    link, follows = _link(before), index > 0 and _is_link(before)
    if link in words.HERE or (link in words.FROM and (follows or not index)):
        return True
    if link in words.FROM and after[:1] == ["kommen"] and not words.VERBS & set(before):
        return True
    if link in words.FOR and follows:
        return True
    if after[:1] and after[0] in words.TO and not index:
        rest = [word for word in after[1:] if word not in words.PADDING]
        return rest[:1] == ["alle"] or (len(gaps) > 2 and not rest)
    return False


def _is_link(gap: list[str]) -> bool:
    """Whether the words between two names are too few for a message. Some may be a garbled name."""
    said = [word for word in gap if not _is_number(word) and word not in words.PADDING]
    return len(said) <= _LONGEST_LINK and not words.VERBS & set(said)


def _is_number(word: str) -> bool:
    return word.isdecimal() or number_digits(word) is not None


def _is_unlinked_call(mentions: Sequence[Mention], gaps: list[list[str]]) -> bool:
    """In "B, A, kommen" the speaker or the recogniser has dropped or garbled the "von"."""
    if len(mentions) < 2 or gaps[0] or len(gaps[1]) > 1:
        return False
    if _link(gaps[1]) in words.TO | words.JOINING | words.VERBS:
        return False
    to_a_station = any(c.callsign.form == LEITSTELLE for c in mentions[0].meanings)
    return (
        to_a_station
        or _link(gaps[1]) in words.LIKE_FROM
        or bool(words.OVER & {*gaps[2][:1], *gaps[2][-1:]})
    )


def _gaps(mentions: Sequence[Mention], tokens: Sequence[Token]) -> list[list[str]]:
    """The words before each mention, and those after the last."""
    gaps: list[list[str]] = [[] for _ in range(len(mentions) + 1)]
    index = 0
    for token in tokens:
        while index < len(mentions) and token.start >= mentions[index].end:
            index += 1
        if index == len(mentions) or token.start < mentions[index].start:
            gaps[index].append(token.word)
    return gaps


def _link(before: list[str]) -> str:
    return next((word for word in reversed(before) if word not in words.PADDING), "")


def _mark_called(roles: list[Role], gaps: list[list[str]], index: int, step: int) -> None:
    """The station next to the link, and those in a row with it: "B und C von A"."""
    roles[index] = "called"
    while 0 <= index + step < len(roles) and gaps[max(index, index + step)] in ([], ["und"]):
        index += step
        roles[index] = "called"


def _lost_caller(after: list[str]) -> bool:
    """Whether a call goes on with "von", but no callsign follows it."""
    if not after or after[0] not in words.FROM:
        return False
    if after[0] not in ("von", "fon") or (after[1:] and after[1] in words.ARTICLES | words.HERE):
        # "vom Einsatz zurück" is a message, unless numbers show that a name was garbled.
        return any(map(_is_number, after[:6]))
    return not words.MOVEMENTS & set(after[:6])
