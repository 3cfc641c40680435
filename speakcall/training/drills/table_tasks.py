"""Tasks on Kennzahlen and Kennwörter. Whatever the state's tables allow is a right answer."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Organisation
from speakcall.callsign.tables import TableEntry, is_pattern
from speakcall.german.text import either, fold
from speakcall.training.drills.choices import lettered, some
from speakcall.training.drills.plan import Makers, Pick, Step, Write
from speakcall.training.drills.stage import Stage

_ENOUGH_TYPES = 15
_FIRE, _RESCUE = "FW", "DRK"

Vehicle = tuple[str, str]
"""A type, and the organisation whose tables apply to it."""


def _fleet_types(stage: Stage) -> list[Vehicle]:
    """The types that the trainee meets, made up to a fair number with common ones."""
    found: dict[tuple[str, ...], Vehicle] = {}
    for side in ("own", "invented"):
        for station in getattr(stage, side) if len(found) < _ENOUGH_TYPES else ():
            for typ in station.types[:1] if station.is_vehicle else ():
                code = next(iter(station.organisations), "")
                if entries := stage.rules.tables.for_typ(typ, (code,)):
                    typ = stage.rules.tables.spelling(typ) or typ
                    found.setdefault((fold(typ), entries[0].table.title), (typ, code))
    return list(found.values())


def _all_types(rules: Ruleset) -> Iterator[Vehicle]:
    for table in rules.tables.all:
        codes = table.organisations or [""]
        code = next((known for known in (_FIRE, _RESCUE) if known in codes), codes[0])
        for row in table.rows:
            is_vehicle = rules.notation.leaders_below <= row.kennzahl < 100
            if is_vehicle and row.typ and not is_pattern(row.typ):
                yield row.typ, code


def _whose(rules: Ruleset, code: str) -> str:
    """The organisation matters only where the state has tables for some of them."""
    if code and any(table.organisations for table in rules.tables.all):
        return f"{rules.name}, {rules.organisation_name(code) or code}"
    return rules.name


def _entries(rules: Ruleset, vehicle: Vehicle) -> tuple[TableEntry, ...]:
    return rules.tables.for_typ(vehicle[0], (vehicle[1],))


def _label(rules: Ruleset, vehicle: Vehicle) -> str:
    names = {entry.name for entry in _entries(rules, vehicle)}
    name = names.pop() if len(names) == 1 else rules.tables.long_name(vehicle[0])
    return f"{vehicle[0]} ({name})" if name else vehicle[0]


def _kennzahlen(rules: Ruleset, vehicle: Vehicle) -> list[int]:
    """Also those of rows that merely admit the type, or that bear the same name."""
    typ, code = vehicle
    names = {entry.name for entry in _entries(rules, vehicle)}
    return [
        number
        for number in range(100)
        if rules.tables.carrying(typ, number, (code,))
        or any(entry.name in names for entry in rules.tables.for_kennzahl(number, (code,)))
    ]


def _ask_kennzahl(rules: Ruleset, vehicle: Vehicle, rng: Random) -> Step:
    entries = _entries(rules, vehicle)
    first = [entry.row.kennzahl for entry in entries]
    numbers = tuple(
        map(rules.spell_kennzahl, dict.fromkeys([*first, *_kennzahlen(rules, vehicle)]))
    )
    table, tens = entries[0].table, first[0] // 10 * 10
    meanings = (f"{entry.row.kennzahl}: {entry.name}" for entry in entries)
    return Step(
        instruction=f"Welche Kennzahl hat dieser Typ ({_whose(rules, vehicle[1])})?"
        + " Es gibt mehrere; eine genügt." * (len(numbers) > 1),
        answer="text",
        check=Write(accepted=numbers, code="kennzahl-table", source=rules.cite(table.section)),
        solution=either(numbers),
        shown=_label(rules, vehicle),
        hints=(f"Die Gruppe heißt „{table.title}“.", f"Suchen Sie von {tens} bis {tens + 9}."),
        why="; ".join(meanings) + "." if len(entries) > 1 else "",
    )


def _by_vehicle(
    stage: Stage, vehicles: list[Vehicle], ask: Callable[[Ruleset, Vehicle, Random], Step]
) -> Makers:
    usable = [vehicle for vehicle in vehicles if _entries(stage.rules, vehicle)]
    return {" ".join(vehicle): partial(ask, stage.rules, vehicle) for vehicle in usable}


def kennzahl_of_type(stage: Stage) -> Makers:
    vehicles = _fleet_types(stage) or list(_all_types(stage.rules))
    return _by_vehicle(stage, vehicles, _ask_kennzahl)


def kennzahl_of_any_type(stage: Stage) -> Makers:
    return _by_vehicle(stage, list(_all_types(stage.rules)), _ask_kennzahl)


def type_of_kennzahl(stage: Stage) -> Makers:
    vehicles = _fleet_types(stage) or list(_all_types(stage.rules))

    def ask(rules: Ruleset, vehicle: Vehicle, rng: Random) -> Step:
        entry, code = _entries(rules, vehicle)[0], vehicle[1]
        number = entry.row.kennzahl
        rivals = [(typ, code) for typ, _ in [*vehicles, *_all_types(rules)]]
        rivals = [rival for rival in dict.fromkeys(rivals) if _entries(rules, rival)]
        # A row such as "other vehicle" could be said of any type, so its group gives no rival.
        groups = [e.table for e in rules.tables.for_kennzahl(number, (code,)) if e.row.open]
        rivals = [rival for rival in rivals if _entries(rules, rival)[0].table not in groups]
        drawn = rng.sample(rivals[:30], min(8, len(rivals)))
        wrong = (_label(rules, rival) for rival in drawn if number not in _kennzahlen(rules, rival))
        right = _label(rules, vehicle)
        choices, key = lettered(right, some(wrong, rng), rng)
        return Step(
            instruction=f"Wofür steht diese Kennzahl ({_whose(rules, code)})?",
            answer="choice",
            check=Pick(key=key, code="kennzahl-table", source=rules.cite(entry.table.section)),
            solution=right,
            shown=f"Kennzahl {rules.spell_kennzahl(number)}",
            choices=choices,
            hints=(f"Die Gruppe heißt „{entry.table.title}“.",),
        )

    return _by_vehicle(stage, vehicles, ask)


def _organisations(rules: Ruleset) -> dict[str, Organisation]:
    """Those with one Kennwort that does not just repeat their name."""
    return {
        name: organisation
        for code, organisation in rules.organisations.items()
        if (name := rules.organisation_name(code))
        and len(organisation.kennwoerter) == 1
        and fold(organisation.kennwoerter[0]) not in fold(name)
    }


def _nationwide(rules: Ruleset) -> dict[str, Organisation]:
    """Where a state's OPTA has one code for all rescue services, their Kennwörter still apply."""
    return {
        organisation.name: organisation
        for organisation in rules.nationwide.fallback.kennwoerter.organisations
        if organisation.name
        and len(organisation.kennwoerter) == 1
        and organisation.code not in rules.organisations
        and organisation.kennwoerter[0] in rules.kennwoerter
        and fold(organisation.kennwoerter[0]) not in fold(organisation.name)
    }


