"""A folder of recordings, with a manifest that tells what each one holds."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import read_bytes, write_bytes
from speakcall.fleet.tables.limits import MAX_TABLE_FILE
from speakcall.fleet.tables.sheet import SheetRow
from speakcall.fleet.tables.table_reader import read_sheets

MANIFEST, FLEET = "manifest.tsv", "fleet.csv"

_NEEDED = ("file", "status", "callsign")
_STATUSES = ("match", "unlisted", "none")


class Sample(NamedTuple):
    """`status` and `callsign` are what `hear` should report; `said` is the clip in words."""

    file: str
    group: str
    status: str
    callsign: str
    said: str


def read_manifest(folder: Path) -> list[Sample]:
    path = folder / MANIFEST
    rows = read_sheets(read_bytes(path, MAX_TABLE_FILE), str(path))[0].rows
    for index, row in enumerate(rows):
        columns = {text.strip().lower(): column for column, text in row.filled.items()}
        body = rows[index + 1 :]
        if body and columns.keys() >= {*_NEEDED}:
            return [_sample(each, columns, path) for each in body]
    raise SpeakcallError(
        f"„{path}“ nennt keine Aufnahmen. Bitte eine Kopfzeile mit {', '.join(_NEEDED)} und "
        "darunter eine Zeile je Aufnahme angeben.",
        code="bad-manifest",
    )


def _sample(row: SheetRow, columns: dict[str, int], path: Path) -> Sample:
    sample = Sample(*(row.text(columns.get(key)).strip() for key in Sample._fields))
    sample = sample._replace(
        file=sample.file.replace("\\", "/"),
        group=sample.group or "clips",
        status=sample.status.lower(),
    )
    if sample.status not in _STATUSES:
        fault = f"Der Status {excerpt(sample.status)} ist keiner von {', '.join(_STATUSES)}."
    elif sample.status != "none" and not sample.callsign:
        fault = "Der Funkrufname fehlt."
    elif "\0" in sample.file or not (path.parent / sample.file).is_file():
        fault = f"Die Aufnahme {excerpt(sample.file)} gibt es nicht."
    else:
        return sample
    raise SpeakcallError(
        f"„{path}“, Zeile {row.number}: {fault} Bitte die Zeile berichtigen.", code="bad-manifest"
    )


def write_manifest(folder: Path, samples: Iterable[Sample]) -> None:
    from speakcall.fleet.tables.writing import table_bytes

    write_bytes(folder / MANIFEST, table_bytes([Sample._fields, *samples], "csv", separator="\t"))
