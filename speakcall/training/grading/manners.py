"""Courtesies, "du" and "ihr", "okay" and "negativ"."""

from collections.abc import Iterator
from dataclasses import replace

from speakcall.findings import Finding
from speakcall.german import words
from speakcall.german.quantities import token_at
from speakcall.german.tokens import Token
from speakcall.training.grading.model import Model, phrase_spans
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    note_on,
    occurrences,
    practice,
    quoted,
    without,
)
from speakcall.training.grading.set_phrases import FRAGE, VERSTANDEN
from speakcall.training.grading.task import Procedure

_SIE = "Im Sprechfunk gilt das „Sie“, nicht {}."
_MANNERS = (
    ("courtesy", words.COURTESIES, "Höflichkeitsformen wie {} entfallen im Sprechfunk."),
    ("du", words.DU, _SIE),
    ("jargon", words.JARGON, "{} ist kein Betriebswort; es gelten „verstanden“, „kommen“, „Ende“."),
)
_NEGATIV = ("negativ", words.NEGATIV, "Statt {} heißt es „nein“ oder „ja“.")
_IHR = words.folded("plural", "pronoun")
_PLURAL_VERBS = words.folded("plural", "verbs")
_SHARED_VERBS = words.folded("plural", "shared")
_ORDERS = words.folded("plural", "orders")
_DATIVE_AFTER = words.folded("plural", "dative_after")
_DATIVE_BEFORE = words.folded("plural", "dative_before")


def bad_manners(tokens: Tokens, procedure: Procedure) -> Iterator[tuple[tuple[int, int], Finding]]:
    rules = (*_MANNERS, _NEGATIV) if procedure.negativ == "forbidden" else _MANNERS
    for code, phrases, message in rules:
        for first, last in occurrences(tokens, phrases):
            # "Ich bitte um einen RTW" asks for something, and is no mere politeness.
            is_verb = [token.word for token in tokens[first : last + 1]] == ["bitte", "um"]
            text = message.format(quoted(tokens[first:last]))
            yield (first, last), practice(code, text, "hint" if is_verb else "error")
    for index in range(len(tokens)):
        if span := _plural_address(tokens, index):
            yield span, practice("du", _SIE.format(quoted(tokens[slice(*span)])))


def _plural_address(tokens: Tokens, index: int) -> tuple[int, int] | None:
    """The verb at `index` with its pronoun, if it addresses a crew as "ihr"."""
    verb = tokens[index]
    is_sure = verb.word in _PLURAL_VERBS
    if not (is_sure or verb.word in _SHARED_VERBS):
        return None
    before = "" if verb.after_pause or not index else tokens[index - 1].word
    following = token_at(tokens, index + 1)
    after = "" if following.after_pause else following.word
    has_capitals = any(token.text.istitle() for token in tokens[1:])
    if before in _IHR:
        is_governed = index > 1 and tokens[index - 2].word in _DATIVE_AFTER
        if is_sure or not (is_governed or after in _DATIVE_BEFORE):
            return index - 1, index + 1
    if after in _IHR:
        # In "wo steht Ihr Fahrzeug" it is the polite possessive, which only its capital tells.
        ends = index + 2 == len(tokens) or tokens[index + 2].after_pause
        asks = not before or before in words.QUESTION_WORDS | FRAGE.forms
        if is_sure or (asks and (ends or (has_capitals and following.text.islower()))):
            return index, index + 2
    is_order = verb.word in _ORDERS and not before and has_capitals and verb.text.islower()
    return (index, index + 1) if is_sure or is_order else None


def manners(tokens: Tokens, model: Model, procedure: Procedure) -> tuple[list[Note], list[Token]]:
    """The findings, and the answer without the words at fault. The model's own words are right."""
    allowed = {token.word for token in model.tokens}
    notes, empty = [], []
    for span, finding in bad_manners(tokens, procedure):
        if finding.code != "negativ" and all(t.word in allowed for t in tokens[slice(*span)]):
            continue
        if finding.code in ("courtesy", "jargon") and finding.severity == "error":
            empty.append(span)
        if _only_opens(tokens, span, model):
            finding = replace(finding, severity="hint")
        notes.append(note_on(tokens, *span, finding))
    return notes, without(tokens, empty)


def _only_opens(tokens: Tokens, span: tuple[int, int], model: Model) -> bool:
    """Whether the words are an "okay" before the transmission, and not in the place of a part."""
    first, last = span
    if first or " ".join(token.word for token in tokens[:last]) not in words.OPENERS:
        return False
    if model.has(VERSTANDEN) and not phrase_spans(tokens, VERSTANDEN):
        return any(occurrences(tokens, VERSTANDEN.substitutes))
    return any(token.word not in words.CLOSERS for token in tokens[last:])
