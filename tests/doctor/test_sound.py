import numpy as np
import pytest

from speakcall.audio.clip import Clip
from speakcall.doctor import sound
from speakcall.doctor.sound import check_microphone, check_speaker, judge_level
from tests.support.hearing import spoken
from tests.support.signals import sounding_seconds, tone


@pytest.mark.parametrize(
    ("gain", "status", "word"),
    [
        (1, "ok", "gut"),
        (0.1, "ok", "gut"),
        (0.01, "warning", "leise"),
        (8, "warning", "übersteuert"),
    ],
)
def test_the_level_of_speech_is_judged(gain, status, word):
    speech = spoken("Leitstelle Kassel, kommen")
    verdict = judge_level(Clip(np.clip(speech.samples * gain, -1, 1), speech.rate))
    assert verdict[0] == status
    assert word in verdict[1]


def test_a_hum_at_a_good_level_is_not_taken_for_speech():
    assert "keine Sprache" in judge_level(tone(50, 2, peak=0.3))[1]


def test_the_chosen_loudspeaker_really_plays(virtual_sound):
    with virtual_sound.listen("headset") as heard:
        check = check_speaker(None, "Headset")
    assert (check.status, check.details["device"]) == ("ok", "Headset")
    assert sounding_seconds(heard.clip) > 0.5


def test_the_microphone_records_after_the_request_to_speak(virtual_sound, monkeypatch):
    monkeypatch.setattr(sound, "LISTENING_SECONDS", 3)
    speech, talking = spoken("Leitstelle Kassel"), []
    check = check_microphone(
        "funk", lambda _: talking.append(virtual_sound.speak_later(speech, sink="radio"))
    )
    talking[0].join()
    assert (check.status, check.details["device"]) == ("ok", "Funkgeraet")
    assert check.details["level"] == pytest.approx(speech.level, abs=4)
