"""What a column's heading says about its content."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from speakcall.fleet.tables.sheet import SheetRow
from speakcall.german.text import fold

Role = Literal[
    "opta",
    "name",
    "vehicle",
    "state",
    "issi",
    "pronunciation",
    "kennwort",
    "place",
    "standort",
    "kennzahl",
    "nummer",
    "ignored",
]

OWN_MARK = "(speakcall)"
"""Ends the heading of a column that `check` adds. Such a column is never read."""

# The better spelling comes first. Those after the bar mean other things too.
_SPELLINGS: dict[Role, str] = {
    "opta": "OPTA AliasOPTA OPTAs OPTAKennung OperativTaktischeAdresse",
    "name": "Funkrufname Rufname Funkrufnamen Rufnamen FRN Funkname Funkruf Funkkenner Funkkennung "
    "Rufzeichen Callsign | Name Kennung Kenner",
    "vehicle": "Fahrzeugtyp Typ Fahrzeugart FzgTyp FzTyp KfzTyp Fahrzeug Fzg Kfz "
    "Einsatzmitteltyp Einsatzmittel Normbezeichnung Kurzbezeichnung Vehicle Type "
    "| Art Bezeichnung Funktion",
    "state": "Bundesland Land BL State",
    "issi": "ISSI TEIISSI Teilnehmernummer Teilnehmerkennung",
    "pronunciation": "Aussprache Sprechweise Lautschrift Gesprochen Pronunciation",
    "kennwort": "Kennwort Funkkennwort Organisationskennwort | Organisation Org",
    "place": "Ort Ortsname Rufnamenort Einsatzbereich Place | Gemeinde Stadt Kommune",
    "standort": "Standortkennzahl Standortkennziffer Standortnummer StandortNr Ortskennzahl "
    "ÖrtlicheKennung Teilkennzahl1 1Teilkennzahl TKZ1 | Standort Wache",
    "kennzahl": "Kennzahl Kennzahlen Fahrzeugkennzahl Funktionskennzahl Kennziffer "
    "Fahrzeugkennziffer Teilkennzahl2 2Teilkennzahl TKZ2",
    "nummer": "Ordnungsnummer Ordnungszahl Ordnungskennung Teilkennzahl3 3Teilkennzahl TKZ3 "
    "| LaufendeNummer LaufendeNr LfdNummer LfdNr Nummer Nr",
}
_WITHIN: dict[Role, re.Pattern[str]] = {
    "opta": re.compile(r"\bopta|opta\b"),
    "name": re.compile(r"rufname"),
    "pronunciation": re.compile(r"aussprache"),
    "issi": re.compile(r"\bissi\b"),
}
_OTHER = re.compile(r"\b(alte?[rs]?|bisher\w*|früher\w*|ehem\w*)\b|geburts|speakcall")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LONGEST = 60
_LOOSE = 100


class Heading(NamedTuple):
    role: Role
    rank: int
    """Of two columns for one role, the lower rank is taken."""
    sure: bool
    """Whether the word means nothing else in a fleet list."""

    @property
    def is_exact(self) -> bool:
        return self.rank < _LOOSE


_KNOWN = {
    fold(word): Heading(role, rank, word in words.partition("|")[0].split())
    for role, words in _SPELLINGS.items()
    for rank, word in enumerate(words.replace("|", "").split())
}


def headings_of(row: SheetRow) -> dict[int, Heading]:
    return {column: known for column, text in row.filled.items() if (known := _heading(text))}


@lru_cache(maxsize=4096)
def _heading(text: str) -> Heading | None:
    if len(text) > _LONGEST:
        return None
    text = text.lower()
    if _OTHER.search(text):
        return Heading("ignored", _LOOSE, sure=True)
    if known := _KNOWN.get(fold(_BRACKETS.sub("", text) if "(" in text or "[" in text else text)):
        return known
    for role, word in _WITHIN.items():
        if word.search(text):
            return Heading(role, _LOOSE, sure=True)
    return None
