"""A fit, with figures from clips that had no part in it."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Self

from speakcall.bench.figures import Outcome
from speakcall.bench.refit.fitting import WRONG_COST, WeightFitter
from speakcall.bench.refit.replaying import LabelledClip
from speakcall.bench.samples import Sample
from speakcall.errors import SpeakcallError
from speakcall.hearing.calibration import Calibration

FOLDS = 5


class OutcomeCounts(NamedTuple):
    right: int
    wrong: int
    declined: int

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> Self:
        counts = Counter(outcomes)
        return cls(counts["right"], counts["wrong"], counts["declined"])

    @property
    def cost(self) -> float:
        return self.declined + WRONG_COST * self.wrong


class Refit(NamedTuple):
    calibration: Calibration
    """Fitted on all clips."""
    before: OutcomeCounts
    held_out: OutcomeCounts
    """Each clip under weights that were fitted without its fold."""
    in_sample: OutcomeCounts
    """All clips under `calibration`, which flatters it."""

    @property
    def is_no_worse(self) -> bool:
        """Whether the new values name no more wrong units, and cost no more, than the old."""
        return all(
            after.wrong <= self.before.wrong and after.cost <= self.before.cost
            for after in (self.held_out, self.in_sample)
        )


def refit(clips: Sequence[LabelledClip], present: Calibration, kept: Collection[str] = ()) -> Refit:
    """Fit all values but those named in `kept`."""
    folds = folds_of([clip.sample for clip in clips])
    fitter = WeightFitter(clips, present, kept)
    held_out: list[Outcome] = []
    for fold in range(FOLDS):
        calibration = fitter.fit([index for index, its in enumerate(folds) if its != fold])
        for clip, its in zip(clips, folds, strict=True):
            if its == fold:
                held_out.append(clip.outcome(calibration))
    calibration = fitter.fit(range(len(clips)))
    return Refit(
        calibration,
        before=OutcomeCounts.of(clip.outcome(present) for clip in clips),
        held_out=OutcomeCounts.of(held_out),
        in_sample=OutcomeCounts.of(clip.outcome(calibration) for clip in clips),
    )


def folds_of(samples: Sequence[Sample]) -> list[int]:
    """The fold of each sample. Clips of one callsign share a fold, as they may share a source."""
    fold_of: dict[str, int] = {}
    folds = []
    for sample in samples:
        content = sample.callsign or sample.said or sample.file
        folds.append(fold_of.setdefault(content, len(fold_of) % FOLDS))
    if len(fold_of) < FOLDS:
        raise SpeakcallError(
            f"Zum Kalibrieren braucht es Aufnahmen von mindestens {FOLDS} verschiedenen "
            "Funkrufnamen oder Sätzen. Bitte weitere aufnehmen.",
            code="bad-manifest",
        )
    return folds
