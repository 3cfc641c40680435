"""The names that may stand in a callsign here: Kennwörter, places, functions, types and letters."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.pieces import type_letters
from speakcall.callsign.ruleset import Ruleset
from speakcall.fleet.directory import Directory
from speakcall.german.sounds import SAME, SoundIndex
from speakcall.german.text import fold
from speakcall.german.tokens import tokenise
from speakcall.matching.known_places import KnownPlaces

LEITSTELLE = "leitstelle"

_type_letters = lru_cache(1024)(type_letters)


class Vocabulary:
    """`listed` gives each place of the fleet, by any of its names, with the rules it is under."""

    def __init__(self, directory: Directory, listed: Mapping[str, Sequence[Ruleset]]) -> None:
        rulebook = directory.rulebook
        names = [unit.callsign for unit in directory.fleet if unit.callsign]
        own = [name.rules for name in names]
        if directory.state:
            own.insert(0, rulebook[directory.state])
        own = list(dict.fromkeys(own))
        self.plain = rulebook[None]
        self.rulesets = own or [rulebook[state] for state in rulebook.states]
        """The rules of the chosen state and of the fleet, or else those of every state."""

        self.regular: set[str] = set()
        """The Kennwörter that a place and numbers follow."""
        self.patterns: dict[str, set[str]] = {}
        """The words that begin special forms, such as "Leitstelle", with what follows each."""
        self.types: dict[str, str] = {}
        self.has_handheld_letters = False
        self._functions: list[str] = []
        for rules in (*self.rulesets, *rulebook.nationwide, self.plain):
            self._add_rules(rules)
        for name in names:
            self._add_name(name)
        self.regular -= {"", UNKNOWN}

        nationwide = self.plain.nationwide
        openers = [*sorted(self.regular), *self.patterns]
        spellings = [pair for pair in nationwide.also_written.items() if pair[1] in openers]
        self.kennwoerter = SoundIndex([*openers, *spellings])
        self.nicknames = _by_folded(nationwide.nicknames, openers)
        self.abbreviations = _by_folded(nationwide.short_kennwoerter, openers)
        self.functions = SoundIndex(self._functions)
        self.letters = SoundIndex((word, letter) for letter, word in nationwide.letters.items())
        self.pronounced = list(dict.fromkeys(self._pronounced(directory)))
        self.places = KnownPlaces(directory, listed, own, self.pronounced)

    def _add_rules(self, rules: Ruleset) -> None:
        self.regular.update(rules.kennwoerter)
        for form in rules.file.forms:
            for word in form.words:
                self.patterns.setdefault(word, set()).add(form.pattern)
        self._functions += rules.functions
        self.types |= rules.types
        if rules.handheld.style == "letter":
            self.has_handheld_letters = True

    def _add_name(self, name: Callsign) -> None:
        if not name.form:
            self.regular.add(name.kennwort)
        elif form := name.rules.forms.get(name.form):
            self.patterns.setdefault(name.kennwort, set()).add(form.pattern)
        if name.function:
            self._functions.append(name.function)
        if name.typ:
            self.types |= _type_letters(name.typ, name.rules)

    def _pronounced(self, directory: Directory) -> Iterator[tuple[str, str]]:
        """How the fleet says a place, and the place. A cell holds the place or the whole name."""
        for unit in directory.fleet:
            name = unit.callsign
            if not (unit.pronunciation and name) or name.form == FREE:
                continue
            said = []
            for token in tokenise(unit.pronunciation):
                if token.is_number:
                    break
                said.append(token.text)
            for size in (2, 1):
                if self.kennwoerter.nearest("".join(said[:size]), SAME):
                    del said[:size]
                    break
            if said:
                yield " ".join(said), name.place

    def usual(self, kennwort: str, rules: Ruleset) -> str:
        """One word for all that call the same unit: "Florian" for "Florentine" too."""
        if kennwort not in self.regular:
            for form in (*rules.forms_of(kennwort), *self.plain.forms_of(kennwort)):
                if form.id == LEITSTELLE:
                    return LEITSTELLE
        return self.plain.usual_kennwort(rules.usual_kennwort(kennwort))


def _by_folded(other_names: Mapping[str, str], kennwoerter: list[str]) -> dict[str, str]:
    """The Kennwörter in use by their other names. A single letter would turn up anywhere."""
    found = {}
    for name, kennwort in other_names.items():
        if len(name) > 1 and kennwort in kennwoerter:
            found[fold(name)] = kennwort
    return found
