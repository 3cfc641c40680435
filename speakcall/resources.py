"""The data folders that ship with speakcall."""

from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal


@cache
def data_dir(name: Literal["rulesets", "drills", "models"]) -> Path:
    """A data folder: inside the package when installed, beside it in a checkout."""
    package = Path(str(files("speakcall")))
    installed = package / "data" / name
    return installed if installed.is_dir() else package.parent / name
