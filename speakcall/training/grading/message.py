"""The message of an answer, ready to be searched for words in any wording."""

from dataclasses import dataclass
from typing import NamedTuple

from speakcall.german.tokens import Token
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.lexicon import lexicon, stem
from speakcall.training.grading.names import is_misspelling
from speakcall.training.grading.notes import Tokens, after_pause
from speakcall.training.grading.quantities import with_numbers

_CONJUNCTIONS = {"und", "aber", "sondern"}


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
    return (after_pause(token) and not shortened) or token.word in _CONJUNCTIONS


class Message:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = with_numbers(tokens)
        self._lexicon = lexicon()
        self._phrases = [
            Term("", meanings, first, last)
            for first in range(len(self.tokens))
            for last, meanings in self._lexicon.phrases(self.tokens, first)
        ]
        self._negated = {
            reached
            for index, token in enumerate(self.tokens)
            if token.word in self._lexicon.negations or token.word in ("negativ", "nein")
            for reached in self._scope(index)
        }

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
            found += [index] * self.is_key(index)
        return found

    def _scope(self, index: int) -> list[int]:
        """What a negation denies: the next key word, or at the end of a clause the last one."""
        following = self._clause(index, 1)
        if self.tokens[index].word in ("negativ", "nein"):
            return [] if following else self._clause(index, -1)[:1]
        if following and stem(self.tokens[following[0]].word) in self._lexicon.people:
            return following[:2]
        return following[:1] or self._clause(index, -1)[:1]

    def _is_negated(self, first: int, last: int) -> bool:
        """The "nicht" of the phrase "nicht ansprechbar" is part of its meaning."""
        inside = any(token.word in self._lexicon.negations for token in self.tokens[first:last])
        return not inside and not self._negated.isdisjoint(range(first, last))

    def terms(self) -> list[Term]:
        """The key words and set phrases, as an instructor's wording has them."""
        found, index = [], 0
        while index < len(self.tokens):
            phrase = next((phrase for phrase in self._phrases if phrase.first == index), None)
            if phrase:
                inside = range(phrase.first, phrase.last)
                parts = tuple(self._term(i) for i in inside if self.is_key(i))
                whole = len(parts) < 2 or any(self.tokens[i].is_number for i in inside)
                negated = self._is_negated(index, phrase.last)
                found.append(
                    Term("", phrase.meanings, index, phrase.last, negated, () if whole else parts)
                )
            elif self.is_key(index) or self._is_preposition(index):
                found.append(self._term(index))
            index = phrase.last if phrase else index + 1
        return found

    def _is_preposition(self, index: int) -> bool:
        """The "nach" of "alles nach …" matters, other ones do not."""
        return [token.word for token in self.tokens[: index + 1][-2:]] == ["alles", "nach"]

    def _term(self, index: int) -> Term:
        word, negated = self.tokens[index].word, index in self._negated
        if word.startswith("un") and self._lexicon.is_known(word[2:]):
            word, negated = word[2:], not negated
        halves = () if self._lexicon.is_known(word) else self._lexicon.halves(word) or ()
        parts = tuple(Term(h, self._lexicon.meanings(h), index, index + 1) for h in halves)
        return Term(word, self._lexicon.meanings(word), index, index + 1, negated, parts)

    def meaning(self, meanings: frozenset[str] | set[str]) -> list[WordHit]:
        """The words, halves of compounds and phrases that have one of the meanings."""
        found = [
            WordHit(phrase.first, phrase.last, self._is_negated(phrase.first, phrase.last))
            for phrase in self._phrases
            if phrase.meanings & meanings
        ]
        for index, token in enumerate(self.tokens):
            term = self._term(index)
            if not token.is_number and any(t.meanings & meanings for t in (term, *term.parts)):
                found.append(WordHit(index, index + 1, term.negated))
        return found

    def hits(self, term: Term) -> list[WordHit]:
        """Where the term is said, in whatever form."""
        found = self.meaning(term.meanings) or self._alike(term.word)
        if found := found or self.meaning(self._lexicon.implying(term.meanings)):
            return found
        parts = [self.hits(part) for part in term.parts]
        if not parts or not all(parts):
            return []
        nearest = [min(hits, key=lambda hit: abs(hit.first - parts[0][0].first)) for hits in parts]
        first, last = min(hit.first for hit in nearest), max(hit.last for hit in nearest)
        # The halves of a street's name are not that street if they stand apart.
        if self._lexicon.is_street(term.word) and last - first > 2:
            return []
        return [WordHit(first, last, any(hit.negated for hit in nearest))]

    def _alike(self, word: str) -> list[WordHit]:
        """The word in pieces, inside a compound, misspelt, or as its letter's spelling word."""
        found, root = [], stem(word)
        for first, token in enumerate(self.tokens if word else ()):
            for last in range(first + 2, min(first + 3, len(self.tokens)) + 1):
                if stem("".join(t.word for t in self.tokens[first:last])) == root:
                    found.append(WordHit(first, last, self._is_negated(first, last)))
            said = stem(token.word)
            inside = len(root) > 3 and (said.endswith(root) or said.startswith(root))
            slip = len(word) > 3 and is_misspelling(token.word, word)
            letter = spelling_words().get(token.word, ("",))[0] == word
            is_other = self._lexicon.is_known(token.word) or token.is_number
            if letter or (inside and not self._lexicon.is_street(word)) or (slip and not is_other):
                denied = token.word.startswith("un") and not word.startswith("un")
                found.append(WordHit(first, first + 1, (first in self._negated) != denied))
        return found
