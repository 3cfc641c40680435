"""The word classes of `words.toml`, which explains them."""

from pathlib import Path

from speakcall.german.word_lists import read_word_lists

_TABLES = read_word_lists(Path(__file__).with_suffix(".toml"))

HEADINGS = _TABLES["headings"]
UNSURE_HEADINGS = _TABLES["unsure_headings"]
ORGANISATIONS = _TABLES["organisations"]
NAME = _TABLES["name"]
VEHICLE = _TABLES["vehicle"]
EQUIPMENT = _TABLES["equipment"]
SITES = _TABLES["sites"]
