"""Reading a fleet list."""

import csv
from pathlib import Path

from speakcall.callsign.rulebook import Rulebook
from speakcall.files import read_text
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.fleet.places import Places


def read_fleet(
    path: Path | str,
    rulebook: Rulebook | None = None,
    places: Places | None = None,
    *,
    state: str | None = None,
) -> Fleet:
    directory = Directory(rulebook, places=places, state=state)
    units = []
    for row, cells in enumerate(csv.reader(read_text(Path(path)).splitlines(), delimiter=";"), 1):
        if len(cells) > 1 and cells[0] != "OPTA":
            opta = directory.explain(cells[0]).opta
            name = directory.read_name(cells[1], opta.state if opta else None).callsign
            units.append(Unit(name, opta, cells[2] if cells[2:] else None, row=row))
    return Fleet(units)
