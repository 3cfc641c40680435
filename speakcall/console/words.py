"""The word classes of `words.toml`, which explains them."""

from speakcall.german.datafile import lists_beside

_TABLES = lists_beside(__file__)

EMERGENCY = _TABLES["emergency"]
KEYS = _TABLES["keys"]
LINE = _TABLES["line"]
