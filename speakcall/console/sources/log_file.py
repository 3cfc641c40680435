"""A log file that another program writes, renames, empties or replaces."""

import os
import stat
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from speakcall.console.sources.sharing import open_shared
from speakcall.console.sources.source import CHUNK, SourceLost
from speakcall.files import file_error

POLL_SECONDS = 0.02
# Rotation leaves the name unused for a moment, and on Windows a writer may lock the file.
GRACE_SECONDS = 2.0

_REMEMBERED = 256


class _Place(NamedTuple):
    """How far a file has been read."""

    inode: int = 0
    offset: int = 0
    tail: bytes = b""
    """The bytes before `offset`. If they are gone, the file was rewritten, whatever its size."""


class LogFile:
    """The file is opened only when it has changed, to keep out of its writer's way."""

    def __init__(self, path: Path, *, from_start: bool = False) -> None:
        self._path = path
        self._place = _Place()
        self._renamed: Path | None = None
        self._looks_when_drained: tuple[int, ...] | None = None
        self._missing_since: float | None = None
        # If this fails, `connect` tells. Should the file appear later, all of it is new.
        with suppress(OSError):
            if not from_start and path.is_file():
                with open_shared(path) as file:
                    status = os.fstat(file.fileno())
                    file.seek(max(status.st_size - _REMEMBERED, 0))
                    tail = file.read(_REMEMBERED)
                    self._place = _Place(status.st_ino, file.tell(), tail)

    def connect(self) -> None:
        try:
            if not stat.S_ISREG(self._path.stat().st_mode):
                raise SourceLost(
                    f"„{self._path}“ ist keine gewöhnliche Datei. Bitte die Protokolldatei selbst "
                    "angeben, oder - für die Standardeingabe."
                )
            open_shared(self._path).close()
        except OSError as error:
            raise SourceLost(file_error(self._path, error).message) from None
        self._missing_since = None

    def read(self) -> bytes | None:
        try:
            data = self._read_log()
            self._missing_since = None
        except OSError as error:
            self._missing_since = self._missing_since or time.monotonic()
            data = self._read_renamed() or b""
            if not data and time.monotonic() - self._missing_since > GRACE_SECONDS:
                raise SourceLost(file_error(self._path, error).message) from None
        if data is None:
            self._place, self._renamed = _Place(), None
        elif not data:
            time.sleep(POLL_SECONDS)
        return data

    def close(self) -> None:
        """Nothing is held open."""

    def _read_log(self) -> bytes | None:
        status = self._path.stat()
        if self._place.inode not in (0, status.st_ino):
            rest = self._read_renamed()
            if rest is not None:
                # The writer goes on with the renamed file until it is told of the new one.
                return rest if rest or not status.st_size else None
        # Dates are coarse, and a network drive tells old ones, so it is read once a second anyway.
        looks = (status.st_ino, status.st_size, status.st_mtime_ns, int(time.monotonic()))
        if looks == self._looks_when_drained:
            return b""
        # Another file that holds what we have read is the same log, as an editor saves it.
        data = self._read_on(self._path)
        self._looks_when_drained = looks if data == b"" else None
        return data

    def _read_on(self, path: Path) -> bytes | None:
        """The next bytes, or `None` if what has been read is no longer there."""
        place = self._place
        with open_shared(path) as file:
            inode = os.fstat(file.fileno()).st_ino
            file.seek(place.offset - len(place.tail))
            data = file.read(len(place.tail) + CHUNK)
        if not data.startswith(place.tail):
            return None
        new = data[len(place.tail) :]
        self._place = _Place(inode, place.offset + len(new), data[-_REMEMBERED:])
        return new

    def _read_renamed(self) -> bytes | None:
        """The next bytes of the file that was being read, if it has another name in its folder."""
        with suppress(OSError):
            if self._renamed is None:
                with os.scandir(self._path.parent) as entries:
                    same = (entry for entry in entries if entry.inode() == self._place.inode != 0)
                    self._renamed = next(map(Path, same), None)
            if self._renamed and self._renamed.stat().st_ino == self._place.inode:
                return self._read_on(self._renamed)
        self._renamed = None
        return None
