"""All checks in their order. One that fails keeps only those from running that need it."""

from collections.abc import Callable, Iterator
from functools import partial

from speakcall.audio.detector import SpeechDetector
from speakcall.audio.devices import DeviceChoice
from speakcall.doctor.check import Check, Subject
from speakcall.doctor.data import check_fleet, check_storage
from speakcall.doctor.recognition import (
    check_model,
    check_round_trip,
    check_vocabulary,
    verified_model,
)
from speakcall.doctor.sound import check_microphone, check_speaker, check_voice, say_if_possible
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.fleet.directory_loader import open_directory
from speakcall.hearing.engine import Engine
from speakcall.hearing.engine_loader import load_engine
from speakcall.settings import Settings
from speakcall.voice.pronunciations import fleet_pronunciations
from speakcall.voice.voices import Voice, open_voice


def checkup(
    settings: Settings,
    *,
    sound: bool = True,
    speaker: DeviceChoice = None,
    microphone: DeviceChoice = None,
    ask: Callable[[str], None] | None = None,
) -> Iterator[Check]:
    """Each check as soon as it is done. Nothing is downloaded, and nothing stored is changed.

    Without `sound` the loudspeaker and the microphone are left alone. `ask` is given the request
    to speak, just before the microphone records.
    """
    parts = _Parts(settings)

    def prompt(text: str) -> None:
        if ask:
            ask(text)
        say_if_possible(text, settings.voice, speaker)

    yield check_storage()
    yield _run("fleet", parts.fleet)
    yield _run("voice", parts.voice)
    if sound:
        yield _run("speaker", partial(parts.speaker, speaker))
        yield _run("microphone", partial(check_microphone, microphone, prompt))
    else:
        yield Check("speaker", "skipped", "Ton war nicht gewünscht.")
        yield Check("microphone", "skipped", "Ton war nicht gewünscht.")
    yield _run("model", parts.model)
    yield _run("vocabulary", parts.vocabulary)
    yield _run("round-trip", parts.round_trip)


def _run(subject: Subject, check: Callable[[], Check]) -> Check:
    try:
        return check()
    except SpeakcallError as error:
        return Check(subject, "failed", error.message, {"code": error.code})


class _Parts:
    """Keeps what has proved to work, for the checks that build on it."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._directory = Directory()
        self._voice: Voice | None = None
        self._engine: Engine | None = None

    def fleet(self) -> Check:
        self._directory = open_directory(self._settings)
        return check_fleet(self._directory.fleet, self._settings)

    def voice(self) -> Check:
        pronunciations = fleet_pronunciations(self._directory.fleet)
        voice = open_voice(self._settings.voice, pronunciations=pronunciations)
        check = check_voice(voice)
        self._voice = None if check.status == "failed" else voice
        return check

    def speaker(self, device: DeviceChoice) -> Check:
        if not self._voice:
            return Check("speaker", "skipped", "Dazu fehlt eine Stimme.")
        return check_speaker(self._settings.voice, device)

    def model(self) -> Check:
        model = verified_model(self._settings)
        # Either engine hears only what the detector has found.
        SpeechDetector()
        self._engine = load_engine(model)
        return check_model(model, self._engine.calibration)

    def vocabulary(self) -> Check:
        if not self._engine:
            return Check("vocabulary", "skipped", "Dazu fehlt ein Sprachmodell.")
        return check_vocabulary(self._engine, self._directory)

    def round_trip(self) -> Check:
        if not (self._voice and self._engine):
            lacking = "ein Sprachmodell" if self._voice else "eine Stimme"
            return Check("round-trip", "skipped", f"Dazu fehlt {lacking}.")
        return check_round_trip(self._voice, self._engine, self._directory)
