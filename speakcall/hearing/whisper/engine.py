"""Whisper behind the engine protocol."""

import math
import threading
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from speakcall.audio.clip import Clip
from speakcall.fleet.directory import Directory
from speakcall.hearing.whisper.network import Network
from speakcall.hearing.whisper.recogniser import WhisperRecogniser
from speakcall.hearing.whisper.spelling import Spelling
from speakcall.hearing.whisper.transcribing import (
    SHORTEST_SPEECH,
    encoded,
    speech_seconds,
    transcribed,
)
from speakcall.hearing.whisper.tree import Tree
from speakcall.models.store import InstalledModel


class WhisperEngine:
    name = "whisper"

    def __init__(self, model: InstalledModel) -> None:
        try:
            self._network = Network(model.path)
        except MemoryError:
            raise
        except Exception as error:
            # ONNX Runtime's and the tokeniser's errors have no narrower class in common.
            raise model.damaged() from error

    @cached_property
    def _spelling(self) -> Spelling:
        return Spelling(self._network)

    def recogniser(self, directory: Directory) -> WhisperRecogniser:
        return WhisperRecogniser(self._network, self._spelling, directory)

    def utterance(self, clip: Clip) -> "WhisperUtterance":
        return WhisperUtterance(self._network, clip)


class WhisperUtterance:
    def __init__(self, network: Network, clip: Clip) -> None:
        self._network, self._clip = network, clip
        self._lock = threading.Lock()

    @cached_property
    def _tree(self) -> Tree:
        network = self._network
        return Tree(network, encoded(network, self._clip), network.opening(), network.digits)

    def transcript(self) -> str:
        if (spoken := speech_seconds(self._clip)) < SHORTEST_SPEECH:
            return ""
        with self._lock:
            tokens = transcribed(self._network, self._tree, spoken)
        return self._network.text(tokens).strip()

    def scores(self, texts: Sequence[str]) -> list[float]:
        network = self._network
        paths = [network.tokens(f" {text.strip().rstrip('.')}") for text in texts]
        # Whether Whisper closes with a full stop says nothing about the words.
        endings = [(network.end,), (*network.tokens("."), network.end)]
        fitting = [path for path in paths if len(path) < network.longest_text]
        with self._lock:
            each = self._tree.scores([path + ending for path in fitting for ending in endings])
        found = dict(zip(fitting, np.logaddexp(each[::2], each[1::2]).tolist(), strict=True))
        return [found.get(path, -math.inf) for path in paths]
