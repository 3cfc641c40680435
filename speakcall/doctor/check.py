"""The outcome of one check."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Subject = Literal[
    "storage", "fleet", "voice", "speaker", "microphone", "model", "vocabulary", "round-trip"
]
Status = Literal["ok", "warning", "failed", "skipped"]

_SUBJECTS: dict[Subject, str] = {
    "storage": "Datenordner",
    "fleet": "Fahrzeugliste",
    "voice": "Stimme",
    "speaker": "Lautsprecher",
    "microphone": "Mikrofon",
    "model": "Sprachmodell",
    "vocabulary": "Wortschatz",
    "round-trip": "Sprechen und Hören",
}
_STATUSES: dict[Status, str] = {
    "ok": "in Ordnung",
    "warning": "Achtung",
    "failed": "Fehler",
    "skipped": "nicht geprüft",
}


@dataclass(frozen=True, slots=True)
class Check:
    """`message` is German and holds the cure, if one is needed. `details` is for programs."""

    subject: Subject
    status: Status
    message: str
    details: Mapping[str, object] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return _SUBJECTS[self.subject]

    def as_dict(self) -> dict[str, object]:
        return {
            "check": self.subject,
            "title": self.title,
            "status": self.status,
            "message": self.message,
            "details": dict(self.details),
        }

    def __str__(self) -> str:
        return f"{self.title}: {_STATUSES[self.status]}. {self.message}"
