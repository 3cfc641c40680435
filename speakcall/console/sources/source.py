"""What every source offers."""

from typing import Protocol

from speakcall.errors import SpeakcallError

CHUNK = 65536
WAIT_SECONDS = 0.1


class SourceLost(SpeakcallError):
    """The source is not there for now. It may come back."""

    def __init__(self, message: str) -> None:
        super().__init__(message, code="source-lost")


class Source(Protocol):
    def connect(self) -> None:
        """Open the source unless it is open, or raise `SourceLost`."""

    def read(self) -> bytes | None:
        """What has arrived, after a short wait for it. `None` if the stream has begun anew.

        Raises `SourceLost`, or `EOFError` if the source has ended for good.
        """

    def close(self) -> None:
        """After this, `connect` may be called again."""
