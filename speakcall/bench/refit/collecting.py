"""Hearing each clip once, and keeping the hypotheses with the parts of their scores."""

import hashlib
from pathlib import Path

import msgspec

from speakcall.audio.clip import Clip
from speakcall.audio.segments import recorded_transmissions
from speakcall.files import write_bytes
from speakcall.hearing.calibration import Calibration
from speakcall.hearing.engine import LatticeRecogniser, Recogniser
from speakcall.hearing.search.calibration import SearchCalibration
from speakcall.hearing.search.lattice import Lattice
from speakcall.matching.weighing import Hypothesis
from speakcall.models.manifest import sha256

_CLOSE_CALL_RESERVE = 0.8
"""Other weights make other calls close, so augmented copies are heard for so much more lead."""


class EngineOutput(msgspec.Struct, frozen=True):
    """What an engine made of one transmission: lattices if it has any, else its n-best list."""

    lattices: tuple[Lattice, ...] = ()
    nbest: tuple[Hypothesis, ...] = ()


class Collector:
    """With a `cache` folder, a file is heard only once for each `setup`.

    `setup` is any text that tells the model and the fleet apart from others.
    """

    def __init__(
        self, recogniser: Recogniser, calibration: Calibration, cache: Path | None, setup: str
    ) -> None:
        self._recogniser, self._calibration = recogniser, calibration
        self._cache, self._setup = cache, setup

    def outputs(self, file: Path) -> list[EngineOutput]:
        """One for each transmission of the recording."""
        if self._cache is None:
            return self._heard(file)
        key = hashlib.sha256(f"{self._setup} {sha256(file)}".encode()).hexdigest()
        kept = self._cache / f"{key[:32]}.msgpack"
        try:
            return msgspec.msgpack.decode(kept.read_bytes(), type=list[EngineOutput])
        except (OSError, msgspec.DecodeError):
            outputs = self._heard(file)
        write_bytes(kept, msgspec.msgpack.encode(outputs))
        return outputs

    def _heard(self, file: Path) -> list[EngineOutput]:
        return [self._output(transmission.clip) for transmission in recorded_transmissions(file)]

    def _output(self, clip: Clip) -> EngineOutput:
        recogniser, calibration = self._recogniser, self._calibration
        if isinstance(recogniser, LatticeRecogniser) and isinstance(calibration, SearchCalibration):
            close_call = calibration.nbest.close_call + _CLOSE_CALL_RESERVE
            return EngineOutput(lattices=tuple(recogniser.lattices(clip, close_call)))
        return EngineOutput(nbest=tuple(recogniser.hypotheses(clip)))
