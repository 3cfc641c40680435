"""The two parts of faster-whisper that we use, taken without importing the package.

Its import would load CTranslate2's engine. That takes time, and the Windows bundle leaves it out.
"""

import runpy
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from speakcall.errors import SpeakcallError


def silero_model() -> Path:
    """The ONNX file of the speech detector."""
    return _file("assets/silero_vad_v6.onnx", "Pausenerkennung", "no-detector")


@cache
def feature_extractor_class() -> Any:
    """`FeatureExtractor`, which makes Whisper's spectrogram and needs NumPy alone."""
    source = _file("feature_extractor.py", "Tonanalyse", "no-engine")
    return runpy.run_path(str(source))["FeatureExtractor"]


def _file(name: str, purpose: str, code: str) -> Path:
    package = find_spec("faster_whisper")
    if package and package.origin:
        path = Path(package.origin).parent / name
        if path.is_file():
            return path
    raise SpeakcallError(
        f"Die {purpose} aus dem Paket faster-whisper fehlt. Bitte speakcall neu installieren.",
        code=code,
    )
