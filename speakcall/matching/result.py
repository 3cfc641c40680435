"""What the matcher found in a text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from speakcall.callsign.name import Callsign
from speakcall.callsign.opta import Opta
from speakcall.findings import Finding
from speakcall.fleet.fleet import Unit
from speakcall.german.calls import CallRole

Status = Literal["match", "ambiguous", "unlisted", "none"]
Role = CallRole

MOST_CANDIDATES = 20


@dataclass(frozen=True, slots=True)
class Candidate:
    """`unit` is the fleet's row, for a handheld its vehicle's, and `None` if there is none."""

    callsign: Callsign
    opta: Opta | None = None
    unit: Unit | None = None

    def as_dict(self) -> dict[str, object]:
        return {**_identity(self.callsign, self.opta), "listed": self.unit is not None}


@dataclass(frozen=True, slots=True)
class HeardParts:
    """The parts of a mention: names in the nearest known spelling, numbers as the text has them."""

    kennwort: str = ""
    place: str = ""
    numbers: tuple[str, ...] = ()
    function: str = ""
    numbers_span: tuple[int, int] = (0, 0)
    distance: float = 0.0
    """How far the names in the text sound from these; 0 if they sound the same."""
    shortened: bool = False
    """Whether the Kennwort, the place or the final number was left out."""


@dataclass(frozen=True, slots=True)
class Mention:
    """One callsign at `text[start:end]`. With status `none` it was begun but not understood."""

    status: Status
    role: Role = "named"
    start: int = 0
    end: int = 0
    callsign: Callsign | None = None
    opta: Opta | None = None
    unit: Unit | None = None
    candidates: tuple[Candidate, ...] = ()
    heard: HeardParts = HeardParts()

    @property
    def meanings(self) -> tuple[Candidate, ...]:
        """The one callsign, listed or not, or the candidates."""
        if self.callsign is None:
            return self.candidates
        return (Candidate(self.callsign, self.opta, self.unit),)

    def as_dict(self) -> dict[str, object]:
        return {
            "role": self.role,
            "status": self.status,
            **_identity(self.callsign, self.opta),
            "candidates": [candidate.as_dict() for candidate in self.candidates],
            "start": self.start,
            "end": self.end,
        }


@dataclass(frozen=True, slots=True)
class Match:
    """The first keys describe the `subject`. Only `ambiguous` has candidates."""

    heard: str
    status: Status = "none"
    callsign: Callsign | None = None
    opta: Opta | None = None
    unit: Unit | None = None
    candidates: tuple[Candidate, ...] = ()
    mentions: tuple[Mention, ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, heard: str, mentions: Iterable[Mention], findings: Iterable[Finding] = ()) -> Self:
        found = cls(heard, mentions=tuple(mentions), findings=tuple(findings))
        if (it := found.subject) is None:
            return found
        return replace(
            found,
            status=it.status,
            callsign=it.callsign,
            opta=it.opta,
            unit=it.unit,
            candidates=it.candidates,
        )

    @property
    def subject(self) -> Mention | None:
        """The caller, or else the first callsign that is not being called."""
        called = any(mention.role == "called" for mention in self.mentions)
        for role in ("caller",) if called else ("caller", "named"):
            for mention in self.mentions:
                if mention.role == role:
                    return mention
        return None

    def as_dict(self) -> dict[str, object]:
        return {
            "heard": self.heard,
            "status": self.status,
            **_identity(self.callsign, self.opta),
            "candidates": [candidate.as_dict() for candidate in self.candidates],
            "mentions": [mention.as_dict() for mention in self.mentions],
            "findings": [finding.as_dict() for finding in self.findings],
        }


def mention_of(
    listed: Sequence[Candidate],
    unlisted: Sequence[Callsign],
    heard: HeardParts,
    *,
    doubt: bool = False,
) -> Mention:
    """A unit is matched only if nothing else can be meant."""
    if not listed:
        name = unlisted[0] if unlisted else None
        return Mention("unlisted" if name else "none", callsign=name, heard=heard)
    if len(listed) > 1 or unlisted or doubt:
        candidates = (*listed[:MOST_CANDIDATES], *map(Candidate, unlisted))
        return Mention("ambiguous", candidates=candidates, heard=heard)
    only = listed[0]
    return Mention("match", callsign=only.callsign, opta=only.opta, unit=only.unit, heard=heard)


def _identity(callsign: Callsign | None, opta: Opta | None) -> dict[str, object]:
    return {"callsign": callsign.written if callsign else None, "opta": opta.text if opta else None}
