"""The user's spellings for words that a model lacks, one a line: `Irxleben = irks leben`."""

import re
from pathlib import Path

from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import MEGABYTE, read_text
from speakcall.settings import home

FILE_NAME = "vosk-words.txt"

_ENTRY = re.compile(r"([^\W\d_]+)\s*[=;\t](.*[^\W\d_].*)")
_LONGEST_LINE = 200


def own_words_file() -> Path:
    return home() / FILE_NAME


def own_words() -> dict[str, str]:
    """Each word in lower case, and how it sounds."""
    path = own_words_file()
    if not (path.is_file() and path.stat().st_size):
        return {}
    words = {}
    for number, line in enumerate(read_text(path, MEGABYTE).splitlines(), 1):
        text = line.partition("#")[0].strip().strip("\x1a")
        if not text:
            continue
        entry = _ENTRY.fullmatch(text) if len(text) <= _LONGEST_LINE else None
        if entry is None:
            raise SpeakcallError(
                f"„{path}“, Zeile {number}: {excerpt(text)} ist kein Eintrag. Bitte ein einzelnes "
                "Wort und seinen Klang angeben, etwa „Baunatal = bauna tal“.",
                code="bad-words",
            )
        words[entry[1].lower()] = entry[2].strip()
    return words
