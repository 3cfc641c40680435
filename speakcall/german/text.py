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
    """The choices as a message lists them: "72, 73 oder 74"."""
    words = list(dict.fromkeys(map(str, choices)))
    if len(words) > most:
        return ", ".join(words[:most]) + " und weitere"
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} oder {words[-1]}"
