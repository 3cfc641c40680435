"""Finding the senders in a line of any format: its OPTAs, or else a listed name or ISSI.

`Directory.explain` is told that its text is an OPTA, and so forgives much. Here nobody says where
one begins or ends: words that follow a trimmed OPTA must not become its number, and a sentence in
capitals must not become a unit.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from speakcall.callsign.opta import Opta, blanked, read_places, upper
from speakcall.callsign.opta_reading import read_opta
from speakcall.callsign.template import HEAD, LENGTH
from speakcall.console.fields import Field, field_at, unescaped
from speakcall.console.lines import FeedLine
from speakcall.console.records import Header, Value, header_of, values_of
from speakcall.fleet.directory import Directory
from speakcall.fleet.explanation import Explanation

_MOST_STARTS = 200
_ANY_HEAD = r"[A-Z]{4}[A-Z ][A-ZÄÖÜ][A-ZÄÖÜ# ]{2}(?=.{0,15}[0-9])"
_PADDING = re.compile(r"  |\.\.|__")


class Sighting(NamedTuple):
    """What a `FeedLine` holds."""

    text: str
    """The line, with JSON's escapes resolved."""
    seen: int
    new: list[Explanation]
    earlier: list[Explanation]
    """What its unfinished beginning has already brought."""
    values: Sequence[Value] = ()
    is_header: bool = False
    """Whether the line only names the columns of a table."""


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
        self._header: Header | None = None
        self._senders = None
        if directory.fleet:
            # Without a list nothing is matched, and the console starts sooner.
            from speakcall.console.senders import SenderFinder

            self._senders = SenderFinder(directory)

    def find(self, text: str) -> list[Explanation]:
        """The senders of one whole line, in their order."""
        return self.look(FeedLine(text)).new

    def look(self, line: FeedLine) -> Sighting:
        """A sender is new in the first piece of its line after which it cannot go on."""
        text, seen = unescaped(line.text), len(unescaped(line.text[: line.seen]))
        new, earlier = self._optas(text + "\n" if line.finished else text, seen)
        if line.finished and not (new or earlier) and (header := header_of(text)):
            self._header = header
            return Sighting(text, seen, [], [], is_header=True)
        needs_names = self._senders and not (new or earlier)
        if not (needs_names or self._header):
            return Sighting(text, seen, new, earlier)
        values = values_of(line.text if line.finished else _closed(line.text), self._header)
        if self._senders and needs_names:
            if line.seen:
                earlier = self._senders.find(values_of(_closed(line.text[: line.seen])))
            known = [sender.callsign or sender.input for sender in earlier]
            found = self._senders.find(values)
            new = [sender for sender in found if (sender.callsign or sender.input) not in known]
        return Sighting(text, seen, new, earlier, values)

    def _optas(self, text: str, seen: int) -> tuple[list[Explanation], list[Explanation]]:
        """The new OPTAs, and those that the first `seen` characters have already settled."""
        new: list[Explanation] = []
        earlier: list[Explanation] = []
        done = 0
        for match in islice(self._start.finditer(blanked(text)), _MOST_STARTS):
            if match.start() < done:
                continue
            for known, found in ((text[:seen], earlier), (text, new)):
                if explanation := self._read(field_at(known, match.start())):
                    found.append(explanation)
                    done = match.start() + len(explanation.input)
                    break
        return new, earlier

    def _read_field(self, field: Field) -> Explanation | None:
        if window := field.window:
            for opta in read_opta(window, self._rulebook):
                if _in_place(opta, window) and (self._listed(opta) or _fits_layout(opta, field)):
                    return self._directory.explain_opta(opta, window)
        if field.is_settled:
            return self._ruled(field) or self._unruled(field, field.cuts)
        # Without a layout, only padding shows that these 24 characters belong together.
        return self._unruled(field, [window]) if window and _PADDING.search(window) else None

    def _listed(self, opta: Opta) -> bool:
        return bool(self._directory.fleet.with_opta(opta))

    def _ruled(self, field: Field) -> Explanation | None:
        """The longest cut that fits a state's layout."""
        for cut in field.cuts:
            for opta in read_opta(cut, self._rulebook):
                if _fits_layout(opta, field) and _only_lost_blanks(opta, cut, field):
                    return self._directory.explain(cut)
        if field.stands_alone:
            # As a person types it: blocks set apart, or no blanks at all.
            if any(_fits_layout(opta, field) for opta in read_opta(field.text, self._rulebook)):
                return self._directory.explain(field.text)
        return None

    def _unruled(self, field: Field, cuts: list[str]) -> Explanation | None:
        """An OPTA of which only places 1 to 8 have a known meaning."""
        optas = []
        for cut in cuts:
            for opta in read_opta(cut, self._rulebook) or self._foreign(cut, field):
                if opta.template is None and _has_same_gaps(opta, cut):
                    optas.append((cut, opta))
        for cut, opta in optas:
            # With a number after it, a listed OPTA is only the beginning of another.
            goes_on = re.match(r"\W*[0-9]", field.text[len(cut) : LENGTH])
            if opta.is_birth or (self._listed(opta) and not goes_on):
                return self._directory.explain_opta(opta, cut)
        for cut, opta in optas:
            if len(cut.rstrip()) <= field.end_of_code and _is_likely(opta, cut, field):
                return self._directory.explain_opta(opta, cut)
        return None

    def _foreign(self, cut: str, field: Field) -> list[Opta]:
        """An OPTA whose state or organisation we have never heard of, known by its shape."""
        is_padded = _PADDING.search(cut.rstrip())
        if not (field.stands_alone and is_padded and re.match(_ANY_HEAD, blanked(cut))):
            return []
        opta = read_places(cut, self._rulebook[cut[:2]])
        is_known = opta.state in self._rulebook.names or opta.rules.organisation(opta.organisation)
        return [opta] if is_known else []


