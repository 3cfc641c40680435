"""Choosing a voice."""

from collections.abc import Mapping
from typing import Protocol

from speakcall.audio.clip import Clip
from speakcall.audio.files import from_pcm


class Voice(Protocol):
    @property
    def name(self) -> str: ...

    def synthesise(self, text: str, speed: float = 1.0) -> Clip: ...


class _Pico:
    name = "pico"

    def synthesise(self, text: str, speed: float = 1.0) -> Clip:
        from py_nanotts import NanoTTS

        text = text.replace("<", " ").replace(">", " ")
        return from_pcm(NanoTTS().speak(text, voice="de-DE", speed=speed), 16000)


def open_voice(
    name: str | None = None, *, pronunciations: Mapping[str, str] | None = None
) -> Voice:
    return _Pico()


def german_voices() -> list[str]:
    return ["pico"]
