"""The readout: lines and keys in, announcements and sound out."""

import asyncio
import time
from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, Response
from starlette.concurrency import run_in_threadpool

from speakcall.console.commands import Command
from speakcall.files import decode
from speakcall.web.context import Server, instructor
from speakcall.web.messages import MAX_JSON, described, json, upload, wav
from speakcall.web.readout import POLL_SECONDS, Event, Shown

router = APIRouter(prefix="/api/console", tags=["console"], dependencies=[Depends(instructor)])

_TICK_SECONDS = 0.02


class ConsoleState(msgspec.Struct, frozen=True):
    epoch: str
    last: int
    history: list[Shown]


class News(msgspec.Struct, frozen=True):
    """Another `epoch` means that the server has started again, and numbers begin anew."""

    epoch: str
    last: int
    events: list[Event]


@router.get("", **described(ConsoleState))
def get_console(server: Server) -> Response:
    """The calls so far, the oldest first, and the number from which to ask for events."""
    console, events = server.console.current(), server.console.events
    return json(ConsoleState(events.epoch, events.last, list(map(Shown.of, console.history()))))


@router.get("/events", **described(News))
async def get_events(server: Server, after: int) -> Response:
    """What has happened since that number. With nothing new, it waits up to five seconds."""
    console, events = await run_in_threadpool(server.console.current), server.console.events
    until = time.monotonic() + POLL_SECONDS
    while True:
        console.check()
        last, found = events.last, events.after(after)
        if found or last != after or time.monotonic() > until or server.closing.is_set():
            return json(News(events.epoch, found[-1].number if found else last, found))
        await asyncio.sleep(_TICK_SECONDS)


@router.post("/lines", **described(None, "text/plain"))
def feed(server: Server, data: Annotated[bytes, Depends(upload(MAX_JSON))]) -> None:
    """Take lines as if the source had sent them."""
    server.console.current().feed(decode(data))


@router.post("/commands/{command}", **described())
def press(server: Server, command: Command) -> None:
    """Do what the command's key does."""
    server.console.current().press(command)


@router.get("/warning", **described("audio/wav"))
def get_warning(server: Server) -> Response:
    """What a page says when it has lost the server, and so must fetch beforehand."""
    return wav(server.site.setup.voice().synthesise("Achtung, Verbindung verloren"))
