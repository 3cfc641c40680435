"""The TOML file that holds the words of a module, and the lists in it."""

from pathlib import Path
from typing import TypeVar

from speakcall.german.text import fold
from speakcall.tomlfile import load_toml

T = TypeVar("T")


def load_beside(module_file: str, shape: type[T]) -> T:
    """The contents of `numbers.toml` for `numbers.py`, and so on."""
    return load_toml(Path(module_file).with_suffix(".toml"), shape)


def entries(listed: str) -> list[str]:
    """The entries of a list that commas part, each on one line."""
    return [" ".join(entry.split()) for entry in listed.split(",") if entry.strip()]


def folded_entries(listed: str) -> frozenset[str]:
    """The entries as `Token.word` has them. An entry of several words is run together."""
    return frozenset(map(fold, entries(listed)))


def lists_beside(module_file: str) -> dict[str, dict[str, tuple[str, ...]]]:
    """A module's file of nothing but lists: their entries by table and key, folded and in order."""
    tables = {}
    for name, table in load_beside(module_file, dict[str, dict[str, str]]).items():
        tables[name] = {key: tuple(map(fold, entries(listed))) for key, listed in table.items()}
    return tables
