import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.voice import pico, voices
from speakcall.voice.system import SystemVoice
from speakcall.voice.voices import german_voices, open_voice
from tests.support.signals import pauses, sounding_seconds


@pytest.fixture(params=["pico", "espeak"])
def voice(request):
    if request.param == "espeak":
        request.getfixturevalue("espeak")
    return open_voice(request.param)


@pytest.mark.parametrize("speed", [0.5, 1, 3])
def test_a_pause_parts_two_numbers_at_any_speed(voice, speed):
    longest = max(pauses(voice.synthesise("einundvierzig", speed), 0), default=0)
    parted = pauses(voice.synthesise("40/1", speed), 0)
    assert max(parted) >= max(0.12, 1.5 * longest)


def test_speed_shortens_the_speech(voice):
    slow, fast = (sounding_seconds(voice.synthesise("Leitstelle Kassel", s)) for s in (1, 2))
    assert 1.5 < slow / fast < 3


@pytest.mark.parametrize("speed", [0, 0.49, 3.1, float("nan"), float("inf")])
def test_an_impossible_speed_is_refused(speed):
    with pytest.raises(SpeakcallError, match=r"0\.5 bis 3"):
        open_voice().synthesise("eins", speed)


@pytest.mark.parametrize("text", ["", "?!", "消防", "ǅ ʻ ª", "\x00eins\ud800"])
def test_text_without_german_words_is_no_error(voice, text):
    assert np.isfinite(voice.synthesise(text).samples).all()


@settings(max_examples=25)
@given(st.text(max_size=30))
def test_any_text_gives_a_clip_within_full_scale(text):
    assert np.all(np.abs(open_voice().synthesise(text).samples) <= 1)


def test_each_listed_voice_opens_and_the_first_is_the_default(espeak):
    names = german_voices()
    assert {"pico", "espeak"} <= set(names)
    assert open_voice().name == names[0]
    assert [open_voice(name.upper()).name for name in names] == names
    assert open_voice("pyttsx3").name == open_voice("espeak-ng").name == "espeak"


def test_an_english_system_voice_is_not_offered(espeak):
    with pytest.raises(SpeakcallError, match=r"gibt es hier nicht.*pico, espeak"):
        open_voice("English (America)")


@pytest.mark.parametrize(
    ("platform", "system", "default"),
    [("linux", ["Hedda"], "pico"), ("win32", ["Hedda"], "Hedda"), ("win32", [], "pico")],
)
def test_each_system_has_its_default(monkeypatch, platform, system, default):
    found = [SystemVoice(name, name, ("de-DE",)) for name in system]
    monkeypatch.setattr(voices, "system_voices", lambda: found)
    monkeypatch.setattr(sys, "platform", platform)
    assert open_voice().name == default


def test_a_mac_without_a_german_voice_is_told_where_to_get_one(monkeypatch, tmp_path):
    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path))
    monkeypatch.setattr(voices, "system_voices", list)
    monkeypatch.setattr(voices, "has_pico", lambda: False)
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(SpeakcallError, match="Gesprochene Inhalte"):
        open_voice()


def test_speech_dispatcher_gives_no_clips_so_the_default_stands_in_and_says_so(caplog):
    assert open_voice("speech-dispatcher").name == "pico"
    assert "darum spricht hier pico" in caplog.text


def test_pico_speaks_from_a_long_path_with_an_umlaut(tmp_path, monkeypatch):
    py_nanotts = pytest.importorskip("py_nanotts", reason="there is no Pico for macOS")
    expected = open_voice("pico").synthesise("kommen").seconds
    package = tmp_path / "Jürgen" / ("Programme" * 20)
    shutil.copytree(Path(py_nanotts.__file__).with_name("lang"), package / "lang")
    monkeypatch.setattr(py_nanotts, "__file__", str(package / "__init__.py"))
    assert open_voice("pico").synthesise("kommen").seconds == expected
    assert str(pico._openable(package / "lang")).isascii()
