"""Invented names in the shapes that lists have, each with its words written down independently."""

import random
from typing import NamedTuple

from speakcall.german.numbers import number_words

_KENNWOERTER = ("Florian", "Florian", "Rotkreuz", "Akkon", "Pelikan")
_PLACES = ("Eschenrode", "Bad Wolfsbach", "Linden-Süd", "Oberaubach am See")
_OPENINGS = ("Seeadler", "Werkschutz Nordtor", "Rufus", "Hafenwacht Ost")
_TYPES = {
    "HLF20": "HLF zwanzig",
    "HLF 10": "H L F zehn",
    "LF20": "el ef zwanzig",
    "LF20KatS": "LF zwanzig KatS",
    "TLF3000": "TLF dreitausend",
    "DLK23/12": "DLK dreiundzwanzig zwölf",
    "ELW1": "E L W eins",
    "GW-L2": "GW L zwo",
    "GW-A/S": "G W A S",
    "TSF-W": "TSF W",
    "C-Dienst": "C Dienst",
    "Kran": "Kran",
    "ZQF": "Z Q F",
}
_BARE_TYPES = {"RTW": "R T W", "NEF": "NEF", "KTW": "ka te we", "LHF": "LHF", "FRX": "F R X"}
_LETTERS = {"A": "Anton", "B": "Berta", "F": "F", "I": "Ida", "O": "Otto", "T": "Theodor"}


class Name(NamedTuple):
    """`body` is `said` without Kennwort and place. `neighbour` has another first number."""

    written: str
    said: str
    body: str
    neighbour: str


def _number(chance, first, last, width=1):
    """As written and as said, with a leading zero said or not."""
    value = chance.randint(first, last)
    written, said = str(value).zfill(width), "zwo" if value == 2 else number_words(value)
    return written, f"null {said}" if written[0] == "0" and chance.random() < 0.5 else said


def _typed(chance):
    width = chance.choice((1, 2))
    typ = chance.choice(list(_TYPES.items()))
    return [_number(chance, 1, 25, width), typ, _number(chance, 1, 3, width)], chance.choice(" -")


def _lettered(chance):
    typ, letter = (chance.choice(list(table.items())) for table in (_BARE_TYPES, _LETTERS))
    return [_number(chance, 11, 36), typ, letter], " "


def _type_first(chance):
    station, running = _number(chance, 1100, 6599), _number(chance, 1, 3)
    numbers = f"{station[0]}/{running[0]}", f"{station[1]}, {running[1]}"
    return [chance.choice(list(_BARE_TYPES.items())), numbers], " "


def _numbered(chance):
    width = chance.choice((1, 2))
    numbers = [_number(chance, 1, 60, width), _number(chance, 11, 89), _number(chance, 1, 4, width)]
    return numbers, chance.choice("-/")


SHAPES = {
    "type": ("whole", _typed),
    "type alone": ("bare", _typed),
    "letter": ("whole", _lettered),
    "letter alone": ("bare", _lettered),
    "type first": ("bare", _type_first),
    "numbers": ("whole", _numbered),
    "numbers alone": ("bare", _numbered),
    "own words": ("own", _numbered),
}


def names(shape, count, seed):
    """Names of one of the `SHAPES`. No two have the same body, so each short form fits one."""
    chance, found = random.Random(f"{shape} {seed}"), {}
    kind, make = SHAPES[shape]
    while len(found) < count:
        opening = ""
        if kind == "whole":
            opening = f"{chance.choice(_KENNWOERTER)} {chance.choice(_PLACES)} "
        elif kind == "own":
            opening = f"{chance.choice(_OPENINGS)} "
        parts, separator = make(chance)
        written, said = separator.join(w for w, _ in parts), ", ".join(s for _, s in parts)
        at = next(index for index, (text, _) in enumerate(parts) if text[0].isdecimal())
        other = "siebentausend, eins" if make is _type_first else "siebenundsiebzig"
        changed = ", ".join(other if index == at else s for index, (_, s) in enumerate(parts))
        key = tuple(text.lstrip("0") for text, _ in parts)
        found.setdefault(key, Name(opening + written, opening + said, said, opening + changed))
    return list(found.values())
