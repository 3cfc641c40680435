"""Whether each clip is given to the right unit."""

import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from speakcall.bench.figures import Outcome, Trial
from speakcall.bench.samples import Sample
from speakcall.callsign.name import Callsign
from speakcall.fleet.directory import Directory
from speakcall.german.text import fold
from speakcall.hearing.listener import Listener


class Identification(NamedTuple):
    heard: str
    status: str
    callsign: Callsign | None


Contender = Callable[[Path], list[Identification]]
"""Gives an answer for each transmission in a file."""


def listening(listener: Listener) -> Contender:
    def answers(file: Path) -> list[Identification]:
        matches = (hearing.match for hearing in listener.hear_recording(file))
        return [Identification(match.heard, match.status, match.callsign) for match in matches]

    return answers


def trials(
    contender: Contender, folder: Path, samples: Iterable[Sample], directory: Directory
) -> Iterator[Trial]:
    """The time runs from opening the file to the result."""
    for sample in samples:
        began = time.perf_counter()
        answers = contender(folder / sample.file)
        seconds = time.perf_counter() - began
        yield Trial(
            file=sample.file,
            group=sample.group,
            outcome=outcome(sample, answers, directory),
            expected=f"{sample.status} {sample.callsign}".strip(),
            result="; ".join(f"{a.status} {a.callsign or ''}".strip() for a in answers),
            heard=" ".join(answer.heard for answer in answers),
            seconds=round(seconds, 3),
        )


def outcome(sample: Sample, answers: list[Identification], directory: Directory) -> Outcome:
    """`wrong` is a listed unit that was not said. All else that is not right is `declined`."""

    def is_right(answer: Identification) -> bool:
        if answer.status != sample.status or answer.callsign is None:
            return answer.status == sample.status
        written = directory.read_name(sample.callsign, answer.callsign.state).callsign
        return fold(str(answer.callsign)) in (fold(sample.callsign), fold(str(written)))

    if any(answer.status == "match" and not is_right(answer) for answer in answers):
        return "wrong"
    return "right" if all(map(is_right, answers)) else "declined"
