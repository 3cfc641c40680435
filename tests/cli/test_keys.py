import pytest

from speakcall.cli.keys import posix_keys, windows_keys
from speakcall.console.commands import Command, command_for


@pytest.mark.parametrize(
    ("sent", "keys"),
    [
        ("w +\n", ["w", " ", "+", "Enter"]),
        ("\x1b[A\x1bOB\x1b[4~\x1bOP\x1b[[A", ["ArrowUp", "ArrowDown", "End", "F1", "F1"]),
        ("\x1b", ["Escape"]),
        # F2, Ctrl+Left and Alt+Q hold the letters of commands, and must not give them.
        ("\x1bOQ\x1b[1;5D\x1bqb", ["b"]),
    ],
)
def test_what_a_terminal_sends(sent, keys):
    assert posix_keys(sent) == keys


def test_what_a_windows_console_sends():
    waiting = list("w\xe0H\0;\0Q\r")
    keys = [windows_keys(lambda: bool(waiting), lambda: waiting.pop(0), 0) for _ in range(6)]
    assert keys == [["w"], ["ArrowUp"], ["F1"], [], ["Enter"], []]


def test_caps_lock_does_not_matter():
    assert command_for("W") == command_for("w") == Command.REPEAT
    assert command_for("x") is None
