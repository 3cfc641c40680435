"""The official municipality register (GV100AD, by Destatis), as far as it gives local codes."""

import io
import re
import zipfile
import zlib

from gv100ad.entities.municipality import Municipality
from gv100ad.reader import GV100ADReader

from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import SpeakcallError
from speakcall.files import MAX_TEXT_FILE, decode
from speakcall.fleet.places import LocalPlace, everyday_name
from speakcall.fleet.tables.table_reader import ZIP

_RECORD = re.compile(r"\s*[1-6]0(?:19|20)[0-9]{8}[0-9 ]{10}\w")
_UNINCORPORATED = (65, 66)
"""Textkennzeichen of forests and other areas that belong to no municipality."""


def register_text(data: bytes) -> str | None:
    """The register's lines, if the file is one or is the ZIP archive in which it is published."""
    if data.startswith(ZIP):
        data = _unpacked(data)
    return decode(data) if _RECORD.match(decode(data[:400])) else None


def _unpacked(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for part in archive.infolist():
                is_plain = part.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                if is_plain and re.search(r"GV100[^/]*\.(txt|asc)$", part.filename, re.I):
                    with archive.open(part) as file:
                        return file.read(MAX_TEXT_FILE)
    except (EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error):
        pass  # The reader of spreadsheets comes next, and words the refusal.
    return b""


def read_register(text: str, name: str, rulebook: Rulebook) -> tuple[list[LocalPlace], list[str]]:
    """The municipalities of the states whose local code is the end of the Gemeindeschlüssel,
    and notes for the user.
    """
    states = [rulebook[code] for code in rulebook.states]
    states = [rules for rules in states if rules.file.place.code_from_register]
    districts = {
        district.key: (rules.state, district)
        for rules in states
        for district in rules.file.districts
        if district.kind == "kreis" and district.key
    }
    places, seen = [], set()
    for municipality in _municipalities(text, name):
        key, number = municipality.regional_code[:5], municipality.regional_code[5:].lstrip("0")
        if key in districts and municipality.type.value not in _UNINCORPORATED:
            state, district = districts[key]
            places.append(
                LocalPlace(state, district.plate, number, everyday_name(municipality.name))
            )
            seen.add(key)
    covered = ", ".join(rules.name for rules in states)
    if not places:
        raise SpeakcallError(
            f"„{name}“ enthält keine Gemeinden aus {covered}. "
            "Bitte das ganze Gemeindeverzeichnis (GV100AD) einlesen.",
            code="places",
        )
    notes = [f"Das Verzeichnis gilt für {covered}; andere Länder vergeben eigene Ortskürzel."]
    if missing := len(districts.keys() - seen):
        notes.append(f"Achtung: Für {missing} der {len(districts)} Kreise fehlen die Gemeinden.")
    return places, notes


def _municipalities(text: str, name: str) -> list[Municipality]:
    lines = io.StringIO(text.rstrip("\x1a"), newline=None)
    try:
        return [
            record for record in GV100ADReader(lines).read() if isinstance(record, Municipality)
        ]
    except ValueError:
        line = lines.getvalue()[: lines.tell()].rstrip("\n").count("\n") + 1
        raise SpeakcallError(
            f"Das Gemeindeverzeichnis „{name}“ ist in Zeile {line} beschädigt oder abgeschnitten. "
            "Bitte die Datei neu herunterladen und unverändert einlesen.",
            code="places",
        ) from None
