import json
import os
import random
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

import pytest

from speakcall.voice.voices import open_voice
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL, WORDS, numbered
from tests.support.signals import sounding_seconds
from tests.support.sound import no_sound, until, virtual_sound  # noqa: F401

COMMAND = [sys.executable, "-m", "speakcall", "console"]
MUTED = ["console", "-", "--mute", "--no-keys"]
EVENTS = "".join(
    f"RADIO.EVENT.{event}\r\n"
    for event in (
        f'REC_OPTA.2,1,24,"{DIEPHOLZ}"',
        f'REC_OPTA.2,1,24,"{DIEPHOLZ}"',
        'REC_OPTA.2,1,0,""',
        f"SDS,{GAERTRINGEN}Notruf",
    )
)


def test_mute_prints_one_plain_line_an_announcement(cli):
    result = cli(*MUTED, input=EVENTS.encode("cp1252") + PFUHL.rstrip().encode())
    assert result.exit_code == 0
    assert result.stdout == f"{WORDS[DIEPHOLZ]}\nNotruf: {WORDS[GAERTRINGEN]}\n{WORDS[PFUHL]}\n"
    assert result.stderr == "Konsole bereit\nEingabe beendet\n"


def test_written_and_level(cli):
    result = cli(*MUTED, "--written", "--level", 2, input=PFUHL)
    assert result.stdout == "Florian Pfuhl 40/1. Hilfeleistungslöschgruppenfahrzeug 20\n"


def test_json_has_the_keys_of_explain(cli):
    call, emergency, bare = cli(*MUTED, "--json", input=EVENTS + "Notruf 4711").records
    [explained] = cli("explain", "--json", DIEPHOLZ).records
    assert call.items() >= explained.items()
    assert call.keys() - explained.keys() == {"kind", "text", "written", "line", "time"}
    assert (call["kind"], emergency["kind"], bare["kind"]) == ("call", "emergency", "emergency")
    assert call["line"] == EVENTS.splitlines()[0]
    assert (bare["callsign"], bare["text"]) == (None, "Notruf ohne OPTA: Notruf 4711")


def test_muted_nothing_is_skipped_however_fast_it_comes(cli):
    result = cli(*MUTED, input="\n".join([BAUNATAL, PFUHL] * 2500))
    assert result.stdout.splitlines() == [WORDS[BAUNATAL], WORDS[PFUHL]] * 2500


def test_arbitrary_bytes_and_an_endless_line_are_passed_over(cli):
    noise = random.Random(1).randbytes(200_000) + b"x" * 1_000_000
    result = cli(*MUTED, input=noise + f'"{PFUHL}"\n{BAUNATAL}\n'.encode())
    assert result.stdout.splitlines() == [WORDS[PFUHL], WORDS[BAUNATAL]]


@pytest.mark.parametrize(
    "arguments", [["missing.log"], ["-", "--emergency", "("], ["-", "--rate", 9], ["tcp://x"]]
)
def test_what_cannot_run_says_why(cli, arguments):
    result = cli("console", "--mute", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith("Fehler: ")
    assert "Bitte" in result.stderr


@pytest.mark.usefixtures("no_sound")
def test_without_a_loudspeaker_it_says_so_and_prints(cli):
    result = cli("console", "-", "--no-keys", input=PFUHL)
    assert result.stderr.startswith("Kein Ton: ")
    assert result.stdout == WORDS[PFUHL] + "\n"


def test_aloud_on_the_chosen_device_a_burst_takes_only_a_few_names(virtual_sound):  # noqa: F811
    lines = "\n".join([BAUNATAL, *map(numbered, range(40)), PFUHL])
    options = ["-", "--no-keys", "--json", "--device", "Headset", "--rate", "2"]
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *options]
    with virtual_sound.listen("headset") as heard, virtual_sound.listen("speaker") as elsewhere:
        result = subprocess.run(command, input=lines, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0
    assert len([json.loads(line) for line in result.stdout.splitlines()]) == 42
    assert elsewhere.clip.is_silent
    two_names = "Florian Baunatal, zwo, neunzehn, eins. Florian Pfuhl, vierzig, eins"
    expected = sounding_seconds(open_voice().synthesise(two_names, 2))
    assert 0.8 * expected < sounding_seconds(heard.clip) < 8 * expected
    for recogniser in ("speakcall.hearing", "vosk", "whisper", "ctranslate2", "onnxruntime"):
        assert f" {recogniser}" not in result.stderr


class Terminal:
    """A pseudo-terminal in which a console runs, with a pipe as its standard input."""

    def __init__(self):
        self.termios = pytest.importorskip("termios", reason="needs pseudo-terminals")
        self._keyboard, self._device = os.openpty()
        self._screen = bytearray()
        self.usual_mode = self.mode

    @property
    def mode(self):
        return self.termios.tcgetattr(self._device)

    def type(self, keys):
        os.write(self._keyboard, keys.encode())

    def shows(self, text, times=1):
        until(lambda: self._screen.count(text.encode()) >= times, 60)
        assert b"\x1b" not in self._screen

    def _watch(self):
        with os.fdopen(self._keyboard, "rb", buffering=0) as screen, suppress(OSError):
            while data := screen.read(4096):
                self._screen += data

    @contextmanager
    def running(self, *arguments, stdin=subprocess.PIPE):
        # Opening it is what makes the terminal the new session's own.
        adopt = "import os, sys; os.open(os.ttyname(1), 2); os.execv(sys.argv[1], sys.argv[1:])"
        threading.Thread(target=self._watch, daemon=True).start()
        with subprocess.Popen(
            [sys.executable, "-Sc", adopt, *COMMAND, *arguments, "--mute"],
            stdin=self._device if stdin is None else stdin,
            stdout=self._device,
            stderr=self._device,
            start_new_session=True,
            bufsize=0,
        ) as process:
            try:
                self.shows("Konsole bereit")
                yield process
            finally:
                process.kill()
                os.close(self._device)


def test_keys_work_while_standard_input_is_the_feed():
    terminal = Terminal()
    with terminal.running("-") as process:
        process.stdin.write(f"{BAUNATAL}\n{PFUHL}\n".encode())
        terminal.shows(WORDS[PFUHL])
        # Neither Ctrl+S nor Ctrl+Z stops it.
        terminal.type("\x13\x1a\x1b[A")
        terminal.shows(WORDS[BAUNATAL], 2)
        terminal.type("bh")
        terminal.shows("Heinrich Emil, Hessen")
        terminal.shows("W: wiederholen")
        terminal.type("q")
        assert process.wait(60) == 0
        assert terminal.mode == terminal.usual_mode


@pytest.mark.parametrize(("ending", "status"), [("Ctrl+C", 130), ("SIGTERM", 143), ("EOF", 0)])
def test_the_terminal_is_restored(ending, status):
    terminal = Terminal()
    with terminal.running("-") as process:
        assert terminal.mode != terminal.usual_mode
        if ending == "EOF":
            process.stdin.close()
        elif ending == "SIGTERM":
            process.send_signal(signal.SIGTERM)
        else:
            terminal.type("\x03")
        assert process.wait(60) == status
        assert terminal.mode == terminal.usual_mode


def test_typed_lines_are_the_feed_and_not_keys():
    terminal = Terminal()
    with terminal.running("-", stdin=None) as process:
        terminal.type(f"q\n{PFUHL}\n\x04")
        terminal.shows(WORDS[PFUHL])
        assert process.wait(60) == 0
