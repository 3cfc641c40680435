"""The names that may stand in a callsign here: Kennwörter, places, functions and letters."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from speakcall.callsign.name import FREE, UNKNOWN
from speakcall.callsign.ruleset import Ruleset
from speakcall.fleet.directory import Directory
from speakcall.german.sounds import DOUBTFUL, NEAR, SAME, SURE, Near, SoundIndex
from speakcall.german.text import fold
from speakcall.german.tokens import Token, number_digits, tokenise
from speakcall.german.words import DISTRICT_BEFORE

LEITSTELLE = "leitstelle"
_LONGEST_KENNWORT = 13


class Vocabulary:
    """`listed` gives each place of the fleet, by any of its names, with the rules it is under."""

    def __init__(self, directory: Directory, listed: Mapping[str, Sequence[Ruleset]]) -> None:
        self._directory = directory
        rulebook = directory.rulebook
        self.plain = rulebook[None]
        names = [unit.callsign for unit in directory.fleet if unit.callsign]
        chosen = [rulebook[directory.state]] if directory.state else []
        self.own = list(dict.fromkeys([*chosen, *(name.rules for name in names)]))
        """The rules of the chosen state and of the fleet."""
        self.rulesets = self.own or self._every_state
        books = [*self.rulesets, *rulebook.nationwide, self.plain]
        nationwide = self.plain.nationwide

        layouts = {t.layout.place for rules in self.rulesets for t in rules.templates}
        self._no_villages = all(r.official for r in self.rulesets) and "local" not in layouts

        kennwoerter = [word for rules in books for word in rules.kennwoerter]
        kennwoerter += {name.kennwort: 0 for name in names if not name.form}
        self.regular = frozenset(kennwoerter) - {"", UNKNOWN}
        self.patterns: dict[str, set[str]] = {}
        for form in (form for rules in books for form in rules.file.forms):
            for word in form.words:
                self.patterns.setdefault(word, set()).add(form.pattern)
        for name in names:
            if own_form := name.rules.forms.get(name.form):
                self.patterns.setdefault(name.kennwort, set()).add(own_form.pattern)
        openers = [*sorted(self.regular), *self.patterns]
        spellings = [(also, word) for also, word in nationwide.also_written.items()]
        self.kennwoerter = SoundIndex([*openers, *(s for s in spellings if s[1] in openers)])
        self._folded = tuple(fold(word) for word in openers)
        self.nicknames = {
            fold(name): word for name, word in nationwide.nicknames.items() if word in openers
        }
        self.abbreviations = {
            fold(short): word
            for short, word in self.plain.nationwide.short_kennwoerter.items()
            if len(short) > 1
        }
        functions = [function for rules in books for function in rules.functions]
        self.functions = SoundIndex([*functions, *(name.function for name in names)])
        letters = self.plain.nationwide.letters
        self.letters = SoundIndex((word, letter) for letter, word in letters.items())

        self.has_handheld_letters = any(rules.handheld.style == "letter" for rules in books)
        self.types: dict[str, str] = {}
        for rules in books:
            self.types |= rules.types
        for name in names:
            if name.typ:
                letters_of_type = re.split("[0-9]", name.typ)[0]
                self.types[fold(letters_of_type)] = letters_of_type

        self._listed_rules = {fold(place): rules for place, rules in listed.items()}
        counties = []
        for place in listed:
            first, _, rest = place.partition(" ")
            if fold(first) in DISTRICT_BEFORE:
                counties += [(f"{word} {rest}", place) for word in sorted(DISTRICT_BEFORE)]
        self.pronounced = list(dict.fromkeys(self._pronounced()))
        self._listed = SoundIndex([*listed, *counties, *self.pronounced])

    @cached_property
    def _every_state(self) -> list[Ruleset]:
        rulebook = self._directory.rulebook
        return [rulebook[state] for state in rulebook.states]

    @cached_property
    def _official(self) -> SoundIndex:
        return SoundIndex(name for rules in self.rulesets for name in rules.place_names)

    @cached_property
    def _registered(self) -> dict[str, tuple[str, list[str]]]:
        """The user's place tables: each name with its states."""
        found: dict[str, tuple[str, list[str]]] = {}
        for place in self._directory.places:
            found.setdefault(fold(place.name), (place.name, []))[1].append(place.state)
        return found

    def _pronounced(self) -> Iterator[tuple[str, str]]:
        """A pronunciation holds the place alone or the whole name."""
        for unit in self._directory.fleet:
            name = unit.callsign
            if unit.pronunciation and name and name.form != FREE:
                tokens = tokenise(unit.pronunciation)
                words = [token.text for token in takewhile(lambda t: not t.is_number, tokens)]
                for size in (2, 1):
                    if self.kennwoerter.nearest("".join(words[:size]), SAME):
                        del words[:size]
                        break
                if words:
                    yield " ".join(words), name.place

    def places(self, text: str, *, of_station: bool = False) -> list[Near]:
        """The known places that the text can mean, the nearest first.

        Another real place is never taken for a listed one, however alike. Nor is an unknown one
        taken for a district that has no listed unit, unless a Leitstelle is named after it.
        """
        if name := self._listed.spelt(text):
            return [Near(0.0, name)]
        listed = self._listed.nearest(text, DOUBTFUL)
        if listed and not listed[0].distance:
            return listed
        if entry := self._registered.get(fold(text)):
            return [Near(0.0, entry[0])]
        if listed and listed[0].distance <= SURE:
            for rules in self._every_state:
                if name := rules.place_spelling(text):
                    return [Near(0.0, name)]
        official = self._official.nearest(text, NEAR if of_station or self._no_villages else SAME)
        if official and not (listed and listed[0].distance <= official[0].distance):
            return official[:1]
        return listed

    def places_within(self, words: list[str]) -> list[Near]:
        """A listed place that an unknown one may be a fuller or a shorter name of."""
        spellings = (words[0], words[-1], " ".join(["Bad", *words]))
        return [Near(DOUBTFUL, name) for name in filter(None, map(self._listed.spelt, spellings))][
            :1
        ]

    def rules_of(self, place: str, kennwort: str) -> list[Ruleset]:
        """The rules that may apply to a name, by the state of its place and by its Kennwort."""
        rulebook, states = self._directory.rulebook, self._states_of(place)
        found = [rulebook.for_kennwort(rules, kennwort) for rules in states or [self.plain]]
        if not states and found == [self.plain]:
            return []
        return list(dict.fromkeys(found))

    def _states_of(self, place: str) -> list[Ruleset]:
        """The rules of the states that have this place; the fleet's and the user's come first.

        An unknown place lies in the chosen state, or in the fleet's if it has only one.
        """
        if listed := self._listed_rules.get(fold(place)):
            return list(listed)
        states = self._registered.get(fold(place), ("", []))[1]
        if own := [r for r in self.own if r.place_spelling(place) or r.state in states]:
            return own
        others = [rules for rules in self._every_state if rules.place_spelling(place)]
        others += [self._directory.rulebook[state] for state in states]
        only = self.own[:1] if self._directory.state or len(self.own) == 1 else []
        return list(dict.fromkeys(others)) or only

    def usual(self, kennwort: str, rules: Ruleset) -> str:
        """One word for all that call the same unit: "Florian" for "Florentine" too."""
        if kennwort not in self.regular and any(
            form.id == LEITSTELLE
            for book in (rules, self.plain)
            for form in book.forms_of(kennwort)
        ):
            return LEITSTELLE
        return self.plain.usual_kennwort(rules.usual_kennwort(kennwort))

    def separated(self, tokens: list[Token]) -> list[Token]:
        """With a Kennwort and a place that were written as one word taken apart."""
        parts: list[Token] = []
        for index, token in enumerate(tokens):
            following = tokens[index + 1 : index + 3]
            likely = token.word.startswith(self._folded) or any(t.is_number for t in following)
            is_place = bool(parts) and self.kennwoerter.spelt(parts[-1].text)
            if likely and not is_place and (cut := self._cut(token.text, following[:1])):
                middle = token.start + cut
                parts.append(replace(token, text=token.text[:cut], end=middle))
                token = Token(token.text[cut:], middle, token.end)
            parts.append(token)
        return parts

    def _cut(self, text: str, following: list[Token]) -> int:
        """Where a Kennwort ends inside a word, if the rest is a place or begins one; else 0."""
        if len(text) < 7 or number_digits(text) or self.kennwoerter.spelt(text):
            return 0
        ends = ["", *(token.text for token in following if not token.is_number)]
        found = [(near.distance, 0) for end in ends for near in self.places(text + end)[:1]]
        for cut in range(3, min(len(text) - 2, _LONGEST_KENNWORT)):
            for kennwort in self.kennwoerter.nearest(text[:cut], NEAR)[:1]:
                places = (near for end in ends for near in self.places(text[cut:] + end)[:1])
                found += [
                    (kennwort.distance + p.distance, cut) for p in places if p.distance <= NEAR
                ]
        return min(found, default=(0, 0))[1]
