"""Telling speech from silence and noise, frame by frame, with the Silero model."""

from functools import cache
from typing import Any

import numpy as np

from speakcall.audio.clip import RECOGNITION_RATE, SILENCE, Samples
from speakcall.audio.faster_whisper_parts import silero_model
from speakcall.compiled import importing_compiled

FRAME = 512
FRAME_SECONDS = FRAME / RECOGNITION_RATE

_CONTEXT = 64
_LOUDNESS = 0.5
# The remembered peak halves in a second, so a quiet station is heard soon after a loud one.
_RELEASE = 0.5**FRAME_SECONDS


@cache
def _session() -> Any:
    with importing_compiled("ONNX Runtime"):
        import onnxruntime

    options = onnxruntime.SessionOptions()
    options.inter_op_num_threads = options.intra_op_num_threads = 1
    options.log_severity_level = 4
    return onnxruntime.InferenceSession(
        silero_model().read_bytes(), options, providers=["CPUExecutionProvider"]
    )


class SpeechDetector:
    """Follows one stream. The model misses quiet speech, so each frame is first brought up."""

    def __init__(self) -> None:
        self._session = _session()
        self._peak = 0.0
        self._context = np.zeros(_CONTEXT, np.float32)
        self.forget()

    def forget(self) -> None:
        """Drop the model's memory, which grows deaf to a new voice over a long stream."""
        self._state = {name: np.zeros((1, 1, 128), np.float32) for name in ("h", "c")}

    def probabilities(self, samples: Samples) -> list[float]:
        """How likely it is that each of the next whole frames is speech."""
        frames = samples[: len(samples) - len(samples) % FRAME].reshape(-1, FRAME)
        if not len(frames):
            return []
        frames = frames - frames.mean(axis=1, keepdims=True)
        for frame, peak in zip(frames, np.abs(frames).max(axis=1).tolist(), strict=True):
            self._peak = max(peak, self._peak * _RELEASE, 4 * SILENCE)
            frame *= _LOUDNESS / self._peak
        contexts = np.vstack([self._context, frames[:-1, -_CONTEXT:]])
        self._context = frames[-1, -_CONTEXT:].copy()
        chances, self._state["h"], self._state["c"] = self._session.run(
            None, {"input": np.hstack([contexts, frames], dtype=np.float32), **self._state}
        )
        return list(map(float, chances.ravel()))
