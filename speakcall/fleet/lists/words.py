"""The word classes of `words.toml`, which explains them, folded as `Token.word` has them."""

import tomllib
from pathlib import Path

from speakcall.german.text import fold

_FILE = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _table(name: str) -> dict[str, tuple[str, ...]]:
    return {key: tuple(map(fold, words.split(","))) for key, words in _FILE[name].items()}


HEADINGS = _table("headings")
UNSURE_HEADINGS = _table("unsure_headings")
ORGANISATIONS = _table("organisations")
NAME = _table("name")
VEHICLE = _table("vehicle")
EQUIPMENT = _table("equipment")
SITES = _table("sites")
