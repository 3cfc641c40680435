"""Where in a free transcript a callsign may stand, however garbled."""

from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from speakcall.german import words
from speakcall.german.tokens import Token, may_be_number, tokenise
from speakcall.hearing.whisper.names import Names
from speakcall.matching.result import Match

_LINKS = words.FROM | words.FOR | words.HERE | words.OVER
_LONGEST_NAME = 6
_GARBLED_NUMBERS = 3
_FARTHEST = 0.62
_FARTHEST_WITHOUT_NUMBERS = 0.42
_GARBLED_AFTER = 5
_MOST_SPOTS = 4
_LONGEST_CALLSIGN = 5.5
"""In seconds of speech."""


class Spot(NamedTuple):
    """The name is `text[start:middle]`. Its numbers may go on to any of `ends`."""

    start: int
    middle: int
    ends: tuple[int, ...]


def spots(transcript: Match, names: Names) -> list[Spot]:
    """The likeliest few, from left to right."""
    tokens = tokenise(transcript.heard)
    found = filter(None, (_spot(transcript.heard, c, names) for c in _clauses(transcript, tokens)))
    chosen = sorted(spot for _, spot in sorted(found)[:_MOST_SPOTS])
    limits = [*(spot.start for spot in chosen[1:]), len(transcript.heard)]
    return [
        _extended(spot, tokens, limit, names) for spot, limit in zip(chosen, limits, strict=False)
    ]


def whole_spot(transcript: Match, found: list[Spot], names: Names, spoken: float) -> Spot | None:
    """All of a short clip, if it may be one callsign that the transcript has garbled or cut."""
    tokens = tokenise(transcript.heard)
    is_clear = any(m.callsign and m.heard.kennwort and m.heard.numbers for m in transcript.mentions)
    is_call = len(found) > 1 and any(token.word in _LINKS for token in tokens)
    if is_clear or is_call or spoken > _LONGEST_CALLSIGN or not tokens:
        return None
    if (
        tokens[0].word in _LINKS
        or tokens[-1].word in _LINKS
        or names.function_like(tokens[-1].text)
    ):
        return None
    middle = found[0].middle if found and found[0].start == tokens[0].start else tokens[:2][-1].end
    end = len(transcript.heard.rstrip(".!?,"))
    last_number = [token.end for token in tokens if token.is_number and middle < token.end < end][
        -1:
    ]
    return Spot(0, min(middle, end), (*last_number, end))


def _extended(spot: Spot, tokens: list[Token], limit: int, names: Names) -> Spot:
    """With the next words, which may be garbled numbers."""
    following = (token for token in tokens if spot.ends[0] <= token.start < limit)
    loose = takewhile(lambda t: t.word not in _LINKS and not names.function_like(t.text), following)
    return spot._replace(ends=(*spot.ends, *(token.end for token in islice(loose, _GARBLED_AFTER))))


def _clauses(transcript: Match, tokens: list[Token]) -> Iterator[list[Token]]:
    """The text cut at the words of a call, and after each row of numbers."""
    ends = {m.heard.numbers_span[1] for m in transcript.mentions if m.meanings}
    clause: list[Token] = []
    for index, token in enumerate(tokens):
        # After a Kennwort alone, a "für" is the first syllable of the place.
        is_syllable = (
            token.word in words.FOR and len(clause) == 1 and clause[0].word != "leitstelle"
        )
        is_link = token.word in _LINKS and not is_syllable
        if not is_link:
            clause.append(token)
        if is_link or _row_ends(clause, tokens[index + 1 : index + 6], ends):
            yield clause
            clause = []
    yield clause


def _row_ends(clause: list[Token], following: Sequence[Token], name_ends: set[int]) -> bool:
    if not (following and clause[-1].is_number):
        return False
    if following[0].is_number:
        # In "2-19-1, 2 Verletzte" the last number belongs to the message.
        word = next((token.word for token in following if not token.is_number), None)
        return clause[-1].end in name_ends and word not in (None, "und", *_LINKS)
    goes_on = len(following) > 1 and following[1].is_number and following[0].word not in _LINKS
    return not (goes_on and (following[0].word == "und" or clause[-1].end not in name_ends))


def _spot(text: str, clause: list[Token], names: Names) -> tuple[float, Spot] | None:
    """The words of a clause that sound most like a name, and how far they are from it."""
    row = next((index for index, token in enumerate(clause) if token.is_number), None)
    if row == 0 or not clause:
        short_form = len(clause) > 1
        return (
            (_FARTHEST, Spot(clause[0].start, clause[0].start, (clause[-1].end,)))
            if short_form
            else None
        )
    found = []
    last = row or len(clause)
    first = max(0, last - _LONGEST_NAME - 1) if row else 0
    for start in range(first, min(last, first + _LONGEST_NAME + 1)):
        earliest = max(start + 1, last - _GARBLED_NUMBERS) if row else start + 1
        for end in range(earliest, min(last, start + _LONGEST_NAME) + 1):
            distance = names.distance(text[clause[start].start : clause[end - 1].end])
            # A word that is left over counts against a reading, unless it is an everyday one.
            stray = [token for token in clause[first:start] if token.word not in words.COMMON]
            stray += [token for token in clause[end:last] if row and not may_be_number(token)]
            found.append((distance + 0.04 * min(len(stray), 2), start, end))
    distance, start, end = min(found)
    if distance > (_FARTHEST if row else _FARTHEST_WITHOUT_NUMBERS):
        return None
    middle = clause[end - 1].end
    return distance, Spot(clause[start].start, middle, (clause[-1].end if row else middle,))
