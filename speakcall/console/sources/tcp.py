"""A server that sends lines over TCP. Nothing is sent to it."""

import socket
from contextlib import suppress

from speakcall.console.sources.source import CHUNK, WAIT_SECONDS, SourceLost

_CONNECT_SECONDS = 3.0
# A pulled cable closes nothing and looks like a quiet channel. These notice it in about 11 s.
# macOS calls the first option TCP_KEEPALIVE.
_KEEPALIVE = {"TCP_KEEPIDLE": 5, "TCP_KEEPALIVE": 5, "TCP_KEEPINTVL": 2, "TCP_KEEPCNT": 3}


class TcpFeed:
    def __init__(self, host: str, port: int) -> None:
        self._address = host, port
        self._socket: socket.socket | None = None

    def connect(self) -> None:
        if self._socket:
            return
        try:
            connection = socket.create_connection(self._address, _CONNECT_SECONDS)
        except (OSError, UnicodeError):
            raise self._lost("antwortet nicht. Bitte Adresse und Netzwerk prüfen.") from None
        self._socket = connection
        connection.settimeout(WAIT_SECONDS)
        with suppress(OSError):
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            for name, value in _KEEPALIVE.items():
                if hasattr(socket, name):
                    connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)

    def read(self) -> bytes:
        assert self._socket
        try:
            if data := self._socket.recv(CHUNK):
                return data
        except OSError as error:
            # Our own time limit has no number; a failed keep-alive is a TimeoutError with one.
            if isinstance(error, TimeoutError) and error.errno is None:
                return b""
        raise self._lost("ist nicht mehr verbunden.")

    def close(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None

    def _lost(self, what: str) -> SourceLost:
        host, port = self._address
        return SourceLost(f"{host}, Port {port}, {what}")
