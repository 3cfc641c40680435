"""Single keys from the terminal, also when standard input is something else.

Keys are named as browsers name them. `click.getchar` will not do: it cannot be cancelled, and its
raw mode would garble what is printed while it waits.
"""

import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

ReadKeys = Callable[[float], list[str]]
"""Waits up to this many seconds, and returns the keys that were pressed."""

_NAMES = {"\r": "Enter", "\n": "Enter", "\x1b": "Escape"}
_ESCAPED = {
    "A": "ArrowUp",
    "B": "ArrowDown",
    "C": "ArrowRight",
    "D": "ArrowLeft",
    "F": "End",
    "4~": "End",
    "8~": "End",
    "P": "F1",
    "11~": "F1",
    "[A": "F1",
}
_SCAN_CODES = {
    "H": "ArrowUp",
    "P": "ArrowDown",
    "M": "ArrowRight",
    "K": "ArrowLeft",
    "O": "End",
    ";": "F1",
}
_KEY = re.compile(r"\x1b[\[O](\[?[0-9;]*[@-~])|\x1b[^\x1b]|.", re.DOTALL)
# The rest of an arrow key's sequence may come a moment after its Escape.
_SEQUENCE_SECONDS = 0.03
_POLL_SECONDS = 0.01


def posix_keys(text: str) -> list[str]:
    """The keys in what a terminal sent. Unknown sequences are dropped whole."""
    keys = (
        _ESCAPED.get(key[1] or "", "") if len(key[0]) > 1 else _NAMES.get(key[0], key[0])
        for key in _KEY.finditer(text)
    )
    return [key for key in keys if key]


def windows_keys(is_waiting: Callable[[], bool], take: Callable[[], str], wait: float) -> list[str]:
    """The keys that `msvcrt.kbhit` and `msvcrt.getwch` give, which read the console itself."""
    deadline = time.monotonic() + wait
    while not is_waiting():
        if time.monotonic() >= deadline:
            return []
        time.sleep(_POLL_SECONDS)
    char = take()
    if char == "\x03":
        # While it reads, `getwch` takes Ctrl+C for a key.
        signal.raise_signal(signal.SIGINT)
    key = _SCAN_CODES.get(take()) if char in "\0\xe0" else _NAMES.get(char, char)
    return [key] if key else []


if sys.platform == "win32":
    import msvcrt
    from functools import partial

    @contextmanager
    def keyboard() -> Iterator[ReadKeys | None]:
        """The console's mode is not changed, so there is nothing to restore."""
        try:
            os.close(os.open("CONIN$", os.O_RDONLY))
        except OSError:
            yield None
        else:
            yield partial(windows_keys, msvcrt.kbhit, msvcrt.getwch)

else:
    import select
    import termios

    @contextmanager
    def keyboard() -> Iterator[ReadKeys | None]:
        """Yield `None` if there is no terminal, or if we run in its background."""
        with ExitStack() as stack:
            try:
                terminal = os.dup(0) if os.isatty(0) else os.open("/dev/tty", os.O_RDONLY)
                stack.callback(os.close, terminal)
                stack.enter_context(_single_keys(terminal))
            except (OSError, termios.error):
                terminal = None
            yield None if terminal is None else lambda wait: _read(terminal, wait)

    @contextmanager
    def _single_keys(terminal: int) -> Iterator[None]:
        if _in_background(terminal):
            raise BlockingIOError
        before, mode = termios.tcgetattr(terminal), termios.tcgetattr(terminal)
        mode[3] &= ~(termios.ICANON | termios.ECHO | termios.IEXTEN)
        mode[6][termios.VMIN], mode[6][termios.VTIME] = 1, 0
        # A slip onto Ctrl+S or Ctrl+Z would stop the readout, and nobody would hear that.
        mode[0] &= ~termios.IXON
        mode[6][termios.VSUSP] = mode[6][termios.VQUIT] = os.fpathconf(terminal, "PC_VDISABLE")
        try:
            termios.tcsetattr(terminal, termios.TCSANOW, mode)
            yield
        finally:
            with suppress(termios.error):
                termios.tcsetattr(terminal, termios.TCSANOW, before)

    def _in_background(terminal: int) -> bool:
        try:
            return os.tcgetpgrp(terminal) not in (0, os.getpgrp())
        except OSError:
            return False

    def _read(terminal: int, wait: float) -> list[str]:
        data = b""
        with suppress(OSError):
            while select.select([terminal], [], [], _SEQUENCE_SECONDS if data else wait)[0]:
                if not (more := os.read(terminal, 1024)):
                    # The terminal has gone, and will be "ready" for ever.
                    time.sleep(wait)
                    break
                data += more
                if not re.search(rb"\x1b(?:[\[O][\[0-9;]*)?\Z", data):
                    break
        return posix_keys(data.decode(errors="ignore"))
