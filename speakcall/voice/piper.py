"""Piper's neural voices: the best sound, and an optional extra because Piper is under the GPL."""

import json
import logging
from importlib.util import find_spec

from speakcall.audio.clip import Clip, joined
from speakcall.compiled import importing_compiled
from speakcall.errors import SpeakcallError
from speakcall.models.store import InstalledModel

GERMAN_MODEL = "de_DE-thorsten-medium"


def has_piper() -> bool:
    return find_spec("piper") is not None


def speaks_german(model: InstalledModel) -> bool:
    try:
        config = json.loads(model.path.with_suffix(".onnx.json").read_bytes())
        return bool(config["espeak"]["voice"] == "de")
    except (OSError, ValueError, LookupError, TypeError):
        return False


class Piper:
    engine = "espeak"

    def __init__(self, model: InstalledModel) -> None:
        if not has_piper():
            raise SpeakcallError(
                "Für diese Stimme fehlt Piper. Bitte mit „pip install piper-tts“ installieren.",
                code="no-voice",
            )
        with importing_compiled("Piper"):
            from piper import PiperVoice
        if model.problem:
            raise model.damaged()
        try:
            self._voice = PiperVoice.load(model.path)
        except Exception:
            # ONNX Runtime's errors have no base class of their own.
            raise model.damaged() from None
        self.name = model.name
        if not speaks_german(model):
            logging.getLogger("speakcall").warning(
                "Achtung: %s ist keine deutsche Stimme und spricht Funkrufnamen falsch aus. "
                "Eine deutsche holt „speakcall models get %s“.",
                model.name,
                GERMAN_MODEL,
            )

    def render(self, phrase: str, speed: float) -> Clip:
        from piper import SynthesisConfig

        config = self._voice.config
        settings = SynthesisConfig(length_scale=config.length_scale / speed, normalize_audio=False)
        chunks = self._voice.synthesize(phrase, settings)
        return joined(
            (Clip(chunk.audio_float_array, chunk.sample_rate) for chunk in chunks),
            config.sample_rate,
        )
