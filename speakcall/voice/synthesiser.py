"""What a speech engine has to offer."""

from typing import Protocol

from speakcall.audio.clip import Clip


class Synthesiser(Protocol):
    """An engine with one voice. It may be called from any thread."""

    @property
    def name(self) -> str: ...

    @property
    def engine(self) -> str:
        """What turns its letters into sounds, as the lexicon names it."""

    def render(self, phrase: str, speed: float) -> Clip:
        """The sound of plain words that are spoken without a pause."""
