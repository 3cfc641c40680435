"""Finding the weights under which the clips cost least, near the present ones.

Counts of errors have no slope, so each transmission gets a smooth expected cost from how far its
right and its wrong hypotheses lead. Those scores are nearly linear in the weights. Their slopes are
measured once, by replaying, and after that a fit on any subset of the clips takes a moment.
"""

from collections.abc import Collection, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from speakcall.bench.refit.parameters import fitted_values, with_values
from speakcall.bench.refit.replaying import LabelledClip
from speakcall.hearing.calibration import Calibration

WRONG_COST = 20.0
"""What a wrong unit costs, where a decline costs 1."""

_SOFTNESS = 0.5
"""About how much a lead varies between two recordings of the same words."""
_RELATIVE_SPREAD, _LEAST_SPREAD = 0.2, 0.05
"""A Gaussian prior keeps each weight near its present value, with this standard deviation."""
_STEPS = (0.5, 0.2, 0.05)
"""Of the coordinate descent, in standard deviations."""
_NUDGE, _JUMP = 1e-6, 1e-3
"""If a nudge of a weight changes a score by a jump, the n-best list changed: that is no slope."""

_Array = NDArray[np.float64]


class WeightFitter:
    """The values named in `kept` stay as they are."""

    def __init__(
        self, clips: Sequence[LabelledClip], present: Calibration, kept: Collection[str] = ()
    ) -> None:
        self._present = present
        self._values = {name: v for name, v in fitted_values(present).items() if name not in kept}
        self._clip_of_row = []
        for index, clip in enumerate(clips):
            self._clip_of_row += [index] * len(clip.outputs)
        self._scores = _scores(clips, present)
        self._spreads = []
        slopes = []
        for name, value in self._values.items():
            spread = max(_RELATIVE_SPREAD * abs(value), _LEAST_SPREAD)
            change = _scores(clips, with_values(present, {name: value + _NUDGE})) - self._scores
            change[np.abs(change) > _JUMP] = 0.0
            self._spreads.append(spread)
            slopes.append(change / _NUDGE * spread)
        self._slopes = np.stack(slopes, axis=-1)

    def fit(self, chosen: Sequence[int]) -> Calibration:
        """The calibration that suits the clips with these indices."""
        rows = np.isin(self._clip_of_row, chosen)
        shifts = _descend(self._scores[rows], self._slopes[rows])
        values = {}
        for (name, value), spread, shift in zip(
            self._values.items(), self._spreads, shifts.tolist(), strict=True
        ):
            values[name] = round(value + shift * spread, 3)
        return with_values(self._present, values)


def _scores(clips: Sequence[LabelledClip], calibration: Calibration) -> _Array:
    """For each transmission, the best right, wrong and other score, and the margin."""
    rows = []
    for clip in clips:
        for output in clip.outputs:
            best = clip.best_scores(output, calibration)
            rows.append(
                (best["right"], best["wrong"], best["declined"], calibration.caution.margin)
            )
    return np.array(rows, np.float64).reshape(-1, 4)


def _descend(scores: _Array, slopes: _Array) -> _Array:
    """By how many standard deviations to shift each weight, found one weight at a time."""
    shifts = np.zeros(slopes.shape[-1])
    least = _expected_cost(scores)
    for step in _STEPS:
        has_improved = True
        while has_improved:
            has_improved = False
            for index, change in product(range(len(shifts)), (step, -step)):
                tried = shifts.copy()
                tried[index] += change
                cost = _expected_cost(scores + slopes @ tried) + float(tried @ tried) / 2
                if cost < least:
                    shifts, least, has_improved = tried, cost, True
    return shifts


def _expected_cost(scores: _Array) -> float:
    right, wrong, other, margin = scores.T
    is_right = _chance(right - np.maximum(wrong, other) - margin)
    is_wrong = _chance(wrong - np.maximum(right, other) - margin)
    is_declined = 1 - is_right - is_wrong
    return float(np.sum(is_declined + WRONG_COST * is_wrong))


def _chance(lead: _Array) -> _Array:
    """The probability that a lead would be positive in another recording of the same words."""
    return np.exp(-np.logaddexp(0, -lead / _SOFTNESS))
