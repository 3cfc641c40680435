"""A user's own table of local codes."""

from collections.abc import Iterator

from speakcall.callsign.opta import upper
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import SpeakcallError, excerpt
from speakcall.fleet.places import LocalPlace, code_key
from speakcall.fleet.tables.sheet import SheetRow
from speakcall.fleet.tables.table_reader import read_sheets
from speakcall.german.text import fold

_SPELLINGS = {
    "state": "Land Bundesland BL State",
    "region": "Kreis Landkreis Kennzeichen KfzKennzeichen Kreiskennzeichen Kreiskürzel Kfz Region "
    "District Plate",
    "code": "Kürzel Ortskürzel Ortskennung Ortsschlüssel Ortscode Code Schlüssel Kennung "
    "Gemeindekennziffer Kennziffer Abkürzung Nummer Nr",
    "name": "Ort Ortsname Name Ortsteil Gemeinde Place",
}
_LONGEST_CODE = 5
_LONGEST_NAME = 100
_SHOWN_FAULTS = 5


def read_place_table(
    data: bytes, name: str, rulebook: Rulebook, state: str | None = None
) -> list[LocalPlace]:
    """All of the table or, if a row is faulty, an error that names it."""
    places: dict[tuple[str, str, str], LocalPlace] = {}
    faults = []
    for where, cells in _records(data, name):
        try:
            place = _place(cells, rulebook, state)
            first = places.setdefault((place.state, place.region, code_key(place.code)), place)
            if first.name != place.name:
                raise SpeakcallError(f"Das Kürzel „{place.code}“ steht schon für {first.name}.")
        except SpeakcallError as error:
            faults.append(f"{where}: {error.message}")
    if faults:
        more = len(faults) - _SHOWN_FAULTS
        lines = faults[:_SHOWN_FAULTS] + [f"Weitere fehlerhafte Zeilen: {more}."] * (more > 0)
        opening = f"„{name}“ wurde nicht eingelesen. Bitte berichtigen:"
        raise SpeakcallError("\n".join([opening, *lines]), code="places")
    if not places:
        raise SpeakcallError(
            f"„{name}“ ist weder das Gemeindeverzeichnis (GV100AD) noch eine Ortstabelle. "
            "Erwartet werden die Spalten Land, Kreis, Kürzel und Ort, etwa: BW;WN;WIN;Winnenden",
            code="places",
        )
    return list(places.values())


def _records(data: bytes, name: str) -> Iterator[tuple[str, dict[str, str]]]:
    sheets = [sheet for sheet in read_sheets(data, name) if not sheet.hidden]
    for sheet in sheets:
        # A title has one cell.
        start = next((i for i, row in enumerate(sheet.rows) if len(row.filled) > 2), None)
        if start is None:
            continue
        first, rows = sheet.rows[start], sheet.rows[start:]
        columns = _header(first)
        if not columns and len(first.filled) <= len(_SPELLINGS):
            columns = dict(zip(reversed(_SPELLINGS), reversed(first.filled), strict=False))
        where = f"Blatt {excerpt(sheet.name)}, " if len(sheets) > 1 else ""
        for row in rows if columns else ():
            if not _header(row):
                cells = {role: " ".join(row.text(columns.get(role)).split()) for role in _SPELLINGS}
                yield f"{where}Zeile {row.number}", cells


def _header(row: SheetRow) -> dict[str, int]:
    found = {fold(text): column for column, text in row.filled.items()}
    columns: dict[str, int] = {}
    for role, words in _SPELLINGS.items():
        for word in map(fold, words.split()):
            if word in found:
                columns.setdefault(role, found[word])
    return columns if {"code", "name"} <= columns.keys() else {}


def _place(cells: dict[str, str], rulebook: Rulebook, state: str | None) -> LocalPlace:
    if not (text := cells["state"] or state):
        raise SpeakcallError("Das Bundesland fehlt (Spalte „Land“ oder --state).")
    rules = rulebook[rulebook.state_code(text)]
    if not any(template.layout.place == "local" for template in rules.templates):
        raise SpeakcallError(
            f"In {rules.name} folgt der Ortsname nicht aus einem Ortskürzel; "
            "dort hilft eine Fahrzeugliste."
        )
    code, name = upper(cells["code"].rstrip("._")), cells["name"]
    if not 0 < len(code) <= _LONGEST_CODE:
        raise SpeakcallError(f"Ein Ortskürzel hat 1 bis 5 Zeichen, hier steht {excerpt(code)}.")
    if not (any(map(str.isalpha, name)) and len(name) <= _LONGEST_NAME and name.isprintable()):
        raise SpeakcallError(f"Der Ortsname fehlt, hier steht {excerpt(name)}.")
    return LocalPlace(rules.state, _region(cells["region"], rules), code, name)


def _region(text: str, rules: Ruleset) -> str:
    plate = text.upper()
    # Hessen's cities have no local codes, so KS means the district around Kassel, KS#.
    for region in (f"{plate}#", plate) if rules.file.place.code_from_register else (plate,):
        if region and rules.district(region):
            return region
    for district in rules.file.districts:
        if fold(text) in (fold(district.name), fold(district.spoken)):
            return district.plate
    raise SpeakcallError(
        f"In {rules.name} gibt es keinen Kreis {excerpt(text)}; erwartet wird das Kennzeichen "
        "aus den Stellen 6 bis 8 der OPTA."
    )
