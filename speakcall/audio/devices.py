"""The computer's microphones and loudspeakers, through PortAudio."""

import ctypes
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal
from weakref import WeakSet

from speakcall.audio.cures import cure
from speakcall.errors import SpeakcallError, excerpt

Direction = Literal["input", "output"]

# A device's number, a part of its name, or None for the system's default.
DeviceChoice = int | str | None

_NOUNS = {"input": "Mikrofon", "output": "Wiedergabegerät"}
_streams: WeakSet[Any] = WeakSet()


class NoSoundDevice(SpeakcallError):
    """Sound cannot be played or recorded here. A caller may go on without it."""

    def __init__(self, message: str) -> None:
        super().__init__(message, code="no-sound-device")


@dataclass(frozen=True, slots=True)
class Device:
    index: int
    name: str
    rate: int
    channels: int
    is_default: bool
    least_latency: float = 0.0
    """In seconds, as the sound system advises it."""

    def __str__(self) -> str:
        return f"{self.index}: {self.name}" + (" (Standard)" if self.is_default else "")


def input_devices() -> list[Device]:
    return _devices("input")


def output_devices() -> list[Device]:
    return _devices("output")


def choose_device(direction: Direction, choice: DeviceChoice = None) -> Device:
    devices, noun = _devices(direction), _NOUNS[direction]
    if not devices:
        raise NoSoundDevice(f"Es wurde kein {noun} gefunden. {cure(direction)}")
    wanted = "" if choice is None else str(choice).strip().lower()
    if not wanted:
        return max(devices, key=lambda device: device.is_default)
    # Windows lists one device once for each of its sound systems, so the first match is taken.
    found = [device for device in devices if wanted in (str(device.index), device.name.lower())]
    if not found and not wanted.isdigit():
        found = [device for device in devices if wanted in device.name.lower()]
    if not found:
        raise SpeakcallError(
            f"Das {noun} {excerpt(choice)} gibt es nicht. "
            f"Möglich sind: {'; '.join(map(str, devices))}.",
            code="unknown-device",
        )
    return found[0]


def started_stream(direction: Direction, device: Device, callback: Any, latency: float) -> Any:
    """A running float stream at the device's own rate, which it cannot refuse."""
    portaudio = _portaudio()
    kind = portaudio.InputStream if direction == "input" else portaudio.OutputStream
    stream = None
    try:
        stream = kind(
            device=device.index,
            samplerate=device.rate,
            # Two, since a microphone may be on either side, and one would play on the left only.
            channels=min(device.channels, 2),
            dtype="float32",
            latency=max(latency, device.least_latency),
            callback=callback,
        )
        stream.start()
    except portaudio.PortAudioError:
        if stream:
            stream.close()
        raise NoSoundDevice(
            f"Das {_NOUNS[direction]} {excerpt(device.name)} lässt sich nicht öffnen, vielleicht "
            f"belegt es ein anderes Programm. {cure(direction)}"
        ) from None
    _streams.add(stream)
    return stream


def rescan_devices() -> None:
    """Let PortAudio list the devices anew, which it does only when it starts.

    That would close every stream, so nothing is done while one is open.
    """
    if any(not stream.closed for stream in _streams):
        return
    portaudio = _portaudio()
    with suppress(portaudio.PortAudioError):
        portaudio._terminate()
    try:
        portaudio._initialize()
    except portaudio.PortAudioError as error:
        raise _not_started(error) from None


def _not_started(error: Exception) -> NoSoundDevice:
    return NoSoundDevice(f"Das Tonsystem startet nicht ({error}). {cure('output')}")


def lost(direction: Direction, device: Device) -> NoSoundDevice:
    return NoSoundDevice(
        f"Das {_NOUNS[direction]} {excerpt(device.name)} antwortet nicht mehr. {cure(direction)}"
    )


def _portaudio() -> Any:
    try:
        import sounddevice
    except OSError:
        raise NoSoundDevice(
            f"Für Ton fehlt die Bibliothek PortAudio. {cure('portaudio')}"
        ) from None
    except Exception as error:
        # PortAudio starts on import, and its error class is not there to be named when it fails.
        raise _not_started(error) from None
    _quieten_alsa()
    return sounddevice


@cache
def _quieten_alsa() -> None:
    """ALSA prints a line for each gap in the sound, and a screen reader reads every one aloud."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            # A C function without effect: a Python callback could be called after Python has ended.
            ctypes.CDLL("libasound.so.2").snd_lib_error_set_handler(ctypes.CDLL(None).getpid)


def _devices(direction: Direction) -> list[Device]:
    portaudio = _portaudio()
    default = portaudio.default.device[direction]
    return [
        Device(
            found["index"],
            found["name"],
            round(found["default_samplerate"]),
            channels,
            found["index"] == default,
            found[f"default_low_{direction}_latency"],
        )
        for found in portaudio.query_devices()
        if (channels := found[f"max_{direction}_channels"])
    ]
