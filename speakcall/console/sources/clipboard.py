"""The clipboard: whatever is copied from now on."""

import sys
import time

import pyperclip

from speakcall.console.sources.source import SourceLost

POLL_SECONDS = 0.15

_LONGEST = 1_000_000
# Windows refuses the clipboard while another program has it open.
_FAILURES_BEFORE_LOSS = 3
_CURES = {
    "win32": "Ein anderes Programm hält sie fest, oder der Bildschirm ist gesperrt.",
    "darwin": "Bitte dem Terminal in den Systemeinstellungen den Zugriff erlauben.",
    "linux": "Sie braucht eine grafische Sitzung und das Paket xclip oder wl-clipboard.",
}


class Clipboard:
    def __init__(self) -> None:
        self._last: bytes | None = None
        self._failures = 0

    def connect(self) -> None:
        text = _paste()
        if self._last is None:
            self._last = text

    def read(self) -> bytes:
        time.sleep(POLL_SECONDS)
        try:
            text = _paste()
        except SourceLost:
            self._failures += 1
            if self._failures < _FAILURES_BEFORE_LOSS:
                return b""
            raise
        is_new, self._last, self._failures = text != self._last, text, 0
        return text + b"\n" if is_new else b""

    def close(self) -> None:
        """Nothing is held open."""


def _paste() -> bytes:
    try:
        data: bytes = (pyperclip.paste() or "")[: _LONGEST + 1].encode(errors="replace")
    except UnicodeDecodeError as error:
        data = bytes(error.object)
    except (pyperclip.PyperclipException, OSError):
        cure = _CURES.get(sys.platform, _CURES["linux"])
        raise SourceLost(f"Die Zwischenablage ist nicht lesbar. {cure}") from None
    return data if len(data) <= _LONGEST else data[:_LONGEST].rpartition(b"\n")[0]
