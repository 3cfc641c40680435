"""How the user wants the readout."""

import re
from dataclasses import dataclass

from speakcall.console.announcement import Verbosity
from speakcall.errors import SpeakcallError, excerpt
from speakcall.voice.phrasing import checked_speed

LONGEST_MERGE_SECONDS = 600


@dataclass(frozen=True, slots=True)
class Preferences:
    """Raises `SpeakcallError` for a value that cannot work."""

    level: Verbosity = Verbosity.NAME
    speed: float = 1.0
    emergency: str = "Notruf"
    """A regular expression. Case does not matter."""
    merge_seconds: float = 5.0

    def __post_init__(self) -> None:
        checked_speed(self.speed)
        if not 0 <= self.merge_seconds <= LONGEST_MERGE_SECONDS:
            raise SpeakcallError(
                f"Wiederholungen lassen sich nicht {self.merge_seconds:g} Sekunden lang "
                f"zusammenfassen. Bitte einen Wert von 0 bis {LONGEST_MERGE_SECONDS} wählen.",
                code="bad-setting",
            )
        try:
            fault = "passt auf jede Zeile" if self.emergency_pattern.search("") else None
        except (re.error, OverflowError, RecursionError):
            fault = "ist kein regulärer Ausdruck"
        if fault:
            raise SpeakcallError(
                f"Das Notrufmuster {excerpt(self.emergency)} {fault}. Bitte Wörter angeben, etwa "
                "„Notruf|EMERGENCY“, und vor Zeichen wie ( [ * + ? einen Rückstrich setzen.",
                code="bad-setting",
            )

    @property
    def emergency_pattern(self) -> re.Pattern[str]:
        return re.compile(self.emergency, re.IGNORECASE)
