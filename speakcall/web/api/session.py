"""Signing in and out."""

from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, Request, Response

from speakcall.training.progress.store import name_key, tidy_name
from speakcall.web.context import Anyone, Server, Visitor, visitor_of
from speakcall.web.messages import described, json, record

router = APIRouter(prefix="/api/session", tags=["session"])


class Joining(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    name: str
    code: str = ""


class Unlocking(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    secret: str


def _address(request: Request) -> str:
    return request.client.host if request.client else ""


@router.get("", **described(Visitor))
async def get_session(visitor: Anyone) -> Response:
    """Who the cookie stands for."""
    return json(visitor)


@router.post("/trainee", **described(Visitor, Joining))
def join(
    request: Request,
    server: Server,
    visitor: Anyone,
    given: Annotated[Joining, Depends(record(Joining))],
) -> Response:
    """Take a name. In a classroom that needs its code, and binds the name to this device."""
    name = tidy_name(given.name)
    if visitor.instructor or not server.classroom:
        request.session.update(name=server.site.store.add_trainee(name))
    elif name_key(name) != (visitor.name and name_key(visitor.name)):
        server.classroom.check_code(given.code, _address(request))
        seat = server.classroom.take(name)
        request.session.update(name=server.site.store.add_trainee(name), seat=seat)
    return json(visitor_of(request))


@router.post("/instructor", **described(Visitor, Unlocking))
def unlock(
    request: Request, server: Server, given: Annotated[Unlocking, Depends(record(Unlocking))]
) -> Response:
    """Become the instructor of a classroom."""
    if server.classroom:
        server.classroom.check_secret(given.secret, _address(request))
        request.session.update(instructor=True)
    return json(visitor_of(request))


@router.delete("", **described())
async def leave(request: Request) -> None:
    """Sign this browser out."""
    request.session.clear()
