"""The worker's use of SAPI, over a stand-in for COM. No real Windows voice is reached."""

import json
import shutil
from pathlib import Path

import pytest

from speakcall.errors import SpeakcallError
from speakcall.voice import system, voices
from speakcall.voice.system import System, system_voices
from speakcall.voice.voices import open_voice


@pytest.fixture(autouse=True)
def windows(tmp_path, monkeypatch):
    (tmp_path / "comtypes").mkdir()
    (tmp_path / "comtypes/__init__.py").touch()
    shutil.copy(Path(__file__).with_name("sapi_stand_in.py"), tmp_path / "comtypes/client.py")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("SAPI_LOG", str(tmp_path / "said.json"))
    monkeypatch.setattr(System, "engine", "win32")
    monkeypatch.setattr(voices, "_prefers_pico", lambda: False)
    system._worker.end()
    yield
    system._worker.end()


def test_odd_voices_hide_no_other_and_those_of_the_settings_app_are_found():
    assert [voice.name for voice in system_voices()] == ["Hedda", "Kaputt", "Katja"]


@pytest.mark.parametrize(("speed", "rate"), [(0.5, -6), (0.9, -1), (1, 0), (1.1, 1), (3, 10)])
def test_a_file_is_written_without_a_loudspeaker(tmp_path, speed, rate):
    assert not open_voice("katja").synthesise("kommen", speed).is_silent
    said = json.loads((tmp_path / "said.json").read_text())
    assert said == {"text": "kommen.", "flags": 16, "rate": rate, "voice": "Tokens\\Katja"}


def test_a_default_voice_that_fails_gives_way_to_pico_but_a_chosen_one_does_not(
    monkeypatch, caplog
):
    monkeypatch.setattr(voices, "system_voices", lambda: system_voices()[1:])
    voice = open_voice()
    assert not voice.synthesise("kommen").is_silent
    assert voice.name == "pico"
    assert "Kaputt spricht nicht (E_FAIL)" in caplog.text
    with pytest.raises(SpeakcallError, match="Kaputt spricht nicht"):
        open_voice("kaputt").synthesise("kommen")


def test_if_sapi_does_not_start_the_user_learns_why_pico_speaks(tmp_path, caplog):
    (tmp_path / "comtypes/client.py").write_text("raise OSError('Klasse nicht registriert')")
    assert open_voice().name == "pico"
    assert "Klasse nicht registriert" in caplog.text
