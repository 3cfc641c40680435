"""Where an answer says something else than a statement of the model."""

from collections.abc import Collection

from speakcall.german.quantities import token_at
from speakcall.training.meaning import grammar
from speakcall.training.meaning.counts import Counts
from speakcall.training.meaning.handover import has_changed_sides
from speakcall.training.meaning.statements import Statement
from speakcall.training.meaning.surroundings import Difference, Surroundings
from speakcall.training.meaning.term import Term


_LONGEST_INITIALS = 5
_REWORDED = 2
"""With so many further words new or lost, a statement is in the trainee's own words."""


class Contradictions:
    def __init__(self, around: Surroundings, required: Collection[Term]) -> None:
        self._around, self._required = around, required
        self._pairing, self._partner = around.pairing, around.pairing.partner
        self._counts = Counts(around)

    def first_in(self, statement: Statement) -> Difference | None:
        for wanted in statement.terms:
            if wanted.amount:
                said = self._counts.other_amount(wanted)
            elif wanted in self._partner:
                said = self._changed(wanted, statement) or self._counts.other_count(wanted)
                said = (
                    said
                    or self._other_front(wanted, statement)
                    or self._displacing(wanted, statement)
                )
            else:
                said = self._rival(wanted, statement)
            if said:
                return Difference(
                    "wrong" if self._is_plain(wanted, said) else "unclear", wanted, (said,)
                )
        for wanted in statement.terms + statement.shared:
            for said in self._around.near(statement.terms[0]):
                if self._takes_back(said, wanted):
                    return Difference("wrong", statement.terms[0], (said,))
        return self._widened(statement)

    def _is_plain(self, wanted: Term, said: Term) -> bool:
        """Whether the two surely differ. Amid other new words, they may be part of a rewording."""
        if wanted.amount or said.amount or wanted.kind == "street":
            return True
        is_same_word = any(said.is_about(sense.concept) for sense in wanted.senses)
        if (
            is_same_word
            and wanted.meant != said.meant
            and not (wanted.is_noun and said.is_negated and not said.has_none)
        ):
            return True
        if wanted.is_noun and (wanted.families & said.families or not said.is_known):
            return True
        statement = self._around.statement_of(wanted)
        new = [t for t in self._around.near(wanted) if t.first != said.first and not t.amount]
        lost = [
            t
            for t in statement.terms
            if t not in self._partner and t.first != wanted.first and not (t.amount or t.is_minor)
        ]
        return len(new) + len(lost) < _REWORDED

    def _widened(self, statement: Statement) -> Difference | None:
        """Where "nur für Fußgänger" became "für Fußgänger und LKW", or more people are missing."""
        model, answer = self._pairing.model, self._pairing.answer
        is_grave = any(self._pairing.is_grave(t) and not t.is_nominal for t in statement.terms)
        for wanted in self._around.found_of(statement):
            said = self._partner[wanted]
            is_limited = (
                token_at(model.tokens, wanted.first - 1 - bool(wanted.role)).word in grammar.ONLY
            )
            is_limited = is_limited and answer.words_around(said).isdisjoint(grammar.ONLY)
            for other in self._around.loose:
                is_further = (
                    is_grave and wanted.kind == "thing" and wanted.families & other.families
                )
                if other.is_noun and not other.is_minor and (is_limited or is_further):
                    if answer.are_listed(said, other):
                        return Difference("wrong", wanted, (other,))
        return None

    def _takes_back(self, said: Term, wanted: Term) -> bool:
        """Whether a loose state denies what the answer may say elsewhere."""
        if said.is_noun or said.amount or said.has_none or said.is_minor or wanted.is_minor:
            return False
        if wanted.is_about(grammar.NEED) and said.last - said.first > 1 and wanted in self._partner:
            # "benötigen einen Arzt vor Ort"
            return False
        return self._pairing.relations[wanted].get(said) == "contrary"

    def _changed(self, wanted: Term, statement: Statement) -> Term | None:
        """The partner, if it is the term's opposite, or has another phase, role or actor."""
        said = self._partner[wanted]
        if self._pairing.relation(wanted) == "contrary":
            return None if self._is_denied_otherwise(wanted, said, statement) else said
        is_none = said.has_none and said.denied_through in self._around.loose
        if is_none and not wanted.is_minor and not self._around.has_denial(statement):
            return said
        if {wanted.phase, said.phase} == {"done", "open"} and not wanted.is_negated:
            return said
        model, answer = self._pairing.model, self._pairing.answer
        if self._has_other_role(wanted, said, statement) or self._is_put_off(wanted, said):
            return said
        if has_changed_sides(wanted, model, said, answer):
            return said
        actors = {model.actor(wanted), answer.actor(said)}
        is_other = actors == {"we", "you"} or (actors == {"we", "other"} and not wanted.is_minor)
        return said if is_other and not wanted.is_about(grammar.NEED) else None

    def _is_put_off(self, wanted: Term, said: Term) -> bool:
        """Whether "ist getankt" became "muss getankt werden"."""
        model, answer = self._pairing.model, self._pairing.answer
        if wanted.is_minor or wanted.is_negated or wanted.is_about(grammar.NEED):
            return False
        is_done = model.is_participle(wanted) and model.words_around(wanted).isdisjoint(
            grammar.PASSIVE
        )
        following = token_at(answer.tokens, said.last).word
        is_due = not answer.words_around(said).isdisjoint(grammar.PENDING)
        return is_done and is_due and following in grammar.PASSIVE_VOICE

    def _has_other_role(self, wanted: Term, said: Term, statement: Statement) -> bool:
        """Whether "vor dem Haus" became "im Haus"."""
        roles = frozenset((wanted.role, said.role))
        if wanted.is_front or said.is_front or not (wanted.is_noun or wanted.families):
            return False
        if roles in grammar.CONTRARY_ROLES:
            return True
        verbs = [term for term in self._around.found_of(statement) if not term.is_minor]
        if wanted.role == "from":
            verbs += [term for term in self._around.near(wanted) if not term.is_minor]
        is_told = any(term.is_predicate and not term.is_nominal for term in verbs)
        is_told = is_told or any(
            self._pairing.is_alike(t, s) and not s.is_minor
            for t in statement.terms
            for s in self._around.near(wanted)
        )
        if "to" in roles and any(term.amount and term.amount.unit for term in statement.terms):
            # "30 Meter vom Ufer" are "30 Meter zum Ufer".
            return False
        is_cause = (
            wanted.kind == "thing"
            and "at" not in roles
            and "in" not in roles
            and not wanted.families
        )
        return (
            roles in grammar.CONTRARY_ROLES_WITHOUT_VERB
            and not (is_told and wanted.is_noun)
            and not is_cause
        )

    def _is_denied_otherwise(self, wanted: Term, said: Term, statement: Statement) -> bool:
        """Whether both deny the same statement, and only have the negation at another word."""
        around, is_denial = self._around, self._pairing.is_denial
        if wanted.is_minor and any(is_denial(t) and t is not wanted for t in statement.terms):
            return True
        if wanted.is_negated == said.is_negated:
            return False
        if wanted.is_negated:
            others = [said.denied_through] if said.denied_through else []
            others += [t for t in around.stretch(statement) if t.is_negated and t.is_noun]
            others += filter(is_denial, around.near(wanted))
            if any(t.first == said.first and is_denial(t) for t in self._pairing.answer.terms):
                # "Stromausfall"
                return True
            return any(not self._is_other_denial(term, wanted) for term in others)
        for other in statement.terms:
            relation = self._pairing.relation(other)
            if (
                other is not wanted
                and is_denial(other)
                and (other.is_negated or not other.role)
                and relation in ("", "contrary")
            ):
                if not relation or other.is_noun or wanted.is_noun:
                    return True
        return wanted.role == "against"

    def _is_other_denial(self, said: Term, wanted: Term) -> bool:
        """Whether the negated term is one that the model denies besides, or a state of its own."""
        for other, partner in self._partner.items():
            if partner is said and other is not wanted and not other.is_minor:
                is_state = other.is_predicate and wanted.is_predicate
                if is_state or self._pairing.relation(other) != "contrary":
                    return True
        return False

    def _other_front(self, wanted: Term, statement: Statement) -> Term | None:
        """The "Straßenbahn" of "Straßenbahnfahrer", where the model has "PKW-Fahrer"."""
        terms = statement.terms
        head = (
            terms[terms.index(wanted) + 1] if wanted.is_front and wanted is not terms[-1] else None
        )
        if head not in self._partner or not wanted.families:
            return None
        fronts = self._pairing.answer.fronts_of(self._partner[head])
        if any(front in self._pairing.relations[wanted] for front in fronts):
            return None
        return next((front for front in fronts if front.families & wanted.families), None)

    def _displacing(self, wanted: Term, statement: Statement) -> Term | None:
        """Another noun in the place of one that the answer only implies in another statement."""
        said = self._partner[wanted]
        if wanted.is_minor and wanted.is_noun and self._pairing.relation(wanted) == "implied":
            # "auf der Wache eingetroffen" is not "Einsatzstelle erreicht".
            others = [
                term for term in self._around.near(wanted) if term.kind == wanted.kind == "place"
            ]
            return next((term for term in others if term.families & wanted.families), None)
        owners = {w.clause for w, s in self._partner.items() if s is said}
        if len(owners) == 1 or self._pairing.relation(wanted) != "implied" or not wanted.is_noun:
            return None
        near = [term for term in self._around.near(wanted) if not (term.amount or term.is_front)]
        is_other = (
            t for t in near if self._is_other_word(wanted, t) and not self._is_akin(wanted, t)
        )
        return next(is_other, None)

    def _rival(self, wanted: Term, statement: Statement) -> Term | None:
        """The word that stands in the place of a missing term, and is known to mean another."""
        around = self._around
        near = around.near(wanted)
        candidates = list(near)
        is_absent = all(term.is_minor for term in around.found_of(statement))
        if (wanted.is_noun or is_absent) and not (wanted.is_minor or wanted.is_front):
            candidates += around.apart
        if wanted.is_predicate and not wanted.is_minor and len(self._pairing.answer.statements) > 1:
            candidates += [t for t in around.clauses_of(statement) if self._is_borrowed(t, wanted)]
        if any(self._pairing.is_alike(wanted, said) and not said.is_minor for said in near):
            candidates = [said for said in candidates if said.is_predicate == wanted.is_predicate]
        for said in candidates:
            if (
                said.amount
                or (said.is_minor and not wanted.is_minor)
                or self._is_akin(wanted, said)
            ):
                continue
            if wanted.is_negated == said.is_negated:
                is_other = said in near and self._is_other_word(wanted, said)
                if is_other or wanted.families & said.families:
                    return said
            if said in near and self._stops(said, wanted, statement):
                return said
        return None

    def _is_borrowed(self, said: Term, wanted: Term) -> bool:
        """Whether it is another statement's verb, and all that is said of this one's subject."""
        owners = {w.clause for w, s in self._partner.items() if s is said}
        return said.is_predicate and bool(owners) and wanted.clause not in owners

    def _stops(self, said: Term, wanted: Term, statement: Statement) -> bool:
        """Whether "ausgefallen" stands for a plain "läuft"."""
        is_plain = (
            wanted.is_minor and wanted.is_predicate and not self._around.has_denial(statement)
        )
        return (
            is_plain and said.is_predicate and not said.is_negated and self._pairing.is_denial(said)
        )

    def _is_akin(self, wanted: Term, said: Term) -> bool:
        follows = bool(said.meant & self._pairing.entailed(wanted))
        return follows or self._pairing.is_alike(wanted, said)

    def _may_be_names(self, wanted: Term, said: Term) -> bool:
        """Whether an unknown noun stands for another, or for a place after its preposition."""
        if (
            len(self._pairing.answer.tokens[said.first].text) <= _LONGEST_INITIALS
            and self._pairing.answer.tokens[said.first].text.isupper()
        ):
            return False
        is_place = (
            said.kind == "name"
            and wanted.kind == "place"
            and bool(self._pairing.model.fronts_of(wanted))
        )
        return is_place or not wanted.is_known

    def _is_requested_instead(self, wanted: Term, said: Term) -> bool:
        """Whether both are the thing that a request asks for."""
        statement = self._around.statement_of(wanted)
        is_request = any(t.is_about(grammar.NEED) for t in statement.terms + statement.shared)
        are_things = all(t.is_nominal and not (t.role or t.is_front) for t in (wanted, said))
        is_whole = not any(t in self._partner for t in self._pairing.model.fronts_of(wanted))
        return (
            is_request
            and are_things
            and is_whole
            and wanted in self._required
            and wanted.kind == "thing"
        )

    def _is_other_word(self, wanted: Term, said: Term) -> bool:
        """Another noun in the very place is wrong if both are known, or one is a name."""
        if said.is_minor or wanted.is_minor:
            return False
        are_known = wanted.is_known and said.is_known
        if are_known and self._is_requested_instead(wanted, said):
            return True
        has_other_role = bool(wanted.role and said.role) and wanted.role != said.role
        if not self._around.has_place_of(wanted, said) or (has_other_role and are_known):
            return False
        if wanted.is_front and said.is_front:
            return wanted.is_known == said.is_known or (bool(said.role) and not said.is_known)
        if (
            not said.is_known
            and said.is_noun
            and wanted.is_noun
            and self._may_be_names(wanted, said)
        ):
            return True
        if not (wanted.is_nominal and said.is_noun):
            return False
        if wanted.kind in ("name", "street") or (said.kind == "name" and not wanted.is_known):
            return True
        return wanted in self._required and are_known and wanted.is_noun
