"""pyttsx3: for real on eSpeak NG, and with stand-ins that fail as it is known to."""

import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

from speakcall.errors import SpeakcallError
from speakcall.german.numbers import number_words
from speakcall.voice import system
from speakcall.voice.system import System, SystemVoice, system_voices
from tests.support.signals import sounding_seconds

# Each is clearly longer than the one before, so a clip tells which text it belongs to.
TEXTS = [" ".join(map(number_words, range(31, 31 + count))) for count in (1, 2, 3, 4)]


@pytest.fixture
def voice(espeak):
    return System(system_voices()[0])


def lengths(voice, texts):
    return [sounding_seconds(voice.render(text, 2)) for text in texts]


def test_twenty_utterances_in_a_row_are_whole_and_print_nothing(voice, capfd):
    heard = lengths(voice, TEXTS * 5)
    assert 0.3 < heard[0] < heard[1] - 0.2 < heard[2] - 0.4 < heard[3] - 0.6
    assert heard == pytest.approx(heard[:4] * 5, abs=0.1)
    assert capfd.readouterr() == ("", "")


def test_two_threads_each_get_their_own_words(voice):
    alone = lengths(voice, TEXTS)
    with ThreadPoolExecutor(2) as threads:
        forwards = threads.submit(lengths, voice, TEXTS * 3)
        backwards = threads.submit(lengths, voice, TEXTS[::-1] * 3)
    assert forwards.result() == pytest.approx(alone * 3, abs=0.1)
    assert backwards.result() == pytest.approx(alone[::-1] * 3, abs=0.1)


def test_a_change_of_speed_is_never_lost(voice):
    heard = [voice.render("Leitstelle", speed).seconds for speed in (1, 3) * 20]
    assert min(heard[::2]) > 2 * max(heard[1::2])


def test_a_worker_that_died_is_replaced(voice):
    before = lengths(voice, TEXTS[:1])
    system._worker._process.kill()
    assert lengths(voice, TEXTS[:1]) == pytest.approx(before, abs=0.1)


def test_a_voice_that_has_gone_is_an_error_and_not_english(espeak):
    with pytest.raises(SpeakcallError, match="Hedda spricht nicht"):
        System(SystemVoice("gone", "Hedda", ("de",))).render("eins", 1)


STAND_IN = """
import os, time, wave
from types import SimpleNamespace as Thing

class init:
    proxy = Thing(setBusy=print, _driver=Thing())
    setProperty = disconnect = staticmethod(print)
    handlers = {}

    def connect(self, topic, handler):
        self.handlers[topic] = handler

    def getProperty(self, name):
        return [
            Thing(id="zira", name="Zira", languages=["en-US"]),
            Thing(id="com.apple.eloquence.de-DE.Eddy", name="Eddy", languages=["de_DE"]),
            Thing(id="den", name="Slave", languages=["den"]),
            Thing(id="hedda", name="Hedda", languages=["de-DE"]),
        ]

    def save_to_file(self, text, path):
        self.path = path

    def runAndWait(self):
%s
        self.handlers["finished-utterance"]()
"""
SILENT = """
with wave.open(self.path, "wb") as file:
    file.setparams((1, 2, 16000, 0, "NONE", ""))
    file.writeframes(bytes(8000))
"""


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(behaviour):
        (tmp_path / "pyttsx3.py").write_text(STAND_IN % textwrap.indent(behaviour, " " * 8))

    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    system._worker.end()
    yield install
    system._worker.end()


def test_only_german_voices_are_listed_and_robotic_ones_last(stand_in):
    stand_in("pass")
    assert [voice.name for voice in system_voices()] == ["Hedda", "Eddy"]


@pytest.mark.parametrize(
    ("behaviour", "cause"),
    [
        ("time.sleep(600)", "antwortet nicht"),
        ("os._exit(1)", "antwortet nicht"),
        ("raise OSError('kaputt')", "kaputt"),
        ("pass", "keine Tondatei"),
        (SILENT, "nur Stille"),
    ],
    ids=["hangs", "crashes", "raises", "writes nothing", "writes silence"],
)
def test_a_failing_engine_is_named(stand_in, monkeypatch, behaviour, cause):
    stand_in(behaviour)
    if "sleep" in behaviour:
        monkeypatch.setattr(system, "TIME_LIMIT_SECONDS", 0.3)
    with pytest.raises(SpeakcallError, match=f"{cause}.*--list-voices"):
        System(SystemVoice("hedda", "Hedda", ("de",))).render("eins", 1)
