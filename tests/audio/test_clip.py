import numpy as np
import pytest

from speakcall.audio.clip import Clip, joined, resampling, silence
from tests.support.signals import pitch, tone


@pytest.mark.parametrize("rate", [8000, 22050, 96000])
def test_resampling_keeps_length_and_pitch(rate):
    clip = tone(440).resampled(rate)
    assert (clip.rate, clip.samples.dtype) == (rate, np.float32)
    assert clip.seconds == pytest.approx(1, abs=0.002)
    assert pitch(clip) == pytest.approx(440, abs=2)


def test_a_stream_is_resampled_without_seams():
    whole = tone(440, rate=44100)
    blocks = [Clip(part, 44100) for part in np.array_split(whole.samples, 37)]
    streamed = joined(resampling(blocks, 16000))
    np.testing.assert_allclose(streamed.samples, whole.resampled(16000).samples, atol=1e-5)


def test_what_is_too_high_for_the_new_rate_is_not_folded_into_speech():
    assert tone(14000, rate=48000).resampled(16000).samples[200:-200].std() < 0.001


def test_silence_is_told_from_quiet_sound():
    assert silence(0).is_silent
    assert silence(0).resampled(8000).seconds == 0
    assert Clip(np.full(100, 0.2, np.float32), 16000).is_silent
    assert not tone(peak=0.002).is_silent
    assert tone(peak=0.1).level == pytest.approx(-20, abs=0.1)
    assert tone(peak=0.002).normalised(0.5).peak == pytest.approx(0.5, abs=0.001)
    assert silence(1).normalised().is_silent
