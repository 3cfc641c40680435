"""Whether a word of the model, which the answer has too, means something else there."""

from speakcall.german.quantities import token_at
from speakcall.training.meaning import grammar
from speakcall.training.meaning.handover import has_changed_sides
from speakcall.training.meaning.surroundings import Surroundings
from speakcall.training.meaning.term import Term


class Changes:
    def __init__(self, around: Surroundings) -> None:
        self._around, self._pairing, self._partner = around, around.pairing, around.pairing.partner
        self._model, self._answer = around.pairing.model, around.pairing.answer

    def has_changed(self, wanted: Term) -> bool:
        """Whether its partner is its opposite, or has another phase, role or actor."""
        said, statement = self._partner[wanted], self._around.statement_of(wanted)
        if self._pairing.relation(wanted) == "contrary":
            return not self._is_denied_otherwise(wanted, said)
        is_none = said.has_none and said.denied_through in self._around.loose
        if is_none and not wanted.is_minor and not self._around.has_denial(statement):
            return True
        if {wanted.phase, said.phase} == {"done", "open"} and not wanted.is_negated:
            return True
        if self._has_other_role(wanted, said) or self._is_put_off(wanted, said):
            return True
        if has_changed_sides(wanted, self._model, said, self._answer):
            return True
        actors = {self._model.actor(wanted), self._answer.actor(said)}
        is_other = actors == {"we", "you"} or (actors == {"we", "other"} and not wanted.is_minor)
        return is_other and not wanted.is_about(grammar.NEED)

    def _is_put_off(self, wanted: Term, said: Term) -> bool:
        """Whether "ist getankt" became "muss getankt werden"."""
        if wanted.is_minor or wanted.is_negated or wanted.is_about(grammar.NEED):
            return False
        if self._model.words_around(wanted) & grammar.PASSIVE:
            return False
        is_due = bool(self._answer.words_around(said) & grammar.PENDING)
        is_passive = token_at(self._answer.tokens, said.last).word in grammar.PASSIVE_VOICE
        return is_due and is_passive and self._model.is_participle(wanted)

    def _has_other_role(self, wanted: Term, said: Term) -> bool:
        """Whether "vor dem Haus" became "im Haus"."""
        roles = frozenset((wanted.role, said.role))
        if wanted.is_front or said.is_front or not (wanted.is_noun or wanted.families):
            return False
        if roles in grammar.CONTRARY_ROLES:
            return True
        if roles not in grammar.CONTRARY_ROLES_WITHOUT_VERB:
            return False
        if "to" in roles:
            # "30 Meter vom Ufer" are "30 Meter zum Ufer", and "nach Erdbeben" is "vom Erdbeben".
            terms = self._around.statement_of(wanted).terms
            is_distance = any(term.amount and term.amount.unit for term in terms)
            if is_distance or (wanted.kind == "thing" and not wanted.families):
                return False
        return not (wanted.is_noun and self._has_telling_verb(wanted))

    def _has_telling_verb(self, wanted: Term) -> bool:
        """Whether the answer has a verb that gives the direction, whatever the preposition."""
        statement, near = self._around.statement_of(wanted), self._around.near(wanted)
        candidates = self._around.found_of(statement) + (near if wanted.role == "from" else [])
        if any(t.is_predicate and not (t.is_nominal or t.is_minor) for t in candidates):
            return True
        for said in near:
            if not said.is_minor and any(self._pairing.is_alike(t, said) for t in statement.terms):
                return True
        return False

    def _is_denied_otherwise(self, wanted: Term, said: Term) -> bool:
        """Whether both deny the same statement, and only have the negation at another word."""
        terms = self._around.statement_of(wanted).terms
        denials = [term for term in terms if term is not wanted and self._pairing.is_denial(term)]
        if wanted.is_minor and denials:
            return True
        if wanted.is_negated == said.is_negated:
            return False
        if wanted.is_negated:
            return self._has_own_denial(wanted, said)
        for other in denials:
            relation = self._pairing.relation(other)
            has_moved = relation == "contrary" and (other.is_noun or wanted.is_noun)
            # "zum Sperren" is a purpose, and denies nothing.
            if (other.is_negated or not other.role) and (has_moved or not relation):
                return True
        return wanted.role == "against"

    def _has_own_denial(self, wanted: Term, said: Term) -> bool:
        """Whether the answer denies a negated term of the model by another word."""
        around, is_denial = self._around, self._pairing.is_denial
        parts = [term for term in self._answer.terms if term.first == said.first]
        if any(term is not said and is_denial(term) for term in parts):
            # "Stromausfall"
            return True
        others = [said.denied_through] if said.denied_through else []
        stretch = around.stretch(around.statement_of(wanted))
        others += [term for term in stretch if term.is_negated and term.is_noun]
        others += filter(is_denial, around.near(wanted))
        return any(not self._is_other_denial(term, wanted) for term in others)

    def _is_other_denial(self, said: Term, wanted: Term) -> bool:
        """Whether the negated term is one that the model denies besides, or a state of its own."""
        for other, partner in self._partner.items():
            if partner is said and other is not wanted and not other.is_minor:
                is_state = other.is_predicate and wanted.is_predicate
                if is_state or self._pairing.relation(other) != "contrary":
                    return True
        return False