def _closed(text: str) -> str:
    """An unfinished line up to its last separator: "40/1" may yet become "40/12"."""
    return text[: max(map(text.rfind, ";,|\t}>")) + 1]


def _in_place(opta: Opta, text: str) -> bool:
    return opta.key == upper(blanked(text)).ljust(LENGTH)


def _has_same_gaps(opta: Opta, text: str) -> bool:
    return opta.key.split() == upper(blanked(text)).split()


def _only_lost_blanks(opta: Opta, cut: str, field: Field) -> bool:
    """Whether trimming or collapsing turns this OPTA into `cut`."""
    if _in_place(opta, cut):
        return True
    # The blank before the next word and a full stop would pass for an empty place 24.
    if cut.endswith(" ") and cut != field.text:
        return False
    if cut.endswith(".") and cut.count(".") == 1:
        return False
    words = re.findall(r"(?<= )[A-ZÄÖÜ]?[a-zäöüß]{3,}", cut)
    if not all(map(opta.rules.tables.spelling, words)):
        return False
    # Where other runs of blanks have survived, a number after one blank is not the OPTA's.
    is_next_word = "  " in cut and cut != field.text and re.search(r"\S \S+$", cut)
    return not is_next_word and _has_same_gaps(opta, cut)


def _fits_layout(opta: Opta, field: Field) -> bool:
    """Layouts take almost any letters, so two more things must speak for an OPTA."""
    if opta.template is None:
        return False
    tables, typ = opta.rules.tables, blanked(opta.fields.get("typ", "")).strip()
    is_one_word = " " not in typ or upper(typ).replace(" ", "_") in upper(field.text)
    if not (is_one_word or tables.spelling(typ) or field.is_exact):
        return False
    knows_typ = bool(typ and (tables.spelling(typ) or tables.for_typ(typ)))
    knows_district = opta.rules.district(opta.region) is not None
    is_padded = _in_place(opta, field.text[:LENGTH]) and "  " in opta.key.rstrip()
    if not opta.organisation or field.text.islower():
        # Two letters and a word, such as "ST. WENDEL", are all that it takes to begin like this.
        is_prescribed = typ in opta.template.layout.where.get("typ", "").split("|")
        signs = [knows_typ or is_prescribed, is_padded, _has_number(opta), bool(opta.region)]
        is_one_case = field.text[:HEAD].isupper() or field.text.islower()
        return knows_district and is_one_case and bool(typ) and signs.count(True) >= 2
    return [knows_typ, knows_district, is_padded, _has_number(opta)].count(True) >= 2


def _is_likely(opta: Opta, cut: str, field: Field) -> bool:
    """Whether text that fits no layout is an OPTA all the same, and not words in capitals."""
    rules, head = opta.rules, cut[:HEAD]
    if field.before.isalpha() or head != upper(head) or not opta.key[HEAD:].strip():
        return False
    if rules.templates and rules.district(opta.region) is None:
        return False
    organisation = rules.organisation(opta.organisation)
    if organisation and (organisation.kennwoerter or len(organisation.code) == 3):
        return field.is_exact or _has_number(opta)
    # "BEIM", "NIV" and "STATUS" begin like OPTAs.
    is_marked = field.before == '"' or (rules.templates and opta.region) or not opta.organisation
    return bool(field.is_exact and is_marked and _PADDING.search(cut))


def _has_number(opta: Opta) -> bool:
    return any(map(str.isdecimal, opta.key[HEAD:]))
