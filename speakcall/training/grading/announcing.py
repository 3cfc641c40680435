"""The words with which a call announces its message: "Durchsage", "Sofort", "mit Lagemeldung"."""

from collections.abc import Iterable
from dataclasses import replace

from speakcall.german import words
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.model import Model
from speakcall.training.grading.notes import Tokens, occurrences, stands_alone
from speakcall.training.grading.set_phrases import TATSACHE, UEBUNG

_KINDS = words.folded("announcing", "kinds")
_PRIORITIES = words.folded("announcing", "priorities")
_LEADING = words.folded("announcing", "leading")
_TRAILING = words.folded("announcing", "trailing")
_TOPIC_ENDINGS = tuple(words.folded("announcing", "topic_endings"))
_MARKS = UEBUNG.forms | TATSACHE.forms


def _announcement_end(tokens: Tokens, first: int, *, topics: bool) -> int:
    """Where the announcement that begins at `first` ends; `first` if there is none."""
    index = first
    while index < len(tokens) and tokens[index].word in _LEADING:
        index += 1
    start = index
    while index < len(tokens) and (index == start or not tokens[index].after_pause):
        word = tokens[index].word
        if not (word in _KINDS | _PRIORITIES or (topics and word.endswith(_TOPIC_ENDINGS))):
            break
        index += 1
    if index == start:
        return first
    trailing = next(occurrences(tokens[index : index + 2], _TRAILING), None)
    if trailing and trailing[0] == 0:
        index += trailing[1]
    if index == len(tokens) or tokens[index].after_pause:
        return index
    # Without a pause, "Blitz" may have struck and "eine Meldung" may have come in.
    is_plain = start == first or tokens[first].word in words.WITH
    return index if is_plain and tokens[index - 1].word in _KINDS else first


def _unannounced(message: Tokens, kept: set[str], *, topics: bool) -> list[Token]:
    """The message from its first word that announces nothing, after any "Übung" or "Tatsache"."""
    marks, index = [], 0
    while index < len(message):
        if message[index].word in _MARKS and stands_alone(message, index, index + 1):
            marks.append(message[index])
            index += 1
            continue
        end = _announcement_end(message, index, topics=topics)
        if end == index or any(t.word in kept - _LEADING for t in message[index:end]):
            break
        index = end
    rest = list(message[index:])
    if rest and index > len(marks):
        rest[0] = replace(rest[0], gap=", ")
    return marks + rest


def model_unannounced(model: Model, facts: Iterable[Iterable[str]]) -> Model:
    """The model without its announcement, unless the instructor names that as a fact."""
    named = {token.word for fact in facts for wording in fact for token in tokenise(wording)}
    message = _unannounced(model.message, named, topics=False)
    # "Sofort, kommen" answers a question.
    if not message and model.opening not in ("call", "to-all"):
        return model
    return replace(model, message=tuple(message))


def unannounced(message: Tokens, model: Model) -> list[Token]:
    """An answer's message without its announcement. Words that the model states are kept."""
    stated = {token.word for token in model.message} - _MARKS
    rest = _unannounced(message, stated & (_KINDS | _PRIORITIES), topics=not stated)
    return rest if rest or not stated else list(message)
