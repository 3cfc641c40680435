"""Playing clips: at once, in the background, and stoppable."""

import atexit
import threading
import time
from collections import deque
from typing import Any, Self

from speakcall.audio.clip import Clip, Samples
from speakcall.audio.devices import (
    DeviceChoice,
    choose_device,
    lost,
    rescan_devices,
    started_stream,
)
from speakcall.errors import SpeakcallError

_LATENCY = 0.04
_LOST_AFTER_SECONDS = 5


class Player:
    """One output device, held open: starting a stream costs more time than a voice does.

    A device that was unplugged is looked for again by its name. Until it is back, a chosen one is
    an error, and for the system's default the new default stands in.
    """

    def __init__(self, device: DeviceChoice = None) -> None:
        self._device = choose_device("output", device)
        self._is_chosen = device is not None and bool(str(device).strip())
        # A number may mean another device after replugging.
        is_named = self._is_chosen and not str(device).strip().isdigit()
        self._wanted = str(device) if is_named else self._device.name
        self._has_stand_in = False
        self._lock = threading.Lock()
        self._waiting: deque[Samples] = deque()
        self._audible_until = 0.0
        self._stream: Any = None
        self._open()

    @property
    def name(self) -> str:
        return self._device.name

    @property
    def busy(self) -> bool:
        """Whether something is still to be heard. A device that has gone is not busy."""
        with self._lock:
            due = bool(self._waiting) or time.monotonic() < self._audible_until
        return due and self._alive()

    def play(self, clip: Clip) -> None:
        """Start `clip` in place of what is playing, and return."""
        self.stop()
        self.append(clip)

    def append(self, clip: Clip) -> None:
        """Let `clip` follow what is playing."""
        if not self._alive() or (self._has_stand_in and not self.busy):
            self._find_device()
            self._open()
        samples = clip.resampled(self._device.rate).samples
        with self._lock:
            self._waiting.append(samples)

    def stop(self) -> None:
        with self._lock:
            self._waiting.clear()
            self._audible_until = 0.0

    def wait(self) -> None:
        """Return when all has been heard."""
        while self.busy:
            time.sleep(0.01)
        if self._waiting:
            self.stop()
            raise lost("output", self._device)

    def close(self) -> None:
        self.stop()
        atexit.unregister(self.close)
        stream, self._stream = self._stream, None
        if stream:
            stream.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _find_device(self) -> None:
        self.close()
        rescan_devices()
        try:
            self._device, self._has_stand_in = choose_device("output", self._wanted), False
        except SpeakcallError:
            if self._is_chosen:
                raise lost("output", self._device) from None
            self._device, self._has_stand_in = choose_device("output"), True

    def _open(self) -> None:
        self.close()
        self._asked = time.monotonic()
        self._delay = _LATENCY
        self._stream = started_stream("output", self._device, self._fill, _LATENCY)
        self._delay = self._stream.latency + _LATENCY
        # A callback into an interpreter that is shutting down would crash it.
        atexit.register(self.close)

    def _alive(self) -> bool:
        stream = self._stream
        answers = time.monotonic() - self._asked < _LOST_AFTER_SECONDS
        return bool(stream and answers and stream.active)

    def _fill(self, out: Samples, count: int, *_: object) -> None:
        self._asked = time.monotonic()
        filled = 0
        with self._lock:
            while self._waiting and filled < count:
                samples = self._waiting.popleft()
                part, rest = samples[: count - filled], samples[count - filled :]
                out[filled : filled + len(part)] = part[:, None]
                filled += len(part)
                if len(rest):
                    self._waiting.appendleft(rest)
                self._audible_until = self._asked + filled / self._device.rate + self._delay
        out[filled:] = 0


def play(clip: Clip, device: DeviceChoice = None) -> None:
    """Play `clip` to its end."""
    with Player(device) as player:
        player.play(clip)
        player.wait()
