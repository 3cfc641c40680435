"""The shipped rulesets together with made-up ones, and names that follow each of them."""

import random
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from speakcall.callsign.name import Callsign
from speakcall.callsign.parsing import read_by_kennwort
from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit

_MADE_UP = ("musterland", "klartextland", "hilfswerk")
_VILLAGES = ("Eschenrode", "Wolfsbach", "Lindenstedt")


def _rulebook():
    with TemporaryDirectory() as folder:
        for name in _MADE_UP:
            source = Path(__file__).parents[1] / "callsign" / f"{name}.toml"
            Path(folder, source.name).write_bytes(source.read_bytes())
        return Rulebook(Path(folder))


RULEBOOK = _rulebook()
EVERY_RULESET = [*(RULEBOOK[state] for state in RULEBOOK.states), *RULEBOOK.nationwide]


def named(state, text):
    return read_by_kennwort(text, RULEBOOK[state], RULEBOOK).callsign


def directory(state, *names):
    """With a fleet of these names, given as texts or as callsigns."""
    callsigns = [named(state, name) if isinstance(name, str) else name for name in names]
    return Directory(RULEBOOK, Fleet(map(Unit, callsigns)), state=state)


def vehicles(rules, count, seed):
    """Different vehicles with the slots that the ruleset declares, from its own tables."""
    chance, found = random.Random(seed), {}
    owners = [o for o in rules.organisations.values() if o.kennwoerter]
    owners = [o for o in owners if rules.file.nationwide or not o.own_rules]
    for _ in range(count * 20):
        kennwort = chance.choice(owners[:1] * 6 + owners).kennwoerter[0]
        place = chance.choice(_VILLAGES)
        if rules.file.districts and not rules.is_local(place, kennwort):
            place = chance.choice(rules.file.districts[:3]).spoken_after(kennwort)
        if name := _vehicle(Callsign(rules, kennwort, place), chance):
            found[name] = None
    return list(found)[:count]


def _vehicle(name, chance):
    rules = name.rules
    if (
        rules.is_partial
        or rules.notation.standort in ("required", "usual")
        or (
            "standort" in rules.slots
            and rules.slots.before("kennzahl") != rules.slots.before("nummer")
        )
    ):
        standort, digits = chance.choice("1123"), rules.notation.standort_digits
        name = replace(
            name, standort=standort.ljust(4, "0") if digits == 4 else standort.zfill(digits)
        )
    if "nummer" in rules.slots:
        name = replace(name, nummer=chance.choice("1123"))
    if "typ" in rules.slots:
        types = [*rules.file.abbreviations, *(row.typ for row in rules.file.types)]
        name = replace(name, typ=chance.choice(sorted(types or ["HLF20", "RTW"])))
        has_letter = name.typ.isalpha() and "letter" in rules.slots
        return replace(name, nummer="", letter=chance.choice("ABC")) if has_letter else name
    organisations = rules.organisations_of(name.kennwort)
    first = max(rules.notation.leaders_below, 10)
    numbers = [n for n in range(first, 100) if rules.tables.for_kennzahl(n, organisations)]
    name = replace(name, kennzahl=str(chance.choice(numbers))) if numbers else None
    return None if name is None or name.is_loose_handheld else name


def radios(vehicle):
    """The vehicle, one of its handhelds and one of its crew."""
    handheld = vehicle.rules.handheld
    found = [vehicle, replace(vehicle, function="Melder")]
    if vehicle.nummer and not vehicle.typ:
        found.append(replace(vehicle, handheld="B" if handheld.style == "letter" else "2"))
    return found
