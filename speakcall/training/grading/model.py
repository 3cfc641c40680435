"""A model answer taken apart: who calls whom, the message, and the closing word."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.calls import call_roles
from speakcall.german.corrections import as_meant
from speakcall.german.tokens import Token, span_of, tokenise
from speakcall.training.grading.model_names import ModelName, NameFinder
from speakcall.training.grading.notes import Tokens, occurrences, stands_alone, without
from speakcall.training.grading.set_phrases import (
    FRAGE,
    RUFE_WIEDER,
    VERSTANDEN,
    WARTEN,
    WIEDERHOLEN,
    SetPhrase,
)

OpeningKind = Literal["call", "answer", "to-all", "name", "none"]

_LATEST_NAME = 6
"""How many tokens may stand before the sender of a call to all."""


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
        spans = phrase_spans(self.message, phrase)
        return any(not phrase.alone or stands_alone(self.message, *span) for span in spans)

    @property
    def puts_off(self) -> bool:
        """Whether it closes with "warten" or "ich rufe wieder", which need no closing word."""
        for phrase in filter(self.has, (WARTEN, RUFE_WIEDER)):
            if not self.closer or phrase_spans(self.message, phrase)[-1][1] == len(self.message):
                return True
        return False

    @property
    def asks(self) -> bool:
        """Whether it wants something told, in whatever words."""
        requests = FRAGE.forms | FRAGE.substitutes | WIEDERHOLEN.forms | words.QUESTION_WORDS
        return "?" in self.text or any(occurrences(self.message, requests))

    @property
    def reads_back(self) -> bool:
        """Whether it is a receipt that repeats the message, and asks nothing."""
        spans = phrase_spans(self.message, VERSTANDEN)
        return bool(spans and without(self.message, spans)) and not self.asks


def phrase_spans(tokens: Tokens, phrase: SetPhrase) -> list[tuple[int, int]]:
    """Where the phrase stands. "nicht verstanden" is no receipt."""
    return [span for span in occurrences(tokens, phrase.forms) if not is_denied(tokens, span[0])]


def is_denied(tokens: Tokens, index: int) -> bool:
    """Whether "nicht" or "keine" stands directly before the token."""
    return index > 0 and tokens[index - 1].word in words.DENIALS and not tokens[index].after_pause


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
    opening, called, own, links = _opening(inside, finder, spelled)
    frame = [*links, *((name.first, name.last) for name in (called, own) if name)]
    message = without(inside, frame)
    if message:
        message[0] = replace(message[0], gap=", ")
    corrects = len(tokens) < len(written)
    return Model(text, tuple(tokens), opening, called, own, tuple(message), closer, corrects)


class _Opening(NamedTuple):
    kind: OpeningKind = "none"
    called: ModelName | None = None
    own: ModelName | None = None
    links: Sequence[tuple[int, int]] = ()
    """Where its words other than the names stand."""


def _opening(tokens: Tokens, finder: NameFinder, spelled: bool) -> _Opening:
    start = 0
    while start < len(tokens) and tokens[start].word in words.BEFORE_THE_CALL:
        start += 1
    to_all = next(occurrences(tokens, words.TO_ALL), (-1, -1))
    if to_all[0] == start:
        return _to_all(tokens, finder, to_all)
    answers = start < len(tokens) and tokens[start].word in words.HERE
    first = finder.any_at(start + 1 if answers else start)
    if not first:
        return _Opening()
    hier = (start, first.first)
    if to_all[0] == first.last:
        return _Opening("to-all", own=first, links=[hier, to_all])
    if answers:
        return _Opening("answer", own=first, links=[hier])
    link = first.last
    second = finder.any_at(link + 1) if link < len(tokens) else None
    # Another link than "von" is a mistake that the model may be written to show.
    if second and tokens[link].word in words.VON and (finder.at(start) or finder.at(link + 1)):
        spans = [span_of(tokens[name.first : name.last], 0) for name in (first, second)]
        if call_roles(tokens, spans) == ["called", "caller"]:
            return _Opening("call", first, second, [(link, link + 1)])
    if link == len(tokens) and not spelled and first == finder.at(start):
        name = first.callsign
        # "Transport mit Notarzt" is a message, although it could be a place and a function.
        is_function = name.function and (name.numbers or not name.place)
        is_plain = name.kennwort or is_function or name.form or _is_notation(tokens[start:])
        if is_plain or finder.is_listed(first):
            return _Opening("name", own=first)
    return _Opening()


def _to_all(tokens: Tokens, finder: NameFinder, phrase: tuple[int, int]) -> _Opening:
    """ "An alle von A", "An alle, hier A" or "An alle, A"."""
    for link in range(phrase[1], min(len(tokens), phrase[0] + _LATEST_NAME + 1)):
        if tokens[link].word in words.VON | words.HERE:
            own = finder.any_at(link + 1)
            return _Opening(
                "to-all", own=own, links=[phrase, (link, link + 1)] if own else [phrase]
            )
    return _Opening("to-all", own=finder.at(phrase[1]), links=[phrase])


def _is_notation(tokens: Tokens) -> bool:
    """ "Baunatal 2-19-1" is a callsign, "Stärke 0/1/8/9" and "Ankunft 14:35" are not."""
    return any(token.in_figures and token.gap == "-" for token in tokens)
