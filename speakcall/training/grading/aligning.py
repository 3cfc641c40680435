"""Lays a transcript beside a model, by sound, so that each difference can be listened for."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.training.grading.script import Piece

_GROUPS = ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2), (1, 4))
"""A recogniser splits and joins words: so many of the model's can stand for so many of its own."""
_UNMATCHED = 0.62
_OTHER_NUMBER = 0.5
_BAND = 40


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
    return sound_distance(*(fold(words).replace("zwei", "zwo") for words in (wanted, heard)))


def _cost(wanted: Sequence[Piece], heard: Sequence[Piece]) -> tuple[float, float] | None:
    one, other = words_of(wanted), words_of(heard)
    distance = _distance(one, other)
    numbers = [sum(piece.is_number for piece in side) for side in (wanted, heard)]
    if len(wanted) > 1 and (numbers[0] or distance > 0.35):
        return None
    # A word that is right must not carry a wrong one beside it.
    if min(len(wanted), len(heard)) > 1:
        if not all(_distance(wanted[end].words, heard[end].words) for end in (0, -1)):
            return None
    charged = distance
    if numbers[0] and numbers[1] == len(heard):
        charged = min(distance, _OTHER_NUMBER)
    elif numbers[1] and not numbers[0]:
        charged += 0.2
    extra = 0.4 * (len(wanted) + len(heard) - 2)
    return charged * (_weight(one) + _weight(other)) / 2 * 1.3 + extra, distance


def aligned(wanted: Sequence[Piece], heard: Sequence[Piece]) -> tuple[float, list[Pair]]:
    """The cheapest alignment and its cost. Words that the model lacks stay together."""
    best: dict[tuple[int, int], tuple[float, tuple[int, int], float]] = {(0, 0): (0, (0, 0), 0)}
    band = _BAND + abs(len(wanted) - len(heard))
    for i in range(len(wanted) + 1):
        for j in range(max(0, i - band), min(len(heard), i + band) + 1):
            steps = []
            if (i - 1, j) in best:
                steps.append((_UNMATCHED * _weight(wanted[i - 1].words), (i - 1, j), 1.0))
            if (i, j - 1) in best:
                steps.append((_UNMATCHED * _weight(heard[j - 1].words), (i, j - 1), 1.0))
            for m, n in _GROUPS:
                if (i - m, j - n) in best and (found := _cost(wanted[i - m : i], heard[j - n : j])):
                    steps.append((found[0], (i - m, j - n), found[1]))
            if steps:
                best[i, j] = min((best[at][0] + cost, at, away) for cost, at, away in steps)
    pairs: list[Pair] = []
    end = len(wanted), len(heard)
    total = best[end][0]
    while end != (0, 0):
        _, start, distance = best[end]
        pair = Pair(tuple(wanted[start[0] : end[0]]), tuple(heard[start[1] : end[1]]), distance)
        if pairs and not pair.wanted and not pairs[-1].wanted:
            pair = pair._replace(heard=pair.heard + pairs.pop().heard)
        pairs.append(pair)
        end = start
    return total, pairs[::-1]
