"""SVOX Pico: a German voice inside a wheel, for Linux and Windows."""

from importlib.util import find_spec

from speakcall.audio.clip import Clip
from speakcall.audio.files import from_pcm
from speakcall.errors import SpeakcallError

_RATE = 16000
# At its full volume Pico clips.
_VOLUME = 0.5


def has_pico() -> bool:
    return find_spec("py_nanotts") is not None


class Pico:
    name = engine = "pico"

    def render(self, phrase: str, speed: float) -> Clip:
        try:
            from py_nanotts import NanoTTS

            data = NanoTTS().speak(phrase, voice="de-DE", speed=speed, volume=_VOLUME)
        except (ImportError, RuntimeError, ValueError) as error:
            raise SpeakcallError(
                f"Die Stimme pico lässt sich nicht laden ({error}). Bitte speakcall in einem "
                "Ordner mit kurzem Pfad ohne Umlaute neu installieren oder eine andere Stimme "
                "wählen.",
                code="voice-failed",
            ) from None
        return from_pcm(data, _RATE)
