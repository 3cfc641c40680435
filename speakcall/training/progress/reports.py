"""What follows from the stored answers: results, a trainee's days, frequent mistakes."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any, TypedDict, Unpack

from msgspec.structs import asdict, replace

from speakcall.findings import Finding
from speakcall.training.grading.codes import LABELS
from speakcall.training.progress.records import (
    REFERRED,
    Answer,
    Day,
    Mistake,
    Result,
    UndecidedAnswer,
)
from speakcall.training.progress.store import Store, bounded, name_key, one_line

_DRILL_LABELS = {
    "kennzahl-table": "Kennzahl nicht gewusst",
    "kennwort-table": "Kennwort nicht gewusst",
    "wrong-opta": "Falsche OPTA gewählt",
    "wrong-status": "Falscher Status",
    "mistake-missed": "Fehler im Funkspruch nicht erkannt",
    "repeat-needed": "Bei Störung nicht nachgefragt",
    "wrong-answer": "Falsche Antwort",
    "skipped": "Nicht beantwortet",
}
_BY_DRILL = ("wrong-answer", "skipped")
"""These say nothing until the drill is named too."""

_RUNS = "runs r JOIN trainees t ON t.id = r.trainee"
_RUNNING_EXAM = "(r.exam AND r.finished IS NULL)"
_REFERRED = f"""EXISTS (
    SELECT 1 FROM findings WHERE run = a.run AND turn = a.turn AND code = '{REFERRED.code}')"""
_UNDECIDED = f"""(a.verdict = 'unsure' AND {_REFERRED} AND NOT EXISTS (
    SELECT 1 FROM answers WHERE run = a.run AND number = a.number AND overruled IS NOT NULL))"""


class Selection(TypedDict, total=False):
    """Which runs a report covers. `for_trainee` hides the verdicts of exams still running."""

    trainee: str | None
    lesson: int | None
    run: str | None
    for_trainee: bool


def _where(selection: Selection) -> tuple[str, dict[str, object]]:
    values: dict[str, object] = {"hide": selection.get("for_trainee", False)}
    conditions = ["1"]
    if (trainee := selection.get("trainee")) is not None:
        conditions.append("t.key = :key")
        values["key"] = name_key(trainee)
    if (lesson := selection.get("lesson")) is not None:
        conditions.append("r.lesson = :lesson")
        values["lesson"] = bounded(lesson)
    if (run := selection.get("run")) is not None:
        conditions.append("r.id = :run")
        values["run"] = one_line(run)
    return " AND ".join(conditions), values


def _percent(right: int, of: int) -> int:
    return 100 * right // of if of else 0


def results(store: Store, **selection: Unpack[Selection]) -> list[Result]:
    """One for each run, finished or not, the newest first."""
    where, values = _where(selection)
    query = f"""
        SELECT r.id AS run, t.name AS trainee, r.lesson, r.title, r.state, r.exam, r.level,
            r.sound, r.started, r.finished, r.total, r.pass_mark, 0 AS percent, NULL AS passed,
            coalesce((SELECT max(at) FROM answers WHERE run = r.id), r.started) AS last_active,
            (SELECT count(*) FROM counted WHERE run = r.id)
                + (SELECT count(*) FROM answers a WHERE run = r.id AND {_UNDECIDED}) AS answered,
            (SELECT count(*) FROM counted WHERE run = r.id AND is_right
                AND NOT (:hide AND {_RUNNING_EXAM})) AS "right",
            (SELECT count(*) FROM answers a WHERE run = r.id
                AND coalesce(overruled, verdict) = 'unsure' AND NOT {_REFERRED}) AS unsure,
            (SELECT count(*) FROM answers a WHERE run = r.id AND {_UNDECIDED}
                AND NOT (:hide AND {_RUNNING_EXAM})) AS undecided
        FROM {_RUNS} WHERE {where} ORDER BY r.started DESC, r.rowid DESC"""
    with store.database.reading() as connection:
        found = [store.convert(row, Result) for row in connection.execute(query, values)]
    return list(map(_scored, found))


def _scored(result: Result) -> Result:
    result = replace(result, provisional=result.undecided > 0)
    if not (result.exam and result.finished):
        return replace(result, percent=_percent(result.right, result.answered))
    percent = _percent(result.right, result.total)
    at_best = _percent(result.right + result.undecided, result.total)
    if percent < result.pass_mark <= at_best:
        return replace(result, percent=percent)
    return replace(result, percent=percent, passed=percent >= result.pass_mark)


def answers(store: Store, **selection: Unpack[Selection]) -> list[Answer]:
    """Every attempt, the oldest first."""
    return _answers(store, selection)


def undecided_answers(store: Store, **selection: Unpack[Selection]) -> list[UndecidedAnswer]:
    """The answers that wait for the instructor, the oldest first."""
    found = []
    for answer in _answers(store, selection, _UNDECIDED):
        doubts = tuple(finding for finding in answer.findings if finding.severity != "hint")
        found.append(store.convert(asdict(answer) | {"findings": doubts}, UndecidedAnswer))
    return found


def _answers(store: Store, selection: Selection, condition: str = "1") -> list[Answer]:
    where, values = _where(selection)
    where += f" AND NOT (:hide AND {_RUNNING_EXAM}) AND {condition}"
    query = f"""
        SELECT a.*, t.name AS trainee, r.title, {_UNDECIDED} AS undecided,
            EXISTS (SELECT 1 FROM counted WHERE run = a.run AND turn = a.turn) AS counted,
            EXISTS (SELECT 1 FROM recordings WHERE run = a.run AND turn = a.turn) AS has_recording
        FROM {_RUNS} JOIN answers a ON a.run = r.id WHERE {where} ORDER BY a.rowid"""
    remarks = f"""
        SELECT f.* FROM {_RUNS} JOIN answers a ON a.run = r.id
            JOIN findings f ON f.run = a.run AND f.turn = a.turn
        WHERE {where} ORDER BY f.position"""
    findings: dict[tuple[Any, Any], list[dict[str, Any]]] = defaultdict(list)
    with store.database.reading() as connection:
        for row in connection.execute(remarks, values):
            findings[row["run"], row["turn"]].append(dict(row))
        rows = connection.execute(query, values).fetchall()
    return [
        store.convert({**row, "findings": findings.get((row["run"], row["turn"]), ())}, Answer)
        for row in rows
    ]


def days(store: Store, **selection: Unpack[Selection]) -> list[Day]:
    """Each day on which something was answered, the oldest first."""
    outcomes: dict[str, list[bool]] = defaultdict(list)
    for answer in answers(store, **selection):
        if answer.counted:
            outcomes[local_time(answer.at).date().isoformat()].append(answer.final == "pass")
    return [
        Day(date=date, answered=len(day), right=sum(day), percent=_percent(sum(day), len(day)))
        for date, day in sorted(outcomes.items())
    ]


def local_time(stored: datetime) -> datetime:
    return stored.astimezone().replace(tzinfo=None, microsecond=0)


def mistakes(store: Store, **selection: Unpack[Selection]) -> list[Mistake]:
    """The most frequent first."""
    return mistakes_in(answers(store, **selection))


def mistakes_in(given: Iterable[Answer]) -> list[Mistake]:
    """A mistake counts once an answer, and not where the instructor has let the answer pass."""
    cases: dict[tuple[str, str], list[tuple[str, Finding]]] = defaultdict(list)
    for answer in given:
        if answer.counted and answer.final == "fail":
            errors = {f.code: f for f in answer.findings if f.severity == "error"}
            for code, finding in errors.items():
                cases[code, _title(code, answer.drill)].append((answer.trainee, finding))
    found = [
        Mistake(
            code=code,
            title=title,
            count=len(made),
            trainees=len({trainee for trainee, _ in made}),
            example=made[-1][1].message,
            source=made[-1][1].source,
        )
        for (code, title), made in cases.items()
    ]
    return sorted(found, key=lambda mistake: (-mistake.count, mistake.title))


def _title(code: str, drill: str) -> str:
    label = LABELS.get(code) or _DRILL_LABELS.get(code, code)
    return f"{label} in der Übung „{drill}“" if code in _BY_DRILL else label
