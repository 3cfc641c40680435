"""The core of parsing: which item of a name fills which of its state's slots?

"1 44" is a Standort and a Kennzahl, "42 1" a Kennzahl and a running number. Each way to fill the
slots is weighed by its prior, and by how far the items are from how the state would write them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.callsign.prior import log_prior
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.slots import Role

_OWN_SEPARATORS = 5.0
_ZERO_DROPPED = 2.0
_ZERO_ADDED = 3.0
_SILENT_NUMBER_WRITTEN = 4.0
_MOST_TYPE_NUMBERS = 2

_Filling = dict[Role, str]


class Composition(NamedTuple):
    """A higher `score` is likelier."""

    score: float
    callsign: Callsign


def compose(
    frame: Callsign, items: Sequence[str], separators: Sequence[str] = ()
) -> Callsign | None:
    """The likeliest of the `compositions`, or `None` if the state has no name of this build."""
    found = compositions(frame, items, separators)
    return found[0].callsign if found else None


def compositions(
    frame: Callsign, items: Sequence[str], separators: Sequence[str] = ()
) -> list[Composition]:
    """Each callsign that the items can make, the likeliest first.

    `frame` has the rules and the words around the items: Kennwort, place, function, load, and a
    handheld's letter. An item is digits as written or said ("01", "200" for "zweihundert") or a
    piece of a type ("HLF"), and `separators` are what was written between the items.
    """
    rules = frame.rules
    if any(item.isdecimal() and not (item.isascii() and len(item) <= 4) for item in items):
        return []
    if special := _special(frame, items):
        return [Composition(0.0, special)]
    if rules.forms_of(frame.kennwort) and frame.kennwort not in rules.kennwoerter:
        return []
    if only := _without_kennzahl(frame, items):
        return [Composition(0.0, only)]
    if not items:
        return []
    found = []
    for filling in _possible_fillings(frame, items):
        if not (rules.official or "typ" in filling):
            # Without rules nothing speaks against the first way.
            return [Composition(0.0, _filled(frame, filling))]
        callsign = _in_notation(frame, filling) if rules.official else _filled(frame, filling)
        found.append(Composition(log_prior(callsign) + _fit(rules, filling, separators), callsign))
    if silent := _silent_station(frame, items):
        found.insert(0, Composition(log_prior(silent), silent))
    return sorted(found, key=lambda composition: -composition.score)


def _special(frame: Callsign, items: Sequence[str]) -> Callsign | None:
    if frame.function or frame.handheld or frame.load or not all(map(str.isdecimal, items)):
        return None
    pattern = ["word", *("number" for _ in items)]
    if frame.place:
        pattern.append("place")
    for form in frame.rules.forms_of(frame.kennwort):
        if form.pattern.split() == pattern:
            return replace(frame, nummer="".join(items), form=form.id)
    return None


def _without_kennzahl(frame: Callsign, items: Sequence[str]) -> Callsign | None:
    """A role, a handheld that belongs to no vehicle, or a station that goes by its name alone."""
    rules, fixed = frame.rules, frame.rules.speech.fixed_station
    if items:
        is_numbered = rules.handheld.numbered and rules.is_scene_kennwort(frame.kennwort)
        is_bare = len(items) == 1 and not (frame.function or frame.handheld or frame.load)
        if is_numbered and is_bare and items[0].isdecimal() and 0 < int(items[0]) < 100:
            return replace(frame, nummer=str(int(items[0])))
        return None
    if frame.function or frame.handheld:
        return frame
    if fixed.style in ("name", "silent") and frame.kennwort and frame.place:
        return replace(frame, kennzahl=fixed.kennzahl)
    return None


def _silent_station(frame: Callsign, items: Sequence[str]) -> Callsign | None:
    """Where a station's 00 is not said, a lone number may be its Standort."""
    fixed = frame.rules.speech.fixed_station
    if fixed.style != "silent" or len(items) != 1 or frame.function:
        return None
    if not items[0].isdecimal() or items[0].startswith("0") or len(items[0]) > 2:
        return None
    return replace(frame, standort=items[0], kennzahl=fixed.kennzahl)


def _possible_fillings(frame: Callsign, items: Sequence[str]) -> Iterator[_Filling]:
    rules, fixed = frame.rules, frame.rules.speech.fixed_station
    roles = rules.slots.body
    begun: _Filling = {}
    if fixed.style == "hundred" and len(items[0]) > 2 and items[0].endswith("00"):
        # "zweihundert" is Standort and Kennzahl in one word.
        if items[0] != "100":
            begun["standort"] = items[0][:-2]
        begun["kennzahl"] = fixed.kennzahl
        roles, items = roles[roles.index("kennzahl") + 1 :], items[1:]
    for rest in _fillings(roles, items):
        if _is_possible(frame, begun | rest):
            yield begun | rest


def _fillings(roles: Sequence[Role], items: Sequence[str]) -> Iterator[_Filling]:
    """Each way to give all the items to some of the roles in their order, early roles first."""
    if not items:
        yield {}
        return
    for index, role in enumerate(roles):
        for value, used in _values(role, items):
            for rest in _fillings(roles[index + 1 :], items[used:]):
                yield {role: value} | rest


