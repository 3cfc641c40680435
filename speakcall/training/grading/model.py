"""A model answer taken apart: who calls whom, the message, and the closing word."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.parsing import free_name
from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.corrections import as_meant
from speakcall.training.grading.notes import Tokens, after_pause, occurrences, without
from speakcall.training.grading.set_phrases import SetPhrase

OpeningKind = Literal["call", "answer", "to-all", "name", "none"]

_LONGEST_NAME = 12
_IN_PLACE_NAMES = {"am", "an", "bei", "der", "im", "in", "ob", "vor", "mit", "und", "fuer"}
_BEFORE_THE_CALL = {"uebung", "tatsache", "achtung"}


class ModelName(NamedTuple):
    """A callsign that stands in `tokens[first:last]`."""

    callsign: Callsign
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class Model:
    text: str
    tokens: tuple[Token, ...]
    """Without what an "ich berichtige" takes back."""
    opening: OpeningKind
    called: ModelName | None
    own: ModelName | None
    message: tuple[Token, ...]
    closer: str
    corrects: bool

    @property
    def names(self) -> list[ModelName]:
        return [name for name in (self.called, self.own) if name]

    def has(self, phrase: SetPhrase) -> bool:
        for first, last in phrase_spans(self.message, phrase):
            following = self.message[last : last + 1]
            starts = first == 0 or after_pause(self.message[first])
            if not phrase.alone or (starts and all(map(after_pause, following))):
                return True
        return False


def phrase_spans(tokens: Tokens, phrase: SetPhrase) -> list[tuple[int, int]]:
    """Where the phrase stands. "nicht verstanden" is no receipt."""
    return [
        (first, last)
        for first, last in occurrences(tokens, phrase.forms)
        if not (first and tokens[first - 1].word in ("nicht", "nichts"))
        or after_pause(tokens[first])
    ]


class NameFinder:
    """Finds the callsigns in an instructor's text. It is exact, and goes by the punctuation."""

    def __init__(self, tokens: Tokens, directory: Directory, state: str | None) -> None:
        self._tokens, self._directory, self._state = tokens, directory, state

    def _reach(self, first: int) -> int:
        """Where a name that begins at `first` ends at the latest."""
        tokens = self._tokens
        for last in range(first, min(len(tokens), first + _LONGEST_NAME)):
            token, before = tokens[last], tokens[last - 1]
            if token.word in words.NEVER_IN_A_NAME and token.word not in _IN_PLACE_NAMES:
                return last
            if last == first:
                continue
            # "Florian Baunatal, zwo, neunzehn" goes on after a comma; "2-19-1, 3 Rohre" does not.
            in_words = token.is_number and not token.in_figures and not before.in_figures
            if after_pause(token) and not in_words:
                return last
            is_small = token.text.islower() and not token.is_number
            if is_small and not tokens[first].text.islower():
                leads_on = any(t.text[0].isupper() for t in tokens[last + 1 : last + 3])
                if not (token.word in _IN_PLACE_NAMES and leads_on):
                    return last
        return min(len(tokens), first + _LONGEST_NAME)

    def _source(self, first: int, last: int) -> str:
        pieces = (t.gap.replace(",", " ") + t.text for t in self._tokens[first + 1 : last])
        return self._tokens[first].text + "".join(pieces)

    def at(self, first: int) -> ModelName | None:
        """The longest callsign that begins at `first`."""
        directory = self._directory
        for last in range(self._reach(first), first, -1):
            text = self._source(first, last)
            callsign, findings = directory.read_name(text)
            if self._state and not (callsign and callsign.state):
                callsign, findings = directory.read_name(text, self._state)
            listed = directory.fleet.with_callsign(free_name(text, directory.rulebook[None]))
            if listed and listed[0].callsign and listed[0].callsign.form == FREE:
                return ModelName(listed[0].callsign, first, last)
            if callsign and not any(finding.code == "text-ignored" for finding in findings):
                if callsign.kennwort or callsign.function or "-" in text or callsign.place:
                    return ModelName(callsign, first, last)
        return None

    def free_at(self, first: int) -> ModelName | None:
        """Whatever looks like a name and fills its clause, such as "Abschnitt Nord"."""
        last = self._reach(first)
        inside, following = self._tokens[first:last], self._tokens[last : last + 1]
        if not 0 < len(inside) <= 4 or not inside[0].text[0].isupper():
            return None
        if any(not after_pause(t) and t.word not in words.NEVER_IN_A_NAME for t in following):
            return None
        rules = self._directory.rulebook[self._state or self._directory.state]
        return ModelName(free_name(self._source(first, last), rules), first, last)

    def any_at(self, first: int) -> ModelName | None:
        known, free = self.at(first), self.free_at(first)
        return (
            free if free and (not known or (_is_bare(known) and free.last > known.last)) else known
        )

    def mentions(self) -> Iterator[ModelName]:
        """The full callsigns inside a message."""
        index = 0
        while index < len(self._tokens):
            name = self.at(index) if self._is_kennwort(index) else None
            numbered = name and any(t.is_number for t in self._tokens[name.first : name.last])
            if name and numbered and name.callsign.numbers and name.callsign.is_complete:
                yield name
                index = name.last
            else:
                index += 1

    def _is_kennwort(self, index: int) -> bool:
        rulebook = self._directory.rulebook
        return any(
            fold(word) == self._tokens[index].word
            for rules in (rulebook[None], rulebook[self._state or self._directory.state])
            for word in (*rules.kennwoerter, *rules.functions)
        )


