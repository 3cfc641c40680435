"""A remark on an input: what is wrong or worth knowing, and the rule that says so."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "hint"]

SEVERITIES: dict[Severity, str] = {"error": "Fehler", "warning": "Achtung", "hint": "Hinweis"}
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
        source = f" ({self.source})" if self.source else ""
        return f"{SEVERITIES[self.severity]}: {self.message}{source}"


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)
