"""The whole product once for each state, on the invented fleet: speak, hear back, grade."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from speakcall.audio.files import write_wav
from speakcall.callsign.name import Callsign
from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation
from speakcall.hearing.engine import Engine
from speakcall.hearing.listener import Hearing, Listener
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Grade
from speakcall.voice.voices import PhrasedVoice


@dataclass(frozen=True, slots=True)
class Round:
    """What happened to one state's OPTA."""

    explanation: Explanation
    file: Path
    hearings: tuple[Hearing, ...]
    model: str
    right: Grade
    wrong: Grade

    @property
    def found_again(self) -> bool:
        found = [(hearing.match.status, hearing.match.opta) for hearing in self.hearings]
        return found == [("match", self.explanation.opta)]

    @property
    def succeeded(self) -> bool:
        return self.found_again and (self.right.verdict, self.wrong.verdict) == ("pass", "fail")

    def as_dict(self) -> dict[str, object]:
        return {
            **self.explanation.as_dict(),
            "hearings": [hearing.as_dict() for hearing in self.hearings],
            "expect": self.model,
            "right": self.right.as_dict(),
            "wrong": self.wrong.as_dict(),
            "succeeded": self.succeeded,
        }


def rounds(voice: PhrasedVoice, engine: Engine, folder: Path) -> Iterator[Round]:
    """One round a state. The recordings are written into `folder`."""
    fleet = demonstration_fleet()
    listener = Listener(engine, Directory(fleet=fleet))
    for count, state in enumerate(fleet.states):
        directory = Directory(fleet=fleet, state=state)
        named = [(u.callsign, u.opta) for u in fleet if u.callsign and u.opta]
        named = [(name, opta) for name, opta in named if name.state == state]
        leitstelle = next(name for name, _ in named if name.form == "leitstelle")
        name, opta = next(pair for pair in named if _has_neighbour(pair[0], directory))

        explanation = directory.explain(opta.text)
        file = folder / f"{state}.wav"
        write_wav(voice.synthesise(explanation.for_voice or ""), file)
        hearings = tuple(listener.hear_recording(file))

        grader, model = Grader(directory), f"{leitstelle} von {name}, kommen"
        mistakes = grader.mistakes(model)
        answers = grader.spoken(model), mistakes[count % len(mistakes)].spoken
        right, wrong = (grader.grade_text(Expected((model,)), answer) for answer in answers)
        yield Round(explanation, file, hearings, model, right, wrong)


def _has_neighbour(name: Callsign, directory: Directory) -> bool:
    """Whether another unit differs from it in the last number alone: the case worth showing."""
    names = (unit.callsign for unit in directory.fleet if unit.callsign and unit.callsign != name)
    return any((o.place, o.numbers[:-1]) == (name.place, name.numbers[:-1]) for o in names)
