"""Where a speaker says a callsign again, after a correction or a false start."""

from collections.abc import Sequence

from speakcall.german import words
from speakcall.german.tokens import Token, may_be_number, written
from speakcall.matching.phrases import Scanner
from speakcall.matching.result import Mention
from speakcall.matching.vocabulary import Vocabulary

_LONGEST_NAME = 10
_REACH = 24
_BREATH = 8
"""So many characters may stand between a false start and the name."""


class NameRestarts:
    """The knowledge of callsigns that `german.corrections` can use."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def is_garbled(self, after: list[Token]) -> bool:
        said = [token for token in after if token.word not in words.OVER]
        return all(map(may_be_number, said)) or bool(self._vocabulary.places.nearest(written(said)))

    def resumption(self, before: list[Token], after: list[Token]) -> int | None:
        name = self._last_name(before)
        if name is None:
            return None
        start, after_kennwort = name
        link = before[start - 1].word if start else ""
        if link in words.LINKS and any(token.word == link for token in after[:_LONGEST_NAME]):
            # The whole call is said again, or all from its link on.
            called = self._last_name(before[: start - 1])
            return called[0] if called and after[0].word != link else start - 1
        later = Scanner(after, self._vocabulary)
        if later.kennwort(0):
            return start
        if after[0].word not in words.COMMON and any(phrase.places for phrase in later.phrases(0)):
            return after_kennwort
        return None

    def _last_name(self, tokens: list[Token]) -> tuple[int, int] | None:
        """Start and end of the Kennwort of a name that the tokens end with, finished or not."""
        scanner, size = Scanner(tokens, self._vocabulary), len(tokens)
        for start in range(size - 1, -1, -1)[:_REACH]:
            if scanner.word(start) in words.LINKS:
                return (start + 1, start + 1) if start + 1 < size else None
            if kennwort := scanner.kennwort(start):
                end = max((phrase.end for phrase in scanner.phrases(start)), default=kennwort.end)
                # One word more may be the broken-off one.
                return (start, kennwort.end) if end >= size - 1 else None
        return None


def without_false_starts(mentions: Sequence[Mention]) -> list[Mention]:
    """The mentions but those that the speaker broke off and began again at once."""
    kept: list[Mention] = []
    for mention in mentions:
        if kept and _is_false_start(kept[-1], mention):
            kept.pop()
        kept.append(mention)
    return kept


def _is_false_start(mention: Mention, later: Mention) -> bool:
    if mention.unit or mention.heard.numbers or later.start - mention.end > _BREATH:
        return False
    one, other = mention.heard, later.heard
    return one.kennwort == other.kennwort and one.place == other.place
