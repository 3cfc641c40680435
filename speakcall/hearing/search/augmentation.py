"""Test-time augmentation: a close call is heard again with the sound slightly changed.

Each hearing errs in its own way, so the mean of their log-posteriors errs less than any one.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from statistics import fmean

import numpy as np

from speakcall.audio.clip import RECOGNITION_RATE, Clip
from speakcall.hearing.search.calibration import NBestThresholds
from speakcall.matching.weighing import Hypothesis

Meaning = Callable[[str], Hashable]
"""Returns the same value for all texts that name the same callsigns."""


def augmented(clip: Clip, thresholds: NBestThresholds) -> Iterator[Clip]:
    """The clip itself, then a slower and a brighter copy unless it is long."""
    yield clip
    if clip.seconds <= thresholds.longest_augmented:
        yield Clip(clip.samples, round(clip.rate * thresholds.slower))
        samples = clip.resampled(RECOGNITION_RATE).samples
        brighter = samples[1:] - np.float32(thresholds.pre_emphasis) * samples[:-1]
        yield Clip(brighter, RECOGNITION_RATE)


def settled(
    nbest_lists: Iterable[list[Hypothesis]], meaning: Meaning, thresholds: NBestThresholds
) -> list[Hypothesis]:
    """The mean of the first few n-best lists. The next is taken only while the call is close."""
    taken: list[list[Hypothesis]] = []
    result: list[Hypothesis] = []
    for nbest in nbest_lists:
        taken.append(nbest)
        result = nbest
        if len(taken) > 1:
            result = _averaged(taken, meaning, thresholds.posterior_floor)
        if len(result) < 2 or result[0].score - result[1].score >= thresholds.close_call:
            break
    return result


def ranked(hypotheses: Iterable[Hypothesis]) -> list[Hypothesis]:
    """The best first."""
    return sorted(hypotheses, key=lambda hypothesis: -hypothesis.score)


def total_score(hypotheses: Iterable[Hypothesis]) -> float:
    """The score of "one of these": the logarithm of the sum of their probabilities."""
    return float(np.logaddexp.reduce([hypothesis.score for hypothesis in hypotheses]))


def _averaged(
    nbest_lists: list[list[Hypothesis]], meaning: Meaning, floor: float
) -> list[Hypothesis]:
    """One hypothesis for each meaning, in the words in which it was first heard; the best first."""
    texts: dict[Hashable, str] = {}
    posteriors: list[dict[Hashable, float]] = []
    for nbest in nbest_lists:
        groups: dict[Hashable, list[Hypothesis]] = {}
        for hypothesis in nbest:
            key = meaning(hypothesis.text)
            texts.setdefault(key, hypothesis.text)
            groups.setdefault(key, []).append(hypothesis)
        whole = total_score(nbest)
        posteriors.append({key: total_score(group) - whole for key, group in groups.items()})
    found = []
    for key, text in texts.items():
        mean = fmean(max(posterior.get(key, floor), floor) for posterior in posteriors)
        found.append(Hypothesis(text, mean))
    return ranked(found)
