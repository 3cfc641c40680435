"""Checks of the voice, the loudspeaker and the microphone."""

from collections.abc import Callable
from contextlib import closing, suppress

import numpy as np

from speakcall.audio.clip import Clip
from speakcall.audio.cures import cure
from speakcall.audio.devices import DeviceChoice, choose_device, input_devices, output_devices
from speakcall.audio.microphone import Microphone
from speakcall.audio.segments import has_speech
from speakcall.doctor.check import Check, Status
from speakcall.errors import SpeakcallError, excerpt
from speakcall.voice import dispatcher
from speakcall.voice.speakers import german_speakers, open_speaker, say_whole
from speakcall.voice.voices import Voice

LISTENING_SECONDS = 4.0

_TEST_WORDS = "Sprechprobe, eins, zwo."
_PROMPT = "Bitte sprechen Sie jetzt."

# Peaks in dB of full scale. Quieter speech is amplified, but the sound card's hiss with it.
_QUIET = -35
# A few samples at full scale do no harm; one in two hundred is heard as distortion.
_FULL_SCALE, _CLIPPED_SHARE = 0.97, 0.005


def check_voice(voice: Voice) -> Check:
    names = german_speakers()
    details = {"voice": voice.name, "voices": names}
    choice = f"Deutsche Stimmen hier: {', '.join(names) or 'keine'}."
    if voice.synthesise(_TEST_WORDS).is_silent:
        message = f"{voice.name} liefert nur Stille. Bitte mit --voice eine andere wählen."
        return Check("voice", "failed", f"{message} {choice}", details)
    if voice.name not in names:
        message = f"{voice.name} ist keine deutsche Stimme. Bitte mit --voice eine andere wählen."
        return Check("voice", "warning", f"{message} {choice}", details)
    return Check("voice", "ok", f"{voice.name} spricht. {choice}", details)


def check_speaker(voice: str | None, device: DeviceChoice) -> Check:
    """No program can know that a sound was heard, so the message says what to do if it was not."""
    name = _say(_TEST_WORDS, voice, device)
    details: dict[str, object] = {"device": name}
    if name != dispatcher.NAME:
        details = {
            "device": choose_device("output", device).name,
            "devices": [found.name for found in output_devices()],
        }
    message = f"Eine Sprechprobe lief über {excerpt(details['device'])}. War nichts zu hören?"
    return Check("speaker", "ok", f"{message} {cure('output')}", details)


def check_microphone(device: DeviceChoice, ask: Callable[[str], None]) -> Check:
    with Microphone(device) as microphone:
        ask(_PROMPT)
        clip = microphone.record(LISTENING_SECONDS)
    status, verdict = judge_level(clip)
    details = {
        "device": microphone.name,
        "devices": [found.name for found in input_devices()],
        "level": round(clip.level),
    }
    message = f"{excerpt(microphone.name)}, Pegel {round(clip.level)} dB: {verdict}"
    return Check("microphone", status, message, details)


def judge_level(clip: Clip) -> tuple[Status, str]:
    """Whether a recording is fit for recognition, and the cure if it is not."""
    if np.mean(np.abs(clip.samples) > _FULL_SCALE) > _CLIPPED_SHARE:
        return "warning", f"Der Ton ist übersteuert. {cure('level')}"
    if not has_speech(clip):
        return "warning", f"Es war keine Sprache zu hören. Haben Sie gesprochen? {cure('silent')}"
    if clip.level < _QUIET:
        return "warning", f"Die Sprache ist sehr leise. {cure('level')}"
    return "ok", "Die Sprache kommt gut an."


def say_if_possible(text: str, voice: str | None, device: DeviceChoice) -> None:
    """For those who do not see the screen. What keeps it from working has been reported."""
    with suppress(SpeakcallError):
        _say(text, voice, device)


def _say(text: str, voice: str | None, device: DeviceChoice) -> str:
    with closing(open_speaker(voice, device=device)) as speaker:
        say_whole(speaker, text)
    return speaker.name
