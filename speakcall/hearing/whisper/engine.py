"""Whisper behind the engine protocol."""

from functools import cached_property

from speakcall.audio.clip import Clip
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.hearing.whisper.network import Network
from speakcall.hearing.whisper.recogniser import WhisperRecogniser
from speakcall.hearing.whisper.spelling import Spelling
from speakcall.hearing.whisper.utterance import WhisperUtterance
from speakcall.models.store import InstalledModel


class WhisperEngine:
    name = "whisper"

    def __init__(self, model: InstalledModel) -> None:
        try:
            self._network = Network(model.path)
        except (MemoryError, SpeakcallError):
            raise
        except Exception as error:
            # ONNX Runtime's and the tokeniser's errors have no narrower class in common.
            raise model.damaged() from error

    @cached_property
    def _spelling(self) -> Spelling:
        return Spelling(self._network)

    def recogniser(self, directory: Directory) -> WhisperRecogniser:
        return WhisperRecogniser(self._network, self._spelling, directory)

    def utterance(self, clip: Clip) -> WhisperUtterance:
        return WhisperUtterance(self._network, self._spelling, clip)
