"""The callsigns in an instructor's text: which stretches of it the parser accepts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.callsign.parsing import free_name
from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.quantities import counts_something
from speakcall.german.text import fold
from speakcall.training.grading.notes import Tokens

_LONGEST_NAME = 14
_SMALL_IN_NAMES = words.IN_PLACE_NAMES | words.WITH | words.FOR


class ModelName(NamedTuple):
    """A callsign that stands in `tokens[first:last]`."""

    callsign: Callsign
    first: int
    last: int


class NameFinder:
    """Finds the callsigns in an instructor's text. It is exact, and goes by the punctuation."""

    def __init__(self, tokens: Tokens, directory: Directory, state: str | None) -> None:
        self._tokens, self._directory, self._state = tokens, directory, state

    def _reach(self, first: int) -> int:
        """Where a name that begins at `first` ends at the latest."""
        tokens = self._tokens
        for last in range(first, min(len(tokens), first + _LONGEST_NAME)):
            token, before = tokens[last], tokens[last - 1]
            if token.word in words.NEVER_IN_A_NAME and token.word not in _SMALL_IN_NAMES:
                return last
            if last == first:
                continue
            # "Florian Baunatal, zwo, neunzehn" goes on after a comma; "2-19-1, 3 Rohre" does not.
            in_words = token.is_number and not token.in_figures and not before.in_figures
            if token.after_pause and not in_words:
                return last
            is_small = token.text.islower() and not token.is_number
            if is_small and not tokens[first].text.islower():
                leads_on = any(t.text[0].isupper() for t in tokens[last + 1 : last + 3])
                if not (token.word in _SMALL_IN_NAMES and leads_on):
                    return last
        return min(len(tokens), first + _LONGEST_NAME)

    def _source(self, first: int, last: int) -> str:
        pieces = (t.gap.replace(",", " ") + t.text for t in self._tokens[first + 1 : last])
        return self._tokens[first].text + "".join(pieces)

    def at(self, first: int) -> ModelName | None:
        """The longest callsign that begins at `first`."""
        listed, ruled = self._as_listed(first), self._by_rules(first)
        if listed and not (ruled and ruled.last > listed.last):
            return listed
        return ruled

    def _as_listed(self, first: int) -> ModelName | None:
        """A listed name that follows no rule or lacks a part, perhaps with a crew's function."""
        tokens = self._tokens
        for last in range(min(len(tokens), first + _LONGEST_NAME), first, -1):
            name = self._directory.fleet.as_written(self._source(first, last))
            if name is None:
                continue
            if any("," in token.gap for token in tokens[first + 1 : last]):
                if "," not in name.written:
                    continue
            if last == len(tokens) or tokens[last].after_pause:
                return ModelName(name, first, last)
            if tokens[last].text in name.rules.functions and not name.function:
                crew = replace(name, function=tokens[last].text, as_listed="")
                return ModelName(crew, first, last + 1)
            if not tokens[last].is_number:
                return ModelName(name, first, last)
        return None

    def is_listed(self, name: ModelName) -> bool:
        return bool(self._directory.units_named(name.callsign))

    def _by_rules(self, first: int) -> ModelName | None:
        directory = self._directory
        for last in range(self._reach(first), first, -1):
            text = self._source(first, last)
            callsign, findings = directory.read_name(text)
            if self._state and not (callsign and callsign.state):
                callsign, findings = directory.read_name(text, self._state)
            if callsign and not callsign.kennwort and counts_something(self._tokens, last - 1):
                # "von 14-24 Uhr"
                continue
            if callsign and not any(finding.code == "text-ignored" for finding in findings):
                if callsign.kennwort or callsign.function or "-" in text or callsign.place:
                    return ModelName(callsign, first, last)
                if callsign.typ and (callsign.nummer or callsign.letter):
                    return ModelName(callsign, first, last)
        return None

    def free_at(self, first: int) -> ModelName | None:
        """Whatever looks like a name and fills its clause, such as "Abschnitt Nord"."""
        last = self._reach(first)
        inside, following = self._tokens[first:last], self._tokens[last : last + 1]
        if not 0 < len(inside) <= 4 or not inside[0].text[0].isupper():
            return None
        if any(not t.after_pause and t.word not in words.NEVER_IN_A_NAME for t in following):
            return None
        rules = self._directory.rulebook[self._state or self._directory.state]
        return ModelName(free_name(self._source(first, last), rules), first, last)

    def any_at(self, first: int) -> ModelName | None:
        """A callsign, or else whatever looks like a name and reaches further."""
        known, free = self.at(first), self.free_at(first)
        if free and (not known or (_is_bare(known) and free.last > known.last)):
            return free
        return known

    def mentions(self) -> Iterator[ModelName]:
        """The full callsigns inside a message."""
        index = 0
        while index < len(self._tokens):
            name = self.at(index) if self._tokens[index].word in self._openers else None
            if name and name.callsign.is_complete and self._has_numbers(name):
                yield name
                index = name.last
            else:
                index += 1

    def _has_numbers(self, name: ModelName) -> bool:
        tokens = self._tokens[name.first : name.last]
        return bool(name.callsign.numbers) and any(token.is_number for token in tokens)

    @cached_property
    def _openers(self) -> set[str]:
        """The folded words that may begin a full callsign."""
        rulebook = self._directory.rulebook
        own = rulebook[self._state or self._directory.state]
        openers: set[str] = set()
        for rules in (rulebook[None], own, *rulebook.nationwide):
            openers.update(map(fold, [*rules.kennwoerter, *rules.functions]))
        return openers


def _is_bare(name: ModelName) -> bool:
    return not (name.callsign.place or name.callsign.numbers)
