"""Doubt about a name that the speaker may have taken back without the procedure's words.

In "Florian Senden 40/1, äh, 40/2" nothing says that 40/1 is withdrawn, so neither is sure.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from speakcall.german import words
from speakcall.german.corrections import Names, as_meant
from speakcall.german.pauses import Pause, ends_clause, pause
from speakcall.german.tokens import Token, literal_tokens, tokenise
from speakcall.matching.result import Mention

_REACH = 8
"""How many tokens may stand between the name and the afterthought."""
_LONGEST = 8
_MARKER = Token(min(word for word in words.CORRECTION if " " not in word), 0, 0)
_SIGNS = words.DOUBTFUL_CORRECTION | words.COLLOQUIAL_CORRECTION | words.ALTERNATIVES
_SIGNS |= words.LEADING_TO_CORRECTION

Read = Callable[[list[Token]], list[Mention]]


def with_afterthoughts(
    mention: Mention, text: str, tokens: Sequence[Token], names: Names, read: Read
) -> Mention:
    """The mention, `ambiguous` if words after it, as a correction, give another listed unit."""
    if mention.status not in ("match", "unlisted") or not mention.heard.numbers:
        return mention
    name = [token for token in tokens if mention.start <= token.start < mention.end]
    after = [token for token in tokens if token.start >= mention.end]
    pairs = [(name, tail) for tail in _tails(text, name, after)] if mention.unit else []
    if not (mention.unit and mention.unit.callsign == mention.callsign):
        # "12-46-1, äh, 2" need not be a handheld, nor "12, äh, 13-17-1" one long row.
        for cut, (before, token) in enumerate(pairwise(name), 1):
            if before.is_number and _is_hesitation(text[before.end : token.start]):
                pairs.append((name[:cut], name[cut:]))
    rivals = []
    for head, tail in pairs:
        mended = as_meant([*head, _MARKER, *tail], names)
        found = read(mended) if len(mended) < len(head) + len(tail) else []
        if len(found) == 1 and found[0].status == "match" and found[0].end == tail[-1].end:
            rivals += [rival for rival in found[0].meanings if rival.unit is not mention.unit]
    if not rivals:
        return mention
    candidates = tuple(dict.fromkeys([*mention.meanings, *rivals]))
    return replace(
        mention, status="ambiguous", callsign=None, opta=None, unit=None, candidates=candidates
    )


def _tails(text: str, name: list[Token], after: list[Token]) -> Iterator[list[Token]]:
    """The short clauses soon after the name that end in a number and stand as if in its place."""
    count = sum(token.is_number for token in name)
    for start, first in enumerate(after[: _REACH + 1]):
        previous = after[start - 1] if start else name[-1]
        if previous.word in words.LINKS | words.OVER:
            return
        if start and previous.is_number and pause(first) < Pause.COMMA:
            continue
        end = start + 1
        while not ends_clause(after, end) and end < start + _LONGEST:
            end += 1
        tail = after[start:end]
        if not (tail[-1].is_number and ends_clause(after, end)):
            continue
        if any(token.word in words.COMMON for token in tail):
            continue
        is_marked = previous.word in _SIGNS or _is_hesitation(text[previous.end : first.start])
        is_whole = sum(token.is_number for token in tail) == count > 1
        stands_free = pause(first) >= Pause.COMMA or previous.word in words.PADDING
        stands_free = stands_free or any(token.word in _SIGNS for token in after[:start])
        if is_marked or (is_whole and first.is_number and stands_free):
            yield tail


def _is_hesitation(gap: str) -> bool:
    """Whether all that the tokeniser has dropped here is an "äh"."""
    return bool(literal_tokens(gap)) and not tokenise(gap)
