"""The word classes of `words.toml`, which explains them."""

from pathlib import Path

from speakcall.german.word_lists import read_word_lists

_TABLES = read_word_lists(Path(__file__).with_suffix(".toml"))

EMERGENCY = _TABLES["emergency"]
KEYS = _TABLES["keys"]
LINE = _TABLES["line"]
