"""Importing the register or a user's table of places."""

from pathlib import Path

from speakcall.callsign.rulebook import Rulebook
from speakcall.files import decode, read_bytes
from speakcall.fleet.place_store import REGISTER, PlaceSource, store_source, table_name
from speakcall.fleet.place_table import read_place_table
from speakcall.fleet.register import read_register, register_text
from speakcall.fleet.tables.limits import MAX_TABLE_FILE


def import_places(
    path: Path, rulebook: Rulebook, state: str | None = None
) -> tuple[PlaceSource, list[str]]:
    """What was stored, and notes for the user. A faulty file changes nothing."""
    data = read_bytes(path, MAX_TABLE_FILE)
    # A name that the locale cannot decode reaches us with surrogates, which JSON cannot hold.
    file = decode(path.name.encode(errors="surrogateescape"))
    if text := register_text(data):
        places, notes = read_register(text, file, rulebook)
        return store_source(REGISTER, file, places), notes
    return store_source(table_name(file), file, read_place_table(data, file, rulebook, state)), []
