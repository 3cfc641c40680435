"""What the grader is given, and what it returns."""

from dataclasses import dataclass
from typing import Literal

import msgspec

from speakcall.findings import Finding, Severity
from speakcall.settings import home
from speakcall.tomlfile import load_toml

Verdict = Literal["pass", "fail", "unsure"]


class Procedure(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The points on which schools disagree. Each default accepts what any of them teaches."""

    ende: Literal["any", "model"] = "any"
    """With `model`, the trainee says "Ende" exactly where the model does."""
    to_all: Literal["any", "first", "last"] = "any"
    """Whether "an alle" stands before or after the caller's name."""
    negativ: Literal["allowed", "forbidden"] = "allowed"
    """Whether "negativ" and "positiv" may stand for "nein" and "ja"."""
    read_back: Literal["optional", "required"] = "optional"
    """Whether a receipt must repeat the message where the model does."""


def load_procedure() -> Procedure:
    """The choices in the data folder's `procedure.toml`."""
    path = home() / "procedure.toml"
    return load_toml(path, Procedure) if path.is_file() and path.stat().st_size else Procedure()


@dataclass(frozen=True, slots=True)
class Expected:
    models: tuple[str, ...]
    """In written form. Any one of them is right."""
    facts: tuple[tuple[str, ...], ...] = ()
    """What the message must carry, each fact in its wordings. Without any, the model tells."""
    words: bool = False
    """Whether typed numbers must be words, since figures show no pronunciation."""
    alphabet: str | None = None
    heard: str = ""
    """The transmission that the answer confirms. A read-back must not contradict it."""
    situation: str = ""
    """All else that the trainee was told. To report that is not to invent it."""


REPEAT_REQUEST = Expected(("wiederholen Sie, kommen",))


@dataclass(frozen=True, slots=True)
class MarkedSpan:
    """The characters of `Grade.heard` that a finding is about; none where something is missing."""

    start: int
    end: int
    severity: Severity
    code: str


@dataclass(frozen=True, slots=True)
class Grade:
    verdict: Verdict
    heard: str
    findings: tuple[Finding, ...] = ()
    marks: tuple[MarkedSpan, ...] = ()
    model: str = ""
    """The model that the answer comes closest to."""
    asks_repeat: bool = False
    """The trainee asks for a repeat, properly or not, where the model does not."""

    @property
    def errors(self) -> list[str]:
        return [finding.code for finding in self.findings if finding.severity == "error"]

    def as_dict(self) -> dict[str, object]:
        return {
            "verdict": self.verdict,
            "heard": self.heard,
            "findings": [finding.as_dict() for finding in self.findings],
            "expected": self.model,
            "marks": [
                {"start": m.start, "end": m.end, "severity": m.severity, "code": m.code}
                for m in self.marks
            ],
        }
