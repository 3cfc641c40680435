"""Where in a line an OPTA may end, judged by the characters alone."""

import re
from typing import NamedTuple

from speakcall.callsign.template import HEAD, LENGTH

_REACH = 2 * LENGTH
_DELIMITER = re.compile(r"""["'„“”;,|\[\]{}<>\\\x00-\x1f]""")
_JSON_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|([/"\\nrt]))')
_WORD = r"[A-ZÄÖÜ][a-zäöüß]{2}"
# Before a gap or a mark, but not within a time of day; or where a word is glued on.
_CUT = re.compile(rf"(?<=\S)(?=[\s(=!?*]|:(?![0-9])|\.(?!\S)|{_WORD})|(?<=[._])(?=[^\W\d_])")
# At place 24: a part of a word or of a time of day, or the start of what follows after a gap.
_RUNS_ON = re.compile(rf"[a-zäöüß]\w|[A-ZÄÖÜ][a-zäöüß]|\d:\d\d|(?<= )\w(?!{_WORD})\w")
_WORD_AFTER_NUMBER = re.compile(rf"[0-9].*?(?=\s[A-ZÄÖÜ]?[a-zäöüß]{{2}}|{_WORD}[a-zäöüß])")


class Field(NamedTuple):
    """The text from a possible start of an OPTA up to the next delimiter."""

    text: str
    before: str
    """The character in front of it; a line break at the start of a line."""
    closed: bool
    """Whether a delimiter or the end of the line follows."""

    @property
    def is_settled(self) -> bool:
        """Whether nothing that may still arrive could change it."""
        return self.closed or len(self.text) == _REACH

    @property
    def stands_alone(self) -> bool:
        return self.closed and bool(self.before == "(" or _DELIMITER.match(self.before))

    @property
    def is_exact(self) -> bool:
        return self.stands_alone and len(self.text) == LENGTH

    @property
    def window(self) -> str | None:
        """The first 24 characters, unless there are fewer or they end within a word."""
        is_whole = len(self.text) >= LENGTH and not _RUNS_ON.match(self.text, LENGTH - 1)
        return self.text[:LENGTH] if is_whole else None

    @property
    def cuts(self) -> list[str]:
        """The beginnings that could be an OPTA, longest first."""
        ends = {cut.start() for cut in _CUT.finditer(self.text)} | {len(self.text)}
        ends |= {LENGTH} if self.window else set()
        return [self.text[:end] for end in sorted(ends, reverse=True) if HEAD <= end <= LENGTH]

    @property
    def end_of_code(self) -> int:
        """Where ordinary words begin, after a number."""
        words = None if self.is_exact else _WORD_AFTER_NUMBER.search(self.text)
        return words.end() if words else len(self.text)


def field_at(text: str, start: int) -> Field:
    rest, ahead = text[start : start + _REACH], "\n" + text[max(start - _REACH, 0) : start]
    before = ahead[-1]
    if _DELIMITER.match(unpadded := ahead.rstrip(" ")[-1]):
        before = unpadded
    end = _DELIMITER.search(rest)
    if (bracket := re.match(r"[^(]*?(?=\))", rest)) and not (end and end.start() < bracket.end()):
        return Field(bracket[0], before, True)
    if not end:
        return Field(rest, before, False)
    # A table pads its cells, so a blank before its bar says nothing about the OPTA.
    return Field(rest[: end.start()].rstrip(" " * (end[0] == "|")), before, True)


def unescaped(text: str) -> str:
    """With JSON's escapes resolved, which would shift the places of an OPTA."""

    def plain(escape: re.Match[str]) -> str:
        if not escape[1]:
            return "\t" if escape[2].isalpha() else escape[2]
        code = int(escape[1], 16)
        return " " if 0xD800 <= code <= 0xDFFF else chr(code)

    return _JSON_ESCAPE.sub(plain, text)