def kennwort_of_organisation(stage: Stage) -> Makers:
    rules = stage.rules

    def ask(name: str, organisation: Organisation, rng: Random) -> Step:
        kennwort = organisation.kennwoerter[0]
        scene = [organisation.scene] if rules.handheld.scene_kennwort == "permitted" else []
        return Step(
            instruction=f"Welches Kennwort hat diese Organisation in {rules.name}?",
            answer="text",
            check=Write(
                accepted=(kennwort, *filter(None, scene)),
                code="kennwort-table",
                source=rules.cite(rules.file.kennwoerter),
            ),
            solution=kennwort,
            shown=name,
            hints=(f"Es beginnt mit {kennwort[0]} und hat {len(kennwort)} Buchstaben.",),
        )

    known = _nationwide(rules) | _organisations(rules)
    return {entry.code: partial(ask, name, entry) for name, entry in known.items()}


def organisation_of_kennwort(stage: Stage) -> Makers:
    rules = stage.rules
    known = _nationwide(rules) | _organisations(rules)

    def ask(name: str, organisation: Organisation, rng: Random) -> Step:
        kennwort = organisation.kennwoerter[0]
        wrong = (other for other, entry in known.items() if kennwort not in entry.kennwoerter)
        choices, key = lettered(name, some(wrong, rng), rng)
        return Step(
            instruction=f"Wer führt in {rules.name} dieses Kennwort?",
            answer="choice",
            check=Pick(key=key, code="kennwort-table", source=rules.cite(rules.file.kennwoerter)),
            solution=name,
            shown=kennwort,
            choices=choices,
            hints=(f"Abgekürzt wird die Organisation {organisation.code}.",),
        )

    return {entry.code: partial(ask, name, entry) for name, entry in known.items()}
