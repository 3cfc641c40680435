"""speech-dispatcher, which speaks with the voice and rate that a Linux user has set.

We talk its protocol (SSIP) ourselves: its Python module is not on PyPI, and `spd-say` can only
cancel every program's speech, the screen reader's included.
"""

import math
import os
import queue
import shutil
import socket
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from speakcall.errors import SpeakcallError
from speakcall.voice.lexicon import Lexicon
from speakcall.voice.phrasing import checked_speed, phrases

NAME = "speech-dispatcher"

_TIME_LIMIT_SECONDS = 10
_PAUSE = "250ms"
_ENDED = ("702", "703")


def has_dispatcher() -> bool:
    return shutil.which("speech-dispatcher") is not None


class Dispatcher:
    """A `Speaker`. It connects again when the service has been restarted."""

    name = NAME

    def __init__(self, pronunciations: Mapping[str, str] | None = None) -> None:
        self._lock = threading.Lock()
        self._connection = _Connection()
        self._lexicon = Lexicon(pronunciations, engine=self._connection.module.split("-")[0])
        self._message = 0

    @property
    def busy(self) -> bool:
        return self._connection.alive and self._message > self._connection.ended

    def say(self, text: str, speed: float = 1.0) -> None:
        # At the rates that screen readers' users set, a comma is too short to part two numbers.
        # Phrases hold no character that SSML would need escaped.
        words = f'<break time="{_PAUSE}"/> '.join(p.text for p in phrases(text, self._lexicon))
        # The scale runs from -100 to 100; what a step means is up to the user's synthesiser.
        faster = round(60 * math.log2(checked_speed(speed)))
        self.stop()
        if not words:
            return
        with self._lock:
            if not self._connection.alive:
                self._connection.close()
                self._connection = _Connection()
            ask = self._connection.ask
            ask(f"SET self RATE {max(-100, min(100, self._connection.rate + faster))}")
            ask("SPEAK")
            self._message = int(ask(f"<speak>{words}</speak>\r\n.")[0])

    def stop(self) -> None:
        with self._lock, suppress(SpeakcallError):
            message, self._message = self._message, 0
            if self._connection.alive and message > self._connection.ended:
                self._connection.ask("CANCEL self")

    def close(self) -> None:
        self.stop()
        self._connection.close()


class _Connection:
    def __init__(self) -> None:
        self._socket = _connect()
        self._replies: queue.SimpleQueue[list[str]] = queue.SimpleQueue()
        self.alive = True
        self.ended = 0
        threading.Thread(target=self._read, daemon=True).start()
        try:
            self.ask("SET self CLIENT_NAME user:speakcall:main")
            # The default priority would be dropped whenever the screen reader speaks.
            self.ask("SET self PRIORITY message")
            self.ask("SET self NOTIFICATION end on")
            self.ask("SET self NOTIFICATION cancel on")
            self.ask("SET self LANGUAGE de")
            self.ask("SET self SSML_MODE on")
            self.rate = int(self.ask("GET RATE")[0])
            self.module = self.ask("GET OUTPUT_MODULE")[0]
            self._require_german()
        except SpeakcallError:
            self.close()
            raise

    def ask(self, command: str) -> list[str]:
        """The lines of the reply, without their codes."""
        try:
            self._socket.sendall(command.encode() + b"\r\n")
            reply = self._replies.get(timeout=_TIME_LIMIT_SECONDS)
        except (OSError, queue.Empty):
            reply = []
        if not (reply and reply[-1].startswith("2")):
            self.close()
            raise _unreachable()
        return [line[4:] for line in reply]

    def close(self) -> None:
        self.alive = False
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)
        self._socket.close()

    def _require_german(self) -> None:
        voices = (line.split("\t") for line in self.ask("LIST SYNTHESIS_VOICES"))
        if not any(len(voice) > 1 and voice[1].split("-")[0] == "de" for voice in voices):
            raise SpeakcallError(
                "speech-dispatcher hat keine deutsche Stimme. Bitte eine installieren, etwa das "
                "Paket speech-dispatcher-espeak-ng, und mit „spd-conf“ auswählen.",
                code="no-voice",
            )

    def _read(self) -> None:
        reply = []
        with (
            suppress(OSError, ValueError),
            self._socket.makefile(encoding="utf-8", errors="replace") as lines,
        ):
            for line in lines:
                reply.append(line.rstrip("\n"))
                if line[3:4] == "-":
                    continue
                if line.startswith(_ENDED):
                    self.ended = max(self.ended, int(reply[0][4:]))
                elif not line.startswith("7"):
                    self._replies.put(reply)
                reply = []
        self.alive = False
        self._replies.put([])


def _socket_path() -> str:
    kind, _, path = os.environ.get("SPEECHD_ADDRESS", "").partition(":")
    if kind == "unix_socket" and path:
        return path
    folder = os.environ.get("XDG_RUNTIME_DIR") or os.environ.get("XDG_CACHE_HOME")
    return str(Path(folder or Path.home() / ".cache") / "speech-dispatcher" / "speechd.sock")


def _connect() -> socket.socket:
    if sys.platform == "win32" or not has_dispatcher():
        raise SpeakcallError(
            "speech-dispatcher ist nicht installiert. Bitte unter Linux das gleichnamige Paket "
            "installieren oder eine andere Stimme wählen.",
            code="no-voice",
        )
    path = _socket_path()
    connection = socket.socket(socket.AF_UNIX)
    with suppress(OSError, subprocess.TimeoutExpired):
        if connection.connect_ex(path) == 0:
            return connection
        # As its own clients do. It refuses if the user has switched this off.
        subprocess.run(
            [NAME, "--spawn", "--communication-method", "unix_socket", "--socket-path", path],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_TIME_LIMIT_SECONDS,
            check=False,
        )
        connection.connect(path)
        return connection
    connection.close()
    raise _unreachable()


def _unreachable() -> SpeakcallError:
    return SpeakcallError(
        "speech-dispatcher antwortet nicht. Bitte mit „spd-say Test“ prüfen oder eine andere "
        "Stimme wählen.",
        code="voice-failed",
    )
