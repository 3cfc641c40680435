"""Tasks on Kennzahlen and Kennwörter. Whatever the state's tables allow is a right answer."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Table
from speakcall.callsign.tables import TableEntry, is_pattern
from speakcall.german.text import either, fold
from speakcall.training.drills.choices import lettered, some
from speakcall.training.drills.plan import Makers, Pick, Step, Write
from speakcall.training.drills.stage import Stage, Station, TooSmall

_ENOUGH_TYPES = 15
_FIRE, _RESCUE = "FW", "DRK"

Vehicle = tuple[str, str]
"""A type, and the organisation whose tables apply to it."""


def _fleet_types(stage: Stage) -> list[Vehicle]:
    """The types that the trainee meets, made up to a fair number with common ones."""
    found = _types_of(stage.own, stage.rules)
    if len(found) < _ENOUGH_TYPES:
        for key, vehicle in _types_of(stage.invented, stage.rules).items():
            found.setdefault(key, vehicle)
    if len(found) < _ENOUGH_TYPES:
        for vehicle in _all_types(stage.rules):
            entries = _entries(stage.rules, vehicle)
            if entries and entries[0].origin.grade == "own":
                found.setdefault((fold(vehicle[0]), entries[0].table.title), vehicle)
    return list(found.values())


def _types_of(stations: list[Station], rules: Ruleset) -> dict[tuple[str, str], Vehicle]:
    """The stations' vehicles that a table knows, once for each type and table."""
    found: dict[tuple[str, str], Vehicle] = {}
    for station in stations:
        if not (station.is_vehicle and station.types) or station.callsign.rules is not rules:
            continue
        typ, code = station.types[0], next(iter(station.organisations), "")
        if entries := rules.tables.for_typ(typ, (code,)):
            typ = rules.tables.spelling(typ) or typ
            found.setdefault((fold(typ), entries[0].table.title), (typ, code))
    return found


def _usual_code(table: Table) -> str:
    """One of the organisations that the table is for; empty if it is for all."""
    codes = table.organisations or [""]
    return next((known for known in (_FIRE, _RESCUE) if known in codes), codes[0])


def _all_types(rules: Ruleset) -> Iterator[Vehicle]:
    for table in rules.tables.all:
        code = _usual_code(table)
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
        if rules.tables.may_carry(typ, number, (code,))
        or any(entry.name in names for entry in rules.tables.for_kennzahl(number, (code,)))
    ]


def _several(answers: tuple[str, ...]) -> str:
    return " Es gibt mehrere; eine genügt." if len(answers) > 1 else ""


def _by_table(numbers: tuple[str, ...], entry: TableEntry, rules: Ruleset) -> Write:
    source, unofficial = rules.cite(entry.origin), entry.origin.is_secondary
    return Write(accepted=numbers, code="kennzahl-table", source=source, unofficial=unofficial)


def _ask_kennzahl(rules: Ruleset, vehicle: Vehicle, rng: Random) -> Step:
    entries = _entries(rules, vehicle)
    first = [entry.row.kennzahl for entry in entries]
    allowed = dict.fromkeys([*first, *_kennzahlen(rules, vehicle)])
    numbers = tuple(map(rules.spell_kennzahl, allowed))
    table, tens = entries[0].table, first[0] // 10 * 10
    meanings = (f"{entry.row.kennzahl}: {entry.name}" for entry in entries)
    whose = _whose(rules, vehicle[1])
    return Step(
        instruction=f"Welche Kennzahl hat dieser Typ ({whose})?{_several(numbers)}",
        answer="text",
        check=_by_table(numbers, entries[0], rules),
        solution=either(numbers),
        shown=_label(rules, vehicle),
        hints=(f"Die Gruppe heißt „{table.title}“.", f"Suchen Sie von {tens} bis {tens + 9}."),
        why="; ".join(meanings) + "." if len(entries) > 1 else "",
    )


def _no_table(stage: Stage) -> TooSmall:
    rules = stage.rules
    if rules.official and "kennzahl" not in rules.slots:
        return TooSmall(f"In {rules.name} steht der Fahrzeugtyp im Funkrufnamen, keine Kennzahl.")
    if any(table.grade == "own" for table in rules.tables.all):
        return TooSmall("Die eigene Tabelle der Kennzahlen nennt keine Kürzel von Fahrzeugen.")
    lacking = stage.unknown("Tabellen der Kennzahlen").message
    return TooSmall(f"{lacking} Der Ausbilder kann eine eigene Tabelle einlesen.")


