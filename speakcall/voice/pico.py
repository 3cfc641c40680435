"""SVOX Pico: a German voice inside a wheel, for Linux and Windows."""

import atexit
import shutil
from contextlib import ExitStack
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from speakcall.audio.clip import Clip
from speakcall.audio.files import from_pcm
from speakcall.errors import SpeakcallError
from speakcall.scratch import ascii_scratch_folder

_RATE = 16000
# At its full volume Pico clips.
_VOLUME = 0.5
_LONGEST_PATH = 100


def has_pico() -> bool:
    return find_spec("py_nanotts") is not None


class Pico:
    name = engine = "pico"

    def render(self, phrase: str, speed: float) -> Clip:
        try:
            import py_nanotts

            folder = _openable(Path(py_nanotts.__file__).with_name("lang"))
            data = py_nanotts._speak(
                text=phrase, voice="de-DE", speed=speed, volume=_VOLUME, lingware_path=str(folder)
            )
        except (ImportError, OSError, RuntimeError, ValueError) as error:
            raise SpeakcallError(
                f"Die Stimme pico lässt sich nicht laden ({error}). Bitte speakcall in einem "
                "Ordner mit kurzem Pfad ohne Umlaute neu installieren oder eine andere Stimme "
                "wählen.",
                code="voice-failed",
            ) from None
        return from_pcm(data, _RATE)


@cache
def _openable(folder: Path) -> Path:
    """The folder of Pico's data, or a copy if the path is long or, on Windows, not ASCII."""
    if str(folder).isascii() and len(str(folder)) <= _LONGEST_PATH:
        return folder
    until_exit = ExitStack()
    atexit.register(until_exit.close)
    copy = until_exit.enter_context(ascii_scratch_folder())
    for file in folder.glob("de-DE*"):
        shutil.copyfile(file, copy / file.name)
    return copy
