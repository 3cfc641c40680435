"""Running without a terminal, as from the Start menu: output goes to a log, failure to a dialog."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from speakcall.cli.streams import print_text
from speakcall.errors import SpeakcallError
from speakcall.files import MEGABYTE, file_error
from speakcall.settings import home

_WARNING_IN_FRONT = 0x30 | 0x10000


def log_path() -> Path:
    return home() / "speakcall.log"


def has_terminal() -> bool:
    """False under pythonw.exe, whose streams are missing or, if inherited, lead nowhere."""
    return sys.__stderr__ is not None and Path(sys.executable).stem.lower() != "pythonw"


def tell_user(message: str) -> None:
    """Print the message, or without a terminal show it in a dialog and wait for its OK."""
    if sys.stderr is not None:
        print_text(message, err=True)
    if sys.platform == "win32" and not has_terminal():
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "speakcall", _WARNING_IN_FRONT)


@contextmanager
def failures_shown() -> Iterator[None]:
    """Without a terminal, any failure of the block is told in German and ends with status 2."""
    if has_terminal():
        yield
        return
    try:
        _print_into_log()
        yield
        return
    except SpeakcallError as error:
        cause = error.message
    except OSError as error:
        cause = file_error(error.filename or home(), error).message
    except Exception as error:
        with suppress(OSError):
            traceback.print_exc()
        cause = (
            f"Ein unerwarteter Fehler ist aufgetreten ({type(error).__name__}). Bitte speakcall "
            f"neu installieren; Ihre Daten bleiben dabei erhalten. Näheres steht in „{log_path()}“."
        )
    tell_user(f"speakcall konnte nicht starten.\n\n{cause}")
    sys.exit(2)


def _print_into_log() -> None:
    path = log_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    is_full = path.exists() and path.stat().st_size > MEGABYTE
    log = path.open("w" if is_full else "a", encoding="utf-8", errors="replace", buffering=1)
    sys.stdout = sys.stderr = log
