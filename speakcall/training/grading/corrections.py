"""What a speaker meant who says "ich berichtige" and goes on from the last right word.

Which word that was is often open, so an answer has several readings, and the best one counts.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from speakcall.german import words
from speakcall.german.tokens import Token
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    after_pause,
    note_on,
    occurrences,
    practice,
    quoted,
)

_MARKERS = (
    words.CORRECTION
    | words.WRONG_CORRECTION
    | words.COLLOQUIAL_CORRECTION
    | words.DOUBTFUL_CORRECTION
)
_REACH = 30
"""How many tokens a correction can take back."""
_MOST_READINGS = 24
_MOST_MARKERS = 4

USE_BERICHTIGE = "Ein Versprecher wird mit „ich berichtige“ verbessert"


class CorrectedAnswer(NamedTuple):
    tokens: list[Token]
    notes: tuple[Note, ...] = ()
    corrected: bool = False


def as_meant(tokens: Tokens) -> list[Token]:
    """A model without its corrections. It takes back only what it says again."""
    kept = list(tokens)
    while marker := next(occurrences(kept, words.CORRECTION), None):
        before, after = kept[: marker[0]], kept[marker[1] :]
        cut = next(_anchors(before, after), len(before))
        slip, again = _number_run(before[::-1]), _number_run(after)
        if cut == len(before) and again and slip == again:
            cut -= slip
        kept = _joined(before, cut, after)
    return kept


def readings(tokens: Tokens, *, of_earlier: bool) -> list[CorrectedAnswer]:
    """`of_earlier`: what is corrected may have been said in an earlier transmission."""
    markers = list(occurrences(tokens, _MARKERS))[:_MOST_MARKERS]
    ends = [first for first, _ in markers] + [len(tokens)]
    found = [CorrectedAnswer(list(tokens[: ends[0]]))]
    for (first, last), end in zip(markers, ends[1:], strict=True):
        marker, after = " ".join(t.word for t in tokens[first:last]), list(tokens[last:end])
        notes: tuple[Note, ...] = ()
        if marker not in words.CORRECTION:
            message = f"{USE_BERICHTIGE}, nicht mit {quoted(tokens[first:last])}."
            notes = (note_on(tokens, first, last, practice("berichtige-missing", message)),)
        in_doubt = marker in words.DOUBTFUL_CORRECTION
        following = [
            CorrectedAnswer(meant, reading.notes + notes, True)
            for reading in found
            for meant in islice(_meant(reading.tokens, after, in_doubt, of_earlier), 12)
        ]
        if in_doubt:
            following[:0] = [r._replace(tokens=[*r.tokens, *tokens[first:end]]) for r in found]
        found = following[:_MOST_READINGS]
    return found


def _number_run(tokens: Tokens) -> int:
    return next((i for i, token in enumerate(tokens) if not token.is_number), len(tokens))


def _anchors(before: Tokens, after: Tokens) -> Iterator[int]:
    """The positions from which `after` repeats words of `before`, the latest first."""
    for offset, token in enumerate(after[:3]):
        if not token.is_number and token.word not in words.CLOSERS:
            for index in range(len(before) - 1, max(offset, len(before) - _REACH) - 1, -1):
                if before[index].word == token.word:
                    yield index - offset


def _meant(
    before: list[Token], after: list[Token], in_doubt: bool, of_earlier: bool
) -> Iterator[list[Token]]:
    # "… eins, nein, ich berichtige" and "… eins, kommen, ich berichtige" take those words back too.
    while before and before[-1].word in words.CLOSERS | words.DOUBTFUL_CORRECTION:
        before = before[:-1]
    cuts = list(_anchors(before, after))
    numbers = [i for i, token in enumerate(before) if token.is_number][-_REACH:]
    if _number_run(after) and numbers:
        end = numbers[-1] + 1
        start = end - _number_run(before[:end][::-1])
        cuts += sorted(range(start, end), key=lambda cut: abs(end - cut - _number_run(after)))
    resumes = any(before[cut].word == after[0].word for cut in cuts)
    if not (resumes or in_doubt or (_number_run(after) and numbers)):
        cuts += range(len(before) - 1, -1, -1)[:5]
    if of_earlier or not (before or in_doubt):
        cuts.append(len(before))
    closes = bool(after) and after[-1].word in words.CLOSERS
    new, closer = (after[:-1], after[-1:]) if closes else (after, [])
    for cut in dict.fromkeys(cuts):
        yield _joined(before, cut, after)
        # Only the faulty words were said again, and what followed them stands.
        rest = before[cut + len(new) :]
        if new and rest and (not rest[0].is_number or after_pause(rest[0])):
            yield _joined(before, cut, new) + rest + closer


def _joined(before: list[Token], cut: int, after: list[Token]) -> list[Token]:
    if after and cut < len(before):
        after = [replace(after[0], gap=before[cut].gap), *after[1:]]
    return before[:cut] + after
