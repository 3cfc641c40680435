"""The whole product once for each state, on the invented fleet: speak, hear back, grade."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from speakcall.audio.files import wav_bytes, write_wav
from speakcall.callsign.name import Callsign
from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation
from speakcall.hearing.engine import Engine
from speakcall.hearing.listener import Hearing, Listener
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Grade
from speakcall.voice.voices import PhrasedVoice

# The ways of speaking that the product is known by: "einhundert" and "zwo-neunzehn".
_KNOWN_FORMS = {"BW": "Florian Marbach 1/00", "HE": "Florian Petersberg 2-19-1"}


@dataclass(frozen=True, slots=True)
class Trip:
    """One OPTA, spoken and heard back."""

    explanation: Explanation
    hearings: tuple[Hearing, ...]

    @property
    def found_again(self) -> bool:
        found = [(hearing.match.status, hearing.match.opta) for hearing in self.hearings]
        return found == [("match", self.explanation.opta)]

    def as_dict(self) -> dict[str, object]:
        hearings = [hearing.as_dict() for hearing in self.hearings]
        return {**self.explanation.as_dict(), "hearings": hearings}


@dataclass(frozen=True, slots=True)
class Round:
    """What happened in one state. `file` is the recording of its first trip."""

    trips: tuple[Trip, ...]
    file: Path
    model: str
    right: Grade
    wrong: Grade

    @property
    def succeeded(self) -> bool:
        all_found = all(trip.found_again for trip in self.trips)
        return all_found and (self.right.verdict, self.wrong.verdict) == ("pass", "fail")

    def as_dict(self) -> dict[str, object]:
        first, *further = self.trips
        return {
            **first.as_dict(),
            "further": [trip.as_dict() for trip in further],
            "expect": self.model,
            "right": self.right.as_dict(),
            "wrong": self.wrong.as_dict(),
            "succeeded": self.succeeded,
        }


def rounds(voice: PhrasedVoice, engine: Engine, folder: Path) -> Iterator[Round]:
    """One round a state: its known form if it has one, then a unit with a close neighbour.

    The first recording of each round is written into `folder`.
    """
    fleet = demonstration_fleet()
    listener = Listener(engine, Directory(fleet=fleet))
    for count, state in enumerate(fleet.states):
        directory = Directory(fleet=fleet, state=state)
        named = [(u.callsign, u.opta) for u in fleet if u.callsign and u.opta]
        named = [(name, opta) for name, opta in named if name.state == state]
        leitstelle = next(name for name, _ in named if name.form == "leitstelle")
        known = [opta for name, opta in named if name.written == _KNOWN_FORMS.get(state)]
        name, opta = next(pair for pair in named if _has_neighbour(pair[0], directory))

        file = folder / f"{state}.wav"
        trips: list[Trip] = []
        for each in (*known, opta):
            explanation = directory.explain(each.text)
            clip = voice.synthesise(explanation.for_voice or "")
            if not trips:
                write_wav(clip, file)
            hearings = listener.hear_recording(wav_bytes(clip) if trips else file)
            trips.append(Trip(explanation, tuple(hearings)))

        grader, model = Grader(directory), f"{leitstelle} von {name}, kommen"
        mistakes = grader.mistakes(model)
        answers = grader.spoken(model), mistakes[count % len(mistakes)].spoken
        right, wrong = (grader.grade_text(Expected((model,)), answer) for answer in answers)
        yield Round(tuple(trips), file, model, right, wrong)


def _has_neighbour(name: Callsign, directory: Directory) -> bool:
    """Whether another unit differs from it in the last number alone: the case worth showing."""
    if name.form or not name.numbers:
        return False
    names = (unit.callsign for unit in directory.fleet if unit.callsign and unit.callsign != name)
    return any((o.place, o.numbers[:-1]) == (name.place, name.numbers[:-1]) for o in names)
