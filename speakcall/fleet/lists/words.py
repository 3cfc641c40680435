"""The word classes of `words.toml`, which explains them."""

from speakcall.german.datafile import lists_beside

_TABLES = lists_beside(__file__)

HEADINGS = _TABLES["headings"]
UNSURE_HEADINGS = _TABLES["unsure_headings"]
ORGANISATIONS = _TABLES["organisations"]
NAME = _TABLES["name"]
VEHICLE = _TABLES["vehicle"]
EQUIPMENT = _TABLES["equipment"]
SITES = _TABLES["sites"]
