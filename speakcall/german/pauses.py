"""What the punctuation before a token tells of the pause there."""

import re
from enum import IntEnum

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
