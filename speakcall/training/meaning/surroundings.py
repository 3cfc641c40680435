"""Where the words of an answer that the model lacks belong."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from speakcall.training.meaning import grammar
from speakcall.training.meaning.pairing import Pairing
from speakcall.training.meaning.statements import Statement
from speakcall.training.meaning.term import Term

DifferenceKind = Literal["wrong", "missing", "unclear", "shortened"]
"""What is `unclear` is missing, but the answer has a word that may say the same.

A `shortened` statement lacks a word that the rest of it gives away.
"""


class Difference(NamedTuple):
    kind: DifferenceKind
    wanted: Term
    said: tuple[Term, ...] = ()


class Surroundings:
    """`explained` are terms of the answer that are right by other means, such as a named fact."""

    def __init__(self, pairing: Pairing, explained: Collection[Term] = ()) -> None:
        self.pairing = pairing
        self._answer, self._partner = pairing.answer, pairing.partner
        paired = set(self._partner.values()) | set(explained)
        self.loose = [term for term in self._answer.terms if term not in paired]
        """The terms of the answer that stand for none of the model."""
        self.beside = {term: self._statements_beside(term) for term in self.loose}
        self.apart = [term for term in self.loose if not self.beside[term]]
        """The loose terms in clauses that have nothing of the model."""

    def _statements_beside(self, said: Term) -> set[int]:
        """The statements of the model whose terms are nearest on each side, in the same clause."""
        clause = self._answer.statements[said.clause].terms
        if not any(term.is_nominal or term in self._partner.values() for term in clause):
            # "…, kann aber nicht abrücken" goes on with the clause before it.
            clause = self._answer.terms[: self._answer.terms.index(clause[-1]) + 1]
        position = clause.index(said)
        found: set[int] = set()
        for side in (reversed(clause[:position]), clause[position + 1 :]):
            for neighbour in side:
                wanted = [w for w, s in self._partner.items() if s is neighbour]
                telling = [w for w in wanted if not w.is_minor or self._is_slight(w)]
                found.update(term.clause for term in telling)
                if telling:
                    break
        return found

    def _is_slight(self, wanted: Term) -> bool:
        """Whether a minor word is all that the answer has of its statement."""
        statement = self.statement_of(wanted)
        return not wanted.amount and not any(not t.is_minor for t in self.found_of(statement))

    def statement_of(self, wanted: Term) -> Statement:
        return self.pairing.model.statements[wanted.clause]

    def near(self, wanted: Term) -> list[Term]:
        """The loose terms that stand among those of the term's statement."""
        return [said for said in self.loose if wanted.clause in self.beside[said]]

    def found_of(self, statement: Statement) -> list[Term]:
        """The terms of a statement that the answer has."""
        return [term for term in statement.terms if term in self._partner]

    def stretch(self, statement: Statement) -> list[Term]:
        """The answer's terms for those of a statement."""
        return [self._partner[term] for term in self.found_of(statement)]

    def clauses_of(self, statement: Statement) -> list[Term]:
        """All terms of the answer's clauses that hold the statement, and of their lists."""
        telling = [self._partner[t] for t in self.found_of(statement) if not t.is_minor]
        clauses = {term.clause for term in telling or self.stretch(statement)}
        for number, clause in enumerate(self._answer.statements):
            is_joined = self._answer.tokens[clause.first].word in grammar.JOINING
            before = self._answer.statements[number - 1].terms
            if is_joined and number - 1 in clauses and all(term.is_noun for term in before):
                clauses.add(number)
        return [term for term in self._answer.terms if term.clause in clauses]

    def fronts_in_place_of(self, front: Term) -> list[Term]:
        """The fronts that the answer gives to the word after this one."""
        terms = self.statement_of(front).terms
        for head in terms[terms.index(front) + 1 :][:1]:
            if head in self._partner:
                return self._answer.fronts_of(self._partner[head])
        return []

    def has_denial(self, statement: Statement) -> bool:
        return any(map(self.pairing.is_denial, statement.terms))

    def has_place_of(self, wanted: Term, said: Term) -> bool:
        """Whether it has the same preposition, or the same word before or after it."""
        if wanted.role and wanted.role == said.role:
            return True
        model = [t for t in self.statement_of(wanted).terms if _is_beside(t, wanted)]
        answer = [t for t in self._answer.statements[said.clause].terms if _is_beside(t, said)]
        for step in (-1, 1):
            mine, theirs = model.index(wanted) + step, answer.index(said) + step
            if 0 <= mine < len(model) and 0 <= theirs < len(answer):
                if self._partner.get(model[mine]) is answer[theirs]:
                    return True
        return False


def _is_beside(term: Term, word: Term) -> bool:
    """Whether the term counts as a neighbour of the word. A front does only that of its head."""
    is_other_front = term.is_front and term is not word and not word.is_front
    return not is_other_front or term.first == word.first
