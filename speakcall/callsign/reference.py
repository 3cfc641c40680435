"""A state's ruleset as tables for people to browse."""

from dataclasses import dataclass

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Table


@dataclass(frozen=True, slots=True)
class Reference:
    title: str
    source: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def references(rules: Ruleset) -> list[Reference]:
    """Kennwörter, Kennzahlen, number ranges, districts and abbreviations, as far as it has them."""
    file = rules.file
    kennwoerter: list[tuple[str, ...]] = [
        (" oder ".join(o.kennwoerter), o.scene, o.code, rules.organisation_name(o.code) or "")
        for o in file.kennwoerter.organisations
    ]
    kennwoerter += [(word, "", "", owner) for word, owner in file.kennwoerter.without_opta.items()]
    found = [
        Reference(
            "Kennwörter",
            rules.cite(file.kennwoerter),
            ("Kennwort", "An der Einsatzstelle", "In der OPTA", "Organisation"),
            kennwoerter,
        ),
        *(_kennzahlen(table, rules) for table in file.tables),
        Reference(
            "Nummernbereiche der Standorte",
            file.source.title,
            ("Nummer", "Bedeutung"),
            [
                (f"{r.first}–{r.last}" if r.last > r.first else str(r.first), r.meaning)
                for r in file.ranges
            ],
        ),
        Reference(
            "Kreise und Städte",
            rules.cite(file.place),
            ("In der OPTA", "Name", "Gesprochen"),
            [(district.plate, district.name, district.spoken) for district in file.districts],
        ),
        Reference(
            "Weitere Abkürzungen",
            file.source.title,
            ("Abkürzung", "Bedeutung"),
            [*file.abbreviations.items()],
        ),
    ]
    return [reference for reference in found if reference.rows]


def _kennzahlen(table: Table, rules: Ruleset) -> Reference:
    rows = [(row.kennzahl, row.typ, row.name) for row in table.rows]
    rows += [(number, "", "nicht belegt") for number in table.unassigned]
    return Reference(
        table.title,
        rules.cite(table.section),
        ("Kennzahl", "Kürzel", "Bedeutung"),
        [
            (rules.spell_kennzahl(number), *(text.replace("{n}", "…") for text in texts))
            for number, *texts in sorted(rows, key=lambda row: row[0])
        ],
    )
