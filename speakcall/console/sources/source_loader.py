"""From the user's name for a source to the source."""

import re
import sys
from pathlib import Path
from urllib.parse import urlsplit

from speakcall.console.sources.log_file import LogFile
from speakcall.console.sources.source import Source, SourceLost
from speakcall.console.sources.stream import StreamSource
from speakcall.console.sources.tcp import TcpFeed
from speakcall.errors import SpeakcallError, excerpt

STANDARD_INPUT = "-"
DEFAULT_BAUD = 9600

_PREFIX = re.compile(r"(file|serial|tcp):(?://)?(.*)", re.IGNORECASE | re.DOTALL)
_PORT_NAME = re.compile(
    r"COM[0-9]+(?:,rts|,dtr)*|/dev/(?:tty|cu\.|pts/|serial/|rfcomm).+", re.IGNORECASE
)
_ADDRESS = re.compile(r"(?:[\w.-]{2,}|\[[0-9a-fA-F:]+\]):[0-9]+")


def open_source(
    name: str, *, baud: int = DEFAULT_BAUD, from_start: bool = False, wait: bool = False
) -> Source:
    """A file or port that is not there is taken for a typing error, unless told to `wait`.

    A server is always waited for.
    """
    kind, target = _kind_of(name)
    source: Source
    if kind == "stdin":
        if sys.stdin is None:
            raise _unusable("Es gibt keine Standardeingabe.")
        return StreamSource(sys.stdin.buffer)
    if kind == "tcp":
        return TcpFeed(*_address(target))
    if not target.strip() or "\0" in target:
        raise _unusable(f"{excerpt(name)} nennt keine Quelle.")
    if kind == "serial":
        from speakcall.console.sources.serial_port import SerialPort

        source = SerialPort(target, baud)
    elif kind == "clipboard":
        from speakcall.console.sources.clipboard import Clipboard

        source = Clipboard()
    else:
        source = LogFile(Path(target), from_start=from_start)
    try:
        source.connect()
    except SourceLost:
        if not wait:
            raise
    return source


def _kind_of(name: str) -> tuple[str, str]:
    if name == STANDARD_INPUT:
        return "stdin", name
    if name.lower() in ("clipboard", "zwischenablage"):
        return "clipboard", name
    if prefixed := _PREFIX.fullmatch(name):
        return prefixed[1].lower(), prefixed[2]
    if _ADDRESS.fullmatch(name):
        return "tcp", name
    if _PORT_NAME.fullmatch(name):
        return "serial", name
    if re.match(r"\w{2,}://", name):
        raise _unusable(f"Eine Quelle der Art {excerpt(name)} gibt es nicht.")
    return "file", name


def _address(text: str) -> tuple[str, int]:
    try:
        parts = urlsplit(f"//{text}")
        if parts.hostname and parts.port and text.isprintable():
            return parts.hostname, parts.port
    except ValueError:
        pass
    raise SpeakcallError(
        f"{excerpt(text)} ist keine Adresse. Bitte als tcp://RECHNER:PORT angeben, "
        "mit einem Port von 1 bis 65535.",
        code="bad-source",
    )


def _unusable(cause: str) -> SpeakcallError:
    return SpeakcallError(
        f"{cause} Möglich sind: -, eine Datei, tcp://RECHNER:PORT, serial:ANSCHLUSS, clipboard.",
        code="bad-source",
    )
