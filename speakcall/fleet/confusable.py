"""Names that are easily taken for each other on the radio.

In a real fleet nearly every unit has a neighbour one number away; that is the system and no fault.
So only differences that are hard to hear are reported, and each of them once.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.findings import COMMON_PRACTICE, Finding, Severity
from speakcall.fleet.fleet import Unit
from speakcall.german.confusion import habitual_confusions
from speakcall.german.numbers import number_words
from speakcall.german.sounds import SoundIndex
from speakcall.german.text import fold

_ALIKE = 0.2
_MOST_GROUPINGS = 8


class _Pair(NamedTuple):
    one: Unit
    other: Unit
    reason: str
    severity: Severity = "hint"


def confusable(units: Sequence[Unit]) -> Iterator[tuple[Unit, Finding]]:
    """One finding for each reason, at the later row of its first pair."""
    named = []
    for unit in units:
        if unit.callsign and unit.callsign.is_complete:
            named.append((unit, unit.callsign))
    order = {unit: index for index, unit in enumerate(units)}
    by_reason: dict[str, list[_Pair]] = defaultdict(list)
    for pair in (*_places(named), *_numbers(named)):
        by_reason[pair.reason].append(pair)
    for reason, pairs in by_reason.items():
        pair = min(pairs, key=lambda pair: max(order[pair.one], order[pair.other]))
        earlier, later = sorted((pair.one, pair.other), key=order.__getitem__)
        message = f"Leicht zu verwechseln mit „{earlier.callsign}“ ({earlier.location}): {reason}."
        if len(pairs) > 1:
            message += f" Das betrifft {len(pairs)} Paare der Liste."
        yield later, Finding(pair.severity, "sounds-alike", message, COMMON_PRACTICE)


def _rest(name: Callsign) -> Hashable:
    """What tells names apart besides their place and numbers."""
    return name.state, name.rules.usual_kennwort(name.kennwort), name.function


def _places(named: list[tuple[Unit, Callsign]]) -> Iterator[_Pair]:
    by_place: dict[str, dict[Hashable, Unit]] = defaultdict(dict)
    for unit, name in named:
        by_place[name.place].setdefault((_rest(name), name.numbers, name.handheld), unit)
    lexicon = SoundIndex(by_place)
    for place, own in by_place.items():
        for distance, other in lexicon.ranked(place):
            if distance <= _ALIKE and fold(place) < fold(other) and not _is_numbered(place + other):
                reason = f"„{place}“ klingt wie „{other}“"
                for key in own:
                    if key in by_place[other]:
                        yield _Pair(own[key], by_place[other][key], reason, "warning")


def _is_numbered(place: str) -> bool:
    """A name that follows no rule has its numbers in the place."""
    return any(map(str.isdecimal, place))


def _numbers(named: list[tuple[Unit, Callsign]]) -> Iterator[_Pair]:
    by_stem: dict[Hashable, dict[tuple[int, ...], Unit]] = defaultdict(dict)
    for unit, name in named:
        by_stem[_rest(name), fold(name.place)].setdefault(name.numbers, unit)
    for own in by_stem.values():
        by_digits: dict[str, list[Unit]] = defaultdict(list)
        for numbers, unit in own.items():
            by_digits["".join(map(str, numbers))].append(unit)
            for index, number in enumerate(numbers):
                for other, reason in _misheard(number):
                    misheard = (*numbers[:index], other, *numbers[index + 1 :])
                    if misheard in own:
                        yield _Pair(unit, own[misheard], reason)
        for same in by_digits.values():
            for one, twin in combinations(same[:_MOST_GROUPINGS], 2):
                yield _Pair(one, twin, "nur die Sprechpausen unterscheiden die Ziffern")


def _misheard(number: int) -> Iterator[tuple[int, str]]:
    """The greater numbers that this one is taken for. 2 and 3 are kept apart by "zwo"."""
    for other, cause in habitual_confusions(number):
        if other < number or cause == "rhyme":
            continue
        if cause == "swapped":
            yield other, f"{number} und {other} sind ein Zahlendreher"
        else:
            yield other, f"„{number_words(number)}“ klingt wie „{number_words(other)}“"
