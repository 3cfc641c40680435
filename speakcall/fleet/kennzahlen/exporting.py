"""The table in force, as a spreadsheet that can be edited and imported."""

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Table
from speakcall.callsign.tables import shown
from speakcall.fleet.lists.headers import OWN_MARK

_HEADER = (
    "Kennzahl",
    "Kürzel",
    "Bedeutung",
    "Gruppe",
    "Organisation",
    "Land",
    f"Quelle {OWN_MARK}",
)


def table_in_force(rules: Ruleset) -> list[tuple[str, ...]]:
    """The header, then a line for each meaning of a Kennzahl; only the header if there is none."""
    lines = [line for table in rules.tables.all for line in _lines(table, rules)]
    lines.sort(key=lambda line: int(line[0]))
    if "kennzahl" not in rules.slots:
        for row in rules.file.types:
            lines.append(("", row.typ, row.name, "", "", rules.code, rules.cite(row)))
    return [_HEADER, *dict.fromkeys(lines)]


def _lines(table: Table, rules: Ruleset) -> list[tuple[str, ...]]:
    common = table.title, ", ".join(table.organisations) or "alle", rules.code
    lines: list[tuple[str, ...]] = []
    for row in table.rows:
        number, source = rules.spell_kennzahl(row.kennzahl), table.origin_of(row)
        lines.append((number, shown(row.typ), shown(row.name), *common, rules.cite(source)))
    for kennzahl in table.unassigned:
        number = rules.spell_kennzahl(kennzahl)
        lines.append((number, "", "nicht belegt", *common, rules.cite(table)))
    return lines
