"""Trainees, lessons, runs and answers. Every method is one transaction."""

import secrets
import sqlite3
import unicodedata
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, TypeVar

import msgspec

from speakcall.errors import SpeakcallError, excerpt
from speakcall.settings import home
from speakcall.training.progress.database import Database
from speakcall.training.progress.records import Attempt, Lesson, StoredRun, Terms, Trainee

MAX_NAME = 80
MAX_NOTE = 500

T = TypeVar("T")

_LESSON_COLUMNS = ", ".join(Lesson.__struct_fields__)
_RUN_COLUMNS = ", ".join(f"r.{key}" for key in StoredRun.__struct_fields__ if key != "trainee")


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def one_line(text: str) -> str:
    """Without control characters, and without the lone surrogates that SQLite cannot hold."""
    composed = unicodedata.normalize("NFC", text)
    return " ".join("".join(char if char.isprintable() else " " for char in composed).split())


def tidy_name(name: str, what: str = "Der Name") -> str:
    """A name or a title on one line."""
    tidy = " ".join(unicodedata.normalize("NFC", name[: 10 * MAX_NAME]).split())
    if not tidy or len(tidy) > MAX_NAME or not tidy.isprintable():
        raise SpeakcallError(
            f"{what} {excerpt(name, 30)} ist nicht brauchbar. "
            f"Bitte 1 bis {MAX_NAME} Zeichen ohne Steuerzeichen angeben.",
            code="bad-name",
        )
    return tidy


def name_key(name: str) -> str:
    """So that "anna  Roth" and "Anna Roth" are one trainee."""
    return tidy_name(name).lower()


def not_found(what: str) -> SpeakcallError:
    return SpeakcallError(f"{what} gibt es nicht oder nicht mehr.", code="not-found")


def _insert(connection: sqlite3.Connection, table: str, values: Mapping[str, object]) -> int:
    marks = ", ".join(f":{key}" for key in values)
    statement = f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})"
    return connection.execute(statement, values).lastrowid or 0


def bounded(number: int) -> int:
    """A number that SQLite cannot hold becomes one that no lesson and no turn has."""
    return number if 0 <= number < 2**63 else -1


