"""Finding OPTAs in a line of any format, and nothing in other text.

`Directory.explain` is told that its text is an OPTA, and so forgives much. Here nobody says where
one begins or ends: words that follow a trimmed OPTA must not become its number, and a sentence in
capitals must not become a unit.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from speakcall.callsign.opta import Opta, blanked, read_places, upper
from speakcall.callsign.opta_reading import read_opta
from speakcall.callsign.template import HEAD, LENGTH
from speakcall.console.lines import Line
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation

_LONGEST = 2 * LENGTH
_MOST_STARTS = 200
_DELIMITER = re.compile(r"""["'„“”;,|\[\]{}<>\\\x00-\x1f]""")
_JSON_ESCAPE = re.compile(r'\\(?:u([0-9a-fA-F]{4})|([/"\\nrt]))')
_ANY_HEAD = r"[A-Z]{4}[A-Z ][A-ZÄÖÜ][A-ZÄÖÜ# ]{2}(?=.{0,15}[0-9])"
# Where an OPTA of unknown length may end: before a gap or a mark, or where a word is glued on.
_CUT = re.compile(r"(?<=\S)(?=[\s():=!?*]|[A-ZÄÖÜ][a-zäöüß]{2}|$)|(?<=[._])(?=[^\W\d_])")
_WORD_AFTER_NUMBER = re.compile(r"[0-9].*?(?=\s[A-ZÄÖÜ]?[a-zäöüß]{2}|[A-ZÄÖÜ][a-zäöüß]{3})")


class Sighting(NamedTuple):
    """What a `Line` holds."""

    text: str
    """The line, with JSON's escapes resolved."""
    seen: int
    new: list[Explanation]
    earlier: list[Explanation]
    """What its unfinished beginning has already brought."""


class _Field(NamedTuple):
    """The text from a possible start of an OPTA up to the next delimiter."""

    text: str
    before: str
    """The character in front of it; a line break at the start of a line."""
    closed: bool

    @property
    def stands_alone(self) -> bool:
        return self.closed and bool(_DELIMITER.match(self.before))

    @property
    def is_exact(self) -> bool:
        return self.stands_alone and len(self.text) == LENGTH


class Spotter:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        rulebook = self._rulebook = directory.rulebook
        states = "|".join(map(re.escape, rulebook.names))
        codes = {code for s in rulebook.states for code in rulebook[s].organisation_codes() if code}
        organisations = "|".join(map(re.escape, sorted(codes)))
        self._start = re.compile(
            rf"(?=(?:{states}) ?(?:{organisations})"
            rf"|(?<![^\W\d])(?:(?:{states}) +[A-ZÄÖÜ]|{_ANY_HEAD}"
            rf"|(?:{states.lower()})(?:{organisations.lower()})))"
        )
        self._read = lru_cache(1024)(self._read_field)

    def find(self, text: str) -> list[Explanation]:
        """The OPTAs of one whole line, in their order."""
        return self.look(Line(text)).new

    def look(self, line: Line) -> Sighting:
        """An OPTA is new in the first piece of its line after which it cannot go on."""
        text, seen = _unescaped(line.text), len(_unescaped(line.text[: line.seen]))
        sighting = Sighting(text, seen, [], [])
        ended = text + "\n" * line.finished
        done = 0
        for match in islice(self._start.finditer(blanked(text)), _MOST_STARTS):
            start = match.start()
            if start < done:
                continue
            # What was final in an earlier piece is read as it was then.
            for known, found in ((ended[:seen], sighting.earlier), (ended, sighting.new)):
                if explanation := self._read(_field_at(known, start)):
                    found.append(explanation)
                    done = start + len(explanation.input)
                    break
        return sighting

    def _read_field(self, field: _Field) -> Explanation | None:
        window = field.text[:LENGTH]
        if len(window) < LENGTH and not field.closed:
            return None
        readings = read_opta(window, self._rulebook) if len(window) == LENGTH else []
        for opta in readings:
            if _in_place(opta, window) and (self._listed(opta) or _fits_layout(opta, field)):
                return self._directory.explain_opta(opta, window)
        if not field.closed and len(field.text) < _LONGEST:
            # Without a layout, only padding shows that these 24 characters belong together.
            return self._unruled(field, [window]) if "  " in blanked(window) else None
        cuts = list(_cuts(field.text))
        return self._ruled(field, cuts) or self._unruled(field, cuts)

    def _listed(self, opta: Opta) -> bool:
        return bool(self._directory.fleet.with_opta(opta))

    def _ruled(self, field: _Field, cuts: list[str]) -> Explanation | None:
        """The longest cut that fits a state's layout."""
        for cut in cuts:
            for opta in read_opta(cut, self._rulebook):
                if _fits_layout(opta, field) and _only_lost_blanks(opta, cut, field):
                    return self._directory.explain(cut)
        if field.stands_alone:
            # As a person types it: blocks set apart, or no blanks at all.
            if any(_fits_layout(opta, field) for opta in read_opta(field.text, self._rulebook)):
                return self._directory.explain(field.text)
        return None

    def _unruled(self, field: _Field, cuts: list[str]) -> Explanation | None:
        """An OPTA of which only places 1 to 8 have a known meaning."""
        optas = [
            (cut, opta)
            for cut in cuts
            for opta in read_opta(cut, self._rulebook) or self._foreign(cut, field)
            if opta.template is None and opta.key.split() == upper(blanked(cut)).split()
        ]
        for cut, opta in optas:
            # With a number after it, a listed OPTA is only the beginning of another.
            goes_on = re.match(r"\W*[0-9]", field.text[len(cut) : LENGTH])
            if opta.is_birth or (self._listed(opta) and not goes_on):
                return self._directory.explain_opta(opta, cut)
        words = None if field.is_exact else _WORD_AFTER_NUMBER.search(field.text)
        for cut, opta in optas:
            if (not words or len(cut.rstrip()) <= words.end()) and _is_likely(opta, cut, field):
                return self._directory.explain_opta(opta, cut)
        return None

    def _foreign(self, cut: str, field: _Field) -> list[Opta]:
        """An OPTA whose state or organisation we have never heard of, known by its shape."""
        shape = blanked(cut)
        if len(cut) > LENGTH or not re.match(_ANY_HEAD, shape) or "  " not in shape:
            return []
        opta = read_places(cut, self._rulebook[cut[:2]])
        is_known = opta.state in self._rulebook.names or opta.rules.organisation(opta.organisation)
        return [opta] if is_known else []


