from contextlib import closing

import pytest

from speakcall.audio.playback import Player
from speakcall.errors import SpeakcallError
from speakcall.voice.lexicon import Lexicon
from speakcall.voice.speakers import VoiceSpeaker, german_speakers, open_speaker, say_whole
from speakcall.voice.voices import PhrasedVoice
from tests.support.signals import pauses, sounding_seconds, tone
from tests.support.sound import until

LONG = "Hilfeleistungslöschgruppenfahrzeug, " * 40


@pytest.fixture(params=["pico", "speech-dispatcher"])
def speaker(request, virtual_sound):
    if request.param == "speech-dispatcher":
        request.getfixturevalue("service")
    assert request.param in german_speakers()
    with closing(open_speaker(request.param)) as opened:
        yield opened


def test_a_text_is_heard_with_its_pause(speaker, virtual_sound):
    with virtual_sound.listen() as heard:
        say_whole(speaker, "40/1")
        until(lambda: pauses(heard.clip, 0.12))
    assert 0.3 < sounding_seconds(heard.clip) < 2


def test_a_new_text_interrupts_and_stop_silences(speaker, virtual_sound):
    with virtual_sound.listen() as heard:
        speaker.say(LONG)
        until(lambda: not heard.clip.is_silent)
        assert speaker.busy
        say_whole(speaker, "Ende")
    assert sounding_seconds(heard.clip) < 15
    speaker.say(LONG)
    speaker.stop()
    assert not speaker.busy
    say_whole(speaker, "…")


def test_a_voice_that_fails_on_the_way_is_reported_once(virtual_sound):
    class Failing:
        name = "failing"

        def render(self, phrase, speed):
            if phrase.startswith("zwo"):
                raise SpeakcallError("kaputt")
            return tone(seconds=0.05)

    with closing(VoiceSpeaker(PhrasedVoice(Failing(), Lexicon()), Player())) as speaker:
        with pytest.raises(SpeakcallError, match="kaputt"):
            say_whole(speaker, "eins, zwo")
        until(lambda: not speaker.busy)


def test_speech_dispatcher_is_found_again_after_a_restart(service, virtual_sound):
    with closing(open_speaker("speech-dispatcher")) as speaker:
        speaker.say(LONG)
        service.end()
        until(lambda: not speaker.busy)
        service.start()
        with virtual_sound.listen() as heard:
            say_whole(speaker, "eins")
            until(lambda: not heard.clip.is_silent)


def test_speech_dispatcher_keeps_the_users_rate(service):
    with closing(open_speaker("speech-dispatcher")) as speaker:
        for speed, rate in ((1, "40"), (0.5, "-20"), (3, "100")):
            speaker.say("eins", speed)
            assert speaker._connection.ask("GET RATE")[0] == rate


def test_speech_dispatcher_missing_or_with_a_device_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SpeakcallError, match="nicht installiert"):
        open_speaker("speech-dispatcher")
    with pytest.raises(SpeakcallError, match="Wiedergabegerät selbst"):
        open_speaker("speech-dispatcher", device="Headset")
