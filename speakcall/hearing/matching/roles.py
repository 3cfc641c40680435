"""Who calls whom, from the words between the callsigns."""

from collections.abc import Sequence
from dataclasses import replace

from speakcall.hearing.matching import words
from speakcall.hearing.matching.result import Mention, Role
from speakcall.hearing.matching.tokens import Token

_SKIPPED = frozenset({"ist", "spricht", "die", "der", "den", "das", "dem"})


def with_roles(mentions: Sequence[Mention], tokens: Sequence[Token]) -> list[Mention]:
    """ "B von A", "B für A", "B, hier A" and "A an B" all have the caller A.

    Only the opening of a transmission gives roles: in its message, "von" has other meanings.
    """
    gaps = _gaps(mentions, tokens)
    roles: list[Role] = ["named"] * len(mentions)
    for index in range(len(mentions)):
        before, after = gaps[index], gaps[index + 1]
        link = _link(before)
        follows = index > 0 and len(before) <= 3
        if "caller" in roles:
            if follows and roles[index - 1] != "named" and link in words.TO | words.FOR:
                roles[index] = "called"
            elif follows and roles[index - 1] == "called" and before in ([], ["und"]):
                roles[index] = "called"
            elif before[:1] and follows and link in words.FROM and roles[index - 1] == "called":
                roles[index] = "caller"
        elif link in words.HERE | words.FROM or (link in words.FOR and (follows or not index)):
            if link in words.HERE or follows or not index:
                roles[index] = "caller"
                if follows:
                    _mark_called(roles, gaps, index - 1)
        elif link in words.TO and len(before) == 1 and not index:
            roles[index] = "called"
        elif after[:1] and after[0] in words.TO and _addresses(after, index + 1 < len(mentions)):
            roles[index] = "caller"
    if mentions and "caller" not in roles and _lost_caller(gaps[1]):
        roles[0] = "called"
    return [replace(mention, role=role) for mention, role in zip(mentions, roles, strict=True)]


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
    return next((word for word in reversed(before) if word not in _SKIPPED), "")


def _mark_called(roles: list[Role], gaps: list[list[str]], last: int) -> None:
    """The station before the link, and those in a row with it: "B und C von A"."""
    roles[last] = "called"
    while last and gaps[last] in ([], ["und"]):
        last -= 1
        roles[last] = "called"


def _addresses(after: list[str], mention_follows: bool) -> bool:
    rest = [word for word in after[1:] if word not in _SKIPPED]
    return rest[:1] == ["alle"] or (mention_follows and not rest)


def _lost_caller(after: list[str]) -> bool:
    """Whether "von" follows the first callsign, but no callsign follows the "von"."""
    if not after or after[0] not in ("von", "fon"):
        return False
    return len(after) == 1 or after[1] not in words.ARTICLES | words.HERE
