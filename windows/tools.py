"""The programs and Debian packages that the build uses. It needs no administrator rights."""

import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path

from click import ClickException

ROOT = Path(__file__).resolve().parent.parent

_SOURCES = {
    "micromamba": "Install it from conda-forge; it fetches Python for Windows.",
    "apt-get": "The build takes NSIS and licence texts from Debian or Ubuntu, so run it there.",
}


def require_programs() -> None:
    for program, advice in _SOURCES.items():
        if not shutil.which(program):
            raise ClickException(f"There is no {program}. {advice}")


def run(*command: str | Path, cwd: Path = ROOT, env: Mapping[str, str] | None = None) -> None:
    """Run a program quietly. If it fails, the build ends with its output."""
    result = subprocess.run(
        command, cwd=cwd, env={**os.environ, **(env or {})}, capture_output=True, text=True
    )
    if result.returncode:
        raise ClickException(f"{command[0]} failed:\n{result.stdout}{result.stderr}")


def unpack_debian_packages(names: Iterable[str], folder: Path) -> Path:
    """Download packages into `folder`, uninstalled, and return the root of their files."""
    (folder / "lists" / "partial").mkdir(parents=True)
    own_state = ["-o", f"Dir::State::lists={folder / 'lists'}", "-o", f"Dir::Cache={folder}"]
    run("apt-get", *own_state, "-o", "Debug::NoLocking=1", "update")
    run("apt-get", *own_state, "download", *names, cwd=folder)
    for package in folder.glob("*.deb"):
        run("dpkg-deb", "--extract", package, folder / "root")
    return folder / "root"
