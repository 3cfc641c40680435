import numpy as np
import pytest

from speakcall.audio.channel import LEVELS, permit_tone, through_radio
from speakcall.audio.clip import Clip, joined, silence
from speakcall.errors import SpeakcallError
from tests.support.signals import pauses, pitch, tone


def test_level_zero_leaves_the_clip_and_an_unknown_level_is_refused():
    clip = tone()
    assert through_radio(clip, 0) is clip
    with pytest.raises(SpeakcallError, match="0 bis 3"):
        through_radio(clip, 4)


def test_the_seed_decides():
    one, again, other = (through_radio(tone(), 2, seed).samples for seed in (-5, -5, 6))
    assert np.array_equal(one, again)
    assert not np.array_equal(one, other)


def test_the_permit_tone_comes_first():
    heard = through_radio(tone(500), 1)
    assert heard.seconds == pytest.approx(1 + permit_tone(16000).seconds)
    assert pitch(Clip(heard.samples[:1600], 16000)) == pytest.approx(1000, abs=10)


def test_only_the_speech_band_passes():
    mixed = Clip(sum(tone(hertz, peak=0.2).samples for hertz in (100, 1130, 6000)), 16000)
    spectrum = np.abs(np.fft.rfft(through_radio(mixed, 1, tone=False).samples))
    assert max(spectrum[100], spectrum[6000]) < spectrum[1130] / 30


def test_each_level_is_noisier_than_the_last():
    clip = joined([tone(1000), silence(1)])
    floors = [through_radio(clip, level).samples[-8000:].std() for level in LEVELS]
    assert floors == sorted(set(floors))


@pytest.mark.parametrize("seed", range(5))
def test_dropouts_are_too_short_to_take_a_digit(seed):
    assert pauses(through_radio(tone(seconds=6), 1, seed, tone=False), 0.01) == []
    holes = pauses(through_radio(tone(seconds=6), 3, seed, tone=False), 0.01)
    assert len(holes) == 6
    assert max(holes) <= 0.04


@pytest.mark.parametrize("seconds", [0, 0.001, 0.05, 0.51, 1.3])
def test_any_length_passes(seconds):
    for level in LEVELS:
        heard = through_radio(tone(seconds=seconds, rate=22050), level, tone=False)
        assert len(heard.samples) == round(seconds * 22050)
        assert np.abs(heard.samples).max(initial=0) <= 1
