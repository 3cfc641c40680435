"""Names with the vehicle's type in plain text, such as "Florian Köln 1 HLF20 2".

The type and the numbers are compared exactly: one letter tells an HLF from an LF.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from speakcall.callsign.composing import compose
from speakcall.callsign.name import Callsign
from speakcall.callsign.pieces import Items, items_at, spoken_numbers
from speakcall.callsign.ruleset import Ruleset
from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.pauses import Pause, pause
from speakcall.german.sounds import SAME
from speakcall.german.tokens import written
from speakcall.matching.interpretations import Lookup
from speakcall.matching.listed import Listed
from speakcall.matching.phrases import NamePhrase, Scanner
from speakcall.matching.result import Candidate, Mention, mention_of
from speakcall.matching.vocabulary import Vocabulary

_REACH = 12
"""How many tokens may stand before the type."""
_MOST_ITEMS = 10


class TypedNames:
    def __init__(
        self, directory: Directory, listed: Listed, vocabulary: Vocabulary, lookup: Lookup
    ) -> None:
        self._directory, self._listed = directory, listed
        self._vocabulary, self._lookup = vocabulary, lookup
        self._listed_rules = list(dict.fromkeys(name.rules for name in listed.entries if name.typ))

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The name that begins here, if one does, and where it ends."""
        if scanner.word(start) in words.PROCEDURE:
            return None
        if not any(start <= at < start + _REACH for at in scanner.type_positions):
            return None
        found = []
        openings = list(scanner.openings(start))
        if function := scanner.function(start):
            for opening in scanner.openings(function.end):
                openings.append(replace(opening, start=start, function=function.names[0].name))
        for opening in openings:
            if read := self._after(opening, scanner):
                is_listed = any(meaning.unit for meaning in read[1].meanings)
                found.append(((is_listed, opening.has_known_place, -opening.distance), read))
        return max(found, key=lambda each: each[0])[1] if found else None

    def _after(self, opening: NamePhrase, scanner: Scanner) -> tuple[int, Mention] | None:
        items = self._items(scanner, opening.end)
        if items is None:
            return None
        numbers = tuple(t for t in scanner.tokens[opening.end : items.end] if t.is_number)
        phrase = replace(opening, end=items.end, numbers=numbers, numbers_at=opening.end)
        if not phrase.function and (function := scanner.function_after_name(items.end)):
            phrase = replace(phrase, end=function.end, function=function.names[0].name)
        if not phrase.has_kennwort and not _stands_as_name(scanner, phrase):
            return None
        listed, is_sure = self._listed_names(phrase, items)
        unlisted = [] if listed else self._unlisted(phrase, items, scanner)
        if not (listed or unlisted):
            return None
        heard = scanner.heard(phrase, shortened=not (phrase.kennwort and phrase.place))
        doubt = phrase.has_far_place or not is_sure
        return phrase.end, mention_of(listed, unlisted, heard, doubt=doubt)

    def _items(self, scanner: Scanner, start: int) -> Items | None:
        """The numbers, the type and a letter from `start` on, without a message's first number."""
        tokens, types = scanner.tokens, self._vocabulary.types
        items = items_at(tokens, start, types)
        if all(map(str.isdecimal, items.values)) or len(items.values) > _MOST_ITEMS:
            return None
        last = items.end - 1
        if items.values[-1].isdecimal():
            is_set_off = pause(tokens[last]) >= Pause.COMMA and not scanner.closes(items.end)
            is_set_off = is_set_off and pause(tokens[start]) < Pause.COMMA
            if scanner.is_counted(last) or (is_set_off and tokens[last - 1].is_number):
                items = items_at(tokens[:last], start, types)
        if not items.values[-1].isdecimal() and (letter := scanner.letter(items.end)):
            return Items([*items.values, letter], [], items.end + 1)
        return items

    def _listed_names(self, phrase: NamePhrase, items: Items) -> tuple[list[Candidate], bool]:
        """The listed units that fit, and whether nothing was left out that must be said."""
        for values in _regroupings(items.values):
            found: dict[Callsign, Candidate] = {}
            is_sure = True
            for kennwort, place in self._lookup.openings(phrase):
                for rules in self._listed_rules:
                    usual = self._vocabulary.usual(kennwort, rules)
                    said = compose(Callsign(rules, usual, place), values)
                    if said is None:
                        continue
                    units = self._directory.fleet.with_callsign(said)
                    for name in (unit.callsign for unit in units if unit.callsign):
                        # The number that goes without saying is 1.
                        is_first = name.nummer.lstrip("0") in ("", "1")
                        is_sure &= is_first or name.numbers == said.numbers
                        found[name] = self._candidate(name, phrase.function)
            if found:
                return list(found.values()), is_sure
        return [], True

    def _candidate(self, name: Callsign, function: str) -> Candidate:
        radio = replace(name, function=function, as_listed="") if function else name
        return self._listed.candidate(self._listed.entries[name], radio)

    def _unlisted(self, phrase: NamePhrase, items: Items, scanner: Scanner) -> list[Callsign]:
        """The name by the rules of its place, if they have a slot for the type."""
        if len(items.values) < 2 and items.values[0].isalpha():
            return []
        kennwort, place = next(self._lookup.openings(phrase))
        if phrase.has_far_place:
            place = phrase.place_text
        rules = self._rules(kennwort, place)
        if rules is None:
            return []
        is_usual_here = rules.official or bool(self._listed_rules)
        is_whole = bool(phrase.place_text) and phrase.has_kennwort and phrase.distance <= SAME
        if not is_whole and not (is_usual_here and _stands_as_name(scanner, phrase)):
            return []
        values = spoken_numbers(items.values, rules)
        name = compose(Callsign(rules, kennwort, place, function=phrase.function), values)
        if name is None or not (name.nummer or name.letter or is_usual_here):
            return []
        if not rules.official:
            tokens = scanner.tokens[phrase.numbers_at : items.end]
            body = written(tokens) if values == items.values else " ".join(values)
            parts = (kennwort, place, body, phrase.function)
            name = replace(name, as_listed=" ".join(filter(None, parts)))
        return [name]

    def _rules(self, kennwort: str, place: str) -> Ruleset | None:
        known = self._vocabulary.places.rules_of(place, kennwort) or self._listed_rules
        for rules in known or [self._vocabulary.plain]:
            if "typ" in rules.slots:
                return rules
            if rules.is_partial and not rules.file.nationwide:
                return rules.loose
        return None


def _stands_as_name(scanner: Scanner, phrase: NamePhrase) -> bool:
    """Whether its surroundings tell it from a message's "2 RTW"."""
    before = scanner.word(phrase.start - 1)
    if phrase.has_known_place and (before in words.PROCEDURE or before not in words.COMMON):
        return True
    return scanner.in_call(phrase) or scanner.stands_alone(phrase)


def _regroupings(values: list[str]) -> Iterator[list[str]]:
    """The items as they are, and then with single digits joined: "null zwo", "zwo null"."""
    if len(values) < 2:
        yield values
        return
    for rest in _regroupings(values[1:]):
        yield [values[0], *rest]
        if re.fullmatch("[0-9]{2} ([0-9]{2}|100)", f"{values[0]} {rest[0]}"):
            # Four digits in pairs: "dreiundfünfzig zehn", "achtundvierzig hundert".
            yield [values[0] + rest[0][-2:], *rest[1:]]
    for size in range(2, min(len(values), 4) + 1):
        if all(len(value) == 1 and value.isdecimal() for value in values[:size]):
            for rest in _regroupings(values[size:]):
                yield ["".join(values[:size]), *rest]
