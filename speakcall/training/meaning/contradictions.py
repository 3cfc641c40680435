"""Where an answer says something else than a statement of the model."""

from collections.abc import Collection

from speakcall.german.quantities import token_at
from speakcall.training.meaning import grammar
from speakcall.training.meaning.changes import Changes
from speakcall.training.meaning.counts import Counts
from speakcall.training.meaning.replacements import Replacements
from speakcall.training.meaning.statements import Statement
from speakcall.training.meaning.surroundings import Difference, Surroundings
from speakcall.training.meaning.term import Term

_REWORDED = 2
"""With so many further words new or lost, a statement is in the trainee's own words."""


class Contradictions:
    def __init__(self, around: Surroundings, required: Collection[Term]) -> None:
        self._around, self._pairing, self._partner = around, around.pairing, around.pairing.partner
        self._counts, self._changes = Counts(around), Changes(around)
        self._replacements = Replacements(around, required)

    def first_in(self, statement: Statement) -> Difference | None:
        for wanted in statement.terms:
            if said := self._against(wanted):
                if self._surely_differ(wanted, said):
                    return Difference("wrong", wanted, (said,))
                return Difference("unclear", wanted, (said,))
        for wanted in statement.terms + statement.shared:
            for said in self._around.near(statement.terms[0]):
                if self._takes_back(said, wanted):
                    return Difference("wrong", statement.terms[0], (said,))
        return self._widened(statement)

    def _against(self, wanted: Term) -> Term | None:
        """The term of the answer that contradicts this one."""
        if wanted.amount:
            return self._counts.other_amount(wanted)
        if wanted not in self._partner:
            return self._replacements.of_missing(wanted)
        if self._changes.has_changed(wanted):
            return self._partner[wanted]
        return self._counts.other_count(wanted) or self._replacements.of_paired(wanted)

    def _surely_differ(self, wanted: Term, said: Term) -> bool:
        """Amid other new words, what seems to contradict the model may be part of a rewording."""
        if wanted.amount or said.amount or wanted.kind == "street":
            return True
        is_same_word = any(said.is_about(sense.concept) for sense in wanted.senses)
        # In "das Netz geht nicht", the negation only has no better word to go to.
        is_stray = wanted.is_noun and said.is_negated and not said.has_none
        if is_same_word and wanted.meant != said.meant and not is_stray:
            return True
        if wanted.is_noun and (wanted.families & said.families or not said.is_known):
            return True
        changed = 0
        for term in self._around.near(wanted):
            changed += term.first != said.first and not term.amount
        for term in self._around.statement_of(wanted).terms:
            if term not in self._partner and term.first != wanted.first:
                changed += not (term.amount or term.is_minor)
        return changed < _REWORDED

    def _takes_back(self, said: Term, wanted: Term) -> bool:
        """Whether a loose state denies what the answer may say elsewhere."""
        if said.is_noun or said.amount or said.has_none or said.is_minor or wanted.is_minor:
            return False
        if wanted.is_about(grammar.NEED) and said.last - said.first > 1 and wanted in self._partner:
            # "benötigen einen Arzt vor Ort"
            return False
        return self._pairing.relations[wanted].get(said) == "contrary"

    def _widened(self, statement: Statement) -> Difference | None:
        """Where "nur für Fußgänger" became "für Fußgänger und LKW", or more people are missing."""
        is_grave = any(self._pairing.is_grave(t) and not t.is_nominal for t in statement.terms)
        for wanted in self._around.found_of(statement):
            for other in self._around.loose:
                if other.is_minor or not other.is_noun:
                    continue
                is_like = wanted.kind == "thing" and bool(wanted.families & other.families)
                if (is_grave and is_like) or self._has_lost_its_only(wanted):
                    if self._pairing.answer.are_listed(self._partner[wanted], other):
                        return Difference("wrong", wanted, (other,))
        return None

    def _has_lost_its_only(self, wanted: Term) -> bool:
        """Whether "nur" stands before the term or its preposition, and the answer lacks it."""
        before = token_at(self._pairing.model.tokens, wanted.first - (2 if wanted.role else 1))
        said = self._pairing.answer.words_around(self._partner[wanted])
        return before.word in grammar.ONLY and said.isdisjoint(grammar.ONLY)
