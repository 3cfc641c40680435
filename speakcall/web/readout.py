"""The console's readout with a browser for its screen and loudspeaker."""

import secrets
import threading
import time
from collections import deque
from collections.abc import Callable
from datetime import datetime
from typing import Literal

import msgspec

from speakcall.audio.clip import Clip
from speakcall.audio.files import wav_bytes
from speakcall.console.announcement import Announcement, Kind
from speakcall.console.preferences import Preferences
from speakcall.console.running import Console
from speakcall.console.sources.source import Source
from speakcall.errors import SpeakcallError
from speakcall.voice.speakers import VoiceSpeaker
from speakcall.web.site import Setup, Site

POLL_SECONDS = 5.0

_KEPT_TEXTS, _KEPT_SOUNDS = 1000, 64
_GONE_AFTER_SECONDS = 1.0


class Shown(msgspec.Struct, frozen=True):
    """`text` is in words, for a screen reader; `name` and `details` have digits, for large type."""

    kind: Kind
    text: str
    name: str
    details: str
    time: datetime

    @classmethod
    def of(cls, said: Announcement) -> "Shown":
        return cls(said.kind, said.text, said.name.written, said.details.written, said.time)


class Event(msgspec.Struct, frozen=True, omit_defaults=True):
    """A `sound` is a WAV file to play after those before it; `stop` drops them all."""

    number: int
    type: Literal["show", "sound", "stop"]
    shown: Shown | None = None
    wav: bytes | None = None


class Events:
    """What the pages fetch. It is also the console's player, timed by the length of each clip."""

    def __init__(self) -> None:
        self.epoch = secrets.token_hex(4)
        self.last = 0
        self._lock = threading.Lock()
        self._texts: deque[Event] = deque(maxlen=_KEPT_TEXTS)
        self._sounds: deque[tuple[float, Event]] = deque(maxlen=_KEPT_SOUNDS)
        self._playing_until = 0.0
        self._asked = float("-inf")

    def after(self, number: int) -> list[Event]:
        """Without sounds whose time has passed: they would put the voice behind the radio."""
        with self._lock:
            self._asked = now = time.monotonic()
            if number >= self.last:
                return []
            current = (event for end, event in self._sounds if end + _GONE_AFTER_SECONDS > now)
            found = [event for event in (*self._texts, *current) if event.number > number]
        return sorted(found, key=lambda event: event.number)

    def show(self, announcement: Announcement) -> None:
        with self._lock:
            self.last += 1
            self._texts.append(Event(self.last, "show", Shown.of(announcement)))

    @property
    def busy(self) -> bool:
        return time.monotonic() < self._playing_until

    def append(self, clip: Clip) -> None:
        with self._lock:
            now = time.monotonic()
            if now - self._asked > _GONE_AFTER_SECONDS:
                # The console then holds emergencies back, as for a loudspeaker that is unplugged.
                raise SpeakcallError("Die Konsole ist in keinem Browser offen.", code="no-sound")
            self.last += 1
            self._playing_until = max(self._playing_until, now) + clip.seconds
            self._sounds.append(
                (self._playing_until, Event(self.last, "sound", wav=wav_bytes(clip)))
            )

    def stop(self) -> None:
        with self._lock:
            if self.busy:
                self.last += 1
                self._playing_until = 0.0
                self._sounds.clear()
                self._sounds.append((time.monotonic(), Event(self.last, "stop")))

    def close(self) -> None:
        self.stop()


class WebConsole:
    """One console for all pages. It begins anew when the state or the fleet list changes."""

    def __init__(
        self, site: Site, source: Callable[[], Source] | None, preferences: Preferences
    ) -> None:
        self.events = Events()
        self.has_source = source is not None
        self._site, self._source, self._preferences = site, source, preferences
        self._lock = threading.Lock()
        self._running: tuple[Setup, Console, VoiceSpeaker | None] | None = None

    def current(self) -> Console:
        with self._lock:
            setup = self._site.setup
            if not self._running or self._running[0] is not setup:
                self.close()
                self._running = self._started(setup)
            return self._running[1]

    def _started(self, setup: Setup) -> tuple[Setup, Console, VoiceSpeaker | None]:
        speaker, notice = None, ""
        try:
            speaker = VoiceSpeaker(setup.voice(), self.events)
        except SpeakcallError as error:
            notice = f"Kein Ton: {error.message}"
        console = Console(
            setup.directory,
            self._source() if self._source else None,
            show=self.events.show,
            speaker=speaker,
            preferences=self._preferences,
        )
        console.start()
        if notice:
            console.tell(notice)
        return setup, console, speaker

    def close(self) -> None:
        if self._running:
            _, console, speaker = self._running
            self._preferences, self._running = console.preferences, None
            console.close()
            if speaker:
                speaker.close()
