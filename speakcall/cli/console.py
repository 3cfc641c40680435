"""`speakcall console`."""

import queue
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from typing import TYPE_CHECKING

import click

from speakcall.cli import options
from speakcall.cli.keys import ReadKeys, keyboard
from speakcall.cli.streams import print_json, print_text
from speakcall.console.announcement import Announcement, Verbosity
from speakcall.console.commands import command_for
from speakcall.console.sources.source_loader import DEFAULT_BAUD, STANDARD_INPUT, open_source
from speakcall.fleet.directory import Directory
from speakcall.fleet.directory_loader import open_directory
from speakcall.settings import load_settings

if TYPE_CHECKING:
    from speakcall.console.running import Console
    from speakcall.voice.speakers import Speaker

_QUIT_KEYS = ("q", "Q")
_WAIT_SECONDS = 0.05
_UNPRINTED = 2000
_ENDING_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")


class _Printer:
    """Prints in the main thread, so that a terminal which has stopped cannot stop the voice."""

    def __init__(self, *, as_json: bool, written: bool, may_drop: bool) -> None:
        self._as_json, self._written, self._may_drop = as_json, written, may_drop
        self._waiting: queue.Queue[Announcement] = queue.Queue(_UNPRINTED)
        self._closed = False

    def show(self, announcement: Announcement) -> None:
        while not self._closed:
            try:
                return self._waiting.put(announcement, not self._may_drop, _WAIT_SECONDS)
            except queue.Full:
                if self._may_drop:
                    with suppress(queue.Empty):
                        self._waiting.get_nowait()

    def print_waiting(self, wait: float) -> None:
        with suppress(queue.Empty):
            while True:
                self._print(self._waiting.get(timeout=wait))

    def close(self) -> None:
        self._closed = True

    def _print(self, announcement: Announcement) -> None:
        if announcement.kind == "status":
            print_text(announcement.text, err=True)
        elif self._as_json:
            print_json(announcement.as_dict())
        else:
            print_text(announcement.written if self._written else announcement.text)


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """So that the terminal is restored however the program is told to end."""
    names = _ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    with ExitStack() as stack:
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            # Under `nohup` a hang-up is ignored, and shall stay so.
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, lambda number, _: sys.exit(128 + number))
                stack.callback(signal.signal, number, signal.SIG_DFL)
        yield


@contextmanager
def _answering(console: "Console", read_keys: ReadKeys) -> Iterator[None]:
    done = threading.Event()

    def answer() -> None:
        while not done.is_set():
            for key in read_keys(_WAIT_SECONDS):
                if key in _QUIT_KEYS:
                    console.end("Konsole beendet")
                elif command := command_for(key):
                    console.press(command)

    thread = threading.Thread(target=answer, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join(1)


def _speaker(voice: str | None, device: str | None, directory: Directory) -> "Speaker | None":
    from speakcall.audio.devices import NoSoundDevice
    from speakcall.voice.pronunciations import fleet_pronunciations
    from speakcall.voice.speakers import open_speaker

    try:
        pronunciations = fleet_pronunciations(directory.fleet)
        return open_speaker(voice, device=device, pronunciations=pronunciations)
    except NoSoundDevice as error:
        print_text(f"Kein Ton: {error.message} Die Ansagen erscheinen nur als Text.", err=True)
        return None


@click.command()
@click.argument("name", metavar="SOURCE")
@click.option(
    "--level",
    type=click.IntRange(1, 3),
    default=1,
    help="1 the callsign, 2 with the vehicle, 3 also block by block, spelled.",
)
@click.option("--mute", is_flag=True, help="Only print, for a screen reader or braille display.")
@click.option("--written", is_flag=True, help="Print digits in place of number words.")
@click.option(
    "--emergency",
    metavar="REGEX",
    default="Notruf",
    show_default=True,
    help="A line that matches interrupts and is never dropped, unless the word is negated, as in "
    "'kein Notruf', or part of a harmless one, as in 'Hausnotruf'. Case does not matter.",
)
@click.option(
    "--merge",
    metavar="SECONDS",
    default=5.0,
    show_default=True,
    help="A caller who comes again within this time is announced once.",
)
@options.voice_option
@click.option("--speed", "--rate", default=1.0, help="Rate of speech, from 0.5 to 3; 1 is normal.")
@click.option("--device", metavar="NAME", help="Output device: its number or a part of its name.")
@click.option("--baud", type=click.IntRange(50), default=DEFAULT_BAUD, show_default=True)
@click.option("--from-start", is_flag=True, help="Also read what a log file already holds.")
@click.option("--wait", is_flag=True, help="Wait for a file or port that is not there yet.")
@click.option("--no-keys", is_flag=True, help="Leave the terminal's keyboard alone.")
@options.state_option
@options.fleet_option
@options.json_option
def command(
    name: str,
    level: int,
    mute: bool,
    written: bool,
    emergency: str,
    merge: float,
    speed: float,
    device: str | None,
    baud: int,
    from_start: bool,
    wait: bool,
    no_keys: bool,
    as_json: bool,
    **flags: str | None,
) -> None:
    """Read out who is calling, for blind and low-vision dispatchers.

    SOURCE is - (standard input), a log file, tcp://HOST:PORT, serial:PORT or clipboard.
    Press H for the keys, and Q to quit.
    """
    with ExitStack() as stack:
        # First of all, so that no line is missed while the rest loads.
        source = open_source(name, baud=baud, from_start=from_start, wait=wait)
        stack.enter_context(closing(source))
        from speakcall.console.preferences import Preferences
        from speakcall.console.running import Console

        preferences = Preferences(Verbosity(level), speed, emergency, merge)
        settings = load_settings(**flags)
        directory = open_directory(settings)
        if speaker := None if mute else _speaker(settings.voice, device, directory):
            stack.enter_context(closing(speaker))
        printer = _Printer(as_json=as_json, written=written, may_drop=speaker is not None)
        console = Console(
            directory, source, show=printer.show, speaker=speaker, preferences=preferences
        )
        stack.enter_context(_signals_as_exits())
        is_typed = name == STANDARD_INPUT and sys.stdin.isatty()
        read_keys = None if no_keys or is_typed else stack.enter_context(keyboard())
        console.tell("Konsole bereit" + (". H für Hilfe, Q beendet" if read_keys else ""))
        stack.enter_context(console)
        if read_keys:
            stack.enter_context(_answering(console, read_keys))
        stack.enter_context(closing(printer))
        while not console.is_done:
            printer.print_waiting(_WAIT_SECONDS)
        printer.print_waiting(0)
