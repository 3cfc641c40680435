"""The Kennzahlen in one cell: a number, a range or a list of them."""

import re

from speakcall.callsign.parsing import DATE
from speakcall.errors import SpeakcallError, excerpt

LARGEST = 999

_LONGEST = 100
_FOOTNOTE = re.compile(r"[*¹²³⁴⁵⁶⁷⁸⁹⁾]+\)?")
_AND = re.compile(r"[;+&\n]|, |\bund\b|\boder\b|\bu\.")
_NUMBER = r"0*([0-9]{1,9})(?:[.,]0{1,2}|\.)?"
_ONE = re.compile(_NUMBER)
_RANGE = re.compile(rf"(?:von )?{_NUMBER} ?(?:[-‐‑‒–—−…]|\.{{2,3}}|bis) ?{_NUMBER}")
_DECADE = re.compile(r"([0-9]) ?[x_]")
_NEIGHBOURS = re.compile(r"[0-9]{1,3}(?: ?/ ?[0-9]{1,3})+")
_DECIMAL = re.compile(r"[0-9]+[.,][0-9]+")


def read_kennzahlen(text: str) -> list[int]:
    """The numbers in rising order. A cell that could mean several things is refused."""
    if DATE.search(text[:_LONGEST].strip()):
        # "01.10.2026" may have been typed as 1-10, 10-26, 1/10 or 1.10.
        raise SpeakcallError(
            f"{excerpt(text)} ist ein Datum: Wohl hat die Tabellenkalkulation einen Bereich wie "
            "„1-9“ umgewandelt. Bitte die Zelle als Text formatieren und „1 bis 9“ schreiben."
        )
    if len(text) > _LONGEST:
        raise _no_kennzahl(text)
    numbers: set[int] = set()
    for piece in _AND.split(_FOOTNOTE.sub("", text).lower().replace("\xa0", " ")):
        if piece := " ".join(piece.split()).strip("',"):
            numbers.update(_numbers_of(piece, text))
    if not numbers:
        raise _no_kennzahl(text)
    return sorted(numbers)


def _numbers_of(piece: str, cell: str) -> range:
    if one := _ONE.fullmatch(piece):
        first = last = int(one[1])
    elif span := _RANGE.fullmatch(piece):
        first, last = int(span[1]), int(span[2])
    elif decade := _DECADE.fullmatch(piece):
        first = int(decade[1]) * 10
        last = first + 9
    elif _NEIGHBOURS.fullmatch(piece):
        # "41/42" are two Kennzahlen, but "1/42" is a Standort and one.
        listed = [int(number) for number in piece.split("/")]
        first, last = listed[0], listed[-1]
        if listed != list(range(first, last + 1)):
            raise _no_kennzahl(cell)
    elif _DECIMAL.fullmatch(piece):
        # A spreadsheet makes "1,2" of "1,20".
        raise SpeakcallError(
            f"{excerpt(cell)} ist eine Kommazahl. Mehrere Kennzahlen bitte so schreiben: "
            "„41 und 42“."
        )
    else:
        raise _no_kennzahl(cell)
    if max(first, last) > LARGEST:
        raise SpeakcallError(
            f"{excerpt(cell)} ist zu groß; eine Kennzahl hat höchstens drei Ziffern. Stand dort "
            "ein Bereich, bitte die Zelle als Text formatieren und „1 bis 9“ schreiben."
        )
    if first > last:
        raise SpeakcallError(f"Der Bereich {excerpt(cell)} endet vor seinem Anfang.")
    return range(first, last + 1)


def _no_kennzahl(text: str) -> SpeakcallError:
    return SpeakcallError(
        f"{excerpt(text)} ist keine Kennzahl. Erwartet wird etwa „46“, „41 bis 44“ oder "
        "„41 und 43“."
    )
