"""One thing that the console tells its user."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from typing import Literal

from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.fleet.explanation import Explanation
from speakcall.limits import MAX_LINE

Kind = Literal["call", "emergency", "lost", "back", "reply", "status"]


class Verbosity(IntEnum):
    """How much is said about a call."""

    NAME = 1
    VEHICLE = 2
    BLOCKS = 3


@dataclass(frozen=True, slots=True)
class Renderings:
    """The same content three times. None has a line break or a control character."""

    text: str = ""
    """In words, so that a screen reader does not take 83-12-2 for a date."""
    speech: str = ""
    """With commas where a voice must pause."""
    written: str = ""
    """With digits: short enough for a braille display or very large type."""

    @classmethod
    def of(cls, text: str) -> "Renderings":
        return cls(text, text, text)

    def __bool__(self) -> bool:
        return bool(self.text)

    def then(self, other: "Renderings", joiner: str = ". ") -> "Renderings":
        if not (self and other):
            return self or other
        return Renderings(
            self.text + joiner + other.text,
            self.speech + joiner + other.speech,
            self.written + joiner + other.written,
        )


@dataclass(frozen=True, slots=True)
class UnclearSender(Explanation):
    """A sender that may be one of several units. It has no callsign of its own."""

    choices: tuple[tuple[str, Explanation], ...] = ()
    """Each with what speaks for it, such as "laut ISSI", or with nothing."""


@dataclass(frozen=True, slots=True)
class Announcement:
    kind: Kind
    name: Renderings
    """What must be heard whole: who calls, or the message."""
    details: Renderings = field(default_factory=Renderings)
    """What the next call may cut short."""
    explanation: Explanation | None = None
    line: str = ""
    doubt: str = ""
    """For an emergency: the line's words that leave it open whether it is one."""
    time: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def text(self) -> str:
        return self.name.then(self.details).text

    @property
    def speech(self) -> str:
        return self.name.then(self.details).speech

    @property
    def written(self) -> str:
        return self.name.then(self.details).written

    def as_dict(self) -> dict[str, object]:
        """The keys of `explain`, which are empty where there is no OPTA, and the console's own."""
        lost = (Finding("warning", "source-lost", self.text),) if self.kind == "lost" else ()
        record = (self.explanation or Explanation("", findings=lost)).as_dict()
        if self.doubt:
            message = f"{excerpt(self.doubt)} ist vielleicht kein Notruf."
            findings = self.explanation.findings if self.explanation else ()
            doubt = Finding("warning", "emergency-doubtful", message)
            record["findings"] = [finding.as_dict() for finding in (*findings, doubt)]
        return record | {
            "kind": self.kind,
            "text": self.text,
            "written": self.written,
            "line": self.line[:MAX_LINE],
            "time": self.time.isoformat(timespec="milliseconds"),
        }
