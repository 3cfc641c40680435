"""Test signals, and measurements on clips."""

import numpy as np

from speakcall.audio.clip import Clip


def tone(hertz=440, seconds=1.0, rate=16000, peak=0.5):
    time = np.arange(round(seconds * rate)) / rate
    return Clip((peak * np.sin(2 * np.pi * hertz * time)).astype(np.float32), rate)


def pitch(clip):
    """The strongest frequency."""
    return np.abs(np.fft.rfft(clip.samples)).argmax() / clip.seconds


def _loud_frames(clip):
    width = clip.rate // 100
    frames = clip.samples[: len(clip.samples) // width * width].reshape(-1, width)
    return np.flatnonzero(np.abs(frames).max(axis=1) > 0.01)


def sounding_seconds(clip):
    return len(_loud_frames(clip)) / 100


def pauses(clip, at_least=0.15):
    """The lengths of the silences between the first and the last sound."""
    gaps = (np.diff(_loud_frames(clip)) - 1) / 100
    return list(gaps[gaps >= at_least])
