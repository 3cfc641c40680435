"""A beam search for the row of numbers that follows a name, in figures and in words at once."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.spelling import Number
from speakcall.hearing.whisper.tree import Tree

Row = tuple[int, ...]

# Each pair is for figures and for words.
_WEIGHT = (0.5, 0.5)
_SILENCE = (0.4, 0.45)
_A_NUMBER = -2.0

_LONGEST_ROW = 8
_TRIED, _TRIED_WITHIN = 14, 6.5
_KEPT, _KEPT_WITHIN = 5, 6.0


class Found(NamedTuple):
    row: Row
    score: float
    ending: int
    in_figures: float
    """The plain log-probability of the figures and what follows them."""
    parts: tuple[float, ...] = ()


class Ending(NamedTuple):
    """One place at which the transcript may go on after the row."""

    token: int
    score: float
    """Of the words that this ending leaves standing and a later one would replace."""


class _Begun(NamedTuple):
    numbers: tuple[Number, ...]
    paths: tuple[Tokens, ...]
    score: float

    @property
    def row(self) -> Row:
        return tuple(number.value for number in self.numbers)


class RowSearch:
    """`trees` and `starts` are for figures and for words."""

    def __init__(
        self, network: Network, trees: Sequence[Tree], starts: Sequence[Tokens], endings: Sequence[Ending]
    ) -> None:
        self._trees, self._starts, self._endings = trees, tuple(starts), endings
        self._end = network.end
        (self._comma,), (self._stop,) = network.tokens(","), network.tokens(".")

    def rows(self, numbers: Sequence[Number], promise: Callable[[Row], float], longest: int) -> list[Found]:
        """`promise` steers the search to rows that may become a callsign. It is in no score."""
        found: list[Found] = []
        best = -np.inf
        beam = [_Begun((), self._starts, 0.0)]
        for _ in range(min(longest, _LONGEST_ROW)):
            tried = self._proposed(beam, numbers, promise, best)
            if not tried:
                break
            for way, tree in enumerate(self._trees):
                tree.grow(begun.paths[way] for begun in tried)
            ended = [self._ended(begun) for begun in tried]
            found += ended
            best = max(best, *(each.score + promise(each.row) for each in ended))
            beam = self._narrowed([self._continued(begun) for begun in tried], promise)
        return found

    def _proposed(
        self,
        beam: list[_Begun],
        numbers: Sequence[Number],
        promise: Callable[[Row], float],
        best: float,
    ) -> list[_Begun]:
        """The next numbers whose first tokens fit, which costs no step of the decoder."""
        leanings = np.array([number.begun_on_silence for number in numbers]) * _SILENCE
        options = []
        for begun in beam:
            guesses = np.full(len(numbers), begun.score + _A_NUMBER)
            for way, tree in enumerate(self._trees):
                chances = tree.chances(begun.paths[way], [n.tokens[way][0] for n in numbers])
                guesses += _WEIGHT[way] * (chances - leanings[:, way])
            row = begun.row
            options += [
                (guess + promise((*row, number.value)), begun, number)
                for guess, number in zip(guesses.tolist(), numbers, strict=True)
            ]
        options.sort(key=lambda option: -option[0])
        least = max(options[0][0], best) - _TRIED_WITHIN
        return [
            _Begun(
                (*begun.numbers, number),
                tuple(
                    (*path, *tokens, self._comma)
                    for path, tokens in zip(begun.paths, number.tokens, strict=True)
                ),
                0.0,
            )
            for guess, begun, number in options[:_TRIED]
            if guess > least
        ]

    def _weighed(self, begun: _Begun, plain: Sequence[float]) -> float:
        on_silence = np.sum([number.on_silence for number in begun.numbers], axis=0)
        weighed = np.dot(_WEIGHT, plain - on_silence * _SILENCE)
        return float(weighed) + _A_NUMBER * len(begun.numbers)

    def _continued(self, begun: _Begun) -> _Begun:
        plain = [
            tree.scores([path], len(start))[0]
            for tree, path, start in zip(self._trees, begun.paths, self._starts, strict=True)
        ]
        return begun._replace(score=self._weighed(begun, plain))

    def _ended(self, begun: _Begun) -> Found:
        tokens = [ending.token for ending in self._endings]
        plain = []
        for tree, path, start in zip(self._trees, begun.paths, self._starts, strict=True):
            *at_once, stop, comma = tree.chances(path[:-1], [*tokens, self._stop, self._comma])
            each = np.logaddexp(at_once, comma + tree.chances(path, tokens))
            # A full stop is taken for the end of the text, or of the spot at its earliest.
            last = -1 if tokens[-1] == self._end else 0
            each[last] = np.logaddexp(each[last], stop)
            each += [ending.score for ending in self._endings]
            plain.append(each + tree.scores([path[:-1]], len(start))[0])
        ending = int(np.dot(_WEIGHT, plain).argmax())
        chosen = [float(each[ending]) for each in plain]
        sil = np.sum([number.on_silence for number in begun.numbers], axis=0)
        return Found(begun.row, self._weighed(begun, chosen), ending, chosen[0], (*chosen, *sil, len(begun.row)))

    def _narrowed(self, tried: list[_Begun], promise: Callable[[Row], float]) -> list[_Begun]:
        """The best few, each row in its better wording only."""
        ranked = sorted(tried, key=lambda begun: -begun.score - promise(begun.row))
        least = ranked[0].score + promise(ranked[0].row) - _KEPT_WITHIN
        kept: dict[Row, _Begun] = {}
        for begun in ranked:
            if len(kept) < _KEPT and begun.score + promise(begun.row) > least:
                kept.setdefault(begun.row, begun)
        return list(kept.values())
