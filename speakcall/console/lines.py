"""From the bytes of a feed to lines of text, in flat memory."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from speakcall.code_pages import by_code_page
from speakcall.files import wide_encoding

LONGEST_PIECE = 8000

# Room for an OPTA that a cut went through, and for the words around it.
_CARRIED = 200
_ENOUGH_TO_TELL_ENCODING = 16
# Besides line breaks: the end of a C string, and of a frame on a serial line (ETX).
_END = re.compile("[\r\n\0\x03]")


class FeedLine(NamedTuple):
    """A line, or as much of it as there is so far."""

    text: str
    finished: bool = True
    seen: int = 0
    """How many characters at its start an unfinished `FeedLine` has brought before."""


class LineSplitter:
    """Reads UTF-8, UTF-16 and code pages. An endless line comes in overlapping pieces.

    What is not UTF-8 is read byte by byte, so that one stray byte moves no place of an OPTA.
    """

    def __init__(self) -> None:
        self._wide: str | None = None
        self._decoder = _decoder(None)
        self._pending = ""
        self._seen = 0

    def feed(self, data: bytes) -> list[FeedLine]:
        self._follow_encoding(data)
        return self.feed_text(self._decoder.decode(data))

    def feed_text(self, text: str) -> list[FeedLine]:
        lines = []
        for count, part in enumerate(_END.split(text)):
            if count:
                lines += self.finish()
            for start in range(0, len(part), LONGEST_PIECE):
                more = part[start : start + LONGEST_PIECE].replace("\ufeff", "")
                self._pending = unicodedata.normalize("NFC", self._pending + more)
                if len(self._pending) > LONGEST_PIECE:
                    lines += self.so_far()
        return lines

    def so_far(self) -> list[FeedLine]:
        """What is new of a line that has not ended, for a feed that has fallen silent."""
        if len(self._pending) <= self._seen:
            return []
        line = FeedLine(by_code_page(self._pending), False, self._seen)
        self._pending = self._pending[-_CARRIED:]
        self._seen = len(self._pending)
        return [line]

    def finish(self) -> list[FeedLine]:
        """End the line."""
        line = FeedLine(by_code_page(self._pending), True, self._seen)
        self._pending, self._seen = "", 0
        return [line] if line.text else []

    def _follow_encoding(self, data: bytes) -> None:
        """Judge each chunk, so that noise which looks like UTF-16 does not deafen us for good."""
        if len(data) < _ENOUGH_TO_TELL_ENCODING or (0 in data) == bool(self._wide):
            return
        # Past a byte-order mark, which noise may hold as well, and which `feed_text` drops.
        wide = wide_encoding(data[2:])
        if wide not in ("utf-16-le", "utf-16-be") or not _is_text(data, wide):
            wide = None
        if wide != self._wide:
            self._wide, self._decoder = wide, _decoder(wide)


def _decoder(wide: str | None) -> codecs.IncrementalDecoder:
    return codecs.getincrementaldecoder(wide or "utf-8")("replace" if wide else "surrogateescape")


def _is_text(data: bytes, encoding: str) -> bool:
    sample = data[2:400].decode(encoding, "ignore")
    return "".join(_END.sub("", sample).split()).isprintable()