def _unescaped(text: str) -> str:
    def plain(escape: re.Match[str]) -> str:
        if not escape[1]:
            return "\t" if escape[2].isalpha() else escape[2]
        code = int(escape[1], 16)
        return " " if 0xD800 <= code <= 0xDFFF else chr(code)

    return _JSON_ESCAPE.sub(plain, text)


def _field_at(text: str, start: int) -> _Field:
    rest = text[start : start + _LONGEST]
    before = text[start - 1 : start] if start else "\n"
    if before == " " and (padded := text[max(start - _LONGEST, 0) : start]):
        last = padded.rstrip()[-1:] or "\n"
        before = last if _DELIMITER.match(last) else before
    if not (end := _DELIMITER.search(rest)):
        return _Field(rest, before, False)
    # A table pads its cells, so a blank before its bar says nothing about the OPTA.
    return _Field(rest[: end.start()].rstrip(" " * (end[0] == "|")), before, True)


def _cuts(text: str) -> Iterator[str]:
    """The beginnings of `text` that could be an OPTA, longest first."""
    ends = {cut.start() for cut in _CUT.finditer(text)} | {len(text), min(len(text), LENGTH)}
    return (text[:end] for end in sorted(ends, reverse=True) if HEAD <= end <= LENGTH)


def _in_place(opta: Opta, text: str) -> bool:
    return opta.key == upper(blanked(text)).ljust(LENGTH)


def _only_lost_blanks(opta: Opta, cut: str, field: _Field) -> bool:
    """Whether trimming or collapsing turns this OPTA into `cut`."""
    if _in_place(opta, cut):
        return True
    # Where other runs of blanks have survived, a number after one blank is not the OPTA's.
    is_next_word = "  " in cut and cut != field.text and re.search(r"\S \S+$", cut)
    return not is_next_word and opta.key.split() == upper(blanked(cut)).split()


def _fits_layout(opta: Opta, field: _Field) -> bool:
    """Layouts take almost any letters, so two more things must speak for an OPTA."""
    if opta.template is None:
        return False
    tables, typ = opta.rules.tables, blanked(opta.fields.get("typ", "")).strip()
    knows_typ = bool(typ and (tables.spelling(typ) or tables.for_typ(typ)))
    if " " in typ and not field.is_exact and " " not in blanked(tables.spelling(typ) or "").strip():
        return False
    layout = opta.template.layout
    is_named = knows_typ or bool(layout.form or layout.no_callsign)
    if not is_named and (not opta.organisation or field.text.islower()):
        return False
    knows_district = opta.rules.district(opta.region) is not None
    is_padded = _in_place(opta, field.text[:LENGTH]) and "  " in opta.key.rstrip()
    return sum((is_named, knows_district, is_padded, _has_number(opta))) >= 2


def _is_likely(opta: Opta, cut: str, field: _Field) -> bool:
    """Whether text that fits no layout is an OPTA all the same, and not words in capitals."""
    rules, head = opta.rules, cut[:HEAD]
    if field.before.isalpha() or head != upper(head) or not opta.key[HEAD:].strip():
        return False
    if rules.official and rules.district(opta.region) is None:
        return False
    organisation = rules.organisation(opta.organisation)
    if organisation and (organisation.kennwoerter or len(organisation.code) == 3):
        return field.is_exact or _has_number(opta)
    # "BEIM", "NIV" and "STATUS" begin like OPTAs.
    is_marked = field.before == '"' or (rules.official and opta.region) or not opta.organisation
    return bool(field.is_exact and is_marked and "  " in opta.key)


def _has_number(opta: Opta) -> bool:
    return any(map(str.isdecimal, opta.key[HEAD:]))
