"""What a radio does to speech, for practice under real conditions."""

from dataclasses import dataclass

import numpy as np

from speakcall.audio.clip import Clip, Samples, joined, silence
from speakcall.errors import SpeakcallError


@dataclass(frozen=True, slots=True)
class Channel:
    """`band` is in hertz, `snr` in dB, and `drive` is how hard the speech is overdriven."""

    band: tuple[float, float]
    snr: float
    drive: float
    dropouts_a_second: float


LEVELS: dict[int, Channel | None] = {
    0: None,
    1: Channel((300, 3400), snr=30, drive=1.0, dropouts_a_second=0),
    2: Channel((300, 3400), snr=18, drive=2.0, dropouts_a_second=0.4),
    3: Channel((400, 2800), snr=10, drive=3.5, dropouts_a_second=1.0),
}

# One TETRA speech frame. That is shorter than any syllable, so a dropout never takes a digit.
_DROPOUT_SECONDS = 0.03
_TONE_HERTZ, _TONE_SECONDS, _AFTER_TONE_SECONDS = 1000, 0.12, 0.2
_FADE_SECONDS = 0.004


def through_radio(clip: Clip, level: int, seed: int = 0, *, tone: bool = True) -> Clip:
    """`clip` after the permit tone, over a channel from 0 (untouched) to 3 (poor)."""
    if level not in LEVELS:
        raise SpeakcallError(
            f"Die Funkstufe {level} gibt es nicht. Möglich sind 0 bis {max(LEVELS)}.",
            code="bad-level",
        )
    channel = LEVELS[level]
    if channel is None or clip.is_silent:
        return clip
    random = np.random.default_rng(seed % 2**64)
    speech = _band(np.tanh(channel.drive * clip.normalised(1).samples), clip.rate, channel.band)
    noise = _band(random.standard_normal(len(speech)), clip.rate, channel.band)
    noise *= speech.std() / max(noise.std(), 1e-9) * 10 ** (-channel.snr / 20)
    carried = (speech + noise) * _dropouts(clip, channel, random)
    heard = Clip(carried.astype(np.float32), clip.rate).normalised()
    return joined([permit_tone(clip.rate), heard], clip.rate) if tone else heard


def permit_tone(rate: int) -> Clip:
    """The beep that grants the right to speak, and the rest after it."""
    time = np.arange(round(_TONE_SECONDS * rate)) / rate
    beep = 0.3 * np.sin(2 * np.pi * _TONE_HERTZ * time) * _faded(len(time), rate)
    return joined([Clip(beep.astype(np.float32), rate), silence(_AFTER_TONE_SECONDS, rate)], rate)


def _band(samples: np.ndarray, rate: int, band: tuple[float, float]) -> Samples:
    # A power of two: an awkward length makes the transform many times slower.
    length = 1 << len(samples).bit_length()
    hertz = np.maximum(np.fft.rfftfreq(length, 1 / rate), 1)
    gain = ((1 + (band[0] / hertz) ** 8) * (1 + (hertz / band[1]) ** 24)) ** -0.5
    passed = np.fft.irfft(np.fft.rfft(samples, length) * gain, length)
    return passed[: len(samples)].astype(np.float32)


def _dropouts(clip: Clip, channel: Channel, random: np.random.Generator) -> np.ndarray:
    """A gain for each sample. Each dropout has a stretch of its own, so two never join up."""
    gain = np.ones(len(clip.samples))
    hole = 1 - _faded(round((_DROPOUT_SECONDS + 2 * _FADE_SECONDS) * clip.rate), clip.rate)
    count = round(clip.seconds * channel.dropouts_a_second)
    for stretch in np.array_split(gain, count) if count else ():
        start = random.integers(len(stretch) // 8, len(stretch) * 7 // 8 - len(hole))
        stretch[start : start + len(hole)] = hole
    return gain


def _faded(length: int, rate: int) -> np.ndarray:
    """Ones, with ends that rise and fall so that they do not click."""
    rising = np.minimum(np.arange(length) / (_FADE_SECONDS * rate), 1)
    return np.asarray(rising * rising[::-1])
