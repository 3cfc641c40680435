"""The checkout's own virtual environment, made or brought up to date when a script needs it."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def _step(command: list, cure: str) -> None:
    # Standard output belongs to the command that follows, which may be printing JSON.
    if subprocess.call(command, stdout=sys.stderr):
        print(cure, file=sys.stderr)
        sys.exit(2)


def prepare(extra: str = "") -> None:
    """Install speakcall with an extra of pyproject.toml, unless that has been done."""
    if sys.version_info < (3, 11):  # noqa: UP036 (whichever Python the user has runs this)
        sys.exit("speakcall needs Python 3.11 or newer: https://www.python.org/downloads/")
    pins = ROOT / "constraints.txt"
    wanted = (ROOT / "pyproject.toml").read_bytes() + pins.read_bytes() + bytes(ROOT)
    stamp = VENV / f"installed-{extra}-{hashlib.sha256(wanted).hexdigest()[:12]}"
    if stamp.exists() and PYTHON.exists():
        return
    print(f"Installing the dependencies into {VENV} (once) ...", file=sys.stderr)
    if not (PYTHON.exists() and any(VENV.glob("*/pip*"))):
        _step(
            [sys.executable, "-m", "venv", "--clear", VENV],
            "Could not make a virtual environment. On Debian or Ubuntu: apt install python3-venv",
        )
    target = f"{ROOT}[{extra}]" if extra else ROOT
    install = [PYTHON, "-m", "pip", "install", "-qq", "--disable-pip-version-check"]
    # The newest releases have no wheels for older Macs.
    pinned = [] if sys.platform == "darwin" else ["--constraint", pins]
    _step(
        [*install, *pinned, "--editable", target],
        "The installation failed. It needs the internet once; check the connection and try again.",
    )
    stamp.touch()


def hand_over(*arguments: str) -> None:
    """End this script by running the environment's Python."""
    command = [str(PYTHON), *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)
