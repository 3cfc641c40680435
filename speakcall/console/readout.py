"""The readout's rules: what a line, a key or a lost source leads to. No threads and no clock."""

from dataclasses import replace
from math import ceil, floor

from speakcall.console.announcement import Announcement, Kind, Renderings, Verbosity
from speakcall.console.commands import HELP, Command
from speakcall.console.emergencies import Alarm, alarms_in
from speakcall.console.history import History, HistoryEntry
from speakcall.console.merging import Repeats
from speakcall.console.preferences import Preferences
from speakcall.console.speech_queue import Rank, SpeechQueue
from speakcall.console.spotting import Sighting
from speakcall.console.wording import quote, spell, word
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation
from speakcall.limits import MAX_LINE
from speakcall.voice.phrasing import MAX_SPEED, MIN_SPEED
from speakcall.voice.speakers import Speaker

_SPEED_STEP = 0.2
_RECENT_SECONDS = 10
_LEVELS = {
    Verbosity.NAME: "Stufe eins: Funkrufname",
    Verbosity.VEHICLE: "Stufe zwo: mit Fahrzeug",
    Verbosity.BLOCKS: "Stufe drei: Block für Block",
}
_LOST, _BACK = "Achtung, Quelle verloren", "Quelle wieder da"


class Readout:
    """Each method takes the time in seconds and returns what is to be shown.

    Without a `speaker` nothing is skipped, since text takes no time.
    """

    def __init__(
        self, directory: Directory, preferences: Preferences, speaker: Speaker | None = None
    ) -> None:
        self.preferences = preferences
        self.history = History()
        self._directory = directory
        self._repeats = Repeats(preferences.merge_seconds)
        self._queue = SpeechQueue(speaker, self.history.follow) if speaker else None
        self._is_lost = False
        self._missed: int | None = None
        """During a pause, the calls since it began."""

    @property
    def is_idle(self) -> bool:
        """Whether all has been said that can be."""
        return self._queue is None or self._queue.is_idle

    @property
    def is_voiceless(self) -> bool:
        return self._queue is None or self._queue.fault is not None

    def receive(self, sighting: Sighting, now: float) -> list[Announcement]:
        text, found = sighting.text, sighting.new
        alarms = alarms_in(sighting, self.preferences.emergency_pattern)
        fresh = [alarm for alarm in alarms if alarm.end > sighting.seen]
        if fresh:
            return self._emergency(found or sighting.earlier[-1:], text, fresh[0], now)
        is_by_name = any(sender.opta is None for sender in found)
        if alarms and found and (is_by_name or not sighting.earlier):
            return self._emergency(found, text, alarms[0], now)
        if not found or self._repeats.is_repeated_call(found, now):
            return []
        calls = [self._announcement("call", explanation, text) for explanation in found]
        entries = [self.history.add(call, now) for call in calls]
        if self._queue and self._missed is None:
            self._queue.add_call(entries)
            return calls
        self.history.follow(entries[0], now)
        if self._missed is None:
            return calls
        self._missed += len(calls)
        return []

    def source_changed(self, is_lost: bool, cause: str = "") -> list[Announcement]:
        self._is_lost = is_lost
        self._repeats.forget_caller()
        name = Renderings.of(_LOST if is_lost else _BACK)
        notice = Announcement("lost" if is_lost else "back", name, Renderings.of(cause))
        return self._say(Rank.NOTICE, notice, name.speech)

    def tell(self, text: str, rank: Rank = Rank.ASIDE) -> list[Announcement]:
        """A word about the console itself."""
        return self._say(rank, Announcement("status", Renderings.of(text)), text)

    def press(self, command: Command, now: float) -> list[Announcement]:
        if self._queue and command in (Command.SILENCE, Command.PAUSE):
            self._queue.silence(now)
        if command == Command.SILENCE:
            return []
        reply = self._answer(command, now)
        return self._say(Rank.REPLY, reply, reply.speech)

    def advance(self, now: float) -> list[Announcement]:
        """Let the voice go on. Call this after each change, and often while not idle."""
        if self._queue is None:
            return []
        was_faulty = self._queue.fault is not None
        self._queue.advance(now, self.preferences.speed)
        fault = self._queue.fault
        if was_faulty == (fault is not None):
            return []
        text = f"Kein Ton: {fault.message}" if fault else "Der Ton ist wieder da"
        return [Announcement("status", Renderings.of(text))]

    def _say(self, rank: Rank, announcement: Announcement, speech: str) -> list[Announcement]:
        if self._queue:
            self._queue.add_message(rank, speech)
        return [announcement]

    def _announcement(
        self, kind: Kind, explanation: Explanation, line: str, doubt: str = ""
    ) -> Announcement:
        name, details = word(explanation, self._directory, self.preferences.level)
        if kind == "emergency":
            name = Renderings.of(_emergency_title(doubt)).then(name, ": ")
        if doubt:
            name = name.then(Renderings.of("Im Text").then(quote(doubt), ": "))
        return Announcement(kind, name, details, explanation, line[:MAX_LINE], doubt)

    def _emergency(
        self, found: list[Explanation], text: str, alarm: Alarm, now: float
    ) -> list[Announcement]:
        if self._repeats.is_repeated_emergency(found, text, now):
            return []
        emergencies = [self._announcement("emergency", each, text, alarm.doubt) for each in found]
        if not found:
            title = Renderings.of(f"{_emergency_title(alarm.doubt)} ohne OPTA")
            name = title.then(quote(text, alarm.start), ": ")
            emergencies = [Announcement("emergency", name, line=text[:MAX_LINE], doubt=alarm.doubt)]
        for emergency in emergencies:
            entry = self.history.add(emergency, now)
            if self._queue:
                self._queue.add_emergency(entry)
            else:
                self.history.follow(entry, now)
        return emergencies

    def _answer(self, command: Command, now: float) -> Announcement:
        match command:
            case Command.FASTER | Command.SLOWER:
                return _reply(self._change_speed(command == Command.FASTER))
            case Command.LEVEL:
                level = Verbosity(self.preferences.level % len(Verbosity) + 1)
                self.preferences = replace(self.preferences, level=level)
                return _reply(_LEVELS[level])
            case Command.PAUSE:
                return _reply(self._toggle_pause())
            case Command.STATE:
                source = _LOST if self._is_lost else "Bereit"
                pause = "" if self._missed is None else ". Pause"
                return _reply(f"{source}{pause}. {_LEVELS[self.preferences.level]}")
            case Command.HELP:
                return _reply(". ".join(f"{key}: {meaning}" for key, meaning in HELP))
        return self._recall(command, now)

    def _change_speed(self, faster: bool) -> str:
        # Onto the grid of steps, so that the normal rate can be reached from either end.
        position = round(self.preferences.speed / _SPEED_STEP, 6)
        speed = round((floor(position) + 1 if faster else ceil(position) - 1) * _SPEED_STEP, 2)
        speed = min(max(speed, MIN_SPEED), MAX_SPEED)
        self.preferences = replace(self.preferences, speed=speed)
        ends = {MIN_SPEED: "Langsamstes Tempo", MAX_SPEED: "Schnellstes Tempo"}
        return ends.get(speed, f"Tempo {round(speed * 100)} Prozent")

    def _toggle_pause(self) -> str:
        if self._missed is None:
            self._missed = 0
            return "Pause. Notrufe werden weiter angesagt"
        missed, self._missed = self._missed, None
        self._repeats.forget_caller()
        return "Pause beendet" + (f". Neue Rufe im Verlauf: {missed}" if missed else "")

    def _recall(self, command: Command, now: float) -> Announcement:
        history = self.history
        if history.current is None:
            return _reply("Noch kein Ruf")
        entry, otherwise = {
            Command.PREVIOUS: (history.neighbour(-1), "Anfang des Verlaufs"),
            Command.NEXT: (history.neighbour(1), "Ende des Verlaufs"),
            Command.LATEST: (history.latest, ""),
            Command.EMERGENCY: (history.last_emergency, "Kein Notruf"),
        }.get(command, (history.current, ""))
        if entry is None:
            return _reply(otherwise)
        if command not in (Command.REPEAT, Command.SPELL):
            history.go_to(entry, now)
        return self._again(entry, now, spelled=command == Command.SPELL)

    def _again(self, entry: HistoryEntry, now: float, *, spelled: bool) -> Announcement:
        said = entry.announcement
        if said.explanation and spelled:
            return replace(said, kind="reply", name=spell(said.explanation), details=Renderings())
        if said.explanation:
            anew = self._announcement(said.kind, said.explanation, said.line, said.doubt)
            said = replace(anew, time=said.time)
        # An old call must not pass for a new one.
        name = said.name.then(Renderings.of(_age(now - entry.arrived)), ". ")
        return replace(said, kind="reply", name=name)


def _emergency_title(doubt: str) -> str:
    return "Möglicher Notruf" if doubt else "Notruf"


def _reply(text: str) -> Announcement:
    return Announcement("reply", Renderings.of(text))


def _age(seconds: float) -> str:
    if seconds < _RECENT_SECONDS:
        return ""
    for size, unit in ((3600, "Stunden"), (60, "Minuten")):
        if seconds >= 2 * size:
            return f"Vor {int(seconds // size)} {unit}"
    return f"Vor {int(seconds)} Sekunden"
