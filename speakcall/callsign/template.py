"""A layout's picture of OPTA places 9 to 24. One template both reads and writes them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from speakcall.callsign.schema import Layout

HEAD = 8
LENGTH = 24

_PATTERNS = {
    "ort": r"[A-ZÄÖÜß0-9#][A-ZÄÖÜß0-9#\- ]*",
    "standort": r"[0-9]*",
    "kennzahl": r"[0-9]+",
    "typ": r"([A-ZÄÖÜ].*|[0-9]{2})?",
    "nummer": r"[0-9]*",
    "geraet": r"[A-Z0-9]?",
    "info": r".*",
    "region": r"[A-ZÄÖÜ#]+",
}
_PIECE = re.compile(r"\{(\w+):([<>]?)([0-9]{1,2})\}|([^{}])|(.)")


class Segment(NamedTuple):
    """A field, or (without a name) one fixed character. Places count from 0."""

    name: str
    start: int
    end: int
    right: bool
    pattern: re.Pattern[str]
    literal: str = ""


class Template:
    """Raises `ValueError` with a German message for a faulty layout."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.segments: list[Segment] = []
        patterns: dict[str, str] = {**_PATTERNS, **{str(k): v for k, v in layout.where.items()}}
        start = HEAD
        for name, side, width, literal, stray in _PIECE.findall(layout.opta):
            if stray or (name and name not in patterns):
                raise ValueError(f"Felder stehen als {{name:<3}} und heißen {', '.join(_PATTERNS)}")
            try:
                pattern = re.compile(patterns[name] if name else re.escape(literal.strip()), re.I)
            except re.error as error:
                raise ValueError(f"das Muster für „{name}“ ist fehlerhaft ({error})") from None
            end = start + int(width or 1)
            self.segments.append(Segment(name, start, end, side == ">", pattern, literal))
            start = end
        if start != LENGTH:
            raise ValueError(f"die Felder füllen {start - HEAD} Stellen statt {LENGTH - HEAD}")
        self.fields = {segment.name: segment for segment in self.segments if segment.name}
        if absent := set(layout.where) - set(self.fields):
            raise ValueError(f"„where“ nennt ein Feld, das fehlt: {', '.join(sorted(absent))}")

    def read(self, text: str) -> dict[str, str] | None:
        """The fields of 24 characters whose empty places are blanks, if they fit."""
        fields = {}
        for name, start, end, _, pattern, _ in self.segments:
            value = text[start:end].strip()
            if not pattern.fullmatch(value):
                return None
            if name:
                fields[name] = value
        return fields

    def write(self, fields: Mapping[str, str], fill: str = " ") -> str:
        """Places 9 to 24. The type is always padded with blanks."""
        pieces = []
        for name, start, end, right, _, literal in self.segments:
            pad = str.rjust if right else str.ljust
            padding = " " if name == "typ" else fill
            value = fields.get(name, "").replace(" ", padding)
            pieces.append(pad(value, end - start, padding) if name else literal)
        return "".join(pieces)
