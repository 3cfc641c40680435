"""The two ways in which Whisper can be made to write numbers, and its leanings in each.

Whisper finds some texts likely whatever it hears. A part of the score that a text gets on
silence is therefore taken off. Figures and words go wrong in different ways, so both are asked.
"""

import threading
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from speakcall.german.numbers import number_words
from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.tree import Tree

# It shows the style and nothing else: no name is in it, and its numbers are taken off again.
IN_WORDS = "Sieben, fünfundsechzig, neun, achtunddreißig, zwo."

# For figures and for words. With these, scores are log-odds on synthetic voices.
WEIGHT = (0.25, 0.45)
SILENCE = (0.2, 0.25)
A_NUMBER = 0.3

_USUAL = (*range(100), *range(100, 1000, 100))
_SILENCE_SECONDS = 4.0
_A_NAME = "Florian Fulda"
_REMEMBERED, _PATHS_KEPT = 20_000, 3000

Row = tuple[int, ...]


class Number(NamedTuple):
    """One spoken number in one wording. Each pair is for figures and for words."""

    value: int
    tokens: tuple[Tokens, Tokens]
    on_silence: tuple[float, float]
    begun_on_silence: tuple[float, float]
    """The score of its first token alone."""


def _wordings(value: int) -> list[str]:
    return {2: ["zwo", "zwei"], 100: ["einhundert", "hundert"]}.get(value, [number_words(value)])


class Spelling:
    """It may be used from several threads."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._silence = network.encode(np.zeros(1, np.float32), _SILENCE_SECONDS)
        self.openings = network.opening(), network.opening(IN_WORDS)
        self._known: dict[tuple[int, Tokens, int], float] = {}
        self._trees: dict[int, Tree] = {}
        self._lock = threading.Lock()
        self._numbers = self._measured(_USUAL)

    def numbers(self, unusual: Iterable[int] = ()) -> list[Number]:
        """0 to 99, the hundreds, and those of `unusual` that are one spoken number."""
        more = sorted({value for value in unusual if value < 1000}.difference(_USUAL))
        return self._numbers + self._measured(more)

    def names_on_silence(self, names: Sequence[str]) -> list[float]:
        return self._on_silence(0, (), [self._network.words(name) for name in names])

    def rows_on_silence(self, way: int, rows: Sequence[Tokens]) -> list[float]:
        """Whole rows, since Whisper is glad to count on or to repeat itself."""
        comma, stop = self._network.tokens(","), self._network.tokens(".")
        ended = [(comma + row if row else ()) + stop for row in rows]
        return self._on_silence(way, self._network.words(_A_NAME), ended)

    def _on_silence(self, way: int, start: Tokens, texts: Sequence[Tokens]) -> list[float]:
        known = self._known if len(self._known) < _REMEMBERED else {}
        keys = [(way, start + text, len(start)) for text in texts]
        if new := [key for key in dict.fromkeys(keys) if key not in known]:
            with self._lock:
                scores = self._tree(way).scores([key[1] for key in new], len(start))
            known.update(zip(new, scores, strict=True))
        self._known = known
        return [known[key] for key in keys]

    def _tree(self, way: int) -> Tree:
        """It is kept for a while, since texts begin alike from clip to clip."""
        if way not in self._trees or len(self._trees[way]) > _PATHS_KEPT:
            self._trees[way] = Tree(self._network, self._silence, self.openings[way])
        return self._trees[way]

    def _measured(self, values: Sequence[int]) -> list[Number]:
        said = [(value, word) for value in values for word in _wordings(value)]
        figures = self._scored(0, 6, [str(value) for value, _ in said])
        words = self._scored(1, "sechs", [word for _, word in said])
        return [
            Number(value, (one[0], other[0]), (one[1], other[1]), (one[2], other[2]))
            for (value, _), one, other in zip(said, figures, words, strict=True)
        ]

    def _scored(
        self, way: int, before: object, texts: list[str]
    ) -> list[tuple[Tokens, float, float]]:
        start = self._network.words(f"{_A_NAME}, {before},")
        tokens = [self._network.words(text) for text in texts]
        scores = self._on_silence(way, start, [*tokens, *(each[:1] for each in tokens)])
        return list(zip(tokens, scores[: len(tokens)], scores[len(tokens) :], strict=True))
