"""The Kennwort and the place for a name that leaves them out."""

import re
from functools import cached_property
from typing import NamedTuple

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.fleet.lists import words
from speakcall.fleet.lists.content import all_rules, first_word, kennwort_of
from speakcall.fleet.lists.entries import FleetRow
from speakcall.fleet.lists.organisations import MARKS, organisation_of, without_subdivision
from speakcall.fleet.lists.sites import is_building, without_building
from speakcall.fleet.places import Places
from speakcall.german.text import fold

_POSTCODE = re.compile(r"^[0-9]{5} ")


class ToldText(NamedTuple):
    """A text, and the hints that tell how it came about."""

    text: str
    findings: tuple[Finding, ...] = ()


class NameParts:
    """They come from the row's other columns, or else from `place`, the user's default."""

    def __init__(self, rulebook: Rulebook, places: Places, place: str | None) -> None:
        self._rulebook, self._places = rulebook, places
        self._default_kennwort, self._default_place = "", " ".join((place or "").split())
        if " " in self._default_place:
            self._default_kennwort, self._default_place = self._split(self._default_place)

    def full_name(self, entry: FleetRow, derived: Callsign | None = None) -> ToldText:
        """The row's name with the parts that it lacks. `derived` is what its OPTA gives."""
        text = entry.tidy.name.strip()
        first_digit = re.search(r"[0-9]", text)
        if first_digit is None:
            return ToldText(text)
        beginning, numbers = text[: first_digit.start()].strip(), text[first_digit.start() :]
        kennwort = kennwort_of(beginning, self._rulebook)
        is_one_word = beginning.strip(MARKS) == first_word(beginning)
        if kennwort and not is_one_word:
            return ToldText(text)
        if kennwort:
            kennwort, beginning = beginning.strip(MARKS), ""
        else:
            kennwort = self._kennwort_in_columns(entry)
        findings: tuple[Finding, ...] = ()
        # Beside an OPTA, a column "Ort" may only say where the garage is.
        is_open = not (derived and derived.place != UNKNOWN)
        needs_place = not beginning and not self._has_no_place(kennwort)
        if needs_place and (is_open or entry.text("kennwort")):
            beginning, findings = self.place(entry, self._default_place if is_open else "")
            if not (kennwort or derived):
                kennwort = self._default_kennwort
        return ToldText(" ".join(filter(None, [kennwort, beginning, numbers])), findings)

    def place(self, entry: FleetRow, default: str = "") -> ToldText:
        """The place that the row's columns name, or else `default`. A building is none."""
        town = self._without_owner(entry.text("place"))
        if town and (not is_building(town) or self._is_known(town)):
            return ToldText(town)
        site = self._without_owner(entry.text("site")) or town
        if not site:
            kennwort, rest = self._split(entry.text("kennwort"))
            has_place = kennwort and rest and not is_building(rest)
            return ToldText(rest if has_place and not default else default)
        if is_building(site):
            inside = without_building(site)
            place = default or (inside if self._is_known(inside) else "")
        elif fold(site) in words.SITES["towns"] or not self._is_known(site):
            place = default or site
        else:
            place = site
        if fold(place) == fold(site):
            return ToldText(site)
        message = (
            f"{excerpt(site)} gilt als Unterkunft, nicht als Ort des Funkrufnamens. "
            "Ein Ort gehört in den Namen oder in eine Spalte „Ort“."
        )
        return ToldText(place, (Finding("hint", "site-ignored", message),))

    def _kennwort_in_columns(self, entry: FleetRow) -> str:
        for text in (entry.text("kennwort"), entry.text("place"), entry.text("site")):
            if kennwort := self._split(text)[0]:
                return kennwort
        return ""

    def _without_owner(self, text: str) -> str:
        """ "Aubach" for "FF Aubach", "Abteilung Aubach" or "12345 Aubach"."""
        rest = self._split(_POSTCODE.sub("", text))[1]
        return without_subdivision(rest) if rest else ""

    def _split(self, text: str) -> tuple[str, str]:
        """The Kennwort for the word or organisation that begins `text`, and the rest."""
        if not text:
            return "", ""
        if kennwort_of(text, self._rulebook):
            word = first_word(text)
            return word, text.partition(word)[2].strip(MARKS)
        if organisation := organisation_of(text, self._rulebook):
            return organisation.kennwort, organisation.rest
        return "", text

    def _has_no_place(self, word: str) -> bool:
        """Whether names with this Kennwort and a number have no place, as "Christoph 28"."""
        return kennwort_of(word, self._rulebook) in self._placeless

    @cached_property
    def _placeless(self) -> set[str]:
        placeless = set()
        for rules in all_rules(self._rulebook):
            for form in rules.file.forms:
                if form.pattern != "word number place":
                    placeless.update(set(form.words) - set(rules.kennwoerter))
                if form.pattern == "word number":
                    placeless.update(form.words)
        return placeless

    def _is_known(self, place: str) -> bool:
        if fold(place) in self._place_names:
            return True
        return any(rules.place_spelling(place) for rules in all_rules(self._rulebook))

    @cached_property
    def _place_names(self) -> set[str]:
        return {fold(place.name) for place in self._places}
