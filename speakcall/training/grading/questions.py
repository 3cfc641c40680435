"""The questions in a message, and whether one asks for a part of what was heard."""

from speakcall.german import words
from speakcall.german.quantities import token_at
from speakcall.german.tokens import tokenise
from speakcall.training.grading.model import phrase_spans
from speakcall.training.grading.notes import Tokens, clause_end
from speakcall.training.grading.set_phrases import FRAGE, VERSTANDEN

_NOUN_AFTER = words.folded("question", "noun_after")
_PARTS = tuple(words.folded("repeat", "parts"))
_SMALL = words.COMMON | words.QUESTION_WORDS | words.folded("repeat", "vague")
_SHORTEST_STEM = 5


def questions(tokens: Tokens) -> list[tuple[int, int]]:
    """Where "Frage" stands, each time with the clause that follows it."""
    found = []
    for first, last in phrase_spans(tokens, FRAGE):
        is_noun = first and not tokens[first].after_pause and tokens[first - 1].word in _NOUN_AFTER
        if not is_noun and token_at(tokens, last).word not in VERSTANDEN.forms:
            found.append((first, clause_end(tokens, last)))
    return found


def asks_for_part(tokens: Tokens, heard: str) -> bool:
    """Whether a question is after something of the message `heard`: "Frage Hausnummer"."""
    told = {token.word for token in tokenise(heard)} - words.COMMON
    stems = tuple(word for word in told if len(word) >= _SHORTEST_STEM)
    for first, last in questions(tokens):
        asked = [token.word for token in tokens[first + 1 : last]]
        if any(w in told or w.endswith(_PARTS) or w.startswith(stems) for w in asked):
            return True
        if not words.QUESTION_WORDS.isdisjoint(asked) and _SMALL.issuperset(asked):
            return True
    return False
