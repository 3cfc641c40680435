"""What the other station sounds like."""

from collections.abc import Iterable

import numpy as np

from speakcall.audio.channel import through_radio
from speakcall.audio.clip import Clip, joined, silence
from speakcall.training.drills.plan import LOST, Speech
from speakcall.training.drills.views import Level
from speakcall.voice.voices import Voice

_BETWEEN_SECONDS = 0.6
_LOST_SECONDS, _LOST_LOUDNESS = 1.1, 0.12


def on_air(speeches: Iterable[Speech], voice: Voice, level: Level, seed: int) -> Clip:
    """The transmissions one after the other, each with its permit tone."""
    clips: list[Clip] = []
    for speech in speeches:
        if clips:
            clips.append(silence(_BETWEEN_SECONDS))
        clip = _spoken(speech.spoken, voice, level.speed, seed)
        clips.append(through_radio(clip, level.channel, seed + len(clips)))
    return joined(clips)


def _spoken(text: str, voice: Voice, speed: float, seed: int) -> Clip:
    """With a burst of noise for what was lost, so that even a clear channel shows the gap."""
    gap = silence(_LOST_SECONDS)
    noise = np.random.default_rng(seed).normal(0, _LOST_LOUDNESS, len(gap.samples))
    burst = Clip(noise.astype(np.float32), gap.rate)
    clips = [part for piece in text.split(LOST) for part in (burst, voice.synthesise(piece, speed))]
    return joined(clips[1:])
