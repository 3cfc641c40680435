"""Telling a repeat from news."""

from collections.abc import Hashable, Sequence

from speakcall.fleet.explanation import Explanation


def _sender(explanation: Explanation) -> Hashable:
    return explanation.opta or explanation.callsign or explanation.input


class Repeats:
    """Times are seconds on the caller's clock."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._callers: frozenset[Hashable] = frozenset()
        self._called = 0.0
        self._emergencies: dict[Hashable, float] = {}

    def is_repeated_call(self, found: Sequence[Explanation], now: float) -> bool:
        """Only the previous caller is merged, so the name heard last is who spoke last."""
        callers = frozenset(map(_sender, found))
        is_repeat = callers == self._callers and now - self._called < self._seconds
        self._callers, self._called = callers, now
        return is_repeat

    def is_repeated_emergency(self, found: Sequence[Explanation], text: str, now: float) -> bool:
        """One that goes on is announced again each time that the merging time has passed."""
        while self._emergencies:
            oldest = next(iter(self._emergencies))
            if now - self._emergencies[oldest] < self._seconds:
                break
            del self._emergencies[oldest]
        # Digits may be a clock's. Without an OPTA they may also be all that tells two apart.
        words = "".join(filter(str.isalpha, text)) if found else text
        key = tuple(map(_sender, found)), hash(words)
        if key in self._emergencies:
            return True
        self._emergencies[key] = now
        self.is_repeated_call(found, now)
        return False

    def forget_caller(self) -> None:
        self._callers = frozenset()
