"""A way of writing that runs through a list is told once, not in every row."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from speakcall.findings import Finding
from speakcall.fleet.fleet import Unit

_NOTATIONS = frozenset(
    {
        "kennwort-from-organisation",
        "kennwort-unlisted",
        "kennzahl-unknown",
        "notation",
        "nummer-zero",
        "place-abbreviated",
        "place-from-column",
        "site-ignored",
        "tag-ignored",
        "text-ignored",
    }
)
_GAPS = frozenset(
    {"kennwort-missing", "place-missing", "nummer-missing", "state-missing", "no-rules"}
)
"""These leave a name incomplete, so a few of them are still told row by row."""
_FEWEST_NOTATIONS, _FEWEST_GAPS = 3, 6
_MOST_RANGES = 12


def with_habits_told_once(units: Sequence[Unit]) -> list[Unit]:
    """The units, with each habit's finding only at its first row, where it names the others."""
    rows: dict[Hashable, list[Unit]] = defaultdict(list)
    for unit in units:
        for kind in dict.fromkeys(map(_kind, unit.findings)):
            rows[kind].append(unit)
    told = []
    for unit in units:
        findings = []
        for finding in unit.findings:
            alike = rows[_kind(finding)]
            if not _is_habit(finding, len(alike), len(units)):
                findings.append(finding)
            elif unit is alike[0]:
                message = f"{finding.message} Ebenso: {_locations(alike[1:])}."
                findings.append(replace(finding, message=message))
        told.append(replace(unit, findings=tuple(findings)))
    return told


def _kind(finding: Finding) -> Hashable:
    """Equal for two findings that differ only in their numbers, or in what a hint quotes."""
    message = re.sub("[0-9]+", "", finding.message)
    if finding.severity == "hint":
        message = re.sub("„.*?“", "", message)
    return finding.severity, finding.code, message


def _is_habit(finding: Finding, count: int, total: int) -> bool:
    if finding.severity == "error" or count < 2:
        return False
    if finding.code in _NOTATIONS:
        return count >= _FEWEST_NOTATIONS or 2 * count >= total
    return finding.code in _GAPS and count >= _FEWEST_GAPS


def _locations(units: list[Unit]) -> str:
    """Such as "Zeile 3 bis 40, 42"."""
    runs: list[list[Unit]] = []
    for unit in units:
        if runs and (runs[-1][-1].sheet, runs[-1][-1].row + 1) == (unit.sheet, unit.row):
            runs[-1].append(unit)
        else:
            runs.append([unit])
    parts = []
    sheet = None
    for run in runs[:_MOST_RANGES]:
        start = str(run[0].row) if run[0].sheet == sheet else run[0].location
        parts.append(f"{start} bis {run[-1].row}" if len(run) > 1 else start)
        sheet = run[0].sheet
    unnamed = sum(map(len, runs[_MOST_RANGES:]))
    return ", ".join(parts) + (f" und {unnamed} weitere" if unnamed else "")