def _by_vehicle(
    stage: Stage, vehicles: list[Vehicle], ask: Callable[[Ruleset, Vehicle, Random], Step]
) -> Makers:
    usable = [vehicle for vehicle in vehicles if _entries(stage.rules, vehicle)]
    if not usable:
        raise _no_table(stage)
    return {" ".join(vehicle): partial(ask, stage.rules, vehicle) for vehicle in usable}


def _leaders_row(station: Station) -> TableEntry | None:
    """The one row that stands for the station, if it is a person."""
    name, tables = station.callsign, station.callsign.rules.tables
    if not name.is_leader or name.is_fixed_station:
        return None
    entries = tables.likely_rows(int(name.kennzahl), station.organisations, name.nummer)
    if len(entries) > 1 and station.types:
        entries = [entry for entry in entries if fold(entry.row.typ) == fold(station.types[0])]
    return entries[0] if len(entries) == 1 and not entries[0].row.open else None


def _kennzahlen_meaning(
    rules: Ruleset, code: str, below: int, is_meant: Callable[[str], bool]
) -> tuple[str, ...]:
    """The organisation's Kennzahlen under `below` that have such a meaning, as they are written."""
    found = []
    for number in range(below):
        if any(is_meant(entry.name) for entry in rules.tables.for_kennzahl(number, (code,))):
            found.append(rules.spell_kennzahl(number))
    return tuple(found)


def _ask_leader(rules: Ruleset, entry: TableEntry, code: str, rng: Random) -> Step:
    below = rules.notation.leaders_below
    numbers = _kennzahlen_meaning(rules, code, below, lambda name: name == entry.name)
    whose = _whose(rules, code)
    return Step(
        instruction=f"Welche Kennzahl hat diese Funktion ({whose})?{_several(numbers)}",
        answer="text",
        check=_by_table(numbers, entry, rules),
        solution=either(numbers),
        shown=entry.name,
        hints=(f"Führungskräfte haben Kennzahlen unter {below}.",),
    )


def _ask_meaning(rules: Ruleset, entry: TableEntry, rng: Random) -> Step:
    code = _usual_code(entry.table)
    numbers = _kennzahlen_meaning(rules, code, 100, lambda name: fold(name) == fold(entry.name))
    tens = entry.row.kennzahl // 10 * 10
    return Step(
        instruction=f"Welche Kennzahl steht hierfür ({_whose(rules, code)})?{_several(numbers)}",
        answer="text",
        check=_by_table(numbers, entry, rules),
        solution=either(numbers),
        shown=entry.name,
        hints=(f"Suchen Sie von {tens} bis {tens + 9}.",),
    )


def _imported_meanings(rules: Ruleset) -> Makers:
    """A task on each imported row that no task on a vehicle's type can cover."""
    makers: dict[str, Callable[[Random], Step]] = {}
    for table in rules.tables.all:
        for row in table.rows if table.grade == "own" else ():
            is_typed_vehicle = row.typ and row.kennzahl >= rules.notation.leaders_below
            if row.kennzahl < 100 and not (is_typed_vehicle or row.open or "{n}" in row.name):
                entry = TableEntry(row, table, row.name)
                makers.setdefault(row.name, partial(_ask_meaning, rules, entry))
    return makers


def kennzahl_of_type(stage: Stage) -> Makers:
    """The fleet's types of vehicle, and its leaders' functions."""
    vehicles = _fleet_types(stage) or list(_all_types(stage.rules))
    imported = _imported_meanings(stage.rules)
    makers = dict(_by_vehicle(stage, vehicles, _ask_kennzahl)) if vehicles or not imported else {}
    for station in (*stage.own, *stage.invented):
        if station.callsign.rules is stage.rules and (entry := _leaders_row(station)):
            code = next(iter(station.organisations), "")
            makers.setdefault(entry.name, partial(_ask_leader, stage.rules, entry, code))
    if len(makers) < _ENOUGH_TYPES:
        makers = {**imported, **makers}
    return makers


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
        groups = [e.table.title for e in rules.tables.for_kennzahl(number, (code,)) if e.row.open]
        rivals = [rival for rival in rivals if _entries(rules, rival)[0].table.title not in groups]
        drawn = rng.sample(rivals[:30], min(8, len(rivals)))
        wrong = (_label(rules, rival) for rival in drawn if number not in _kennzahlen(rules, rival))
        right = _label(rules, vehicle)
        choices, key = lettered(right, some(wrong, rng), rng)
        return Step(
            instruction=f"Wofür steht diese Kennzahl ({_whose(rules, code)})?",
            answer="choice",
            check=Pick(
                key=key,
                code="kennzahl-table",
                source=rules.cite(entry.origin),
                unofficial=entry.origin.is_secondary,
            ),
            solution=right,
            shown=f"Kennzahl {rules.spell_kennzahl(number)}",
            choices=choices,
            hints=(f"Die Gruppe heißt „{entry.table.title}“.",),
        )

    return _by_vehicle(stage, vehicles, ask)


