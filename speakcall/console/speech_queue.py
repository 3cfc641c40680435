"""What the voice says next, so that it never falls behind the radio.

In order of rank: emergencies, news of the source, the answer to a key, the newest call, and last
whatever can wait. Each rank but the first holds one thing only, so no backlog can form.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from speakcall.console.history import HistoryEntry
from speakcall.errors import SpeakcallError
from speakcall.limits import MAX_LINE
from speakcall.voice.speakers import Speaker

STALE_SECONDS = 8.0
MOST_EMERGENCIES = 200

_RETRY_SECONDS = 2.0
# A key that was meant for the call before must not silence an emergency unheard.
_NOTICED_SECONDS = 1.5


class Rank(IntEnum):
    LAST = 0
    ASIDE = 1
    CALL = 2
    REPLY = 3
    NOTICE = 4
    EMERGENCY = 5


@dataclass(frozen=True, slots=True)
class _Utterance:
    rank: Rank
    speech: str
    entries: Sequence[HistoryEntry] = ()
    details: str = ""


class SpeechQueue:
    """`begun` is told of each entry whose name begins. Times are seconds on the caller's clock."""

    def __init__(self, speaker: Speaker, begun: Callable[[HistoryEntry, float], None]) -> None:
        self._speaker, self._begun = speaker, begun
        self._emergencies: deque[_Utterance] = deque()
        self._waiting: dict[Rank, _Utterance] = {}
        self._current: _Utterance | None = None
        self._started = 0.0
        self._retry_at = float("-inf")
        self._skipped = 0
        self._unnamed_emergencies = 0
        self.fault: SpeakcallError | None = None
        """Why the voice is silent, until it has said something to its end again."""

    @property
    def is_idle(self) -> bool:
        return not (self._current or self._waiting or self._emergencies or self._skipped)

    def add_call(self, entries: Sequence[HistoryEntry]) -> None:
        """The callers of one line. They take the place of any that still wait."""
        self._skip_call()
        self._waiting.pop(Rank.ASIDE, None)
        self._waiting[Rank.CALL] = _Utterance(
            Rank.CALL,
            ". ".join(entry.announcement.name.speech for entry in entries),
            entries,
            ". ".join(filter(None, (entry.announcement.details.speech for entry in entries))),
        )

    def add_emergency(self, entry: HistoryEntry) -> None:
        self._skip_call()
        speech = entry.announcement.name.speech
        if any(waiting.speech == speech for waiting in self._emergencies):
            return
        if len(self._emergencies) < MOST_EMERGENCIES:
            details = entry.announcement.details.speech
            self._emergencies.append(_Utterance(Rank.EMERGENCY, speech, [entry], details))
        else:
            self._unnamed_emergencies += 1

    def add_message(self, rank: Rank, speech: str) -> None:
        self._waiting[rank] = _Utterance(rank, speech)

    def silence(self, now: float) -> None:
        """End what is being said and what waits, except for emergencies not yet heard."""
        self._waiting = {r: u for r, u in self._waiting.items() if r == Rank.NOTICE}
        self._skipped = 0
        is_emergency = self._current and self._current.rank == Rank.EMERGENCY
        if not is_emergency or now - self._started >= _NOTICED_SECONDS:
            self._current = None
            self._speaker.stop()

    def advance(self, now: float, speed: float) -> None:
        """Begin whatever is due. Call this after each change, and often while not idle."""
        if self._is_stale(now):
            self._skip_call()
        if now < self._retry_at:
            return
        try:
            if self._current and not self._speaker.busy:
                self._finish(self._current)
            if (due := self._due()) and self._may_begin(due):
                self._begin(due, now, speed)
        except SpeakcallError as error:
            self.fault, self._retry_at = error, now + _RETRY_SECONDS
            self._put_back()

    def _is_stale(self, now: float) -> bool:
        """Never behind a name, however long: that name would pass for the last caller's."""
        if self._current and self._current.rank == Rank.CALL:
            return False
        call = self._waiting.get(Rank.CALL)
        return call is not None and now - call.entries[0].arrived > STALE_SECONDS

    def _skip_call(self) -> None:
        if call := self._waiting.pop(Rank.CALL, None):
            self._skipped += len(call.entries)

    def _finish(self, said: _Utterance) -> None:
        self._current = self.fault = None
        if said.details and Rank.CALL not in self._waiting:
            self.add_message(Rank.ASIDE, said.details)

    def _due(self) -> _Utterance | None:
        if self._unnamed_emergencies and not self._emergencies:
            count, self._unnamed_emergencies = self._unnamed_emergencies, 0
            speech = f"Weitere Notrufe in der Textausgabe: {count}"
            self._emergencies.append(_Utterance(Rank.EMERGENCY, speech))
        if self._emergencies:
            return self._emergencies[0]
        if self._skipped and not self._current and max(self._waiting, default=0) < Rank.ASIDE:
            count, self._skipped = self._skipped, 0
            calls = "Ein Ruf" if count == 1 else f"{count} Rufe"
            self.add_message(Rank.ASIDE, f"{calls} übersprungen")
        return self._waiting[max(self._waiting)] if self._waiting else None

    def _may_begin(self, due: _Utterance) -> bool:
        """A name cut short is another unit's name, so only an emergency or the user cuts one."""
        if self._current is None:
            return True
        rank = self._current.rank
        if rank <= Rank.ASIDE or due.rank == Rank.EMERGENCY:
            return due.rank > rank
        return due.rank == Rank.REPLY and rank <= Rank.REPLY

    def _begin(self, due: _Utterance, now: float, speed: float) -> None:
        if due.rank == Rank.EMERGENCY:
            self._emergencies.popleft()
        else:
            del self._waiting[due.rank]
        if due.rank > Rank.ASIDE:
            # Details would now be taken for those of whoever is named next.
            self._waiting.pop(Rank.ASIDE, None)
        if due.rank == Rank.EMERGENCY:
            self._put_back()
        self._current, self._started = due, now
        self._speaker.say(due.speech[:MAX_LINE], speed)
        if due.entries:
            self._begun(due.entries[0], now)

    def _put_back(self) -> None:
        """What was cut off is said again if it must be heard, and else counted."""
        cut, self._current = self._current, None
        if cut and cut.rank == Rank.EMERGENCY:
            self._emergencies.appendleft(cut)
        elif cut and cut.rank == Rank.NOTICE:
            self._waiting.setdefault(Rank.NOTICE, cut)
        elif cut and cut.rank == Rank.CALL:
            self._skipped += len(cut.entries)
