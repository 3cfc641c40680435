"""The queue's rules on a clock of the test's own. The real voice is in cli/test_console.py."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.console.announcement import Verbosity
from speakcall.console.commands import HELP, Command
from speakcall.console.history import KEPT
from speakcall.console.lines import FeedLine, LineSplitter
from speakcall.console.preferences import Preferences
from speakcall.console.readout import Readout
from speakcall.console.speech_queue import MOST_EMERGENCIES, STALE_SECONDS
from speakcall.console.spotting import Spotter
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from tests.support.console import BAUNATAL, DIEPHOLZ, PFUHL, WORDS, numbered

DIRECTORY = Directory()
SPOTTER = Spotter(DIRECTORY)
SAID = {opta: DIRECTORY.explain(opta).for_voice for opta in WORDS}


class Desk:
    """A readout, and a speaker that takes the same time for anything."""

    def __init__(self, *, muted=False, seconds=2, **preferences):
        self.readout = Readout(DIRECTORY, Preferences(**preferences), None if muted else self)
        self.now, self.seconds, self.is_broken = 0.0, seconds, False
        self.shown, self.begun, self.heard = [], [], []
        self._saying = None

    @property
    def busy(self):
        return self._saying is not None

    def say(self, text, speed):
        if self.is_broken:
            raise SpeakcallError("Der Lautsprecher fehlt.")
        self._saying, self._until, self.speed = text, self.now + self.seconds, speed
        self.begun.append(text)

    def stop(self):
        self._saying = None

    def show(self, announcements):
        announcements += self.readout.advance(self.now)
        self.shown += [announcement.text for announcement in announcements]
        return self.shown[-1] if announcements else None

    def send(self, *lines):
        for line in lines:
            line = FeedLine(line) if isinstance(line, str) else line
            self.show(self.readout.receive(SPOTTER.look(line), self.now))

    def press(self, command):
        return self.show(self.readout.press(command, self.now))

    def wait(self, seconds=60):
        for _ in range(round(seconds * 2)):
            self.now += 0.5
            if self._saying and self.now >= self._until:
                self.heard.append(self._saying)
                self._saying = None
            self.show([])


def test_a_repeat_is_merged_for_as_long_as_it_goes_on():
    desk = Desk(muted=True)
    for _ in range(5):
        desk.send(f"{desk.now},{BAUNATAL}", '""')
        desk.wait(4)
    assert desk.shown == [WORDS[BAUNATAL]]
    desk.wait(1)
    desk.send(BAUNATAL)
    assert desk.shown == [WORDS[BAUNATAL]] * 2


def test_the_last_name_is_always_the_last_caller():
    desk = Desk(muted=True)
    desk.send(BAUNATAL, PFUHL, BAUNATAL)
    assert desk.shown == [WORDS[BAUNATAL], WORDS[PFUHL], WORDS[BAUNATAL]]


@pytest.mark.parametrize("seconds", [2, 2 * STALE_SECONDS])
def test_a_name_is_finished_however_long_it_takes_and_then_comes_the_newest(seconds):
    desk = Desk(seconds=seconds)
    desk.send(BAUNATAL, numbered(1), numbered(2), PFUHL)
    desk.wait()
    assert desk.begun == desk.heard == [SAID[BAUNATAL], SAID[PFUHL], "2 Rufe übersprungen"]
    assert len(desk.shown) == len(desk.readout.history.announcements()) == 4
    assert desk.readout.is_idle


def test_both_units_of_one_line_are_said():
    desk = Desk()
    desk.send(f"{BAUNATAL};{PFUHL}")
    assert desk.begun == [f"{SAID[BAUNATAL]}. {SAID[PFUHL]}"]


def test_details_give_way_to_the_next_call():
    desk = Desk(level=Verbosity.VEHICLE)
    desk.send(BAUNATAL)
    desk.wait(2.5)
    desk.send(PFUHL)
    assert desk.begun == [SAID[BAUNATAL], "Mannschaftstransportwagen", SAID[PFUHL]]
    desk.wait()
    assert desk.heard[1:] == [SAID[PFUHL], "Hilfeleistungslöschgruppenfahrzeug zwanzig"]


def test_an_emergency_interrupts_at_once_and_no_older_call_follows_it():
    desk = Desk()
    desk.send(BAUNATAL, DIEPHOLZ, f"NOTRUF {PFUHL}")
    assert desk.begun == [SAID[BAUNATAL], f"Notruf: {SAID[PFUHL]}"]
    desk.wait()
    assert desk.heard == [f"Notruf: {SAID[PFUHL]}", "2 Rufe übersprungen"]


def test_emergencies_that_come_together_are_all_heard_and_a_stale_call_is_not():
    desk = Desk()
    count = int(STALE_SECONDS)
    desk.send(*(f"Notruf {numbered(n)}" for n in range(count)), BAUNATAL)
    desk.wait()
    expected = [f"Notruf: {DIRECTORY.explain(numbered(n)).for_voice}" for n in range(count)]
    assert desk.heard == [*expected, "Ein Ruf übersprungen"]


def test_an_emergency_is_not_merged_with_a_call_and_is_repeated_while_it_lasts():
    desk = Desk(muted=True)
    desk.send(PFUHL)
    for second in range(7):
        desk.send(f"12:00:0{second} Notruf {PFUHL}")
        desk.wait(1)
    assert desk.shown == [WORDS[PFUHL], *[f"Notruf: {WORDS[PFUHL]}"] * 2]


def test_an_emergency_without_an_opta_is_quoted():
    desk = Desk(muted=True, emergency=r"status\W*0\b")
    desk.send("Status 0 von 4711", "Status 0 von 4712", "Status 03", "Notruf")
    assert desk.shown == [f"Notruf ohne OPTA: Status 0 von {n}" for n in (4711, 4712)]


@pytest.mark.parametrize("line", [f"Notruf;{DIEPHOLZ}\n", f"{DIEPHOLZ};Notruf\n"])
def test_an_emergency_whose_line_pauses_still_names_its_unit(line):
    for cut in range(len(line)):
        desk, splitter = Desk(muted=True), LineSplitter()
        desk.send(*splitter.feed_text(line[:cut]), *splitter.so_far())
        desk.send(*splitter.feed_text(line[cut:]))
        assert desk.shown[-1] == f"Notruf: {WORDS[DIEPHOLZ]}"
        assert desk.shown.count(desk.shown[-1]) == 1


def test_an_earlier_emergency_on_an_endless_line_is_not_given_to_the_next_caller():
    desk, splitter = Desk(muted=True), LineSplitter()
    for piece in (f"Notruf {DIEPHOLZ}", BAUNATAL):
        desk.send(*splitter.feed_text(piece), *splitter.so_far())
    assert desk.shown == [f"Notruf: {WORDS[DIEPHOLZ]}", WORDS[BAUNATAL]]


def test_a_flood_of_emergencies_is_shown_whole_and_its_end_is_counted_aloud():
    desk = Desk()
    desk.send(*(f"Notruf {n}" for n in range(MOST_EMERGENCIES + 11)))
    desk.wait(3 * MOST_EMERGENCIES)
    assert len(desk.shown) == MOST_EMERGENCIES + 11
    assert desk.heard[MOST_EMERGENCIES + 1 :] == ["Weitere Notrufe in der Textausgabe: 10"]


def test_silence_ends_calls_but_no_emergency_before_it_is_noticed():
    desk = Desk()
    desk.send(BAUNATAL, PFUHL)
    desk.press(Command.SILENCE)
    assert desk.readout.is_idle
    assert not desk.busy
    desk.send("Notruf eins", "Notruf zwei")
    desk.press(Command.SILENCE)
    desk.wait(1.5)
    assert desk.begun[-1].endswith("eins")
    desk.press(Command.SILENCE)
    desk.wait()
    assert desk.heard == ["Notruf ohne OPTA: Notruf zwei"]


@given(st.lists(st.sampled_from([*Command, "call", "emergency", "lost", "wait"]), max_size=40))
def test_whatever_happens_each_emergency_is_heard(events):
    desk, emergencies = Desk(), []
    for count, event in enumerate(events):
        if event == "wait":
            desk.wait(2)
        elif event == "lost":
            desk.show(desk.readout.source_changed(count % 2 == 0))
        elif event == "call":
            desk.send(numbered(count))
        elif isinstance(event, Command):
            desk.press(event)
        else:
            desk.send(f"Notruf {count}")
            emergencies.append(f"Notruf ohne OPTA: Notruf {count}")
    desk.wait(100)
    assert [text for text in dict.fromkeys(desk.heard) if text in emergencies] == emergencies
    assert desk.readout.is_idle


def test_an_emergency_outlasts_a_missing_loudspeaker():
    desk = Desk()
    desk.is_broken = True
    desk.send(f"Notruf {PFUHL}")
    desk.wait()
    desk.is_broken = False
    desk.wait()
    assert desk.heard == [f"Notruf: {SAID[PFUHL]}"]
    assert desk.shown[1:] == ["Kein Ton: Der Lautsprecher fehlt.", "Der Ton ist wieder da"]


def test_a_lost_source_is_said_even_if_an_emergency_cuts_in():
    desk = Desk()
    desk.show(desk.readout.source_changed(True, "Kabel ab."))
    desk.send("Notruf")
    desk.wait()
    assert desk.heard == ["Notruf ohne OPTA: Notruf", "Achtung, Quelle verloren"]
    assert desk.shown[0] == "Achtung, Quelle verloren. Kabel ab."
    assert desk.press(Command.STATE) == "Achtung, Quelle verloren. Stufe eins: Funkrufname"


def test_walking_through_the_history():
    desk = Desk(muted=True)
    assert desk.press(Command.PREVIOUS) == "Noch kein Ruf"
    desk.send(BAUNATAL, PFUHL)
    assert desk.press(Command.REPEAT) == WORDS[PFUHL]
    assert desk.press(Command.NEXT) == "Ende des Verlaufs"
    assert desk.press(Command.PREVIOUS) == WORDS[BAUNATAL]
    assert desk.press(Command.PREVIOUS) == "Anfang des Verlaufs"
    desk.send(DIEPHOLZ)
    assert desk.press(Command.SPELL).startswith("Bundesland: Heinrich Emil, Hessen.")
    assert desk.press(Command.NEXT) == WORDS[PFUHL]
    assert desk.press(Command.EMERGENCY) == "Kein Notruf"
    desk.wait(150)
    assert desk.press(Command.LATEST) == f"{WORDS[DIEPHOLZ]}. Vor 2 Minuten"


def test_repeat_means_what_was_heard_and_not_what_still_waits():
    desk = Desk()
    desk.send(BAUNATAL, PFUHL)
    desk.press(Command.REPEAT)
    desk.wait()
    assert desk.heard == [SAID[BAUNATAL], SAID[PFUHL]]


def test_the_history_is_bounded_but_keeps_the_last_emergency():
    desk = Desk(muted=True)
    desk.send(f"Notruf {DIEPHOLZ}", *[BAUNATAL, PFUHL] * KEPT)
    assert len(desk.readout.history.announcements()) == KEPT
    assert desk.press(Command.EMERGENCY) == f"Notruf: {WORDS[DIEPHOLZ]}"
    assert desk.press(Command.NEXT) == WORDS[BAUNATAL]


def test_a_pause_holds_calls_back_but_not_emergencies():
    desk = Desk()
    desk.press(Command.PAUSE)
    desk.wait()
    desk.send(BAUNATAL, f"Notruf {PFUHL}")
    desk.wait()
    assert desk.heard[1:] == [f"Notruf: {SAID[PFUHL]}"]
    assert desk.press(Command.PAUSE) == "Pause beendet. Neue Rufe im Verlauf: 1"


def test_rate_level_and_help():
    desk = Desk()
    assert desk.press(Command.FASTER) == "Tempo 120 Prozent"
    assert desk.speed == 1.2
    assert [desk.press(Command.SLOWER) for _ in range(5)][-1] == "Langsamstes Tempo"
    assert desk.press(Command.FASTER) == "Tempo 60 Prozent"
    desk.send(BAUNATAL)
    assert desk.press(Command.LEVEL) == "Stufe zwo: mit Fahrzeug"
    assert desk.press(Command.REPEAT) == f"{WORDS[BAUNATAL]}. Mannschaftstransportwagen"
    assert desk.press(Command.HELP).count(":") == len(HELP) == len(Command)


@pytest.mark.parametrize(
    "values",
    [{"emergency": "("}, {"emergency": "Notruf|"}, {"speed": 9}, {"merge_seconds": float("nan")}],
)
def test_preferences_that_cannot_work_are_refused(values):
    with pytest.raises(SpeakcallError, match="Bitte"):
        Preferences(**values)
