"""Where an answer says less than a statement of the model, and whether that matters."""

from collections.abc import Collection

from speakcall.training.meaning import grammar
from speakcall.training.meaning.counts import Counts
from speakcall.training.meaning.statements import Statement
from speakcall.training.meaning.surroundings import Difference, Surroundings
from speakcall.training.meaning.term import Term

_DESTINATION_REACH = 3


class Omissions:
    def __init__(self, around: Surroundings, required: Collection[Term]) -> None:
        self._around, self._required = around, required
        self._pairing, self._partner = around.pairing, around.pairing.partner
        self._counts = Counts(around)

    def gravest_in(self, statement: Statement) -> Difference | None:
        missing = [t for t in statement.terms if t in self._required and not self._is_said(t)]
        if not missing:
            return self._doubt(statement)
        for wanted in missing:
            if (
                wanted.amount
                or wanted.kind == "street"
                or self._is_left_unordered(wanted, statement)
            ):
                return Difference("missing", wanted)
        said = [t for t in statement.terms if t not in missing and not t.is_minor]
        near = [term for term in self._around.near(missing[0]) if not self._is_idle(term)]
        apart = [term for term in self._around.apart if not self._is_idle(term)]
        vital = [term for term in missing if not self._goes_without_saying(term, said)]
        if not vital and len(missing) <= len(said):
            instead = [term for term in near if any(_may_replace(term, each) for each in missing)]
            return Difference("unclear" if instead else "shortened", missing[0], tuple(instead))
        wanted = (vital or missing)[0]
        others = near + apart
        if others and (said or len(missing) <= len(others) + 1):
            return Difference("unclear", wanted, tuple(others))
        strays = [term for term in self._around.loose if not self._is_idle(term)]
        strays = [term for term in strays if not term.is_known or not term.is_nominal]
        if (
            strays
            and not said
            and len(missing) <= len(strays)
            and not any(t.is_noun for t in vital)
        ):
            return Difference("unclear", wanted, tuple(strays))
        verbs = [t for t in self._around.near(wanted) + self._around.apart if t.is_predicate]
        if verbs and not any(term.is_noun and term.is_known for term in vital):
            return Difference("unclear", wanted, tuple(verbs))
        if said and not any(map(self._is_surely_needed, vital)):
            return Difference("unclear", wanted)
        return Difference("missing", wanted)

    def _is_left_unordered(self, wanted: Term, statement: Statement) -> bool:
        """Whether a request lacks one of its things, and has no word that could stand for it."""
        is_request = any(term.is_about(grammar.NEED) for term in statement.terms + statement.shared)
        is_thing = wanted.is_nominal and not (
            wanted.role or wanted.is_front or wanted.is_about(grammar.NEED)
        )
        return is_request and is_thing and all(map(self._is_idle, self._around.loose))

    def _is_surely_needed(self, wanted: Term) -> bool:
        """Whether no instructor would let the rest of its statement pass without it."""
        if wanted.is_about(grammar.NEED):
            # "Notarzt" alone may be a request; "Notarzt bewusstlos" is none.
            terms = self._around.clauses_of(self._around.statement_of(wanted))
            return any(term.is_predicate and not term.is_nominal for term in terms)
        is_decisive = self._pairing.is_denial(wanted) or wanted.is_about(grammar.DANGER)
        is_decisive = is_decisive or (self._pairing.is_grave(wanted) and not wanted.is_front)
        if wanted.phase == "done":
            # The answer may tell what has come of it: "wir entnehmen Wasser".
            statement = self._around.statement_of(wanted)
            return not any(
                t.is_predicate and not t.is_nominal for t in self._around.stretch(statement)
            )
        return wanted.is_known and (
            is_decisive or bool(wanted.families) or wanted.kind == "quality"
        )

    def _goes_without_saying(self, wanted: Term, said: list[Term]) -> bool:
        """Whether a listener who gets the other terms of a statement knows this one too."""
        is_vital = self._pairing.is_denial(wanted) or self._pairing.is_vital(wanted)
        if is_vital or wanted.is_about(grammar.NEED):
            return False
        is_plain = wanted.is_known and not wanted.families
        if wanted.is_front:
            return is_plain and wanted.kind != "quality"
        if any(term.is_front and term.first == wanted.first for term in said):
            return True
        is_framed = len(said) >= 2 or any(term.amount for term in said)
        return is_framed and (wanted.is_predicate or (wanted.is_noun and is_plain))

    def _doubt(self, statement: Statement) -> Difference | None:
        """What leaves a statement open, although all its terms are there."""
        around = self._around
        telling = [term for term in statement.terms if not term.is_minor]
        for wanted in telling:
            said = self._partner.get(wanted)
            if said and (wanted.phase, said.phase) == ("done", "named") and not wanted.is_negated:
                if any(term.is_predicate and not term.is_minor for term in around.near(wanted)):
                    return Difference("unclear", wanted, (said,))
        for wanted in statement.terms:
            if (
                wanted.is_front
                and wanted.is_minor
                and wanted.is_noun
                and wanted not in self._partner
            ):
                # "Marinehafen" for "Stadthafen"
                head = statement.terms[statement.terms.index(wanted) + 1 :][:1]
                if head and head[0] in self._partner:
                    fronts = self._pairing.answer.fronts_of(self._partner[head[0]])
                    if others := [t for t in fronts if t in around.loose and not t.is_minor]:
                        return Difference("unclear", wanted, tuple(others))
        for wanted in statement.terms:
            if (
                wanted.is_minor
                and wanted.is_noun
                and wanted not in self._partner
                and not wanted.is_front
            ):
                # "Straße der Jugend" for "Straße der Einheit"
                unknown = [t for t in around.near(wanted) if t.is_noun and not t.is_known]
                if others := [t for t in unknown if around.has_place_of(wanted, t)]:
                    return Difference("unclear", wanted, tuple(others))
        denials = filter(self._pairing.is_denial, statement.terms)
        if telling and all(self._pairing.relation(t) == "same" and t.is_nominal for t in denials):
            for said in around.near(telling[0]):
                is_own = around.beside[said] == {telling[0].clause} and not said.has_none
                if is_own and self._pairing.is_denial(said) and not (said.is_noun or said.is_minor):
                    return Difference("unclear", telling[0], (said,))
        return None

    def _is_idle(self, said: Term) -> bool:
        """Whether a loose term cannot be the rewording of a missing one."""
        if said.is_minor or said.amount:
            return True
        return any(said in found for found in self._pairing.relations.values())

    def _is_said(self, wanted: Term) -> bool:
        """Whether the answer has the term, or something that makes it needless."""
        around, statement = self._around, self._around.statement_of(wanted)
        if self._pairing.relation(wanted) == "general":
            return self._may_be_general(wanted, statement)
        if wanted in self._partner:
            return True
        if wanted.amount:
            return self._counts.is_implied(wanted)
        if wanted.is_about(grammar.NEED) and self._is_sent_for(statement):
            return True
        if wanted.is_about(grammar.STAYING) and not wanted.is_negated:
            # "bleibt gesperrt"
            if any(t.is_predicate and not t.is_nominal for t in around.found_of(statement)):
                return True
        if wanted.is_about(grammar.FINISHED) and not wanted.is_negated:
            if any(map(self._pairing.answer.is_participle, around.stretch(statement))):
                return True
        if self._pairing.is_denial(wanted) and self._is_denied_anew(statement):
            return True
        for said in (*around.near(wanted), *around.apart, *around.clauses_of(statement)):
            if self._pairing.is_alike(wanted, said):
                return True
        for other in self._partner:
            if other is not wanted and wanted.meant & self._pairing.entailed(other):
                return True
        return False

    def _may_be_general(self, wanted: Term, statement: Statement) -> bool:
        """ "Fahrzeug" passes for "PKW", but not in a request, and not as part of another word."""
        terms = statement.terms + statement.shared
        is_ordered = not wanted.role and any(term.is_about(grammar.NEED) for term in terms)
        fronts = self._pairing.answer.fronts_of(self._partner[wanted])
        is_narrowed = any(front in self._around.loose and not front.is_minor for front in fronts)
        return not (is_narrowed or (is_ordered and not wanted.is_negated))

    def _is_denied_anew(self, statement: Statement) -> bool:
        """Whether the answer denies a word that the statement has without a negation."""
        found = self._around.found_of(statement)
        return any(self._partner[term].is_negated and not term.is_negated for term in found)

    def _is_sent_for(self, statement: Statement) -> bool:
        """Whether the thing is ordered by where it is to go: "RTW zur Einsatzstelle"."""
        ordered = self._around.stretch(statement)
        for other in self._pairing.model.statements:
            if not set(other.shared).isdisjoint(statement.terms):
                ordered += self._around.stretch(other)
        for said in ordered:
            terms = self._pairing.answer.terms
            following = terms[terms.index(said) + 1 :][:_DESTINATION_REACH]
            if any(
                t.role in ("to", "into") and t.first - said.last <= _DESTINATION_REACH + 1
                for t in following
            ):
                return True
        return False


def _may_replace(said: Term, wanted: Term) -> bool:
    return (
        not said.is_known
        or said.is_predicate == wanted.is_predicate
        or said.kind == "quality"
        or (said.is_nominal and wanted.is_nominal)
    )
