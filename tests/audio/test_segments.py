import tracemalloc
from itertools import repeat

import numpy as np
import pytest

from speakcall.audio.channel import through_radio
from speakcall.audio.clip import Clip, joined, silence
from speakcall.audio.files import wav_bytes
from speakcall.audio.segments import (
    MAX_TRANSMISSION_SECONDS,
    has_speech,
    recorded_transmissions,
    transmissions,
)
from speakcall.voice.voices import open_voice
from tests.support.signals import sounding_seconds, tone

say = open_voice("pico").synthesise
NAME = "Florian Baunatal, zwo, neunzehn, eins"


def noise(seconds, size):
    return Clip(np.random.default_rng(1).normal(0, size, 16000 * seconds).astype("f4"), 16000)


def scaled(clip, gain):
    return Clip(np.clip(clip.samples * gain, -1, 1), clip.rate)


@pytest.mark.parametrize(
    "change",
    [
        lambda clip: clip.resampled(44100),
        lambda clip: clip.resampled(8000),
        lambda clip: scaled(clip, 0.005),
        lambda clip: scaled(clip, 30),
        lambda clip: Clip(clip.samples + 0.2, clip.rate),
        lambda clip: through_radio(clip, 3, tone=False),
    ],
    ids=["44 kHz", "8 kHz", "quiet", "clipped", "offset", "poor radio"],
)
def test_a_stream_is_cut_at_its_pauses(change):
    call = joined([say("Leitstelle Kassel"), silence(0.1), say(f"von {NAME}, kommen")])
    answer = say("Hier Leitstelle Kassel, kommen")
    stream = change(joined([silence(2), call, silence(1.5), answer]))
    blocks = (Clip(part, stream.rate) for part in np.array_split(stream.samples, 97))
    first, second = transmissions(blocks)
    assert (first.start, first.end) == pytest.approx((2, 2 + call.seconds), abs=0.4)
    assert (second.start, second.end) == pytest.approx(
        (3.5 + call.seconds, stream.seconds), abs=0.4
    )
    assert first.clip.seconds == pytest.approx(first.end - first.start, abs=0.002)
    assert first.clip.rate == 16000
    assert first.clip.peak > 0.1


def test_a_quiet_station_is_heard_after_a_loud_one():
    stream = [scaled(say(NAME), 3), silence(1), scaled(say(NAME), 0.02)]
    assert len(list(transmissions(stream))) == 2


@pytest.mark.parametrize(
    "clip",
    [
        silence(0),
        silence(3),
        noise(5, 0.001),
        noise(5, 0.3),
        tone(50, 3),
        joined([silence(1), tone(1000, 0.2), silence(0.3), noise(1, 0.2), silence(1)]),
    ],
    ids=["nothing", "silence", "hiss", "loud noise", "hum", "beep and squelch"],
)
def test_silence_and_noise_give_none(clip):
    assert list(transmissions([clip])) == []
    assert not has_speech(clip)


@pytest.mark.parametrize("word", ["acht", "zwo", "Ende"])
def test_one_short_word_is_speech(word):
    assert has_speech(say(word))


def test_a_short_file_stays_whole_though_its_speaker_hesitates():
    clip = joined([say("Florian Baunatal"), silence(0.55), say("zwo, neunzehn, eins")])
    assert len(list(transmissions([clip]))) == 2
    (whole,) = recorded_transmissions(wav_bytes(clip))
    assert (whole.start, whole.clip.seconds) == (0, clip.seconds)


def test_a_long_file_gives_every_transmission():
    clip = joined([say(NAME), silence(1)] * 4)
    assert len(list(recorded_transmissions(wav_bytes(clip)))) == 4


def test_speech_without_a_pause_is_cut_between_words_and_nothing_is_lost():
    stream = joined([say(NAME)] * 9)
    first, second = transmissions([stream])
    assert first.clip.seconds <= MAX_TRANSMISSION_SECONDS
    assert first.end == second.start
    assert Clip(second.clip.samples[:800], 16000).is_silent
    assert sounding_seconds(joined([first.clip, second.clip])) == sounding_seconds(stream)


def test_listening_to_noise_keeps_memory_flat():
    has_speech(say("eins"))
    second = noise(1, 0.01)
    tracemalloc.start()
    try:
        assert list(transmissions(repeat(second, 60))) == []
        assert tracemalloc.get_traced_memory()[1] < 15 * second.samples.nbytes
    finally:
        tracemalloc.stop()
