"""The encoding of standard output: UTF-8, unless the reader is known to take something else."""

import codecs
import io
import json
import re
import sys

_LAUNCHERS = re.compile(r"(python[\d.]*|py|speakcall)\.exe", re.IGNORECASE)
_PLAIN_SIGNS = str.maketrans({"„": '"', "“": '"', "–": "-", "…": "..."})


def set_output_encoding() -> None:
    """Windows would give a redirected stream a code page that lacks some of our characters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            code_page = None if stream.isatty() else _powershell_code_page()
            if code_page:
                codecs.register_error("plain-signs", _plain_signs)
                stream.reconfigure(encoding=code_page, errors="plain-signs")
            else:
                stream.reconfigure(encoding="utf-8", errors="replace")


def for_any_reader(json_text: str) -> str:
    """The same JSON, on Windows in ASCII, so that no shell's guess at the encoding can spoil it."""
    if sys.platform != "win32":
        return json_text
    return re.sub(r"[^\x00-\x7f]", lambda char: json.dumps(char[0])[1:-1], json_text)


def _powershell_code_page() -> str | None:
    """The console's code page, if Windows PowerShell started us: it decodes our output by that."""
    if sys.platform != "win32":
        return None
    import ctypes

    import psutil

    try:
        parent = psutil.Process().parent()
        # Launchers pass our arguments on. Any other program in between is itself the reader.
        while parent and _is_launcher(parent.name(), parent.cmdline()):
            parent = parent.parent()
        if not parent or parent.name().lower() != "powershell.exe":
            return None
        return codecs.lookup(f"cp{ctypes.windll.kernel32.GetConsoleOutputCP()}").name
    except (psutil.Error, OSError, LookupError):
        return None


def _is_launcher(name: str, command: list[str]) -> bool:
    arguments = sys.argv[1:]
    is_for_us = any("speakcall" in part.lower() for part in command[:4])
    has_our_arguments = command[len(command) - len(arguments) :] == arguments
    return bool(_LAUNCHERS.fullmatch(name)) and is_for_us and has_our_arguments


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    plain = error.object[error.start : error.end].translate(_PLAIN_SIGNS)
    return plain.encode("ascii", "replace").decode(), error.end
