"""Which name, Kennwort and place, fits the sound before a row of numbers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from speakcall.hearing.whisper.names import NameCandidate, Names
from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.spelling import Spelling
from speakcall.hearing.whisper.tree import Tree

_WEIGHT, _SILENCE = 0.35, 0.29
_CLOSE = 0.06
"""A transcript this near to a listed name needs no other proposals."""
_PROPOSED, _KENNWORT_WITHIN = 8, 8.0


class Named(NamedTuple):
    text: str
    score: float
    plain: float
    """The log-probability of the name alone."""


class NameSearch:
    def __init__(self, network: Network, spelling: Spelling, names: Names) -> None:
        self._network, self._spelling, self._names = network, spelling, names
        # A name must take up all the sound before its numbers.
        ends = {network.end, *network.tokens(","), *network.tokens(".")}
        self._ends = ends | {tokens[0] for number in spelling.numbers() for tokens in number.tokens}

    def names(self, tree: Tree, before: str, heard: Sequence[str], rest: str) -> list[Named]:
        """The best first. `heard` has the transcript's versions, between `before` and `rest`."""
        proposed = self._proposed(tree, before) if self._names.distance(heard[0]) > _CLOSE else []
        candidates = self._names.candidates(heard, proposed)
        paths = [self._network.words(before + name.text) for name in candidates]
        tree.grow(paths)
        ends = sorted({*self._ends, *self._network.tokens(rest)[:1]})
        plain = [
            score + float(np.logaddexp.reduce(tree.chances(path, ends)))
            for path, score in zip(paths, tree.scores(paths), strict=True)
        ]
        leanings = self._spelling.names_on_silence([name.text for name in candidates])
        scored = list(zip(candidates, plain, leanings, strict=True))
        # Gibberish is unlikely on silence too, and must not gain more by that than a real name.
        known = [entry for entry in scored if entry[0].known]
        most = max(known, key=lambda entry: _weighed(*entry))[2] if known else 0.0
        found = [
            Named(
                name.text,
                _weighed(name, score, leaning if name.known else max(leaning, most)),
                score,
            )
            for name, score, leaning in scored
        ]
        return sorted(found, key=lambda named: -named.score)

    def _proposed(self, tree: Tree, before: str) -> list[str]:
        """The listed names whose Kennwort and first syllable fit, whatever the transcript says."""
        words = self._network.words
        openings = {word: words(before + word) for word in self._names.places_after}
        tree.grow(openings.values())
        scores = dict(zip(openings, tree.scores(list(openings.values())), strict=True))
        guesses: list[tuple[float, str]] = []
        for word, path in openings.items():
            if scores[word] > max(scores.values()) - _KENNWORT_WITHIN:
                places = self._names.places_after[word]
                firsts: list[Tokens] = [words(place) or (self._network.end,) for place in places]
                chances = tree.chances(path, [tokens[0] for tokens in firsts]) + scores[word]
                guesses += zip(
                    chances.tolist(), (f"{word} {p}".strip() for p in places), strict=True
                )
        return [name for _, name in sorted(guesses, reverse=True)[:_PROPOSED]]


def _weighed(name: NameCandidate, score: float, on_silence: float) -> float:
    return _WEIGHT * score - _SILENCE * on_silence + name.prior
