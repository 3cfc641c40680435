"""A beam search for the row of numbers that follows a name, in figures and in words at once."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.spelling import A_NUMBER, SILENCE, WEIGHT, Number, Row, Spelling
from speakcall.hearing.whisper.tree import Tree

# Each pair is for figures and for words.
# While it searches, each number is set against its own score on silence, which is known.
_SEARCH_WEIGHT = (0.5, 0.5)
_SEARCH_SILENCE = (0.4, 0.45)
_SEARCH_NUMBER = -2.0

_MOST_DIGITS = 7
_TRIED, _TRIED_WITHIN = 14, 7.0
_KEPT, _KEPT_WITHIN = 5, 6.5
_RESCORED, _RESCORED_WITHIN = 10, 7.0


class Found(NamedTuple):
    row: Row
    score: float
    ending: int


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


class _Ended(NamedTuple):
    begun: _Begun
    ending: int
    plain: list[float]
    score: float


class RowSearch:
    """`trees` are for figures and for words. The row follows `start` and, if any, a comma."""

    def __init__(
        self,
        network: Network,
        spelling: Spelling,
        trees: Sequence[Tree],
        start: Tokens,
        endings: Sequence[Ending],
    ) -> None:
        self._spelling, self._trees, self._endings = spelling, trees, endings
        self._end = network.end
        (self._comma,), (self._stop,) = network.tokens(","), network.tokens(".")
        self._name = start
        self._start = (*start, self._comma) if start else ()
        self._empty = _Begun((), (self._start, self._start), 0.0)

    def rows(
        self, numbers: Sequence[Number], promise: Callable[[Row], float], suggested: Sequence[Row]
    ) -> list[Found]:
        """The best first. `promise` steers to likely callsigns, and is in no score."""
        beam = [self._empty]
        # A Leitstelle's name has no numbers.
        found = self._tried(beam) if self._name else []
        best = -np.inf
        while beam and (tried := self._proposed(beam, numbers, promise, best)):
            ended = self._tried(tried)
            found += ended
            best = max(best, *(each.score + promise(each.begun.row) for each in ended))
            beam = self._narrowed([self._continued(begun) for begun in tried], promise)
        found.sort(key=lambda each: -each.score - promise(each.begun.row))
        least = found[0].score + promise(found[0].begun.row) - _RESCORED_WITHIN
        found = [each for each in found[:_RESCORED] if each.score + promise(each.begun.row) > least]
        missing = [row for row in suggested if row not in {each.begun.row for each in found}]
        found += self._tried([begun for row in missing for begun in self._worded(row, numbers)])
        return sorted(self._rescored(found), key=lambda each: -each.score)

    def _tried(self, tried: list[_Begun]) -> list[_Ended]:
        for way, tree in enumerate(self._trees):
            tree.grow(begun.paths[way] for begun in tried)
        return [self._ended(begun) for begun in tried]

    def _worded(self, row: Row, numbers: Sequence[Number]) -> list[_Begun]:
        """With "zwo" throughout, and with "zwei"."""
        found = {}
        for order in (numbers, numbers[::-1]):
            by_value, begun = {number.value: number for number in order}, self._empty
            if by_value.keys() >= set(row):
                for value in row:
                    begun = self._with(begun, by_value[value])
                found[begun.paths] = begun
        return list(found.values())

    def _with(self, begun: _Begun, number: Number) -> _Begun:
        ways = zip(begun.paths, number.tokens, strict=True)
        paths = tuple((*path, *tokens, self._comma) for path, tokens in ways)
        return _Begun((*begun.numbers, number), paths, 0.0)

    def _rescored(self, found: list[_Ended]) -> list[Found]:
        scores = np.array([np.dot(WEIGHT, each.plain) for each in found])
        for way, share in enumerate(SILENCE):
            rows = [each.begun.paths[way][len(self._start) : -1] for each in found]
            scores -= share * np.array(self._spelling.rows_on_silence(way, rows))
        best: dict[Row, Found] = {}
        for score, each in sorted(zip(scores.tolist(), found, strict=True), key=lambda e: e[0]):
            row = each.begun.row
            best[row] = Found(row, score + A_NUMBER * len(row), each.ending)
        return list(best.values())

    def _proposed(
        self,
        beam: list[_Begun],
        numbers: Sequence[Number],
        promise: Callable[[Row], float],
        best: float,
    ) -> list[_Begun]:
        """The next numbers whose first tokens fit, which costs no step of the decoder."""
        leanings = np.array([number.begun_on_silence for number in numbers]) * _SEARCH_SILENCE
        options = []
        for begun in beam:
            guesses = np.full(len(numbers), begun.score + _SEARCH_NUMBER)
            for way, tree in enumerate(self._trees):
                chances = tree.chances(begun.paths[way], [n.tokens[way][0] for n in numbers])
                guesses += _SEARCH_WEIGHT[way] * (chances - leanings[:, way])
            row, guesses = begun.row, np.minimum(guesses, begun.score)
            options += [
                (guess + promise((*row, number.value)), begun, number)
                for guess, number in zip(guesses.tolist(), numbers, strict=True)
            ]
        options.sort(key=lambda option: -option[0])
        least = max(options[0][0], best) - _TRIED_WITHIN
        return [
            self._with(begun, number) for guess, begun, number in options[:_TRIED] if guess > least
        ]

    def _weighed(self, begun: _Begun, plain: Sequence[float]) -> float:
        # A number that is only said again is no surprise to Whisper, and earns nothing for that.
        leanings = np.sum([number.on_silence for number in set(begun.numbers)] or [(0, 0)], axis=0)
        weighed = np.dot(_SEARCH_WEIGHT, plain - leanings * _SEARCH_SILENCE)
        return float(weighed) + _SEARCH_NUMBER * len(set(begun.numbers))

    def _continued(self, begun: _Begun) -> _Begun:
        plain = [
            tree.scores([path], len(self._name))[0]
            for tree, path in zip(self._trees, begun.paths, strict=True)
        ]
        return begun._replace(score=self._weighed(begun, plain))

    def _ended(self, begun: _Begun) -> _Ended:
        tokens = [ending.token for ending in self._endings]
        plain = []
        for tree, path in zip(self._trees, begun.paths, strict=True):
            *at_once, stop, comma = tree.chances(path[:-1], [*tokens, self._stop, self._comma])
            each = np.logaddexp(at_once, comma + tree.chances(path, tokens))
            # A full stop is taken for the end of the text, or of the spot at its earliest.
            last = -1 if tokens[-1] == self._end else 0
            each[last] = np.logaddexp(each[last], stop)
            each += [ending.score for ending in self._endings]
            plain.append(each + tree.scores([path[:-1]], len(self._name))[0])
        ending = int(np.dot(_SEARCH_WEIGHT, plain).argmax())
        chosen = [float(each[ending]) for each in plain]
        return _Ended(begun, ending, chosen, self._weighed(begun, chosen))

    def _narrowed(self, tried: list[_Begun], promise: Callable[[Row], float]) -> list[_Begun]:
        """The best few, each row in its better wording only."""
        ranked = sorted(tried, key=lambda begun: -begun.score - promise(begun.row))
        least = ranked[0].score + promise(ranked[0].row) - _KEPT_WITHIN
        kept: dict[Row, _Begun] = {}
        for begun in ranked:
            has_room = sum(len(str(value)) for value in begun.row) < _MOST_DIGITS
            if has_room and len(kept) < _KEPT and begun.score + promise(begun.row) > least:
                kept.setdefault(begun.row, begun)
        return list(kept.values())