class Store:
    """Nothing is opened or made before it is needed."""

    def __init__(self, path: Path | None = None) -> None:
        self.database = Database(path or home() / "progress.sqlite3")

    def convert(self, row: Mapping[str, Any] | sqlite3.Row, shape: type[T]) -> T:
        try:
            return msgspec.convert(dict(row), shape, strict=False)
        except msgspec.ValidationError:
            raise self.database.damaged() from None

    def decode(self, text: str, shape: type[T]) -> T:
        """A plan or an answer's detail, which the engine stored as JSON."""
        try:
            return msgspec.json.decode(text, type=shape)
        except (msgspec.DecodeError, TypeError):
            raise self.database.damaged() from None

    def add_trainee(self, name: str) -> str:
        """The name as it is stored, which is how it was first written."""
        with self.database.writing() as connection:
            return str(self._trainee(connection, name)["name"])

    def _trainee(self, connection: sqlite3.Connection, name: str) -> sqlite3.Row:
        key = name_key(name)
        connection.execute(
            "INSERT OR IGNORE INTO trainees (name, key, created) VALUES (?, ?, ?)",
            (tidy_name(name), key, now()),
        )
        query = "SELECT * FROM trainees WHERE key = ?"
        row: sqlite3.Row = connection.execute(query, (key,)).fetchone()
        return row

    def trainees(self) -> list[Trainee]:
        query = """
            SELECT t.name, count(DISTINCT r.id) AS runs, count(c.turn) AS answered,
                coalesce(sum(c.is_right), 0) AS "right",
                coalesce(max(coalesce(c.at, r.started)), t.created) AS last_active
            FROM trainees t LEFT JOIN runs r ON r.trainee = t.id LEFT JOIN counted c ON c.run = r.id
            GROUP BY t.id ORDER BY t.key"""
        with self.database.reading() as connection:
            return [self.convert(row, Trainee) for row in connection.execute(query)]

    def trainee(self, name: str) -> Trainee:
        for trainee in self.trainees():
            if name_key(trainee.name) == name_key(name):
                return trainee
        raise not_found(f"Ergebnisse von {excerpt(name)}")

    def delete_trainee(self, name: str) -> None:
        """With all runs, answers and recordings, and so that the file keeps no trace of them."""
        self.trainee(name)
        with self.database.writing() as connection:
            connection.execute("DELETE FROM trainees WHERE key = ?", (name_key(name),))
        self.database.compact()

    def add_lesson(self, terms: Terms, plan: str) -> Lesson:
        values = msgspec.structs.asdict(terms) | {"open": True, "created": now(), "plan": plan}
        with self.database.writing() as connection:
            number = _insert(connection, "lessons", values)
        return self.convert(values | {"id": number}, Lesson)

    def lessons(self, open_only: bool = False) -> list[Lesson]:
        """The newest first."""
        query = f"SELECT {_LESSON_COLUMNS} FROM lessons WHERE open OR NOT ? ORDER BY id DESC"
        with self.database.reading() as connection:
            return [self.convert(row, Lesson) for row in connection.execute(query, (open_only,))]

    def lesson(self, lesson: int) -> tuple[Lesson, str]:
        """The lesson and its plan."""
        with self.database.reading() as connection:
            row = self._lesson(connection, lesson)
        return self.convert(row, Lesson), row["plan"]

    def _lesson(self, connection: sqlite3.Connection, lesson: int) -> sqlite3.Row:
        query = "SELECT * FROM lessons WHERE id = ?"
        row: sqlite3.Row | None = connection.execute(query, (bounded(lesson),)).fetchone()
        if row is None:
            raise not_found("Diese Lektion")
        return row

    def set_lesson_open(self, lesson: int, is_open: bool) -> None:
        """Nobody can begin a closed lesson. Runs that have begun go on."""
        with self.database.writing() as connection:
            self._lesson(connection, lesson)
            connection.execute("UPDATE lessons SET open = ? WHERE id = ?", (is_open, lesson))

    def delete_lesson(self, lesson: int) -> None:
        """The results of those who took it stay."""
        with self.database.writing() as connection:
            self._lesson(connection, lesson)
            connection.execute("DELETE FROM lessons WHERE id = ?", (lesson,))

    def add_run(self, trainee: str, terms: Terms, plan: str, sound: bool, keep_audio: bool) -> str:
        with self.database.writing() as connection:
            owner = self._trainee(connection, trainee)["id"]
            values = {"trainee": owner, "plan": plan, "sound": sound, "keep_audio": keep_audio}
            return self._add_run(connection, msgspec.structs.asdict(terms) | values)

    def _add_run(self, connection: sqlite3.Connection, values: Mapping[str, object]) -> str:
        run = secrets.token_hex(8)
        _insert(connection, "runs", {**values, "id": run, "started": now()})
        return run

    def join_lesson(self, trainee: str, lesson: int, sound: bool, keep_audio: bool) -> str:
        """The trainee's unfinished run of the lesson, their one run of an exam, or a new one."""
        with self.database.writing() as connection:
            row = self._lesson(connection, lesson)
            owner = self._trainee(connection, trainee)["id"]
            begun = connection.execute(
                """SELECT id FROM runs
                WHERE trainee = ? AND lesson = ? AND (exam OR finished IS NULL)""",
                (owner, lesson),
            ).fetchone()
            if begun:
                return str(begun["id"])
            if not row["open"]:
                message = f"{excerpt(row['title'])} ist geschlossen. Bitte den Ausbilder fragen."
                raise SpeakcallError(message, code="lesson-closed")
            values = {key: row[key] for key in (*Terms.__struct_fields__, "plan")}
            values |= {"trainee": owner, "lesson": lesson, "keep_audio": keep_audio}
            return self._add_run(connection, values | {"sound": sound or not row["allow_text"]})

    def run(self, run: str, trainee: str | None = None) -> tuple[StoredRun, str]:
        """The run and its plan. Another trainee's run is as good as none."""
        query = f"""
            SELECT {_RUN_COLUMNS}, r.plan, t.name AS trainee
            FROM runs r JOIN trainees t ON t.id = r.trainee
            WHERE r.id = ? AND t.key = coalesce(?, t.key)"""
        key = None if trainee is None else name_key(trainee)
        with self.database.reading() as connection:
            row = connection.execute(query, (run, key)).fetchone() if run.isascii() else None
        if row is None:
            raise not_found("Diese Übung")
        return self.convert(row, StoredRun), row["plan"]

    def finish_run(self, run: str) -> None:
        with self.database.writing() as connection:
            self._finish(connection, run)

    def _finish(self, connection: sqlite3.Connection, run: str) -> None:
        statement = "UPDATE runs SET finished = ? WHERE id = ? AND finished IS NULL"
        connection.execute(statement, (now(), run))

    def mute_run(self, run: str) -> None:
        with self.database.writing() as connection:
            connection.execute("UPDATE runs SET sound = 0 WHERE id = ?", (run,))

    def add_answer(self, attempt: Attempt, *, last: bool, wav: bytes | None = None) -> None:
        """Nothing happens if the turn has its answer already, or the run has ended meanwhile."""
        values = msgspec.structs.asdict(attempt) | {"at": now()}
        del values["findings"]
        where = {"run": attempt.run, "turn": attempt.turn}
        with self.database.writing() as connection:
            is_due = connection.execute(
                """SELECT 1 FROM runs WHERE id = :run AND finished IS NULL
                AND :turn = (SELECT count(*) FROM answers WHERE run = :run)""",
                where,
            ).fetchone()
            if not is_due:
                return
            _insert(connection, "answers", values)
            for position, finding in enumerate(attempt.findings):
                _insert(connection, "findings", where | finding.as_dict() | {"position": position})
            if wav:
                _insert(connection, "recordings", where | {"wav": wav})
            if last:
                self._finish(connection, attempt.run)

    def recording(self, run: str, turn: int) -> bytes:
        query = "SELECT wav FROM recordings WHERE run = ? AND turn = ?"
        with self.database.reading() as connection:
            row = connection.execute(query, (run, bounded(turn))).fetchone()
        if row is None:
            raise not_found("Diese Aufnahme")
        return bytes(row["wav"])

    def overrule(
        self, run: str, turn: int, verdict: Literal["pass", "fail"] | None, note: str = ""
    ) -> None:
        """Put the instructor's verdict over the program's. `None` takes it back."""
        if verdict not in ("pass", "fail", None) or len(note) > MAX_NOTE:
            raise SpeakcallError(
                f"Möglich sind „pass“ und „fail“, mit einer Notiz von bis zu {MAX_NOTE} Zeichen.",
                code="bad-option",
            )
        statement = "UPDATE answers SET overruled = ?, note = ? WHERE run = ? AND turn = ?"
        values = (verdict, one_line(note), run, bounded(turn))
        with self.database.writing() as connection:
            if not (run.isascii() and connection.execute(statement, values).rowcount):
                raise not_found("Diese Antwort")
