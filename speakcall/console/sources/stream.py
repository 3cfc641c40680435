"""Standard input."""

import queue
import threading
import time
from contextlib import suppress
from typing import BinaryIO

from speakcall.console.sources.source import CHUNK, WAIT_SECONDS

_POLL_SECONDS = 0.02


class StreamSource:
    """A thread does the reading, since Windows cannot wait for a pipe with a time limit."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._chunks: queue.Queue[bytes] = queue.Queue(4)
        self._thread = threading.Thread(target=self._pump, daemon=True)

    def connect(self) -> None:
        if self._thread.ident is None:
            self._thread.start()

    def read(self) -> bytes:
        try:
            data = self._chunks.get(timeout=WAIT_SECONDS)
        except queue.Empty:
            return b""
        if not data:
            raise EOFError
        return data

    def close(self) -> None:
        """The stream is its owner's to close."""

    def _pump(self) -> None:
        # Past Python's buffer, whose lock a waiting thread would hold when the program exits.
        raw = getattr(self._stream, "raw", self._stream)
        with suppress(OSError, ValueError):
            while (data := raw.read(CHUNK)) != b"":
                if data is None:
                    # The program that started us has made the pipe non-blocking.
                    time.sleep(_POLL_SECONDS)
                else:
                    self._chunks.put(data)
        self._chunks.put(b"")