def _values(role: Role, items: Sequence[str]) -> Iterator[tuple[str, int]]:
    """What the first items can be as this part, and how many of them that takes."""
    first = items[0]
    if role == "letter":
        if len(first) == 1 and first.isalpha():
            yield first.upper(), 1
    elif role != "typ":
        if first.isdecimal():
            yield first, 1
    elif first[0].isalpha() and len(first) > 1:
        typ, numbers = first, 0
        yield typ, 1
        for used, item in enumerate(items[1:], 2):
            if item.isdecimal():
                numbers += 1
                if numbers > _MOST_TYPE_NUMBERS or item.startswith("0"):
                    return
            if item.isdecimal() == typ[-1].isdecimal():
                typ += "/" if item.isdecimal() else "-"
            typ += item
            yield typ, used


def _is_possible(frame: Callsign, filling: _Filling) -> bool:
    rules = frame.rules
    if ("kennzahl" in filling) == ("typ" in filling):
        return False
    if "letter" in filling and ("typ" not in filling or "nummer" in filling):
        return False
    if "handheld" in filling and "nummer" not in filling:
        return False
    if not rules.official:
        return True
    if "gebiet" in filling:
        # So rare a name is read only where nothing of it is missing.
        whole = "standort" in filling and ("nummer" in filling or "nummer" not in rules.slots)
        if not whole or len(filling.get("kennzahl", "00")) < rules.notation.kennzahl_digits:
            return False
    if "handheld" in filling:
        is_numbered = rules.handheld.numbered and rules.is_scene_kennwort(frame.kennwort)
        if frame.handheld or frame.function or not (is_numbered or rules.handheld.style == "own"):
            return False
    longest = {"standort": max(2, rules.notation.standort_digits), "kennzahl": 2, "handheld": 1}
    longest["gebiet"] = rules.notation.gebiet_digits
    longest["nummer"] = 3 if rules.handheld.style == "joined" else 2
    if "kennzahl" in filling and rules.tables.for_kennzahl(int(filling["kennzahl"])):
        longest["kennzahl"] = 3
    return all(len(value) <= longest.get(role, len(value)) for role, value in filling.items())


def _fit(rules: Ruleset, filling: _Filling, separators: Sequence[str]) -> float:
    """How well the items as given fit the state's notation if they fill the slots so."""
    notation, fixed = rules.notation, rules.speech.fixed_station
    score = 0.0
    own_separators = [rules.slots.before(role) for role in list(filling)[1:]]
    if separators and list(separators) == own_separators:
        score += _OWN_SEPARATORS
    if kennzahl := filling.get("kennzahl"):
        if len(kennzahl) < notation.kennzahl_digits:
            score -= _ZERO_DROPPED
        if kennzahl == fixed.kennzahl and fixed.style == "name":
            score -= _SILENT_NUMBER_WRITTEN
    standort = filling.get("standort", "")
    if standort.startswith("0") and len(standort) > notation.standort_digits:
        if not rules.speech.zeros.is_optional:
            score -= _ZERO_ADDED
    if filling.get("nummer") == "00" or (standort == "00" and notation.standort_digits == 1):
        score -= _OWN_SEPARATORS
    return score


def _filled(frame: Callsign, filling: _Filling) -> Callsign:
    parts: dict[str, Any] = {str(role): value for role, value in filling.items()}
    return replace(frame, **parts)


def _in_notation(frame: Callsign, filling: _Filling) -> Callsign:
    """With the leading zeros that the state writes, and a joined handheld digit split off."""
    rules, name = frame.rules, _filled(frame, filling)
    nummer, handheld, standort = name.nummer.lstrip("0") or name.nummer[:1], name.handheld, ""
    if rules.speech.zeros.style == "as-written":
        nummer = name.nummer
    if rules.handheld.style == "joined" and len(nummer) > 1 and not nummer.endswith("0"):
        if not (name.is_loose_handheld or handheld or name.function):
            nummer, handheld = nummer[:-1], nummer[-1]
    if name.standort and rules.notation.standort_digits > 1:
        standort = name.standort.zfill(rules.notation.standort_digits)
    elif name.standort:
        # Where a range begins at 0, the leading zero is part of the name.
        has_zeros = rules.ranges_of(0) or rules.speech.zeros.style == "as-written"
        keeps_zero = has_zeros and len(name.standort) == 2 and int(name.standort)
        standort = name.standort if keeps_zero else name.standort.lstrip("0")
        if rules.is_partial:
            standort = standort or "0"
    if name.gebiet:
        name = replace(name, gebiet=name.gebiet.zfill(rules.notation.gebiet_digits))
    kennzahl = rules.spell_kennzahl(int(name.kennzahl)) if name.kennzahl else ""
    return replace(name, standort=standort, kennzahl=kennzahl, nummer=nummer, handheld=handheld)
