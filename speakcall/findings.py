"""A remark on an input: what is wrong or worth knowing, and the rule that says so."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "hint"]

COMMON_PRACTICE = "übliche Praxis"


@dataclass(frozen=True, slots=True)
class Finding:
    """`code` is stable and for programs; `message` and `source` are German and for people."""

    severity: Severity
    code: str
    message: str
    source: str | None = None

    def as_dict(self) -> dict[str, str | None]:
        return {
            "severity": self.severity,
            "code": self.code,
            "message": self.message,
            "source": self.source,
        }

    def __str__(self) -> str:
        label = {"error": "Fehler", "warning": "Achtung", "hint": "Hinweis"}[self.severity]
        return f"{label}: {self.message}" + (f" ({self.source})" if self.source else "")


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)
