"""Counts and times of many trials."""

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import msgspec

from speakcall.files import MEGABYTE

Outcome = Literal["right", "wrong", "declined"]


class Trial(msgspec.Struct, frozen=True, kw_only=True):
    """One clip put to one contender."""

    file: str
    group: str
    outcome: Outcome
    expected: str
    result: str
    heard: str
    seconds: float


class Figures(msgspec.Struct, frozen=True, kw_only=True):
    group: str
    clips: int
    right: int
    wrong: int
    declined: int
    median_seconds: float
    p95_seconds: float
    total_seconds: float


class Measurement(NamedTuple):
    contender: str
    trials: list[Trial]
    peak_megabytes: int

    @property
    def groups(self) -> list[Figures]:
        grouped: dict[str, list[Trial]] = defaultdict(list)
        for trial in self.trials:
            grouped[trial.group].append(trial)
        return [_figures(group, trials) for group, trials in grouped.items()]

    @property
    def total(self) -> Figures:
        return _figures("all", self.trials)


def percentile(values: Sequence[float], share: float) -> float:
    """By nearest rank."""
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else 0.0


def _figures(group: str, trials: Sequence[Trial]) -> Figures:
    counts, times = Counter(trial.outcome for trial in trials), [t.seconds for t in trials]
    return Figures(
        group=group,
        clips=len(trials),
        right=counts["right"],
        wrong=counts["wrong"],
        declined=counts["declined"],
        median_seconds=round(percentile(times, 0.5), 3),
        p95_seconds=round(percentile(times, 0.95), 3),
        total_seconds=round(sum(times), 3),
    )


def peak_megabytes() -> int:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        import psutil

        return round(psutil.Process().memory_info().peak_wset / MEGABYTE)
    if sys.platform == "linux":
        # There, getrusage counts the peak of the parent process too.
        status = Path("/proc/self/status").read_text(errors="replace")
        return round(int(status.partition("VmHWM:")[2].split()[0]) * 1024 / MEGABYTE)
    import resource

    return round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MEGABYTE)
