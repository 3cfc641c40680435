"""The message of an answer, ready to be searched for words in any wording."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from speakcall.german.quantities import with_numbers
from speakcall.german.tokens import Token
from speakcall.german.units import unit_at, unit_by_word
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.lexicon import lexicon, stem
from speakcall.training.grading.notes import Tokens
from speakcall.training.grading.slot_fits import is_misspelling


@dataclass(frozen=True, slots=True)
class Term:
    """A word or set phrase in `tokens[first:last]`."""

    word: str
    meanings: frozenset[str]
    first: int
    last: int
    negated: bool = False
    parts: tuple["Term", ...] = ()
    """Saying all of these says the same: "Zimmer" and "brennt" for "Zimmerbrand"."""


class WordHit(NamedTuple):
    first: int
    last: int
    negated: bool


def starts_clause(token: Token, before: Token) -> bool:
    """The full stop of "1. OG" or "Hauptstr. 5" ends nothing."""
    shortened = token.gap.strip() == "." and (before.in_figures or token.in_figures)
    return (token.after_pause and not shortened) or token.word in lexicon().conjunctions


def _with_unit_words(tokens: Tokens) -> list[Token]:
    """The tokens with each unit under its usual name, so that "cm" is "Zentimeter"."""
    named = list(tokens)
    for index, token in enumerate(tokens):
        unit = unit_at(tokens, index)
        if unit and token.text not in (unit.name, unit.plural, unit.dative):
            is_one = tokens[index - 1].digits == "1"
            name = unit.name if is_one else unit.plural or unit.name
            named[index] = replace(token, text=name, gap=" ")
    return named


class Message:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = _with_unit_words(with_numbers(tokens))
        self._lexicon = lexicon()
        self._phrases: list[Term] = []
        self._negated: set[int] = set()
        for index, token in enumerate(self.tokens):
            for last, meanings in self._lexicon.phrases(self.tokens, index):
                self._phrases.append(Term("", meanings, index, last))
            if token.word in self._lexicon.negations or token.word in self._lexicon.denials:
                self._negated.update(self._scope(index))

    def is_key(self, index: int) -> bool:
        """Whether the token is a word that can carry a fact."""
        word = self.tokens[index].word
        is_light = word in self._lexicon.light or word in self._lexicon.negations
        return not (is_light or self.tokens[index].is_number)

    def _clause(self, index: int, step: int) -> list[int]:
        """The key words after or before a token in its clause, the nearest first."""
        found, tokens = [], self.tokens
        while 0 <= index + step < len(tokens):
            later = max(index, index + step)
            if starts_clause(tokens[later], tokens[later - 1]) and tokens[later].gap.strip() != ":":
                break
            index += step
            if self.is_key(index):
                found.append(index)
        return found

    def _scope(self, index: int) -> list[int]:
        """What a negation denies: the next key word, or at the end of a clause the last one."""
        following = self._clause(index, 1)
        if not following:
            return self._clause(index, -1)[:1]
        if self.tokens[index].word in self._lexicon.denials:
            return []
        if stem(self.tokens[following[0]].word) in self._lexicon.people:
            return following[:2]
        return following[:1]

    def _is_negated(self, first: int, last: int) -> bool:
        """The "nicht" of the phrase "nicht ansprechbar" is part of its meaning."""
        inside = any(token.word in self._lexicon.negations for token in self.tokens[first:last])
        return not inside and not self._negated.isdisjoint(range(first, last))

    def terms(self) -> list[Term]:
        """The key words and set phrases, as an instructor's wording has them."""
        longest: dict[int, Term] = {}
        for phrase in self._phrases:
            longest.setdefault(phrase.first, phrase)
        found = []
        index = 0
        while index < len(self.tokens):
            if index in longest:
                found.append(self._phrase_term(longest[index]))
                index = longest[index].last
                continue
            if self.is_key(index) or self._ends_pointer(index):
                found.append(self._term(index))
            index += 1
        return found

    def _phrase_term(self, phrase: Term) -> Term:
        """The phrase with its negation, and with its words as parts if they can say the same."""
        inside = range(phrase.first, phrase.last)
        parts = tuple(self._term(index) for index in inside if self.is_key(index))
        if len(parts) < 2 or any(self.tokens[index].is_number for index in inside):
            parts = ()
        return replace(phrase, negated=self._is_negated(phrase.first, phrase.last), parts=parts)

    def _ends_pointer(self, index: int) -> bool:
        """The "nach" of "alles nach …" matters, other ones do not."""
        last_two = self.tokens[max(0, index - 1) : index + 1]
        return [token.word for token in last_two] == self._lexicon.pointer

    def _term(self, index: int) -> Term:
        known = self._lexicon
        word, negated = self.tokens[index].word, index in self._negated
        positive = word.removeprefix(known.negating_prefix)
        if positive != word and known.is_known(positive):
            word, negated = positive, not negated
        halves = None if known.is_known(word) else known.halves(word)
        parts = tuple(Term(half, known.meanings(half), index, index + 1) for half in halves or ())
        return Term(word, known.meanings(word), index, index + 1, negated, parts)

    def meaning(self, meanings: frozenset[str] | set[str]) -> list[WordHit]:
        """The words, halves of compounds and phrases that have one of the meanings."""
        found = []
        for phrase in self._phrases:
            if phrase.meanings & meanings:
                negated = self._is_negated(phrase.first, phrase.last)
                found.append(WordHit(phrase.first, phrase.last, negated))
        for index, token in enumerate(self.tokens):
            if token.is_number:
                continue
            term = self._term(index)
            if any(each.meanings & meanings for each in (term, *term.parts)):
                found.append(WordHit(index, index + 1, term.negated))
        return found

    def hits(self, term: Term) -> list[WordHit]:
        """Where the term is said, in whatever form."""
        return (
            self.meaning(term.meanings)
            or self._alike(term.word)
            or self.meaning(self._lexicon.implying(term.meanings))
            or self._in_parts(term)
        )

    def _in_parts(self, term: Term) -> list[WordHit]:
        """The stretch that holds all parts of the term, if all are said."""
        parts = [self.hits(part) for part in term.parts]
        if not parts or not all(parts):
            return []
        anchor = parts[0][0].first
        nearest = [min(hits, key=lambda hit: abs(hit.first - anchor)) for hits in parts]
        first, last = min(hit.first for hit in nearest), max(hit.last for hit in nearest)
        # The halves of a street's name are not that street if they stand apart.
        if self._lexicon.is_street(term.word) and last - first > 2:
            return []
        return [WordHit(first, last, any(hit.negated for hit in nearest))]

    def _alike(self, word: str) -> list[WordHit]:
        """Where the word stands in pieces, or another word passes for it."""
        if not word:
            return []
        found = []
        prefix = self._lexicon.negating_prefix
        for first, token in enumerate(self.tokens):
            for last in range(first + 2, min(first + 3, len(self.tokens)) + 1):
                joined = "".join(piece.word for piece in self.tokens[first:last])
                if stem(joined) == stem(word):
                    found.append(WordHit(first, last, self._is_negated(first, last)))
            if self._passes_for(token, word):
                denied = token.word.startswith(prefix) and not word.startswith(prefix)
                found.append(WordHit(first, first + 1, (first in self._negated) != denied))
        return found

    def _passes_for(self, token: Token, word: str) -> bool:
        """Whether the token is the word inside a compound, misspelt, or its spelling word."""
        spelling = spelling_words().get(token.word)
        if spelling and spelling.letters == word:
            return True
        if unit_by_word(word) and unit_by_word(token.text):
            # A "Zentimeter" is no kind of "Meter".
            return unit_by_word(word) == unit_by_word(token.text)
        root, said = stem(word), stem(token.word)
        is_inside = len(root) > 3 and (said.endswith(root) or said.startswith(root))
        if is_inside and not self._lexicon.is_street(word):
            return True
        is_other = self._lexicon.is_known(token.word) or token.is_number
        return len(word) > 3 and not is_other and is_misspelling(token.word, word)
