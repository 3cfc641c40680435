"""The process in which the system's voices run: one JSON request a line in, one answer a line out.

It is started as a script and imports nothing of speakcall, so that it is up quickly. Its argument
is "win32", "darwin" or "espeak".
"""

import json
import math
import os
import sys
import threading
from contextlib import suppress
from typing import Any

VoiceRecord = dict[str, object]


class Sapi:
    """Windows' voices through COM.

    pyttsx3 would list no voice if one of them is odd, miss those that the Settings app installs,
    and write no file on a computer without a loudspeaker.
    """

    _ONE_CORE = r"HKEY_LOCAL_MACHINE\SOFTWARE\Microsoft\Speech_OneCore\Voices"
    _CREATE_FOR_WRITE, _IS_NOT_XML = 3, 16
    _PRIMARY_LANGUAGE, _GERMAN = 0x3FF, 0x07

    def __init__(self) -> None:
        from comtypes.client import CreateObject

        self._create = CreateObject
        self._speaker = CreateObject("SAPI.SpVoice")
        self._tokens: dict[str, Any] = {}

    def voices(self) -> list[VoiceRecord]:
        """Every voice that can tell its name and language."""
        tokens = list(self._speaker.GetVoices())
        with suppress(Exception):
            category = self._create("SAPI.SpObjectTokenCategory")
            category.SetId(self._ONE_CORE, False)
            tokens += category.EnumerateTokens()
        found: dict[str, VoiceRecord] = {}
        for token in tokens:
            with suppress(Exception):
                name, languages = token.GetDescription(), self._languages(token)
                found.setdefault(name, {"id": token.Id, "name": name, "languages": languages})
                self._tokens[token.Id] = token
        return list(found.values())

    def _languages(self, token: Any) -> list[str]:
        """["de"] if the first of the voice's languages, such as "407;7", is German."""
        first = int(token.GetAttribute("Language").split(";")[0], 16)
        return ["de"] if first & self._PRIMARY_LANGUAGE == self._GERMAN else []

    def save(self, text: str, voice: str, speed: float, path: str) -> None:
        if voice not in self._tokens:
            self.voices()
        if voice not in self._tokens:
            raise LookupError("sie ist nicht mehr installiert")
        stream = self._create("SAPI.SpFileStream")
        stream.Open(path, self._CREATE_FOR_WRITE)
        try:
            self._speaker.AudioOutputStream = stream
            self._speaker.Voice = self._tokens[voice]
            # Ten steps up are three times as fast.
            self._speaker.Rate = round(10 * math.log(speed, 3))
            self._speaker.Speak(text, self._IS_NOT_XML)
        finally:
            stream.Close()


class Pyttsx3:
    """The voices of macOS, and eSpeak NG elsewhere."""

    _WORDS_A_MINUTE = 160

    def __init__(self, is_espeak: bool) -> None:
        import pyttsx3

        self._engine, self._is_espeak = pyttsx3.init(), is_espeak
        if is_espeak:
            # pyttsx3 cancels eSpeak NG's own queue just before it speaks, and now and then the new
            # rate is still in there. We never cancel: a worker that is not wanted is ended.
            self._engine.proxy._driver.stop = lambda: None

    def voices(self) -> list[VoiceRecord]:
        return [
            {"id": str(v.id), "name": str(v.name), "languages": list(map(str, v.languages))}
            for v in self._engine.getProperty("voices")
        ]

    def save(self, text: str, voice: str, speed: float, path: str) -> None:
        engine, finished = self._engine, threading.Event()
        errors: list[Exception] = []

        def failed(exception: Exception, **_: object) -> None:
            errors.append(exception)
            finished.set()

        tokens = [
            engine.connect("finished-utterance", lambda **_: finished.set()),
            engine.connect("error", failed),
        ]
        # pyttsx3 2.99 leaves its queue running after the first utterance, and so ends the next loop
        # before it has begun (its issue 419). A busy queue waits, as that of a new engine does.
        engine.proxy.setBusy(True)
        engine.setProperty("voice", voice)
        engine.setProperty("rate", round(self._WORDS_A_MINUTE * speed))
        engine.save_to_file(text, path)
        engine.runAndWait()
        if self._is_espeak:
            # eSpeak NG is still writing on a thread of its own.
            finished.wait()
        for token in tokens:
            engine.disconnect(token)
        # pyttsx3 would go on with the voice that it had, which is an English one.
        if errors:
            raise errors[0]


def main(system: str) -> None:
    # pyttsx3 and the engines print, so the answers get the pipe to themselves.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    driver: Sapi | Pyttsx3 | None = None
    for line in sys.stdin:
        request = json.loads(line)
        answer: dict[str, object] = {}
        try:
            if driver is None:
                driver = Sapi() if system == "win32" else Pyttsx3(system == "espeak")
            if request:
                driver.save(**request)
            else:
                answer["voices"] = driver.voices()
        except Exception as error:
            # An error of COM has its words in `text`.
            answer["error"] = getattr(error, "text", None) or str(error) or type(error).__name__
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
