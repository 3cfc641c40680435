import os
import subprocess
import sys

import pytest

from speakcall.audio.cures import cure
from speakcall.audio.devices import NoSoundDevice, choose_device, input_devices, output_devices
from speakcall.audio.microphone import Microphone
from speakcall.audio.playback import Player
from speakcall.errors import SpeakcallError


def test_devices_are_listed_and_chosen_by_number_or_name(virtual_sound):
    assert {device.name for device in input_devices()} == {"default", "Funkgeraet"}
    assert {device.name for device in output_devices()} == {"default", "Headset"}
    assert choose_device("input").name == "default"
    headset = choose_device("output", "head")
    assert headset.name == "Headset"
    assert choose_device("output", headset.index) == headset
    assert choose_device("output", str(headset.index)) == headset
    for wrong in ("Funkgeraet", 99):
        with pytest.raises(SpeakcallError, match=r"Möglich sind.*Headset") as raised:
            choose_device("output", wrong)
        assert not isinstance(raised.value, NoSoundDevice)


@pytest.mark.parametrize("kind", [Microphone, Player])
def test_without_a_device_the_error_has_the_cure(no_sound, kind):
    with pytest.raises(NoSoundDevice, match="Bitte"):
        kind()


def test_missing_portaudio_is_named(tmp_path):
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    result = subprocess.run(
        [sys.executable, "-m", "speakcall", "say", "Florian Baunatal 2-19-1", "--state", "HE"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0
    assert "zwo-neunzehn-eins" in result.stdout
    assert cure("portaudio") in result.stderr


@pytest.mark.parametrize(
    ("platform", "word"),
    [("linux", "alsamixer"), ("darwin", "Terminal"), ("win32", "Desktop"), ("freebsd14", "alsa")],
)
def test_each_system_has_its_own_cure(monkeypatch, platform, word):
    monkeypatch.setattr(sys, "platform", platform)
    assert word in cure("silent")
    assert all(cure(trouble).startswith("Bitte") for trouble in ("portaudio", "input", "output"))


COMPLAINT = """
import ctypes, sys
from speakcall.audio.devices import output_devices
if sys.argv[1:]:
    output_devices()
ctypes.CDLL("libasound.so.2").snd_pcm_open(ctypes.byref(ctypes.c_void_p()), b"missing", 0, 0)
"""


def test_alsa_keeps_its_complaints_off_the_terminal(virtual_sound):
    before, after = (
        subprocess.run([sys.executable, "-c", COMPLAINT, *step], capture_output=True, check=True)
        for step in ([], ["opened"])
    )
    assert b"ALSA lib" in before.stderr
    assert after.stderr == b""
