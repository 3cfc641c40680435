"""Speak, hear and practise German BOS radio callsigns. docs/library.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from speakcall.api import Speakcall, check, explain, grade, hear, match, say
    from speakcall.callsign.name import Callsign
    from speakcall.callsign.opta import Opta
    from speakcall.errors import SpeakcallError
    from speakcall.findings import Finding
    from speakcall.fleet.checking import Report
    from speakcall.fleet.explanation import Explanation
    from speakcall.fleet.fleet import Unit
    from speakcall.hearing.listener import Hearing
    from speakcall.matching.result import Match
    from speakcall.training.grading.task import Grade

__all__ = [
    "Callsign",
    "Explanation",
    "Finding",
    "Grade",
    "Hearing",
    "Match",
    "Opta",
    "Report",
    "Speakcall",
    "SpeakcallError",
    "Unit",
    "check",
    "explain",
    "grade",
    "hear",
    "match",
    "say",
]

_MODULES = {
    "Callsign": "callsign.name",
    "Explanation": "fleet.explanation",
    "Finding": "findings",
    "Grade": "training.grading.task",
    "Hearing": "hearing.listener",
    "Match": "matching.result",
    "Opta": "callsign.opta",
    "Report": "fleet.checking",
    "SpeakcallError": "errors",
    "Unit": "fleet.fleet",
}

if not TYPE_CHECKING:
    # Every command begins by importing this package, so its names are loaded only on demand.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'speakcall' has no attribute {name!r}")
        return getattr(import_module(f"speakcall.{_MODULES.get(name, 'api')}"), name)

    def __dir__() -> "list[str]":
        return sorted({*globals(), *__all__})
