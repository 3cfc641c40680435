"""Piper for real, with an English voice: this tests the code, and says nothing about the sound."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from speakcall.errors import SpeakcallError
from speakcall.models.provide import get_model
from speakcall.settings import models_dir
from speakcall.voice.voices import german_voices, open_voice
from tests.support.signals import pauses, sounding_seconds

ENGLISH = "en_US-ljspeech-medium"


@pytest.fixture
def english(monkeypatch):
    pytest.importorskip("piper", reason="needs the extra `piper`")
    # Kept between runs, in a hidden folder that the user's list of models leaves out.
    monkeypatch.setenv("SPEAKCALL_MODELS", str(models_dir() / ".test-voices"))
    monkeypatch.setenv("SPEAKCALL_CATALOGUE", str(Path(__file__).with_name("english_voice.toml")))
    try:
        return get_model(ENGLISH)
    except SpeakcallError as error:
        pytest.skip(f"needs a Piper voice: {error}")


@pytest.fixture
def german(english, tmp_path, monkeypatch):
    """The same network, set to read by the German rules."""
    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path))
    path = tmp_path / "deutsch" / "deutsch.onnx"
    path.parent.mkdir()
    shutil.copy(english.path, path)
    config = json.loads(english.path.with_suffix(".onnx.json").read_bytes())
    config["espeak"]["voice"] = "de"
    path.with_suffix(".onnx.json").write_text(json.dumps(config))
    return path


def test_an_english_voice_speaks_only_when_named_and_with_a_warning(english, caplog):
    assert ENGLISH not in german_voices()
    with pytest.raises(SpeakcallError, match="models get de_DE-thorsten-medium"):
        open_voice("piper")
    assert not open_voice(ENGLISH).synthesise("Florian").is_silent
    assert "keine deutsche Stimme" in caplog.text


def test_a_german_voice_is_listed_and_keeps_pauses_and_speed(german, caplog):
    assert "deutsch" in german_voices()
    voice = open_voice("piper")
    slow, fast = (voice.synthesise("Leitstelle Kassel, vierzig", speed) for speed in (0.7, 2))
    assert (voice.name, slow.rate) == ("deutsch", 22050)
    assert max(pauses(slow)) > 0.3
    assert sounding_seconds(slow) > 1.3 * sounding_seconds(fast)
    assert not caplog.text


def test_a_damaged_voice_and_a_missing_extra_are_named(german, monkeypatch):
    german.write_bytes(b"not a network")
    with pytest.raises(SpeakcallError, match="beschädigt"):
        open_voice("piper")
    monkeypatch.setitem(sys.modules, "piper", None)
    with pytest.raises(SpeakcallError, match="pip install piper-tts"):
        open_voice("piper")
