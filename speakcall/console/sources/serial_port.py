"""A serial port, with 8 data bits, no parity and 1 stop bit. Nothing is sent to it."""

import errno
from contextlib import suppress

import serial
from serial.tools.list_ports import comports

from speakcall.console.sources.source import WAIT_SECONDS, SourceLost
from speakcall.errors import SpeakcallError, excerpt

_CONTROL_LINES = ("rts", "dtr")


class SerialPort:
    """Many radio cables key the transmitter by RTS or DTR, so both stay low.

    For a device that sends only when they are raised, the name ends in ",rts" or ",dtr".
    """

    def __init__(self, name: str, baud: int) -> None:
        self._raised = set()
        while (line := name.rpartition(",")[2].strip().lower()) in _CONTROL_LINES:
            self._raised.add(line)
            name = name.rpartition(",")[0]
        self._name, self._baud = name, baud
        self._port: serial.Serial | None = None

    def connect(self) -> None:
        if self._port:
            return
        try:
            # Two readers would each get half of the bytes.
            port = serial.Serial(baudrate=self._baud, timeout=WAIT_SECONDS, exclusive=True)
            port.port, port.rts, port.dtr = self._name, "rts" in self._raised, "dtr" in self._raised
            port.open()
            self._port = port
        except OSError as error:
            raise self._lost(f"lässt sich nicht öffnen. {_cure(error)}") from None
        except (ValueError, OverflowError):
            raise SpeakcallError(
                f"Der Anschluss {excerpt(self._name)} kann nicht mit {self._baud} Baud arbeiten. "
                "Bitte --baud wie am Gerät einstellen.",
                code="bad-source",
            ) from None

    def read(self) -> bytes:
        assert self._port
        try:
            return bytes(self._port.read(self._port.in_waiting or 1))
        except OSError:
            raise self._lost("ist nicht mehr da. Bitte das Kabel prüfen.") from None

    def close(self) -> None:
        port, self._port = self._port, None
        if port:
            with suppress(OSError):
                port.close()

    def _lost(self, what: str) -> SourceLost:
        return SourceLost(f"Der Anschluss {excerpt(self._name)} {what}")


def _cure(error: OSError) -> str:
    if error.errno == errno.EACCES:
        return "Bitte die Zugriffsrechte prüfen, unter Linux die Gruppe „dialout“."
    ports = ", ".join(port.device for port in comports()) or "keiner"
    return f"Bitte das Kabel prüfen und andere Programme am Anschluss beenden. Vorhanden: {ports}."
