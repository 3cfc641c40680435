"""The two ways in which Whisper can be made to write numbers, and its leanings in each.

Whisper finds some texts likely whatever it hears. A part of the score that a text gets on
silence is therefore taken off. Figures and words go wrong in different ways, so both are asked.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from speakcall.callsign.numbers import number_words
from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.tree import Tree

# It shows the style and nothing else: no name is in it, and its numbers are taken off again.
IN_WORDS = "Sieben, fünfundsechzig, neun, achtunddreißig, zwo."

_USUAL = (*range(100), *range(100, 1000, 100))
_SILENCE_SECONDS = 4.0
_BEFORE_A_NUMBER = " Florian Fulda {},"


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
    def __init__(self, network: Network) -> None:
        self._network = network
        self._silence = network.encode(np.zeros(1, np.float32), _SILENCE_SECONDS)
        self.openings = network.opening(), network.opening(IN_WORDS)
        self._numbers = self._measured(_USUAL)
        self._names: dict[str, float] = {}

    def numbers(self, unusual: Iterable[int] = ()) -> list[Number]:
        """0 to 99, the hundreds, and those of `unusual` that are one spoken number."""
        more = sorted({value for value in unusual if value < 1000}.difference(_USUAL))
        return self._numbers + self._measured(more)

    def on_silence(self, names: Sequence[str]) -> list[float]:
        known = self._names if len(self._names) < 10_000 else {}
        if new := [name for name in names if name not in known]:
            tree = Tree(self._network, self._silence, self.openings[0])
            paths = [self._network.tokens(f" {name}") if name else () for name in new]
            known.update(zip(new, tree.scores(paths), strict=True))
        self._names = known
        return [known[name] for name in names]

    def _measured(self, values: Sequence[int]) -> list[Number]:
        if not values:
            return []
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
        tree = Tree(self._network, self._silence, self.openings[way])
        start = self._network.tokens(_BEFORE_A_NUMBER.format(before))
        tokens = [self._network.tokens(f" {text}") for text in texts]
        whole = tree.scores([start + each for each in tokens], len(start))
        begun = tree.chances(start, [each[0] for each in tokens]).tolist()
        return list(zip(tokens, whole, begun, strict=True))
