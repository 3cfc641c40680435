"""The versions of Python that speakcall runs on. Any Python 3 must be able to read this file."""

import sys

OLDEST, NEWEST = (3, 11), (3, 14)


def require_supported_python() -> None:
    """End the program with one sentence if this Python is too old or too new."""
    if OLDEST <= sys.version_info[:2] <= NEWEST:
        return
    running, oldest, newest = (f"{v[0]}.{v[1]}" for v in (sys.version_info, OLDEST, NEWEST))
    sys.stderr.write(
        f"speakcall braucht Python {oldest} bis {newest}, nicht {running}: Bitte Python {newest} "
        "von https://www.python.org/downloads/ installieren und speakcall damit starten.\n"
    )
    sys.exit(2)
