"""Many texts tried on one sound. What they share at their beginning is computed once."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from speakcall.hearing.whisper.graphs import HEAD_SIZE
from speakcall.hearing.whisper.network import Floats, Network, Sound, Tokens

# Each token of a step has a row as long as the vocabulary, 200 kB.
_TOKENS_A_STEP = 96
# Each token that is kept holds 75 kB of keys and values.
_TOKENS_KEPT = 400
_LIKELIEST = 12


class _Outlook(NamedTuple):
    """What follows a path, in a hundredth of the room that all probabilities would take."""

    output: Floats
    offset: float
    """Turns the product of `output` and a token's embedding into its log-probability."""
    likeliest: list[int]


class Tree:
    """Paths are tokens after `opening`."""

    def __init__(self, network: Network, sound: Sound, opening: Tokens) -> None:
        self._network, self._sound, self._opening = network, sound, opening
        self._barred = np.array(network.unspoken)
        self._states: dict[Tokens, Floats] = {}
        self._outlooks: dict[Tokens, _Outlook] = {}

    def __len__(self) -> int:
        return len(self._outlooks)

    def likeliest(self, paths: Sequence[Tokens]) -> list[list[int]]:
        """For each path, the dozen tokens that are most likely to come next, the best first."""
        self.grow(paths)
        return [self._outlooks[path].likeliest for path in paths]

    def chances(self, path: Tokens, tokens: Sequence[int]) -> Floats:
        """The log-probability of each token to come next."""
        self.grow([path])
        outlook = self._outlooks[path]
        logits: Floats = (self._network.embedded(tokens) * outlook.output).sum(axis=1)
        return logits + np.float32(outlook.offset)

    def scores(self, paths: Sequence[Tokens], start: int = 0) -> list[float]:
        """The log-probability of each path's tokens from `start` on."""
        self.grow(path[:-1] for path in paths)
        return [self._score(path, start) for path in paths]

    def grow(self, paths: Iterable[Tokens]) -> None:
        """Compute what follows these paths and their beginnings, in as few steps as possible."""
        batch: dict[Tokens, None] = {}
        for path in sorted({path for path in paths if path not in self._outlooks}):
            whole = self._opening + path
            batch |= dict.fromkeys(whole[:end] for end in range(1, len(whole) + 1))
            if len(batch.keys() - self._states.keys()) >= _TOKENS_A_STEP:
                self._step(list(batch))
                batch = {}
        if batch:
            self._step(list(batch))

    def _score(self, path: Tokens, start: int) -> float:
        outlooks = [self._outlooks[path[:at]] for at in range(start, len(path))]
        if not outlooks:
            return 0.0
        products = self._network.embedded(path[start:]) * [outlook.output for outlook in outlooks]
        return float(products.sum()) + sum(outlook.offset for outlook in outlooks)

    def _step(self, needed: list[Tokens]) -> None:
        """`needed` has every path after its own beginnings."""
        known = [path for path in needed if path in self._states]
        new = [path for path in needed if path not in self._states]
        if len(self._states) > _TOKENS_KEPT:
            self._states = {path: self._states[path].copy() for path in known}
        if known:
            past = np.stack([self._states[path] for path in known], axis=1)
        else:
            past = np.empty((len(self._sound) * len(self._sound[0]), 0, HEAD_SIZE), np.float32)
        skip = len(self._opening)
        wanted = [row for row, path in enumerate(new) if len(path) >= skip]
        states, outputs, following = self._network.step(
            self._sound, new, past, _ancestry(known, new), wanted
        )
        self._states.update(zip(new, states.swapaxes(0, 1), strict=True))
        for row, output, chances in zip(wanted, outputs, following, strict=True):
            self._outlooks[new[row][skip:]] = self._outlook(output, chances)

    def _outlook(self, output: Floats, chances: Floats) -> _Outlook:
        best = int(chances.argmax())
        offset = float(chances[best] - self._network.embedded([best])[0] @ output)
        chances[self._barred] = -np.inf
        near = np.flatnonzero(chances > chances.max() - 9)
        if len(near) > _LIKELIEST:
            near = near[np.argpartition(-chances[near], _LIKELIEST)[:_LIKELIEST]]
        return _Outlook(output, offset, near[np.argsort(-chances[near])].tolist())


def _ancestry(known: list[Tokens], new: list[Tokens]) -> Floats:
    """The attention mask that lets each new token see its own path and nothing else."""
    column = {path: index for index, path in enumerate(known + new)}
    mask = np.full((len(new), len(column)), -np.inf, np.float32)
    for row, path in enumerate(new):
        if len(path) > 1 and (parent := column[path[:-1]] - len(known)) >= 0:
            mask[row] = mask[parent]
        else:
            mask[row, [column[path[:end]] for end in range(1, len(path))]] = 0
        mask[row, len(known) + row] = 0
    return mask
