"""The instructor's lessons, and the results of the class."""

from typing import Annotated, Literal

import msgspec
from fastapi import APIRouter, Depends, Response

from speakcall.fleet.tables.writing import MEDIA_TYPES, Kind, table_bytes
from speakcall.training.drills.views import Options, Part
from speakcall.training.progress import export, reports
from speakcall.training.progress.records import Lesson, Mistake, Result, Trainee, UndecidedAnswer
from speakcall.training.progress.store import Store
from speakcall.web.context import Server, instructor
from speakcall.web.messages import described, download, json, record

router = APIRouter(prefix="/api", tags=["teaching"], dependencies=[Depends(instructor)])


class NewLesson(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    parts: list[Part]
    options: Options = Options()
    allow_text: bool = True


class Opening(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    open: bool


class Overruling(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    verdict: Literal["pass", "fail"] | None
    note: str = ""


class ClassProgress(msgspec.Struct, frozen=True):
    trainees: list[Trainee]
    results: list[Result]
    mistakes: list[Mistake]
    undecided_answers: list[UndecidedAnswer]


def class_progress(store: Store, lesson: int | None, trainee: str | None) -> ClassProgress:
    chosen = reports.Selection(lesson=lesson, trainee=trainee)
    return ClassProgress(
        store.trainees(),
        reports.results(store, **chosen),
        reports.mistakes(store, **chosen),
        reports.undecided_answers(store, **chosen),
    )


@router.post("/lessons", **described(Lesson, NewLesson))
def add_lesson(server: Server, given: Annotated[NewLesson, Depends(record(NewLesson))]) -> Response:
    """Put a lesson or an exam together. Its tasks are the same for everyone."""
    trainer = server.site.setup.trainer
    return json(
        trainer.add_lesson(given.title, given.parts, given.options, allow_text=given.allow_text)
    )


@router.patch("/lessons/{lesson}", **described(None, Opening))
def open_lesson(
    server: Server, lesson: int, given: Annotated[Opening, Depends(record(Opening))]
) -> None:
    """Open or close a lesson. Runs that have begun go on."""
    server.site.store.set_lesson_open(lesson, given.open)


@router.delete("/lessons/{lesson}", **described())
def delete_lesson(server: Server, lesson: int) -> None:
    """Delete a lesson. Its results stay."""
    server.site.store.delete_lesson(lesson)


@router.get("/class", **described(ClassProgress))
def get_class(server: Server, lesson: int | None = None, trainee: str | None = None) -> Response:
    """Everyone's runs, the newest first, the frequent mistakes, and the answers to decide."""
    return json(class_progress(server.site.store, lesson, trainee))


@router.put("/runs/{run}/turns/{turn}/verdict", **described(None, Overruling))
def overrule(
    server: Server, run: str, turn: int, given: Annotated[Overruling, Depends(record(Overruling))]
) -> None:
    """Put the instructor's verdict over the program's; null takes it back."""
    server.site.store.overrule(run, turn, given.verdict, given.note)


@router.get("/export/{table}.{kind}", **described("application/octet-stream"))
def export_table(
    server: Server,
    table: Literal["results", "answers"],
    kind: Kind,
    lesson: int | None = None,
    trainee: str | None = None,
) -> Response:
    """A row for each run, or for each answer."""
    rows, title = {
        "results": (export.result_rows, "Ergebnisse"),
        "answers": (export.answer_rows, "Antworten"),
    }[table]
    data = table_bytes(rows(server.site.store, lesson=lesson, trainee=trainee), kind, title=title)
    return download(data, f"{title.lower()}.{kind}", MEDIA_TYPES[kind])


@router.post("/trainees/release", **described())
def release_name(server: Server, name: str) -> None:
    """Let a trainee of the classroom join again, from another device."""
    server.site.store.trainee(name)
    if server.classroom:
        server.classroom.release(name)


@router.delete("/trainees", **described())
def delete_trainee(server: Server, name: str) -> None:
    """Delete a trainee with all results and recordings."""
    server.site.store.delete_trainee(name)
    if server.classroom:
        server.classroom.forget(name)


@router.post("/classroom/code", **described())
def renew_code(server: Server) -> None:
    """Make a new code for joining. Those who have joined stay."""
    if server.classroom:
        server.classroom.renew_code()
