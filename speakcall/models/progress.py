"""How a long installation reports to a progress bar or a web page."""

from collections.abc import Callable
from dataclasses import dataclass

from speakcall.files import MEGABYTE


@dataclass(frozen=True, slots=True)
class Progress:
    """`done` of `total` bytes of the step that `text` names. With no total, `text` is a notice."""

    text: str
    done: int = 0
    total: int = 0


OnProgress = Callable[[Progress], None]


def silent(progress: Progress) -> None:
    """The callback of a caller who wants no reports."""


class Meter:
    """Counts the bytes of one step."""

    def __init__(self, text: str, total: int, progress: OnProgress) -> None:
        self._text, self._total, self._progress = text, max(total, 1), progress
        self._done = 0

    def advance(self, count: int) -> None:
        self._done += count
        self._progress(Progress(self._text, self._done, self._total))


def size_text(size: int) -> str:
    if size >= 1000 * MEGABYTE:
        return f"{size / (1000 * MEGABYTE):.1f} GB".replace(".", ",")
    return f"{max(1, round(size / MEGABYTE))} MB"
