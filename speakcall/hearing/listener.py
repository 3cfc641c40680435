"""Hearing callsigns: in a clip, in a recording of any length, or in a live stream."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from speakcall.audio.clip import Clip
from speakcall.audio.segments import Transmission, recorded_transmissions, transmissions
from speakcall.fleet.directory import Directory
from speakcall.hearing.engine import Engine
from speakcall.matching.matcher import Matcher
from speakcall.matching.result import Match


@dataclass(frozen=True, slots=True)
class Hearing:
    """What one transmission named. `seconds` is the time that recognising it took.

    `start` and `end` place it in its recording or stream; a recording without speech has neither.
    """

    match: Match
    engine: str
    seconds: float = 0.0
    start: float | None = None
    end: float | None = None

    def as_dict(self) -> dict[str, object]:
        times = {"seconds": round(self.seconds, 3), "start": self.start, "end": self.end}
        return {**self.match.as_dict(), "engine": self.engine, **times}


class Listener:
    """An engine set up for one directory. It may be used from several threads."""

    def __init__(self, engine: Engine, directory: Directory) -> None:
        self._engine = engine.name
        self._recogniser = engine.recogniser(directory)
        self._matcher = Matcher(directory)
        self._caution = engine.calibration.caution

    def hear(self, clip: Clip) -> Hearing:
        """What the clip names, taken as one transmission."""
        began = time.perf_counter()
        match = self._matcher.decide(self._recogniser.hypotheses(clip), self._caution)
        seconds = time.perf_counter() - began
        return Hearing(match, self._engine, seconds, 0.0, round(clip.seconds, 3))

    def hear_recording(self, source: Path | bytes) -> Iterator[Hearing]:
        """Each transmission of an audio file, or one empty result if it holds no speech."""
        began, heard = time.perf_counter(), False
        for transmission in recorded_transmissions(source):
            heard = True
            yield self._placed(transmission)
        if not heard:
            yield Hearing(Match(""), self._engine, time.perf_counter() - began)

    def hear_stream(
        self, blocks: Iterable[Clip], on_caption: Callable[[str], None] | None = None
    ) -> Iterator[Hearing]:
        """Each transmission once it has ended.

        `on_caption` gets the words so far whenever they change, if the engine can follow speech.
        """
        if on_caption and (caption := self._recogniser.captions()):
            blocks = _captioned(blocks, caption, on_caption)
        return map(self._placed, transmissions(blocks))

    def _placed(self, transmission: Transmission) -> Hearing:
        return replace(self.hear(transmission.clip), start=transmission.start, end=transmission.end)


def _captioned(
    blocks: Iterable[Clip], caption: Callable[[Clip], str], show: Callable[[str], None]
) -> Iterator[Clip]:
    shown = ""
    for block in blocks:
        words = caption(block)
        if words != shown:
            show(words)
            shown = words
        yield block
