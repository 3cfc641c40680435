"""What a user adds to the lexicon: a file of their own, and the fleet list's column."""

import re
from pathlib import Path

from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.speech import for_voice
from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import MEGABYTE, read_text
from speakcall.fleet.fleet import Fleet
from speakcall.german.tokens import literal_tokens
from speakcall.settings import home

MAX_LEXICON_FILE = 2 * MEGABYTE
MAX_PRONUNCIATION = 200

# Plain lines, not TOML, which would refuse a place with an umlaut unless it is quoted. The other
# separators are what a spreadsheet saves; a comma is one only where it cannot be a pause.
_SEPARATOR = re.compile(r"[=;\t]")
_PADDING = " \N{NO-BREAK SPACE}\N{ZERO WIDTH NO-BREAK SPACE}\x1a\"'„“”"


def user_lexicon_path() -> Path:
    return home() / "lexicon.txt"


def user_pronunciations() -> dict[str, str]:
    """The lines `written = spoken` of the user's lexicon file, if there is one."""
    path = user_lexicon_path()
    if not (path.is_file() and path.stat().st_size):
        return {}
    entries = {}
    for number, line in enumerate(read_text(path, MAX_LEXICON_FILE).splitlines(), 1):
        entry = line.partition("#")[0]
        split = _SEPARATOR.split(entry) if _SEPARATOR.search(entry) else entry.split(",")
        cells = (cell.strip(_PADDING) for cell in split)
        match [cell for cell in cells if cell.strip()]:
            case []:
                pass
            case [written, spoken] if _is_entry(written, spoken):
                entries[written] = spoken
            case _:
                raise SpeakcallError(
                    f"„{path}“, Zeile {number}: {excerpt(line.strip())} ist kein Eintrag. Bitte je "
                    "Zeile ein Wort und seine Aussprache schreiben, etwa „Soest = Sohst“.",
                    code="bad-lexicon",
                )
    return entries


def _is_entry(*cells: str) -> bool:
    return all(any(map(str.isalnum, cell)) and len(cell) <= MAX_PRONUNCIATION for cell in cells)


def fleet_pronunciations(fleet: Fleet) -> dict[str, str]:
    """What `open_voice` and `open_speaker` take as `pronunciations`.

    A cell holds the whole name or the place. A place given once holds for all of its units.
    """
    entries: dict[str, str] = {}
    for unit in fleet:
        # A dash in the cell, as lists have for "nothing", must not silence the place.
        said = (unit.pronunciation or "").strip()
        if unit.callsign and _is_entry(said):
            entries.update(_entries(unit.callsign, said))
    return entries


def _entries(name: Callsign, said: str) -> dict[str, str]:
    # A place may hold a number word itself, as Drei Annen Hohne does.
    place = re.split(r"\s*\d", name.place)[0] if name.form == FREE else name.place
    has_numbers = _count_numbers(said) > _count_numbers(place)
    if name.form == FREE and not has_numbers:
        # Such a name is all in `place`, and a cell without numbers must not take them away.
        return {place: said}
    if has_numbers or not name.place:
        return dict.fromkeys((for_voice(name), name.written), said)
    if name.kennwort and said.lower().startswith(f"{name.kennwort.lower()} "):
        said = said[len(name.kennwort) :].strip()
    return {place: said}


def _count_numbers(text: str) -> int:
    return len([token for token in literal_tokens(text) if token.is_number])
