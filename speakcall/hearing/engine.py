"""What a speech recogniser offers, to identifying and to grading.

Identifying forgives, so its `Recogniser` knows the fleet and leans towards it. Grading must
hear what was really said, so an `Utterance` knows nothing but the clip. Clips may have any
rate, and every method may be called from any thread.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from speakcall.audio.clip import Clip
    from speakcall.fleet.directory import Directory
    from speakcall.matching.weighing import Hypothesis


class Recogniser(Protocol):
    """An engine that is set up for the callsigns of one directory."""

    def readings(self, clip: Clip) -> list[Hypothesis]:
        """The likely readings, best first, those of unlisted callsigns too; none for silence."""

    def captions(self) -> Callable[[Clip], str] | None:
        """A function that is fed one stream's blocks and returns the words of the running
        transmission so far, or `None` if the engine cannot follow speech as it comes."""


class Utterance(Protocol):
    """One clip, heard without a prompt, a fleet or an expected answer."""

    @property
    def omission_bias(self) -> float:
        """By how much `scores` flatters a text that leaves out a short word which was said."""

    @property
    def everyday_bias(self) -> float:
        """By how much `scores` flatters an everyday word against a place name of like sound."""

    def transcript(self) -> str:
        """What was said, with numbers in words or figures; empty if it holds no speech."""

    def numbers_after(self, beginnings: Sequence[str]) -> list[list[int]]:
        """For each beginning of the clip's text, the few numbers that may come next, if known."""

    def scores(self, texts: Sequence[str]) -> list[float]:
        """How well each text fits the whole clip, as natural logarithms.

        Only differences between the scores of one clip mean anything. A text is in words, with
        commas between the numbers of a callsign: "Florian Baunatal zwo, neunzehn, eins". One
        that the engine cannot judge gets `-math.inf`.
        """


class Engine(Hashable, Protocol):
    """A loaded model."""

    @property
    def name(self) -> str:
        """The value of `--engine` that selects it."""

    def recogniser(self, directory: Directory) -> Recogniser: ...

    def utterance(self, clip: Clip) -> Utterance: ...
