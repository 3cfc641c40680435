"""All that is known about one OPTA or written callsign."""

from dataclasses import dataclass

from speakcall.callsign import speech
from speakcall.callsign.backwards import Outline
from speakcall.callsign.blocks import OptaSection, blocks
from speakcall.callsign.name import Callsign
from speakcall.callsign.opta import Opta
from speakcall.findings import Finding, has_error
from speakcall.fleet.fleet import Unit


@dataclass(frozen=True, slots=True)
class Explanation:
    input: str
    callsign: Callsign | None = None
    """An unknown part is `?` in writing and is called unknown in speech."""
    opta: Opta | None = None
    vehicle: str | None = None
    findings: tuple[Finding, ...] = ()
    unit: Unit | None = None
    """The fleet's row for it, or for the vehicle whose handheld it is."""
    outline: Outline | None = None
    """For a name without a listed OPTA: what follows from the rules."""

    @property
    def state(self) -> str | None:
        return self.opta.state if self.opta else self.callsign.state if self.callsign else None

    @property
    def is_valid(self) -> bool:
        return not has_error(self.findings)

    @property
    def written(self) -> str | None:
        return self.callsign.written if self.callsign else None

    @property
    def spoken(self) -> str | None:
        return speech.spoken(self.callsign) if self.callsign else None

    @property
    def for_voice(self) -> str | None:
        """The spoken form with commas for pauses."""
        return speech.for_voice(self.callsign) if self.callsign else None

    @property
    def blocks(self) -> list[OptaSection]:
        return blocks(self.opta, self.callsign) if self.opta else []

    def as_dict(self) -> dict[str, object]:
        record: dict[str, object] = {
            "input": self.input,
            "state": self.state,
            "opta": self.opta.text if self.opta else None,
            "callsign": self.written,
            "spoken": self.spoken,
            "vehicle": self.vehicle,
            "findings": [finding.as_dict() for finding in self.findings],
            "complete": bool(self.callsign and self.callsign.is_complete),
        }
        if self.opta:
            record["organisation"] = self.opta.organisation or None
            record["region"] = self.opta.region or None
        if self.callsign and self.callsign.rules.is_partial:
            roles = (part.role for part in speech.spoken_parts(self.callsign))
            record["sources"] = {role: speech.source_of(role, self.callsign) for role in roles}
        if self.outline:
            record["opta_pattern"] = self.outline.pattern
            record["opta_candidates"] = list(self.outline.candidates)
        return record
