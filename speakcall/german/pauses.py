"""What the punctuation before a token tells of the pause there."""

import re
from collections.abc import Sequence
from enum import IntEnum

from speakcall.german import words
from speakcall.german.tokens import Token


class Pause(IntEnum):
    NONE = 0
    """Written in one, as in "2-19-1"."""
    BLANK = 1
    COMMA = 2
    SENTENCE = 3


def pause(token: Token) -> Pause:
    """How far the token stands from the one before."""
    gap = token.gap
    if not any(map(str.isspace, gap)):
        return Pause.NONE
    if gap.isspace():
        return Pause.BLANK
    return Pause.SENTENCE if re.search("[.!?;:]", gap) else Pause.COMMA


def ends_clause(tokens: Sequence[Token], end: int) -> bool:
    """Whether the text, a clause or a part of the procedure ends before `tokens[end]`."""
    if end >= len(tokens):
        return True
    return pause(tokens[end]) >= Pause.COMMA or tokens[end].word in words.PROCEDURE
