"""Checks of what the user has stored: the data folder and the fleet list."""

import shutil

from speakcall.doctor.check import Check
from speakcall.files import MEGABYTE, file_error
from speakcall.fleet.fleet import Fleet
from speakcall.fleet.list_reader import unusable_rows_notice
from speakcall.scratch import scratch_folder
from speakcall.settings import Settings, home

_LITTLE_SPACE = 100 * MEGABYTE
_MOVE = "Die Umgebungsvariable SPEAKCALL_HOME wählt einen anderen Ordner."


def check_storage() -> Check:
    folder = home()
    details: dict[str, object] = {"folder": str(folder)}
    try:
        # A check leaves nothing behind, so a folder that is not there yet is judged by its parent.
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        with scratch_folder(nearest) as scratch:
            (scratch / "probe").write_bytes(b"speakcall")
        free = details["free_bytes"] = shutil.disk_usage(nearest).free
    except OSError as error:
        return Check("storage", "failed", f"{file_error(folder, error).message} {_MOVE}", details)
    if free < _LITTLE_SPACE:
        message = f"In „{folder}“ sind nur {free // MEGABYTE} MB frei. Bitte Platz schaffen."
        return Check("storage", "warning", f"{message} {_MOVE}", details)
    return Check("storage", "ok", f"„{folder}“ ist beschreibbar.", details)


def check_fleet(fleet: Fleet, settings: Settings) -> Check:
    if not settings.fleet:
        return Check(
            "fleet",
            "skipped",
            "Es ist keine gewählt, darum gelten nur die Regeln der Länder. Eine eigene Liste "
            "wird mit --fleet DATEI angegeben.",
        )
    named = sum(unit.callsign is not None for unit in fleet)
    details = {"file": settings.fleet, "rows": len(fleet), "units": named, "states": fleet.states}
    if notice := unusable_rows_notice(fleet):
        return Check("fleet", "warning" if named else "failed", notice, details)
    units = "eine Einheit" if named == 1 else f"{named} Einheiten"
    return Check("fleet", "ok", f"„{settings.fleet}“ nennt {units}.", details)
