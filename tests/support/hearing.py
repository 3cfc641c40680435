"""The real Whisper engine and German speech for it, each made once for all tests."""

from functools import cache

from speakcall.audio.clip import joined, silence
from speakcall.audio.files import write_wav
from speakcall.hearing.engine_loader import open_engine
from speakcall.resources import data_dir
from speakcall.settings import Settings
from speakcall.voice.voices import open_voice


@cache
def whisper_engine():
    """The one that commands run in this process get too. A missing model is downloaded."""
    return open_engine(Settings(engine="whisper"))


@cache
def spoken(text, speed=1.0):
    """`text` in the default voice, with a pause at each comma."""
    return open_voice().synthesise(text, speed)


def recorded(path, *texts):
    """A WAV file with a transmission for each text."""
    write_wav(joined([part for text in texts for part in (spoken(text), silence(2))][:-1]), path)
    return path


def demonstration_list():
    return data_dir("drills") / "demonstration-fleet.csv"
