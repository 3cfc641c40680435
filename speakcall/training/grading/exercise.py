"""Is a message marked as what it is: "Übung" for an exercise, "Tatsache" for a real event?"""

from collections.abc import Iterator, Sequence

from speakcall.german import words
from speakcall.german.quantities import token_at
from speakcall.german.tokens import Token
from speakcall.training.grading.model import Model, is_denied, phrase_spans
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    note_on,
    occurrences,
    practice,
    quoted,
    stands_alone,
    without,
)
from speakcall.training.grading.set_phrases import TATSACHE, UEBUNG, SetPhrase

_ABOUT = words.folded("exercise", "about")

MISSING_MARKS = frozenset({UEBUNG.code, TATSACHE.code})
"""The codes that a finding on a wrong mark makes needless."""


def _marks(message: Tokens, phrase: SetPhrase) -> Iterator[tuple[int, int]]:
    """Where the word marks the message, unlike that of "die Übung ist unterbrochen"."""
    for first, last in phrase_spans(message, phrase):
        leads = first == 0 and token_at(message, last).word not in _ABOUT
        if leads or stands_alone(message, first, last):
            yield first, last


def _denials(message: Tokens) -> Iterator[tuple[int, int]]:
    """Where "keine Übung" stands."""
    for first, last in occurrences(message, UEBUNG.forms):
        if is_denied(message, first):
            yield first - 1, last


def wrong_marks(message: Tokens, models: Sequence[Model]) -> Iterator[Note]:
    """One of the task's `models` is enough to tell whether its message is real."""
    is_real = any(model.has(TATSACHE) for model in models)
    is_exercise = any(model.has(UEBUNG) for model in models)
    if is_real and not is_exercise:
        for first, last in _marks(message, UEBUNG):
            text = f"Mit {quoted(message[first:last])} gilt die Nachricht als gespielt. "
            yield note_on(message, first, last, practice("uebung-wrong", text + TATSACHE.message))
    elif is_exercise and not is_real:
        for first, last in (*_marks(message, TATSACHE), *_denials(message)):
            text = f"Mit {quoted(message[first:last])} gilt die Nachricht als echt. "
            yield note_on(message, first, last, practice("tatsache-wrong", text + UEBUNG.message))


def unmarked(message: Tokens, model: Model) -> list[Token]:
    """The message without the marks that the model does not state, since they are no facts."""
    if any(occurrences(model.message, UEBUNG.forms)) and not model.has(UEBUNG):
        return list(message)
    return without(message, [*_marks(message, UEBUNG), *_denials(message)])
