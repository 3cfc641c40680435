import pytest

from speakcall.audio import microphone as module
from speakcall.audio.devices import NoSoundDevice
from speakcall.audio.microphone import Microphone, SilentMicrophone
from speakcall.audio.segments import transmissions
from speakcall.voice.voices import open_voice
from tests.support.signals import pitch, sounding_seconds, tone
from tests.support.sound import VirtualSound, plugged_in, until


def test_recording_runs_from_start_to_stop_on_the_chosen_device(virtual_sound):
    with Microphone("funk") as microphone:
        microphone.start()
        speaking = virtual_sound.speak_later(tone(700, 0.5), sink="radio")
        until(lambda: microphone.level > -8)
        speaking.join()
        clip = microphone.stop()
    assert clip.rate == 16000
    assert pitch(clip) == pytest.approx(700, abs=10)
    assert sounding_seconds(clip) == pytest.approx(0.5, abs=0.15)
    until(lambda: not virtual_sound.is_recording())


def test_live_speech_gives_a_transmission_while_listening_goes_on(virtual_sound):
    speech = open_voice().synthesise("vierzig, eins")
    speaking = virtual_sound.speak_later(speech)
    with Microphone() as microphone:
        heard = next(transmissions(microphone.blocks()))
    speaking.join()
    assert sounding_seconds(heard.clip) == pytest.approx(sounding_seconds(speech), abs=0.2)


def test_a_muted_microphone_is_named_with_the_cure(virtual_sound):
    with pytest.raises(SilentMicrophone, match="Stummschalter"):
        Microphone().record(0.1)
    with pytest.raises(SilentMicrophone):
        list(Microphone().blocks(silent_after=0.1))


def test_a_forgotten_recording_stops_growing(virtual_sound, monkeypatch):
    monkeypatch.setattr(module, "MAX_RECORDING_SECONDS", 0.1)
    with Microphone() as microphone:
        microphone.start()
        virtual_sound.speak(tone(seconds=0.1))
        with pytest.raises(SilentMicrophone):
            microphone.stop()


def test_an_unplugged_microphone_ends_the_listening(virtual_sound):
    own = VirtualSound()
    with plugged_in(own.environment), Microphone() as microphone:
        blocks = microphone.blocks(silent_after=None)
        next(blocks)
        own.close()
        with pytest.raises(NoSoundDevice, match="antwortet nicht mehr"):
            list(blocks)
