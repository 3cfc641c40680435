"""The checkout's own virtual environment, made or brought up to date when a script needs it."""

import hashlib
import os
import runpy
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


def _made_by_this_python() -> bool:
    """Whether the environment has the version of the Python that runs the script."""
    config = VENV / "pyvenv.cfg"
    version = f"= {sys.version_info.major}.{sys.version_info.minor}."
    return config.exists() and version in config.read_text(encoding="utf-8")


def prepare(extra: str = "") -> None:
    """Install speakcall with an extra of pyproject.toml, unless that has been done."""
    runpy.run_path(str(ROOT / "speakcall/supported_python.py"))["require_supported_python"]()
    pins = ROOT / "constraints.txt"
    wanted = (ROOT / "pyproject.toml").read_bytes() + pins.read_bytes() + bytes(ROOT)
    stamp = VENV / f"installed-{extra}-{hashlib.sha256(wanted).hexdigest()[:12]}"
    is_usable = _made_by_this_python() and PYTHON.exists() and any(VENV.glob("*/pip*"))
    if is_usable and stamp.exists():
        return
    print(f"Installing the dependencies into {VENV} (once) ...", file=sys.stderr)
    if not is_usable:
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
