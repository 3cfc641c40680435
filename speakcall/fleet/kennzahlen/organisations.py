"""The organisations that a row of Kennzahlen is for."""

import re

from speakcall.callsign.ruleset import Ruleset
from speakcall.errors import SpeakcallError, excerpt
from speakcall.fleet.kennzahlen import words
from speakcall.fleet.lists.words import ORGANISATIONS
from speakcall.german.text import fold

_AND = re.compile(r"[,;/+&]| und | oder ")


def read_organisations(text: str, rules: Ruleset) -> list[str]:
    """The OPTA codes for a text such as "Feuerwehr, DRK". None come back for "alle"."""
    if fold(text) in words.CELLS["everybody"]:
        return []
    known = _known(rules)
    codes: list[str] = []
    for piece in _AND.split(text):
        key = fold(piece)
        if key and key not in known:
            raise SpeakcallError(
                f"Die Organisation {excerpt(piece.strip())} ist unbekannt. Möglich sind etwa "
                "Feuerwehr, Hilfsorganisationen, Rettungsdienst, DRK oder „alle“.",
                code="kennzahlen",
            )
        codes += known.get(key, [])
    return sorted(set(codes))


def _known(rules: Ruleset) -> dict[str, list[str]]:
    known: dict[str, list[str]] = {}
    for code in rules.organisation_codes():
        organisation = rules.organisation(code)
        names = [code, rules.organisation_name(code) or code, *ORGANISATIONS.get(code, ())]
        if organisation and len(organisation.kennwoerter) == 1:
            names += organisation.kennwoerter
        for name in names:
            known.setdefault(fold(name), [code])
    known |= words.SERVICES
    known |= {fold(name): codes for name, codes in rules.file.groups.items()}
    return known
