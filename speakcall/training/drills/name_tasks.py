"""Tasks on OPTAs and callsigns. Each tells what the trainee cannot know from the rules."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random

from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.naming import name_opta
from speakcall.callsign.opta import Opta
from speakcall.callsign.speech import for_voice, label_of, pieces_said
from speakcall.training.drills.cast import differences, varied
from speakcall.training.drills.choices import lettered, some
from speakcall.training.drills.plan import Makers, Pick, Say, Speech, Step, WriteCallsign
from speakcall.training.drills.stage import Stage, Station

_ENOUGH_UNITS = 6

Make = Callable[[Stage, Station, Random], Step]


def _each(stage: Stage, wish: Callable[[Station], bool], make: Make) -> Makers:
    pool = stage.pool(wish, at_least=_ENOUGH_UNITS)
    return {station.written: partial(make, stage, station) for station in pool}


def _each_opta(stage: Stage, wish: Callable[[Station], bool], make: Make) -> Makers:
    if not stage.rules.templates:
        raise stage.unknown("Angaben zum Aufbau der OPTA")
    return _each(stage, wish, make)


def _follows_rules(station: Station) -> bool:
    """Whether the OPTA leads to the listed name. An old vehicle with an old number does not."""
    if not station.opta or station.callsign.form or not _is_named(station):
        return False
    ruled, listed = name_opta(station.opta).callsign, station.callsign
    if ruled is None or ruled.function != listed.function:
        return False
    if ruled.kennzahl == UNKNOWN:
        ruled = replace(ruled, kennzahl=listed.kennzahl)
    return (ruled.numbers, ruled.handheld) == (listed.numbers, listed.handheld)


def _is_named(station: Station) -> bool:
    """Whether it is a vehicle's, a helicopter's or a unit's name, and so worth a task."""
    name = station.callsign
    return bool(name.has_vehicle or name.nummer or name.form == FREE) and not name.load


def _givens(opta: Opta, listed: Callsign) -> Iterator[str]:
    ruled = name_opta(opta).callsign
    assert ruled
    assert opta.template
    district = opta.rules.district(opta.region)
    if opta.template.layout.place == "local":
        yield f"Das Ortskürzel {opta.fields.get('ort', '')} steht für {listed.place}."
    elif ruled.place != listed.place or not (district and opta.region):
        yield f"Der Ort heißt {listed.place}."
    else:
        yield f"Das Kürzel {opta.region} steht für {district.name}."
    usual = opta.rules.usual_kennwort
    if usual(ruled.kennwort) != usual(listed.kennwort):
        yield f"Das Kennwort ist {listed.kennwort}."
    if ruled.kennzahl == UNKNOWN:
        yield f"Die Kennzahl ist {listed.kennzahl}."
    if listed.function:
        yield f"Das Gerät gehört zur Funktion {listed.function}."


def _order(name: Callsign) -> str:
    if name.form == FREE or not name.rules.official:
        return "Der Name wird gesprochen, wie er in der Liste steht."
    labels = (label_of(part.role, name.rules) for part in pieces_said(name))
    return f"Der Name besteht aus: {', '.join(labels)}."


def _saying(name: Callsign, instruction: str, shown: str, display: str, *hints: str) -> Step:
    return Step(
        instruction=f"{instruction} Wer tippt, schreibt die Zahlen in Worten.",
        answer="transmission",
        check=Say(models=(name.written,), words=True),
        solution=name.written,
        solution_spoken=for_voice(name),
        display=display,
        shown=shown,
        hints=(_order(name), *hints),
    )


def read_opta(stage: Stage) -> Makers:
    def make(stage: Stage, station: Station, rng: Random) -> Step:
        name, opta = stage.appear(station).callsign, station.opta
        assert opta
        return _saying(
            name,
            "Sprechen Sie den Funkrufnamen zu dieser OPTA.",
            " ".join(_givens(opta, name)),
            opta.text,
            f"Geschrieben wird er {name}.",
        )

    return _each_opta(stage, _follows_rules, make)


def say_callsign(stage: Stage) -> Makers:
    def make(stage: Stage, station: Station, rng: Random) -> Step:
        name = stage.appear(station).callsign
        return _saying(name, "Sprechen Sie diesen Funkrufnamen.", name.written, "")

    return _each(stage, _is_named, make)


def _heard(name: Callsign) -> tuple[Speech, ...]:
    return (Speech(text=name.written, spoken=for_voice(name)),)


def write_callsign(stage: Stage) -> Makers:
    def make(stage: Stage, station: Station, rng: Random) -> Step:
        name = stage.appear(station).callsign
        beginning = name.kennwort if name.form else f"{name.kennwort} {name.place}".strip()
        beginning = beginning or pieces_said(name)[0].value
        return Step(
            instruction="Schreiben Sie den Funkrufnamen auf, den Sie hören.",
            answer="text",
            check=WriteCallsign(written=name.written),
            solution=name.written,
            solution_spoken=for_voice(name),
            heard=_heard(name),
            hints=(_order(name), f"Er beginnt mit {beginning}."),
        )

    return _each(stage, _is_named, make)


def _other_optas(station: Station) -> Iterator[str]:
    """OPTAs that the numbers alone tell from the station's, since a local code tells nothing."""
    opta = station.opta
    assert opta
    assert opta.template
    ruled = name_opta(opta).callsign
    assert ruled
    rules = opta.rules
    for name in [*varied(ruled), replace(ruled, nummer="4")]:
        changes = {
            key: getattr(name, key)
            for key in ("standort", "kennzahl", "nummer")
            if key in opta.fields and getattr(name, key) != getattr(ruled, key)
        }
        if name.kennzahl != ruled.kennzahl and "typ" in opta.fields:
            entries = rules.tables.for_kennzahl(int(name.kennzahl), (opta.organisation,))
            changes["typ"] = entries[0].row.typ if entries else ""
        segments = opta.template.fields
        if all(value and segments[key].pattern.fullmatch(value) for key, value in changes.items()):
            other = opta.with_fields(**changes)
            named = name_opta(other).callsign if len(other.text) == len(opta.text) else None
            if named and named.numbers == name.numbers and differences(named, ruled):
                yield other.text


def pick_opta(stage: Stage) -> Makers:
    def make(stage: Stage, station: Station, rng: Random) -> Step:
        name = stage.appear(station).callsign
        wrong = some(_other_optas(station), rng)
        if not wrong:
            raise stage.too_small()
        choices, key = lettered(str(station.opta), wrong, rng)
        source = stage.rules.cite(stage.rules.notation)
        return Step(
            instruction="Welche OPTA gehört zu dem Funkrufnamen, den Sie hören?",
            answer="choice",
            check=Pick(key=key, code="wrong-opta", source=source),
            solution=f"[{station.opta}]",
            solution_spoken=for_voice(name),
            choices=choices,
            heard=_heard(name),
            hints=("Die OPTAs unterscheiden sich nur in einer Zahl oder im Fahrzeugtyp.",),
        )

    return _each_opta(stage, lambda station: station.is_vehicle and _follows_rules(station), make)
