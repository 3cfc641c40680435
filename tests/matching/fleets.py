"""Invented fleets for the matcher's tests and benchmark, and a short notation for its results."""

import random
from functools import cache
from itertools import product

from speakcall.callsign.name import Callsign
from speakcall.callsign.parsing import free_name, read_callsign
from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.fleet.places import LocalPlace, Places
from speakcall.matching.matcher import Matcher

RULEBOOK = Rulebook()
WITH_RULE_TEXT = [state for state in RULEBOOK.states if RULEBOOK[state].has_rule_text]

_NAMES = {
    "HE": """Florian Baunatal: 1-11-1 1-19-1 2-19-1 2-19-2 2-43-1 1-46-1 1-64-1 1-40-1 01 2-00
        Florian Ahnatal: 2-19-1 1-46-1 3-30-2
        Florian Fuldatal: 1-48-1
        Florian Fuldabrück: 1-48-1
        Florian Nieste: 1-40-2
        Florian Niestetal: 1-40-2
        Florian Kassel: 1-46-1
        Florian Dreieich: 1-43-1
        Florian Bad Emstal: 1-42-1
        Florian Söhrewald: 3-11-1
        Rotkreuz Kreis Kassel: 3-83-1 13-83-1
        Akkon Kreis Kassel: 3-83-1
        Sama Kreis Kassel: 4-92-1
        KatS Kreis Kassel: 1-12-1
        Leitstelle Kassel:
        Christoph: 7""",
    "BY": """Florian Senden: 11/1 40/1 40/2 41/1 42/1
        Florian Pfuhl: 40/1 14/1
        Florian Vöhringen: 61/2
        Florian Neustadt an der Donau: 36/2
        Johannes Weißenhorn: 71/1
        Rotkreuz München-Land: 62/14/2
        Kater Rosenheim:""",
    "BW": """Florian Winnenden: 00 2/00 1/44-1 1/44-2 2/46-2 3/40-1
        Florian Hambrücken: 42-1
        Rotkreuz Rems-Murr: 4/85-2 14/82-1
        Florian Schwäbisch Hall: 1/23-1""",
    "NI": """Florian Diepholz: 12-46-1 21-46-1 12-00-1 16-17-1 20-48-1 80-03-1
        Florian Osnabrück: 01-48-1""",
    "ST": """Florian Irxleben: 23/1 52/2
        Florian Barleben: 23/1
        Florian Wanzleben: 43/2""",
    "TH": "Florian Jena: 1/44/1 1/44/2",
    "BU": "Heros Kassel: 22/51",
}
_TYPED = ("Florian Köln 1 HLF20 2", "Florian Köln 1 LF20 2", "Rotkreuz Bonn 2-RTW-1")
_FREE = ("Peter 21/1", "Werkfeuerwehr Nordtor", "Florian Werl 1 B-Dienst 1")
_PRONOUNCED = {"Florian Grevenbroich 1-46-1": "Grewenbrooch", "Florian Bacchus 1-44-1": "Weingott"}
_REGISTER = ("Naumburg", "Sandau", "Fuldau", "Sünden")


def named(state, text):
    return read_callsign(text, RULEBOOK[state]).callsign


def _units():
    for state, lines in _NAMES.items():
        for opening, _, numbers in (line.partition(":") for line in lines.splitlines()):
            yield from (Unit(named(state, f"{opening} {row}")) for row in numbers.split() or [""])
    yield from (Unit(named("NW", text)) for text in _TYPED)
    yield from (Unit(free_name(text, RULEBOOK["NW"])) for text in _FREE)
    yield from (Unit(named("NW", text), pronunciation=said) for text, said in _PRONOUNCED.items())


@cache
def matcher(*, fleet=True, state=None, place=None):
    """For a small fleet of all states, with look-alikes. With a `state`, only its units."""
    units = [unit for unit in _units() if fleet and state in (None, unit.callsign.state)]
    places = Places(LocalPlace("HE", "KS#", str(code), n) for code, n in enumerate(_REGISTER, 1))
    return Matcher(Directory(RULEBOOK, Fleet(units), places, state=state, place=place))


def dense_fleet(size, seed=1):
    """Units of the five states whose texts we have, most of them one number away from another."""
    chance, names = random.Random(seed), {}
    beginnings = "Alten Neuen Roten Hohen Linden Birken Eschen Falken Wolfs Mühl Stein Wald".split()
    endings = "bach berg dorf feld hausen heim kirchen leben rode stedt tal".split()
    villages = ["".join(pair) for pair in product(beginnings, endings)]
    chance.shuffle(villages)
    while len(names) < size:
        rules = RULEBOOK[WITH_RULE_TEXT[len(names) // 24 % 5]]
        kennwort = chance.choice(["Florian", "Florian", "Rotkreuz", "Johannes"])
        if rules.state == "NI" or (kennwort != "Florian" and rules.state in ("BW", "HE")):
            place = chance.choice(rules.file.districts[:9]).spoken_after(kennwort)
        else:
            place = chance.choice(villages[WITH_RULE_TEXT.index(rules.state) :: 5])
        standorte = {"NI": ["01", "11", "12", "21"], "BY": [""], "ST": [""]}.get(rules.state, "123")
        codes = rules.organisations_of(kennwort)
        usual = (11, 12, 19, 21, 40, 41, 42, 44, 46) if kennwort == "Florian" else range(70, 90)
        kennzahlen = [str(number) for number in usual if rules.tables.for_kennzahl(number, codes)]
        rows = list(product(standorte, kennzahlen, "123"))
        for row in chance.sample(rows, min(12, len(rows))):
            names[Callsign(rules, kennwort, place, *row)] = None
    return Fleet(map(Unit, list(names)[:size]))


def summary(match):
    """The mentions in the notation of transcripts.txt."""
    return " ; ".join(map(_summary, match.mentions)) or "-"


def _summary(mention):
    names = " | ".join(f"{'' if c.unit else '+'}{c.callsign}" for c in mention.meanings)
    role = {"caller": "von ", "called": "an ", "named": ""}[mention.role]
    return role + ("? " if mention.status == "ambiguous" else "") + (names or "...")
