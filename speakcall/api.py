"""The commands as functions. Audio and speech libraries are loaded only by those that need them."""

from __future__ import annotations

import os
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from speakcall.callsign.rulebook import open_rulebook
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory_loader import open_directory
from speakcall.limits import MAX_TRANSMISSION
from speakcall.settings import load_settings

if TYPE_CHECKING:
    from speakcall.fleet.checking import Report
    from speakcall.fleet.directory import Directory
    from speakcall.fleet.explanation import Explanation
    from speakcall.hearing.engine import Engine
    from speakcall.hearing.listener import Hearing, Listener
    from speakcall.matching.matcher import Matcher
    from speakcall.matching.result import Match
    from speakcall.training.grading.grader import Grader
    from speakcall.training.grading.task import Grade

File = str | os.PathLike[str]
Audio = File | bytes
"""An audio file: its path, or its content."""


class Keywords(TypedDict, total=False):
    """As the flags of the same names. One that is left out comes from the user's settings."""

    state: str | None
    fleet: File | None
    place: str | None
    engine: str | None
    voice: str | None


class Speakcall:
    """Rules, fleet and models, each read once at its first use. Keep one for many calls.

    Bad text gives a result with an error finding. What keeps a call from running at all, such as
    a missing file or model, raises `SpeakcallError`.
    """

    def __init__(self, **options: Unpack[Keywords]) -> None:
        if unknown := options.keys() - Keywords.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        fleet = options.pop("fleet", None)
        flags = {key: str(value) for key, value in options.items() if value}
        self._settings = load_settings(fleet=os.fspath(fleet) if fleet else None, **flags)

    def explain(self, text: str) -> Explanation:
        """Read an OPTA or a written callsign."""
        return self._directory.explain(text)

    def say(self, text: str, out: File | None = None, *, speed: float = 1.0) -> Explanation:
        """Speak an OPTA or a written callsign aloud, or into the WAV file `out`."""
        from speakcall.audio.files import write_wav
        from speakcall.voice.pronunciations import fleet_pronunciations
        from speakcall.voice.speakers import open_speaker, say_whole
        from speakcall.voice.voices import open_voice

        explanation = self.explain(text)
        if words := explanation.for_voice:
            name, lexicon = self._settings.voice, fleet_pronunciations(self._directory.fleet)
            if out is None:
                with closing(open_speaker(name, pronunciations=lexicon)) as speaker:
                    say_whole(speaker, words, speed)
            else:
                voice = open_voice(name, pronunciations=lexicon)
                write_wav(voice.synthesise(words, speed), Path(out))
        return explanation

    def match(self, text: str) -> Match:
        """Find the unit in a transcript."""
        return self._matcher.match(text)

    def hear(self, audio: Audio) -> list[Hearing]:
        """Find the unit in each transmission of a recording. Silence gives one empty result."""
        return list(self._listener.hear_recording(_source(audio)))

    def check(self, file: File) -> Report:
        """Check a fleet list."""
        from speakcall.fleet.checking import check_fleet
        from speakcall.fleet.place_store import stored_places

        state, place = self._settings.state, self._settings.place
        return check_fleet(Path(file), open_rulebook(), stored_places(), state=state, place=place)

    def grade(self, expect: str, text: str | None = None, *, audio: Audio | None = None) -> Grade:
        """Grade a typed or a recorded transmission against the right one in written form."""
        from speakcall.training.grading.task import Expected

        if text is not None and audio is None:
            return self._grader.grade_text(Expected((expect,)), text)
        if text is not None or audio is None:
            raise SpeakcallError("Bitte entweder „text“ oder „audio“ angeben.", code="bad-option")
        from speakcall.audio.files import read_audio

        clip = read_audio(_source(audio), max_seconds=MAX_TRANSMISSION)
        return self._grader.grade_speech(Expected((expect,)), self._engine.utterance(clip))

    @cached_property
    def _directory(self) -> Directory:
        return open_directory(self._settings)

    @cached_property
    def _matcher(self) -> Matcher:
        from speakcall.matching.matcher import Matcher

        return Matcher(self._directory)

    @cached_property
    def _engine(self) -> Engine:
        from speakcall.hearing.engine_loader import open_engine

        return open_engine(self._settings)

    @cached_property
    def _listener(self) -> Listener:
        from speakcall.hearing.listener import Listener

        return Listener(self._engine, self._directory)

    @cached_property
    def _grader(self) -> Grader:
        from speakcall.training.grading.grader import Grader
        from speakcall.training.grading.task import load_procedure

        return Grader(self._directory, load_procedure())


def _source(audio: Audio) -> Path | bytes:
    return audio if isinstance(audio, bytes) else Path(audio)


def explain(text: str, **options: Unpack[Keywords]) -> Explanation:
    """Read an OPTA or a written callsign."""
    return Speakcall(**options).explain(text)


def say(
    text: str, out: File | None = None, *, speed: float = 1.0, **options: Unpack[Keywords]
) -> Explanation:
    """Speak an OPTA or a written callsign aloud, or into the WAV file `out`."""
    return Speakcall(**options).say(text, out, speed=speed)


def match(text: str, **options: Unpack[Keywords]) -> Match:
    """Find the unit in a transcript."""
    return Speakcall(**options).match(text)


def hear(audio: Audio, **options: Unpack[Keywords]) -> list[Hearing]:
    """Find the unit in each transmission of a recording."""
    return Speakcall(**options).hear(audio)


def check(file: File, **options: Unpack[Keywords]) -> Report:
    """Check a fleet list."""
    return Speakcall(**options).check(file)


def grade(
    expect: str, text: str | None = None, *, audio: Audio | None = None, **options: Unpack[Keywords]
) -> Grade:
    """Grade a typed or a recorded transmission against the right one in written form."""
    return Speakcall(**options).grade(expect, text, audio=audio)
