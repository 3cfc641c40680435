"""Comparing names and abbreviations regardless of how they are typed."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
_PUNCTUATION = re.compile(r"[^\w+#]|_")


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """A key without case, blanks and punctuation, and with umlauts written out."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFC", text).lower().translate(_UMLAUTS))


def either(choices: Iterable[object], most: int = 8) -> str:
    """ "73 oder 74", for a message."""
    words = list(dict.fromkeys(map(str, choices)))
    if len(words) > most:
        return ", ".join(words[:most]) + " und weitere"
    return " oder ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
