"""What the user can ask of the readout, and the keys for it in the terminal and the browser."""

from enum import StrEnum


class Command(StrEnum):
    REPEAT = "repeat"
    PREVIOUS = "previous"
    NEXT = "next"
    LATEST = "latest"
    EMERGENCY = "emergency"
    SPELL = "spell"
    LEVEL = "level"
    FASTER = "faster"
    SLOWER = "slower"
    SILENCE = "silence"
    PAUSE = "pause"
    STATE = "state"
    HELP = "help"


# Screen readers keep the arrows and the number pad for themselves at times, and a braille
# keyboard has neither. So every command has a plain key, which is the one that the help names.
BINDINGS = {
    Command.SILENCE: ("Leertaste", "still", (" ", "Escape")),
    Command.REPEAT: ("W", "wiederholen", ("w", "r", "Enter")),
    Command.PREVIOUS: ("Z", "zurück", ("z", "ArrowUp", "ArrowLeft")),
    Command.NEXT: ("V", "vor", ("v", "ArrowDown", "ArrowRight")),
    Command.LATEST: ("A", "aktueller Ruf", ("a", "End")),
    Command.EMERGENCY: ("N", "letzter Notruf", ("n",)),
    Command.SPELL: ("B", "buchstabieren", ("b",)),
    Command.LEVEL: ("S", "Stufe wechseln", ("s",)),
    Command.FASTER: ("Plus", "schneller", ("+",)),
    Command.SLOWER: ("Minus", "langsamer", ("-",)),
    Command.PAUSE: ("P", "Pause, außer für Notrufe", ("p",)),
    Command.STATE: ("I", "Zustand", ("i",)),
    Command.HELP: ("H", "Hilfe", ("h", "?", "F1")),
}

KEYS = {key: command for command, (*_, keys) in BINDINGS.items() for key in keys}
"""By the names that browsers give to keys (`KeyboardEvent.key`)."""

HELP = [(label, meaning) for label, meaning, _ in BINDINGS.values()]


def command_for(key: str) -> Command | None:
    return KEYS.get(key) or KEYS.get(key.lower())
