import pytest

from speakcall.console.commands import Command
from speakcall.console.running import Console
from speakcall.console.sources.log_file import LogFile
from speakcall.fleet.directory import Directory
from tests.support.console import BAUNATAL, PFUHL, WORDS
from tests.support.sound import until


def test_a_console_without_a_source_takes_text_and_keys():
    shown = []
    with Console(Directory(), None, show=shown.append) as console:
        console.feed(f"{BAUNATAL}\r\nHallo\r\n{PFUHL}")
        console.press(Command.PREVIOUS)
        console.press(Command.FASTER)
        assert [call.text for call in console.history()] == [WORDS[BAUNATAL], WORDS[PFUHL]]
        assert console.preferences.speed == 1.2
        assert not console.is_done
    assert (shown[2].kind, shown[2].written) == ("reply", "Florian Baunatal 2-19-1")


def test_a_failed_thread_does_not_go_unnoticed(tmp_path):
    (tmp_path / "log").write_text(BAUNATAL + "\n")
    source = LogFile(tmp_path / "log", from_start=True)
    console = Console(Directory(), source, show=lambda _: 1 / 0)
    with console, pytest.raises(ZeroDivisionError):
        until(lambda: console.is_done)
