"""One way to hear a spot as a name and a row of numbers, and what speaks for and against it."""

from typing import NamedTuple

from speakcall.hearing.whisper.name_search import Named
from speakcall.hearing.whisper.names import Unlikeness
from speakcall.hearing.whisper.row_search import Found
from speakcall.matching.result import Match

_PER_SOUND = 0.25
_DOUBT, _DOUBT_PER_SHARE, _DOUBT_PER_ROW, _DOUBT_PER_ODDS = -2.2, 8.0, -0.27, -0.5


class ScoredCallsign(NamedTuple):
    name: Named
    row: Found
    match: Match
    rest: str
    """The words of the spot that stay as they are."""
    odds: float
    unlike: Unlikeness
    """From the transcript."""

    @property
    def score(self) -> float:
        return self.name.score + self.row.score + self.odds - _PER_SOUND * self.unlike.sounds

    @property
    def doubt(self) -> float:
        """The log-odds that the words were something else altogether."""
        return (
            _DOUBT
            + _DOUBT_PER_SHARE * self.unlike.share
            + _DOUBT_PER_ROW * self.row.score
            + _DOUBT_PER_ODDS * self.odds
        )
