"""Whether grading by voice gives the verdict that the same words get when typed."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from random import Random

from speakcall.audio.files import read_audio
from speakcall.bench.figures import Outcome, Trial
from speakcall.bench.samples import Sample
from speakcall.fleet.directory import Directory
from speakcall.hearing.engine import Engine
from speakcall.limits import MAX_TRANSMISSION
from speakcall.matching.matcher import Matcher
from speakcall.matching.result import Mention
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Grade

_NEIGHBOURS = 6


def grading_trials(
    engine: Engine, directory: Directory, folder: Path, samples: Iterable[Sample], seed: int
) -> Iterator[Trial]:
    """Each clip against its own callsign, and a right one also against a near neighbour.

    With a state in `directory`, only that state's clips are graded.
    """
    grader, matcher = Grader(directory), Matcher(directory)
    for sample in samples:
        mentions = matcher.match(sample.said).mentions if sample.callsign else ()
        names = [mention.callsign for mention in mentions if mention.callsign]
        is_understood = bool(names) and len(names) == len(mentions)
        if not is_understood or directory.state not in (None, names[-1].state):
            continue
        models = [_model(sample.said, mentions)]
        if grader.grade_text(Expected((models[0],)), sample.said).verdict == "pass":
            others = [other.callsign for other in matcher.neighbours(names[-1], _NEIGHBOURS)]
            for other in Random(f"{seed} {sample.file}").sample(others, min(1, len(others))):
                changed = (*mentions[:-1], replace(mentions[-1], callsign=other))
                models.append(_model(sample.said, changed))
        clip = read_audio(folder / sample.file, max_seconds=MAX_TRANSMISSION)
        for index, model in enumerate(models):
            is_changed = index > 0
            typed = grader.grade_text(Expected((model,)), sample.said)
            if typed.verdict == "unsure" or (is_changed and typed.verdict == "pass"):
                continue
            began = time.perf_counter()
            heard = grader.grade_speech(Expected((model,)), engine.utterance(clip))
            yield Trial(
                file=sample.file,
                group="wrong-number" if is_changed else _kind(typed),
                outcome=_outcome(typed, heard),
                expected=f"{typed.verdict} {model}",
                result=" ".join((heard.verdict, *heard.errors)),
                heard=heard.heard,
                seconds=round(time.perf_counter() - began, 3),
            )


def _model(said: str, mentions: Iterable[Mention]) -> str:
    """The words with each callsign in its written form."""
    for mention in sorted(mentions, key=lambda mention: -mention.start):
        said = f"{said[: mention.start]}{mention.callsign}{said[mention.end :]}"
    return said


def _kind(typed: Grade) -> str:
    if typed.verdict == "pass":
        return "right-answer"
    return "zwei" if set(typed.errors) == {"zwo"} else "other-mistake"


def _outcome(typed: Grade, heard: Grade) -> Outcome:
    if heard.verdict == "unsure":
        return "declined"
    return "right" if heard.verdict == typed.verdict else "wrong"
