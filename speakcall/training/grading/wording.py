"""A fact as an instructor words it: the terms and quantities that an answer must have."""

from itertools import pairwise

from speakcall.german.quantities import Quantity, quantities
from speakcall.training.grading.lexicon import lexicon, stem
from speakcall.training.grading.message import Message, Term, starts_clause
from speakcall.training.grading.notes import Tokens, quoted
from speakcall.training.grading.quantities import AFTER, BEFORE

SELF_EXPLAINING = ("time", "strength")
"""These kinds of quantity need no heading, and count no word."""


class FactWording:
    """One way to state a fact. In a clause of a model, which is `loose`, not every word counts."""

    def __init__(self, tokens: Tokens, *, loose: bool = False) -> None:
        message = Message(tokens)
        self.tokens, self.loose = message.tokens, loose
        self.terms = message.terms()
        in_terms: set[int] = set()
        self.headings: list[Term] = []
        for term in self.terms:
            in_terms.update(range(term.first, term.last))
            if term.word and stem(term.word) in lexicon().headings:
                self.headings.append(term)
        self.quantities = [each for each in quantities(self.tokens) if each.first not in in_terms]
        if loose or any(quantity.kind in SELF_EXPLAINING for quantity in self.quantities):
            self.terms = [term for term in self.terms if term not in self.headings]
        elif not (self.terms or self.quantities):
            # A named fact of nothing but small words asks for each of them.
            for index, token in enumerate(self.tokens):
                self.terms.append(Term("", lexicon().meanings(token.word), index, index + 1))

    def __bool__(self) -> bool:
        return bool(self.terms or self.quantities)

    @property
    def text(self) -> str:
        return quoted(self.tokens)

    def counted(self, quantity: Quantity) -> tuple[Term, int] | None:
        """The term that a number belongs to, and the side of the term on which it stands."""
        if quantity.kind in SELF_EXPLAINING:
            return None
        for term in self.terms:
            if self._adjoin(quantity.last, term.first) and not self._looks_back(quantity, term):
                return term, BEFORE
        for term in reversed(self.terms):
            if self._adjoin(term.last, quantity.first):
                return term, AFTER
        return None

    def _adjoin(self, end: int, start: int) -> bool:
        """Whether at most one word stands between two parts, and no number."""
        between = self.tokens[end:start]
        return 0 <= start - end <= 1 and not any(token.is_number for token in between)

    def _looks_back(self, quantity: Quantity, following: Term) -> bool:
        """Whether the number belongs to the term before it: "Lindenweg 12 in Baunatal"."""
        for term in self.terms:
            if term.last == quantity.first:
                return lexicon().is_street(term.word) or following.first > quantity.last
        return False


def clauses(tokens: Tokens) -> list[FactWording]:
    """The facts of a model that has none named: what each of its clauses says."""
    message = Message(tokens)
    tokens = message.tokens
    unbroken: set[int] = set()
    for term in message.terms():
        unbroken.update(range(term.first + 1, term.last))
    for quantity in quantities(tokens):
        unbroken.update(range(quantity.first + 1, quantity.last))
    cuts = [0]
    for index in range(1, len(tokens)):
        if starts_clause(tokens[index], tokens[index - 1]) and index not in unbroken:
            cuts.append(index)
    found = []
    for first, last in pairwise([*cuts, len(tokens)]):
        wording = FactWording(tokens[first:last], loose=True)
        if wording:
            found.append(wording)
    if not found and message.terms():
        return [FactWording(tokens)]
    # "Nein, keine Verletzten" says it twice.
    telling = [wording for wording in found if not _is_bare_answer(wording)]
    return telling or found


def _is_bare_answer(wording: FactWording) -> bool:
    return len(wording.tokens) == 1 and wording.tokens[0].word in lexicon().answers
