"""The state, the fleet list and the speech model, and ending the server."""

from contextlib import ExitStack
from typing import Annotated

import msgspec
from fastapi import APIRouter, Depends, Request, Response

from speakcall.files import MEGABYTE
from speakcall.findings import Finding
from speakcall.fleet.checking import Report
from speakcall.fleet.tables.limits import MAX_TABLE_FILE
from speakcall.fleet.tables.writing import MEDIA_TYPES, Kind, table_bytes
from speakcall.scratch import scratch_folder
from speakcall.settings import models_dir
from speakcall.training.progress.store import not_found
from speakcall.web.context import Parts, Server, instructor
from speakcall.web.download import ModelState
from speakcall.web.messages import body_chunks, described, download, json, record, upload
from speakcall.web.site import safe_file_name

router = APIRouter(prefix="/api", tags=["setup"], dependencies=[Depends(instructor)])

_MAX_MODEL_ARCHIVE = 3000 * MEGABYTE
_TABLE = "application/octet-stream"
Table = Annotated[bytes, Depends(upload(MAX_TABLE_FILE))]


class SetupState(msgspec.Struct, frozen=True):
    state: str | None
    fleet: str
    units: int
    problem: str
    model: ModelState


class StateChoice(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    state: str


class CheckedUnit(msgspec.Struct, frozen=True):
    location: str
    input: str
    opta: str | None
    callsign: str | None
    spoken: str | None
    vehicle: str | None
    findings: tuple[Finding, ...]


class CheckedList(msgspec.Struct, frozen=True):
    summary: str
    valid: bool
    notes: tuple[str, ...]
    units: list[CheckedUnit]


def setup_state(server: Parts) -> SetupState:
    setup = server.site.setup
    directory, model = setup.directory, server.download.state(setup)
    return SetupState(directory.state, setup.fleet_name, len(directory.fleet), setup.problem, model)


def _checked_list(report: Report) -> CheckedList:
    units = [
        CheckedUnit(
            u.location,
            u.input,
            e.opta.text if e.opta else None,
            e.written,
            e.spoken,
            e.vehicle,
            e.findings,
        )
        for u, e in zip(report.units, report.explanations, strict=True)
    ]
    return CheckedList(report.summary, report.is_valid, report.notes, units)


def _report(server: Parts) -> Report:
    if (report := server.site.setup.report) is None:
        raise not_found("Eine Fahrzeugliste")
    return report


@router.get("/setup", **described(SetupState))
def get_setup(server: Server) -> Response:
    """What is chosen, and how far the model's download is."""
    return json(setup_state(server))


@router.put("/setup/state", **described(SetupState, StateChoice))
def choose_state(
    server: Server, given: Annotated[StateChoice, Depends(record(StateChoice))]
) -> Response:
    """Choose the state whose rules apply."""
    server.site.choose_state(given.state)
    return json(setup_state(server))


@router.post("/setup/model", **described(SetupState))
def get_model(server: Server) -> Response:
    """Begin the download of the speech model, unless there is one."""
    server.download.start(server.site.setup)
    return json(setup_state(server))


@router.put("/setup/model", **described(SetupState, "application/zip"))
async def upload_model(request: Request, server: Server, name: str = "modell.zip") -> Response:
    """Begin to install a model from its ZIP archive of up to 3 GB."""
    with ExitStack() as cleanup:
        models_dir().mkdir(parents=True, exist_ok=True)
        archive = cleanup.enter_context(scratch_folder(models_dir())) / safe_file_name(name)
        with archive.open("wb") as file:
            async for chunk in body_chunks(request, _MAX_MODEL_ARCHIVE):
                file.write(chunk)
        server.download.add(server.site.setup, archive, cleanup.pop_all())
    return json(setup_state(server))


@router.post("/quit", **described())
def quit_server(server: Server) -> None:
    """End the server, once the requests that it is working on are answered."""
    server.closing.set()


@router.get("/fleet", **described(CheckedList))
def get_fleet(server: Server) -> Response:
    """The fleet list in use, with the findings of `check`."""
    return json(_checked_list(_report(server)))


@router.put("/fleet", **described(CheckedList, _TABLE))
def use_fleet(server: Server, data: Table, name: str = "Fahrzeugliste") -> Response:
    """Store a CSV, TSV, XLSX, XLS or ODS file of up to 20 MB, and use it from now on."""
    server.site.use_fleet(data, name)
    return json(_checked_list(_report(server)))


@router.delete("/fleet", **described())
def use_no_fleet(server: Server) -> None:
    """Go on without a list. Drills then take the invented fleet."""
    server.site.use_no_fleet()


@router.get("/fleet/completed.{kind}", **described(_TABLE))
def completed_fleet(server: Server, kind: Kind) -> Response:
    """The list with what follows from the rules filled in."""
    data = table_bytes(_report(server).completed(), kind, title="Fahrzeuge")
    return download(data, f"fahrzeuge.{kind}", MEDIA_TYPES[kind])
