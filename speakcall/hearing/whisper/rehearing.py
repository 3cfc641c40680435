"""A close call is heard again with the sound slightly changed, and the opinions are averaged."""

from collections.abc import Callable, Hashable

import numpy as np

from speakcall.audio.clip import RECOGNITION_RATE, Clip
from speakcall.matching.weighing import Hypothesis

_CLOSE = 1.2
_FLOOR = -4.0
"""No single hearing rules a meaning out by more than this."""
_LONGEST = 10.0


def _slower(clip: Clip) -> Clip:
    return Clip(clip.samples, round(clip.rate * 0.9))


def _brighter(clip: Clip) -> Clip:
    samples = clip.resampled(RECOGNITION_RATE).samples
    return Clip(samples[1:] - np.float32(0.9) * samples[:-1], RECOGNITION_RATE)


def reheard(
    clip: Clip, hear: Callable[[Clip], list[Hypothesis]], meaning: Callable[[str], Hashable]
) -> list[Hypothesis]:
    opinions = [readings := hear(clip)]
    for change in (_slower, _brighter) if clip.seconds <= _LONGEST else ():
        if len(readings) < 2 or readings[0].score - readings[1].score >= _CLOSE:
            break
        opinions.append(hear(change(clip)))
        readings = averaged(opinions, meaning)
    return readings


def averaged(
    opinions: list[list[Hypothesis]], meaning: Callable[[str], Hashable]
) -> list[Hypothesis]:
    """One reading for each meaning, in the words in which it was first heard; the best first."""
    texts: dict[Hashable, str] = {}
    shares: list[dict[Hashable, float]] = []
    for readings in opinions:
        whole = np.logaddexp.reduce([reading.score for reading in readings])
        shares.append({})
        for reading in readings:
            texts.setdefault(key := meaning(reading.text), reading.text)
            shares[-1][key] = np.logaddexp(shares[-1].get(key, -np.inf), reading.score - whole)
    found = [
        Hypothesis(text, float(np.mean([max(each.get(key, _FLOOR), _FLOOR) for each in shares])))
        for key, text in texts.items()
    ]
    return sorted(found, key=lambda reading: -reading.score)
