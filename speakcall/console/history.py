"""The calls so far, and the user's place among them."""

from collections import deque
from dataclasses import dataclass

from speakcall.console.announcement import Announcement

KEPT = 1000

# Whoever has just stepped back is not pulled to the end by the next call.
_BROWSING_SECONDS = 10.0


@dataclass(frozen=True, slots=True)
class HistoryEntry:
    number: int
    announcement: Announcement
    arrived: float


class History:
    """Times are seconds on the caller's clock."""

    def __init__(self) -> None:
        self._entries: deque[HistoryEntry] = deque(maxlen=KEPT)
        self._current: HistoryEntry | None = None
        self._browsing_until = float("-inf")
        self.last_emergency: HistoryEntry | None = None

    def announcements(self) -> list[Announcement]:
        return [entry.announcement for entry in self._entries]

    @property
    def latest(self) -> HistoryEntry | None:
        return self._entries[-1] if self._entries else None

    @property
    def current(self) -> HistoryEntry | None:
        """What the user has last heard or stepped to."""
        return self._current or self.latest

    def add(self, announcement: Announcement, now: float) -> HistoryEntry:
        entry = HistoryEntry(self.latest.number + 1 if self.latest else 0, announcement, now)
        self._entries.append(entry)
        if announcement.kind == "emergency":
            self.last_emergency = entry
        return entry

    def follow(self, entry: HistoryEntry, now: float) -> None:
        """`entry` is being announced."""
        if now >= self._browsing_until or entry.announcement.kind == "emergency":
            self._current, self._browsing_until = entry, now

    def go_to(self, entry: HistoryEntry, now: float) -> None:
        self._current = entry
        self._browsing_until = now if entry is self.latest else now + _BROWSING_SECONDS

    def neighbour(self, steps: int) -> HistoryEntry | None:
        """The entry `steps` after the current one, unless the history ends before it."""
        if not self.current:
            return None
        index = max(self.current.number - self._entries[0].number, -1) + steps
        return self._entries[index] if 0 <= index < len(self._entries) else None