def _is_bare(name: ModelName) -> bool:
    return not (name.callsign.place or name.callsign.numbers)


def read_model(text: str, directory: Directory, *, spelled: bool = False) -> Model:
    """Where only one of its callsigns tells the state, that state holds for the others too."""
    model = _read(text, directory, None, spelled)
    states = [name.callsign.state for name in model.names]
    if None in states and (state := next(filter(None, states), None)):
        return _read(text, directory, state, spelled)
    return model


def _read(text: str, directory: Directory, state: str | None, spelled: bool) -> Model:
    written = tokenise(text)
    tokens = as_meant(written)
    closer = tokens[-1].word if tokens and tokens[-1].word in words.CLOSERS else ""
    inside = tokens[:-1] if closer else tokens
    finder = NameFinder(inside, directory, state)
    opening, called, own, frame = _opening(inside, finder, spelled)
    frame += [(name.first, name.last) for name in (called, own) if name]
    message = without(inside, frame)
    if message:
        message[0] = replace(message[0], gap=", ")
    corrects = len(tokens) < len(written)
    return Model(text, tuple(tokens), opening, called, own, tuple(message), closer, corrects)


def _opening(
    tokens: Tokens, finder: NameFinder, spelled: bool
) -> tuple[OpeningKind, ModelName | None, ModelName | None, list[tuple[int, int]]]:
    """The kind of opening, its two names, and where its other words stand."""
    said = [token.word for token in tokens] + ["", ""]
    start = next(index for index, word in enumerate(said) if word not in _BEFORE_THE_CALL)
    if said[start : start + 2] == ["an", "alle"]:
        link = next((i for i in range(len(tokens))[start:][:7] if said[i] in ("von", "hier")), 0)
        own = finder.any_at(link + 1) if link else finder.at(start + 2)
        return "to-all", None, own, [(start, start + 2), (link, link + bool(link and own))]
    answers = said[start] == "hier"
    first = finder.any_at(start + answers)
    if not first:
        return "none", None, None, []
    end = first.last
    if said[end : end + 2] == ["an", "alle"]:
        return "to-all", None, first, [(start, start + answers), (end, end + 2)]
    if answers:
        return "answer", None, first, [(start, start + 1)]
    if said[end] in words.VON and (second := finder.any_at(end + 1)):
        if finder.at(start) or finder.at(end + 1):
            return "call", first, second, [(end, end + 1)]
    if end == len(tokens) and not spelled and first == finder.at(start):
        name = first.callsign
        if name.kennwort or name.function or name.form or _is_notation(tokens[start:end]):
            return "name", None, first, []
    return "none", None, None, []


def _is_notation(tokens: Tokens) -> bool:
    """ "Baunatal 2-19-1" is a callsign, "Stärke 0/1/8/9" and "Ankunft 14:35" are not."""
    return any(token.in_figures and token.gap == "-" for token in tokens)
