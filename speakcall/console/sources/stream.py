"""Standard input."""

import io
import os
import queue
import threading
from contextlib import suppress
from functools import partial
from typing import BinaryIO

from speakcall.console.sources.source import CHUNK, WAIT_SECONDS


class Stream:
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
        try:
            # Past Python's buffer, whose lock a waiting thread would hold when the program exits.
            read = partial(os.read, self._stream.fileno())
        except io.UnsupportedOperation:
            read = partial(self._stream.read)
        with suppress(OSError, ValueError):
            while data := read(CHUNK):
                self._chunks.put(data)
        self._chunks.put(b"")
