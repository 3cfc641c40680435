"""The instructor's own table of Kennzahlen."""

from fastapi import APIRouter, Depends, Response

from speakcall.callsign.imported import remove_table
from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.kennzahlen.exporting import table_in_force
from speakcall.fleet.kennzahlen.importing import import_table
from speakcall.fleet.kennzahlen.summary import ImportSummary, summarise
from speakcall.fleet.tables.writing import MEDIA_TYPES, Kind, table_bytes
from speakcall.training.progress.store import not_found
from speakcall.web.api.setup import Table
from speakcall.web.context import Parts, Server, instructor
from speakcall.web.messages import described, download, json

router = APIRouter(prefix="/api/tables", tags=["setup"], dependencies=[Depends(instructor)])

_FILE = "application/octet-stream"


def _rulebook(server: Parts) -> Rulebook:
    return server.site.setup.directory.rulebook


@router.get("/{state}/import", **described(ImportSummary))
def get_import(server: Server, state: str) -> Response:
    """The state's imported table, and what it changes."""
    rulebook = _rulebook(server)
    if (table := rulebook.imported.get(rulebook.state_code(state))) is None:
        raise not_found("Eine eigene Tabelle")
    return json(summarise(table, rulebook))


@router.put("/{state}/import", **described(ImportSummary, _FILE))
def put_import(
    server: Server,
    state: str,
    data: Table,
    name: str = "Kennzahlen",
    organisation: str = "",
    complete: bool = False,
) -> Response:
    """Import a CSV, TSV, XLSX, XLS or ODS file of up to 20 MB. A faulty one changes nothing."""
    table = import_table(
        data, name, _rulebook(server), state, organisation=organisation, complete=complete
    )
    return json(summarise(table, _rulebook(server)))


@router.delete("/{state}/import", **described())
def delete_import(server: Server, state: str) -> None:
    """Go back to the table that speakcall ships."""
    remove_table(_rulebook(server).state_code(state))


@router.get("/{state}/export.{kind}", **described(_FILE))
def export_table(server: Server, state: str, kind: Kind) -> Response:
    """The table in force, to edit and import."""
    rulebook = _rulebook(server)
    code = rulebook.state_code(state)
    data = table_bytes(table_in_force(rulebook[code]), kind, title="Kennzahlen")
    return download(data, f"kennzahlen-{code}.{kind}", MEDIA_TYPES[kind])
