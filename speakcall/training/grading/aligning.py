"""Lays a transcript beside a model, by sound, so that each difference can be listened for."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from speakcall.german.numbers import number_words, radio_number
from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.training.grading.opposites import denies
from speakcall.training.grading.script import Piece
from speakcall.training.meaning import grammar

_GROUPS = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2), (1, 4))
"""A recogniser splits and joins words: so many of the model's can stand for so many of its own."""
_UNMATCHED = 0.62
"""The cost of a word that the other side lacks, for each unit of its weight."""
_MATCHED = 1.3
"""The cost of a pair, for each unit of weight and distance."""
_REGROUPED = 0.4
"""The cost of each further word in a pair."""
_FARTHEST_JOINED = 0.35
"""Beyond this distance, several words of the model are not taken for one that was heard."""
_OTHER_NUMBER = 0.5
"""The most that a number in the place of a number is charged, however unlike they sound."""
_NUMBER_FOR_WORD = 0.2
_BAND = 40
"""How far the two sides may drift apart, in words."""

Cell = tuple[int, int]
"""How many words of the model and of the transcript lie behind."""


class _Step(NamedTuple):
    """The cheapest way to a cell: its whole cost, where it came from, and the last distance."""

    cost: float
    source: Cell
    distance: float


class Pair(NamedTuple):
    """Either side may be empty. The distance is from 0, the same sound, to 1."""

    wanted: tuple[Piece, ...]
    heard: tuple[Piece, ...]
    distance: float


def words_of(pieces: Sequence[Piece]) -> str:
    return " ".join(piece.words for piece in pieces)


def _weight(words: str) -> float:
    return 2 + min(len(words), 24) / 2


@lru_cache(maxsize=16384)
def _distance(wanted: str, heard: str) -> float:
    """The distance in sound, with "zwei" as "zwo"."""
    zwei, zwo = number_words(2), radio_number("2")
    return sound_distance(fold(wanted).replace(zwei, zwo), fold(heard).replace(zwei, zwo))


def _cost(wanted: Sequence[Piece], heard: Sequence[Piece]) -> tuple[float, float] | None:
    """The cost and the distance of these words as a pair. `None` if they cannot be one."""
    one, other = words_of(wanted), words_of(heard)
    distance = _distance(one, other)
    wants_number = any(piece.is_number for piece in wanted)
    if len(wanted) > 1 and (wants_number or distance > _FARTHEST_JOINED):
        return None
    # A word that is right must not carry a wrong one beside it.
    if min(len(wanted), len(heard)) > 1:
        if not all(_distance(wanted[end].words, heard[end].words) for end in (0, -1)):
            return None
        # Nor may a misheard word carry the "ohne" beside it, which is listened for by itself.
        if denies(one) != denies(other):
            return None
    # "ist bekannt" is not one misheard "unbekannt": the small word adds nothing to the likeness.
    is_word = len(wanted) == 1 and not (wants_number or wanted[0].slot)
    if is_word and len(heard) > 1 and fold(heard[0].words) in grammar.SMALL:
        if _distance(one, words_of(heard[1:])) <= distance:
            return None
    charged = distance
    if wants_number and all(piece.is_number for piece in heard):
        charged = min(distance, _OTHER_NUMBER)
    elif not wants_number and any(piece.is_number for piece in heard):
        charged += _NUMBER_FOR_WORD
    weight = (_weight(one) + _weight(other)) / 2
    return charged * weight * _MATCHED + _REGROUPED * (len(wanted) + len(heard) - 2), distance


def _steps_to(
    cell: Cell, wanted: Sequence[Piece], heard: Sequence[Piece], best: dict[Cell, _Step]
) -> Iterator[_Step]:
    """Each way to the cell from one that has been reached."""
    i, j = cell
    for source, unmatched in (((i - 1, j), wanted[i - 1 : i]), ((i, j - 1), heard[j - 1 : j])):
        if source in best:
            yield _Step(best[source].cost + _UNMATCHED * _weight(words_of(unmatched)), source, 1.0)
    for wanted_count, heard_count in _GROUPS:
        source = (i - wanted_count, j - heard_count)
        if source not in best:
            continue
        paired = _cost(wanted[source[0] : i], heard[source[1] : j])
        if paired:
            cost, distance = paired
            yield _Step(best[source].cost + cost, source, distance)


def aligned(wanted: Sequence[Piece], heard: Sequence[Piece]) -> tuple[float, list[Pair]]:
    """The cheapest alignment and its cost. Words that the model lacks stay together."""
    origin = (0, 0)
    best = {origin: _Step(0, origin, 0)}
    band = _BAND + abs(len(wanted) - len(heard))
    for i in range(len(wanted) + 1):
        for j in range(max(0, i - band), min(len(heard), i + band) + 1):
            steps = list(_steps_to((i, j), wanted, heard, best))
            if steps:
                best[i, j] = min(steps)
    pairs: list[Pair] = []
    end = len(wanted), len(heard)
    total = best[end].cost
    while end != origin:
        _, start, distance = best[end]
        pair = Pair(tuple(wanted[start[0] : end[0]]), tuple(heard[start[1] : end[1]]), distance)
        if pairs and not pair.wanted and not pairs[-1].wanted:
            pair = pair._replace(heard=pair.heard + pairs.pop().heard)
        pairs.append(pair)
        end = start
    return total, pairs[::-1]
