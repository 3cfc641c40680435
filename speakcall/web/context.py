"""What a route can ask for: the server's parts, and who is calling."""

import threading
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request

from speakcall.errors import SpeakcallError
from speakcall.training.progress import reports
from speakcall.web.addresses import Addresses
from speakcall.web.classroom import Classroom
from speakcall.web.download import Download
from speakcall.web.readout import WebConsole
from speakcall.web.recognition import RecognitionQueue
from speakcall.web.site import Site


@dataclass(frozen=True, slots=True)
class Parts:
    site: Site
    addresses: Addresses
    console: WebConsole
    classroom: Classroom | None = None
    recognition: RecognitionQueue = field(default_factory=RecognitionQueue)
    download: Download = field(default_factory=Download)
    closing: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True, slots=True)
class Visitor:
    """Outside a classroom only this computer can connect, and its user is the instructor."""

    name: str | None
    instructor: bool
    classroom: bool


async def _parts(request: Request) -> Parts:
    parts: Parts = request.app.state.parts
    return parts


Server = Annotated[Parts, Depends(_parts)]


def visitor_of(request: Request) -> Visitor:
    classroom, session = request.app.state.parts.classroom, request.session
    name, instructor = session.get("name"), not classroom or session.get("instructor", False)
    if name and not (instructor or classroom.holds(name, session.get("seat", ""))):
        name = None
    return Visitor(name, instructor, bool(classroom))


async def _anyone(request: Request) -> Visitor:
    return visitor_of(request)


Anyone = Annotated[Visitor, Depends(_anyone)]


def _sign_in() -> SpeakcallError:
    return SpeakcallError("Bitte zuerst mit Ihrem Namen anmelden.", code="sign-in")


async def member(visitor: Anyone) -> Visitor:
    if not (visitor.name or visitor.instructor):
        raise _sign_in()
    return visitor


async def _trainee(visitor: Anyone) -> str:
    if not visitor.name:
        raise _sign_in()
    return visitor.name


async def instructor(visitor: Anyone) -> None:
    if not visitor.instructor:
        raise SpeakcallError("Dafür wird das Ausbilder-Passwort gebraucht.", code="instructor-only")


Member = Annotated[Visitor, Depends(member)]
TraineeName = Annotated[str, Depends(_trainee)]


def outside_exams(server: Server, visitor: Member) -> None:
    """Looking things up would give the answers of an instructor's exam away."""
    if visitor.instructor:
        return
    for result in reports.results(server.site.store, trainee=visitor.name):
        if result.exam and result.lesson and not result.finished:
            raise SpeakcallError(
                "Während einer Prüfung geht das nicht. Bitte erst die Prüfung abgeben.",
                code="exam-running",
            )
