"""The console at work: one thread follows the source, and one keeps the voice going."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

from speakcall.console.announcement import Announcement
from speakcall.console.commands import Command
from speakcall.console.feed import Back, Lost, follow
from speakcall.console.lines import FeedLine, LineSplitter
from speakcall.console.preferences import Preferences
from speakcall.console.readout import Readout
from speakcall.console.sources.source import Source
from speakcall.console.speech_queue import Rank
from speakcall.console.spotting import Spotter
from speakcall.fleet.directory import Directory
from speakcall.voice.speakers import Speaker

_TICK_SECONDS = 0.01
_CLOSING_SECONDS = 1.0


class Console:
    """Its methods may be called from any thread.

    `show` gets each announcement in order, and while it runs the console waits. The console
    closes its `source`, but not its `speaker`. Without a speaker it is muted.
    """

    def __init__(
        self,
        directory: Directory,
        source: Source | None,
        *,
        show: Callable[[Announcement], None],
        speaker: Speaker | None = None,
        preferences: Preferences | None = None,
    ) -> None:
        self._spotter = Spotter(directory)
        self._readout = Readout(directory, preferences or Preferences(), speaker)
        self._source, self._speaker, self._show = source, speaker, show
        self._changed = threading.Condition()
        self._closing = threading.Event()
        self._ended = False
        self._crash: Exception | None = None
        self._threads = [
            threading.Thread(target=self._guarded, args=[work], daemon=True)
            for work in (self._follow_source, self._keep_speaking)
        ]

    @property
    def preferences(self) -> Preferences:
        return self._readout.preferences

    @property
    def is_done(self) -> bool:
        """Whether the input has ended and all is said. Raises what has stopped a thread."""
        self.check()
        # Not the lock until then: a thread may hold it while it waits for our caller in `show`.
        if not self._ended:
            return False
        with self._changed:
            return self._readout.is_idle or self._readout.is_voiceless

    def check(self) -> None:
        """Raise what has stopped a thread."""
        if self._crash:
            raise self._crash

    def history(self) -> list[Announcement]:
        with self._changed:
            return self._readout.history.announcements()

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def feed(self, text: str) -> None:
        """Take `text` as if the source had sent it."""
        for line in LineSplitter().feed_text(text + "\n"):
            self._receive(line)

    def press(self, command: Command) -> None:
        with self._changing() as shown:
            shown += self._readout.press(command, time.monotonic())

    def tell(self, text: str) -> None:
        """Show and say a word about the console itself, which any call may cut short."""
        with self._changing() as shown:
            shown += self._readout.tell(text)

    def end(self, farewell: str) -> None:
        """Take no more lines, and say `farewell` in place of any call."""
        with self._changing() as shown:
            self._ended = True
            self._readout.press(Command.SILENCE, time.monotonic())
            shown += self._readout.tell(farewell, Rank.REPLY)

    def close(self) -> None:
        self._closing.set()
        with self._changed:
            self._changed.notify()
            if self._speaker:
                self._speaker.stop()
        for thread in self._threads:
            if thread.is_alive():
                thread.join(_CLOSING_SECONDS)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _changing(self) -> Iterator[list[Announcement]]:
        """Yield a list for what a change has to show. The voice begins before that is shown."""
        shown: list[Announcement] = []
        with self._changed:
            yield shown
            if not self._closing.is_set():
                for announcement in shown + self._readout.advance(time.monotonic()):
                    self._show(announcement)
                self._changed.notify()

    def _receive(self, line: FeedLine) -> None:
        sighting = self._spotter.look(line)
        with self._changing() as shown:
            if not self._ended:
                shown += self._readout.receive(sighting, time.monotonic())

    def _follow_source(self) -> None:
        if self._source is None:
            return
        for event in follow(self._source, self._closing):
            if isinstance(event, FeedLine):
                self._receive(event)
                continue
            with self._changing() as shown:
                match event:
                    case Lost(cause):
                        shown += self._readout.source_changed(True, cause)
                    case Back():
                        shown += self._readout.source_changed(False)
        with self._changing() as shown:
            if not self._ended:
                self._ended = True
                shown += self._readout.tell("Eingabe beendet", Rank.LAST)

    def _keep_speaking(self) -> None:
        with self._changed:
            while not self._closing.is_set():
                for announcement in self._readout.advance(time.monotonic()):
                    self._show(announcement)
                self._changed.wait(None if self._readout.is_idle else _TICK_SECONDS)

    def _guarded(self, work: Callable[[], None]) -> None:
        """A console that looks alive and says nothing would be the worst way to fail."""
        try:
            work()
        except Exception as error:
            self._crash = error
