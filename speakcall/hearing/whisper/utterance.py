"""One clip as grading hears it: its free transcript, and how well given wordings fit it."""

import math
import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from speakcall.audio.clip import Clip
from speakcall.hearing.whisper.network import Network, Tokens
from speakcall.hearing.whisper.spelling import A_NUMBER, SILENCE, WEIGHT, Spelling
from speakcall.hearing.whisper.transcribing import (
    SHORTEST_SPEECH,
    encoded,
    speech_seconds,
    transcribed,
)
from speakcall.hearing.whisper.tree import Tree
from speakcall.hearing.whisper.writing import Written, written

# Whisper writes "zwei" for a spoken "zwo" too, but then it also considers words with its vowel.
_LIKE_ZWO, _LIKE_ZWEI = ("zwo", "Zwo", "wo", "zu"), ("zwei", "Zwei")
_ZWO_WEIGHT, _ZWO_OFFSET = (1.5, 0.85), 1.2
_AFTERMATH = 5
"""A changed word is taken to have no bearing on what follows after so many tokens."""
_SUGGESTED, _SUGGESTED_WITHIN = 3, 5.0


class WhisperUtterance:
    omission_bias = 4.0
    # Its scores include what it knows of German, in which any verb is more usual than a village.
    everyday_bias = 4.0

    def __init__(self, network: Network, spelling: Spelling, clip: Clip) -> None:
        self._network, self._spelling, self._clip = network, spelling, clip
        self._lock = threading.Lock()

    @cached_property
    def _trees(self) -> list[Tree]:
        """For figures and for words."""
        sound = encoded(self._network, self._clip)
        return [Tree(self._network, sound, opening) for opening in self._spelling.openings]

    def transcript(self) -> str:
        if (spoken := speech_seconds(self._clip)) < SHORTEST_SPEECH:
            return ""
        with self._lock:
            tokens = transcribed(self._network, self._trees[0], spoken)
        return self._network.text(tokens).strip()

    def numbers_after(self, beginnings: Sequence[str]) -> list[list[int]]:
        numbers, texts = self._spelling.numbers(), [written(text) for text in beginnings]
        leanings = np.array([number.begun_on_silence for number in numbers]) @ SILENCE
        guesses = np.tile(-leanings, (len(texts), 1))
        with self._lock:
            for way, tree in enumerate(self._trees):
                paths = [self._tokens(text.ways[way]) for text in texts]
                tree.grow(paths)
                for row, path in zip(guesses, paths, strict=True):
                    row += WEIGHT[way] * tree.chances(path, [n.tokens[way][0] for n in numbers])
        return [
            [
                numbers[index].value
                for index in np.argsort(-row)[:_SUGGESTED]
                if row[index] > row.max() - _SUGGESTED_WITHIN
            ]
            for row in guesses
        ]

    def scores(self, texts: Sequence[str]) -> list[float]:
        each = [written(text.rstrip(". ")) for text in texts]
        fitting = [text for text in dict.fromkeys(each) if self._fits(text)]
        if not fitting:
            return [-math.inf] * len(texts)
        with self._lock:
            parts = [*(self._in_one_way(way, fitting) for way in (0, 1)), self._twos(fitting)]
        found = dict(zip(fitting, np.sum(parts, axis=0).tolist(), strict=True))
        return [found.get(text, -math.inf) for text in each]

    def _tokens(self, text: str) -> Tokens:
        return self._network.words(text)[: self._network.longest_text]

    def _fits(self, text: Written) -> bool:
        return all(len(self._tokens(way)) < self._network.longest_text for way in text.ways)

    def _in_one_way(self, way: int, texts: list[Written]) -> list[float]:
        rows = [row[way] for text in texts for row in text.rows]
        on_silence = self._spelling.rows_on_silence(way, [self._tokens(row) for row in rows])
        leaning = dict(zip(rows, on_silence, strict=True))
        leanings = [sum(leaning[row[way]] for row in text.rows) for text in texts]
        plain = self._whole(self._trees[way], [self._tokens(text.ways[way]) for text in texts])
        return [WEIGHT[way] * p - SILENCE[way] * s for p, s in zip(plain, leanings, strict=True)]

    def _whole(self, tree: Tree, paths: list[Tokens]) -> list[float]:
        """Each path to the end of the clip. They are mostly one text with a word changed."""
        usual = max(paths, key=lambda one: sum(_same_ending(one, other) for other in paths))
        spared = [max(0, _same_ending(path, usual) - _AFTERMATH) for path in paths]
        begun = [path[: len(path) - count] for path, count in zip(paths, spared, strict=True)]
        last = {usual, *(path for path, count in zip(begun, spared, strict=True) if not count)}
        tree.grow([*begun, *(path + self._network.tokens(".") for path in last)])
        ended = {path: self._ended(tree, path) for path in last}
        return [
            tree.scores([path])[0]
            + tree.scores([usual], len(usual) - count)[0]
            + ended[usual if count else path]
            for path, count in zip(begun, spared, strict=True)
        ]

    def _ended(self, tree: Tree, path: Tokens) -> float:
        """Whether Whisper closes with a mark says nothing about the words."""
        stop, *others = (self._network.tokens(mark)[0] for mark in ".!?")
        chances = tree.chances(path, [stop, self._network.end, *others])
        chances[0] += tree.chances((*path, stop), [self._network.end])[0]
        return float(np.logaddexp.reduce(chances))

    def _twos(self, texts: list[Written]) -> list[float]:
        """What speaks for each text's "zwo" and "zwei", and for its count of numbers."""
        # The vowel of each 2 is judged once, however the words before it vary.
        places: dict[tuple[int, int], tuple[str, str]] = {}
        for text in texts:
            for two in text.twos:
                places.setdefault(two.place, two.before)
        odds = dict(zip(places, self._vowels(list(places.values())), strict=True))
        return [
            A_NUMBER * text.numbers + sum(odds[two.place][two.is_zwo] for two in text.twos)
            for text in texts
        ]

    def _vowels(self, beginnings: list[tuple[str, str]]) -> list[tuple[float, float]]:
        """What to add for "zwei" and for "zwo" to a score that was taken with "zwo"."""
        words, found = (*_LIKE_ZWO, *_LIKE_ZWEI), []
        for way, tree in enumerate(self._trees):
            tree.grow(self._tokens(f"{b[way]} {word}")[:-1] for b in beginnings for word in words)
        for before in beginnings:
            odds = _ZWO_OFFSET
            for way, tree in enumerate(self._trees):
                paths = [self._tokens(f"{before[way]} {word}") for word in words]
                score = dict(zip(words, tree.scores(paths), strict=True))
                zwo, zwei = (
                    np.logaddexp.reduce([score[word] for word in like])
                    for like in (_LIKE_ZWO, _LIKE_ZWEI)
                )
                odds += _ZWO_WEIGHT[way] * (zwo - zwei)
            either = WEIGHT[1] * np.logaddexp(0, score["zwei"] - score["zwo"])
            found.append((either - np.logaddexp(0, odds), either - np.logaddexp(0, -odds)))
        return found


def _same_ending(one: Tokens, other: Tokens) -> int:
    pairs = zip(reversed(one), reversed(other), strict=False)
    return next((n for n, (a, b) in enumerate(pairs) if a != b), min(len(one), len(other)))
