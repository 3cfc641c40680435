"""Reading the word lists that a package keeps in a `words.toml` of its own."""

import tomllib
from pathlib import Path

from speakcall.german.text import fold


def read_word_lists(path: Path) -> dict[str, dict[str, tuple[str, ...]]]:
    """By table and key, the entries between the commas, folded and in their order."""
    tables = {}
    for name, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
        tables[name] = {key: tuple(map(fold, words.split(","))) for key, words in table.items()}
    return tables
