"""The word classes of `words.toml`, which explains them."""

from speakcall.german.datafile import lists_beside
from speakcall.german.text import fold

_TABLES = lists_beside(__file__)

HEADINGS = _TABLES["headings"]
CELLS = _TABLES["cells"]
SERVICES = {
    fold(name): [code.upper() for code in codes] for name, codes in _TABLES["services"].items()
}