class _Bearer(NamedTuple):
    """Who has a Kennwort. `code` is empty for a body without an abbreviation in the OPTA."""

    name: str
    code: str
    kennwort: str
    scene: str


def _bearers(rules: Ruleset) -> list[_Bearer]:
    """Those with one Kennwort that does not just repeat their name."""
    organisations = []
    for organisation in rules.nationwide.fallback.kennwoerter.organisations:
        # Where a state's OPTA has one code for all rescue services, their Kennwörter still apply.
        is_in_use = set(organisation.kennwoerter) & set(rules.kennwoerter)
        if is_in_use and organisation.code not in rules.organisations:
            organisations.append(organisation)
    found = []
    for organisation in (*organisations, *rules.organisations.values()):
        name = rules.organisation_name(organisation.code)
        if name and len(organisation.kennwoerter) == 1:
            scene = organisation.scene if rules.handheld.scene_kennwort == "permitted" else ""
            found.append(_Bearer(name, organisation.code, organisation.kennwoerter[0], scene))
    for kennwort, name in rules.file.kennwoerter.without_opta.items():
        found.append(_Bearer(name, "", kennwort, ""))
    return [bearer for bearer in found if fold(bearer.kennwort) not in fold(bearer.name)]


def _is_unofficial(bearer: _Bearer, rules: Ruleset) -> bool:
    """Whether only a secondary source gives the Kennwort. The OPTA-Richtlinie gives the usual."""
    usual = rules.nationwide.fallback.kennwoerter.organisations
    if any(o.code == bearer.code and o.kennwort == bearer.kennwort for o in usual):
        return False
    own = rules.organisations.get(bearer.code)
    return (own if own and own.has_origin else rules.file.kennwoerter).is_secondary


def _by_bearer(stage: Stage, ask: Callable[[Ruleset, _Bearer, bool, Random], Step]) -> Makers:
    """A task on each Kennwort, and one on each Kennwort of the scene that is still in use."""
    makers = {}
    for bearer in _bearers(stage.rules):
        makers[bearer.code or bearer.kennwort] = partial(ask, stage.rules, bearer, False)
        if bearer.scene:
            makers[bearer.scene] = partial(ask, stage.rules, bearer, True)
    if not makers:
        raise stage.unknown("Kennwörter")
    return dict(makers)


def _ask_kennwort(rules: Ruleset, bearer: _Bearer, at_scene: bool, rng: Random) -> Step:
    where = " im Einsatzstellenfunk" if at_scene else ""
    kennwort = bearer.scene if at_scene else bearer.kennwort
    accepted = tuple(dict.fromkeys(filter(None, (kennwort, bearer.scene))))
    return Step(
        instruction=f"Welches Kennwort hat diese Organisation in {rules.name}{where}?",
        answer="text",
        check=Write(
            accepted=accepted,
            code="kennwort-table",
            source=rules.cite_kennwort(kennwort),
            unofficial=_is_unofficial(bearer, rules),
        ),
        solution=kennwort,
        shown=bearer.name,
        hints=(f"Es beginnt mit {kennwort[0]} und hat {len(kennwort)} Buchstaben.",),
    )


def _ask_bearer(rules: Ruleset, bearer: _Bearer, at_scene: bool, rng: Random) -> Step:
    kennwort = bearer.scene if at_scene else bearer.kennwort
    wrong = (other.name for other in _bearers(rules) if other.kennwort != bearer.kennwort)
    choices, key = lettered(bearer.name, some(wrong, rng), rng)
    hint = f"Abgekürzt wird die Organisation {bearer.code}."
    return Step(
        instruction=f"Wer führt in {rules.name} dieses Kennwort?",
        answer="choice",
        check=Pick(
            key=key,
            code="kennwort-table",
            source=rules.cite_kennwort(kennwort),
            unofficial=_is_unofficial(bearer, rules),
        ),
        solution=bearer.name,
        shown=kennwort,
        choices=choices,
        hints=(hint if bearer.code else "In der OPTA hat sie kein eigenes Kürzel.",),
    )


def kennwort_of_organisation(stage: Stage) -> Makers:
    return _by_bearer(stage, _ask_kennwort)


def organisation_of_kennwort(stage: Stage) -> Makers:
    return _by_bearer(stage, _ask_bearer)
