"""Speaking aloud in the background, so that the caller can interrupt at any time."""

import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from speakcall.audio.clip import Clip
from speakcall.audio.devices import DeviceChoice
from speakcall.audio.playback import Player
from speakcall.errors import SpeakcallError
from speakcall.voice import dispatcher
from speakcall.voice.voices import PhrasedVoice, german_voices, open_voice


class Speaker(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def busy(self) -> bool:
        """Whether the last text is still being said."""

    def say(self, text: str, speed: float = 1.0) -> None:
        """Begin `text` in place of what is being said, and return."""

    def stop(self) -> None: ...

    def close(self) -> None: ...


class Output(Protocol):
    """Where clips are played, one after the other."""

    @property
    def busy(self) -> bool: ...

    def append(self, clip: Clip) -> None: ...

    def stop(self) -> None: ...

    def close(self) -> None: ...


class VoiceSpeaker:
    """A voice on a loudspeaker. The first phrase plays while the others are being made.

    If the voice or the device fails on the way, `busy` raises that error, once.
    """

    def __init__(self, voice: PhrasedVoice, player: Output) -> None:
        self.name = voice.name
        self._voice, self._player = voice, player
        self._thread = ThreadPoolExecutor(1, "speaker")
        self._lock = threading.Lock()
        self._turn = 0
        self._making: Future[None] | None = None

    @property
    def busy(self) -> bool:
        if making := self._making:
            if not making.done():
                return True
            with self._lock:
                if self._making is not making:
                    return self._making is not None
                self._making = None
            making.result()
        return self._player.busy

    def say(self, text: str, speed: float = 1.0) -> None:
        pieces = self._voice.pieces(text, speed)
        self.stop()
        with self._lock:
            self._making = self._thread.submit(self._play, pieces, self._turn)

    def stop(self) -> None:
        with self._lock:
            self._turn += 1
            self._making = None
            self._player.stop()

    def close(self) -> None:
        self.stop()
        self._thread.shutdown(wait=False)
        self._player.close()

    def _play(self, pieces: Iterator[Clip], turn: int) -> None:
        while turn == self._turn and (piece := next(pieces, None)):
            with self._lock:
                if turn == self._turn:
                    self._player.append(piece)


def say_whole(speaker: Speaker, text: str, speed: float = 1.0) -> None:
    """Return when `text` has been said."""
    speaker.say(text, speed)
    while speaker.busy:
        time.sleep(0.01)


def german_speakers() -> list[str]:
    """The names that `open_speaker` takes on this computer, the default first."""
    return german_voices() + [dispatcher.NAME] * dispatcher.has_dispatcher()


def open_speaker(
    name: str | None = None,
    *,
    device: DeviceChoice = None,
    pronunciations: Mapping[str, str] | None = None,
) -> Speaker:
    """speech-dispatcher, or any voice of `open_voice`. Raises `NoSoundDevice` if none can play."""
    if (name or "").strip().lower() != dispatcher.NAME:
        voice = open_voice(name, pronunciations=pronunciations)
        return VoiceSpeaker(voice, Player(device))
    if device is not None:
        raise SpeakcallError(
            "speech-dispatcher wählt sein Wiedergabegerät selbst. Bitte --device weglassen.",
            code="unknown-device",
        )
    return dispatcher.Dispatcher(pronunciations)
