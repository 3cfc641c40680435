"""OPTAs with their names, and a running console whose announcements a test can wait for."""

from contextlib import contextmanager
from functools import cache

from speakcall.console.lines import FeedLine
from speakcall.console.preferences import Preferences
from speakcall.console.readout import Readout
from speakcall.console.running import Console
from speakcall.console.spotting import Spotter
from speakcall.fleet.directory import Directory
from tests.support.sound import until

BAUNATAL = "HEFW KS#3.219MTW     .1."
DIEPHOLZ = "NIFW DH 83-12ELW2     21"
PFUHL = "BYFW NU PFUHLHLF20 40 1 "
GAERTRINGEN = "BWMHDBB GÄR52RTW-Ber  1 "

WORDS = {
    BAUNATAL: "Florian Baunatal zwo-neunzehn-eins",
    DIEPHOLZ: "Florian Diepholz dreiundachtzig zwölf zwo eins",
    PFUHL: "Florian Pfuhl vierzig eins",
    GAERTRINGEN: "Johannes Gärtringen zweiundfünfzig dreiundzwanzig eins",
}


def numbered(count):
    """Another unit of Diepholz for each count below 7200."""
    return f"NIFW DH {10 + count % 80}-48HLF20   {10 + count // 80} "


@cache
def _without_fleet():
    return Directory()


def muted(directory=None, **preferences):
    """A readout without a voice, and a function that gives what it announces for some lines."""
    directory = directory or _without_fleet()
    readout, spotter = Readout(directory, Preferences(**preferences)), Spotter(directory)

    def receive(*lines):
        lines = [FeedLine(line) if isinstance(line, str) else line for line in lines]
        return [said for line in lines for said in readout.receive(spotter.look(line), 0)]

    return readout, receive


def announced(*lines, directory=None, **preferences):
    return muted(directory, **preferences)[1](*lines)


class Shown(list):
    """The OPTA of each call, and the kind of anything else."""

    def add(self, announcement):
        is_call = announcement.kind == "call"
        self.append(announcement.explanation.opta.text if is_call else announcement.kind)

    def becomes(self, *expected):
        until(lambda: len(self) >= len(expected))
        assert self == list(expected)


@contextmanager
def following(source):
    shown = Shown()
    with Console(Directory(), source, show=shown.add):
        yield shown
