"""What leaves a statement open, although the answer has all the terms that it needs."""

from speakcall.training.meaning.statements import Statement
from speakcall.training.meaning.surroundings import Difference, Surroundings
from speakcall.training.meaning.term import Term


def doubt_about(statement: Statement, around: Surroundings) -> Difference | None:
    for wanted in statement.terms:
        others = _for_minor(wanted, around) if wanted.is_minor else _not_done(wanted, around)
        if others:
            return Difference("unclear", wanted, tuple(others))
    return _further_denial(statement, around)


def _not_done(wanted: Term, around: Surroundings) -> list[Term]:
    """The "Rettung" for "gerettet", where a verb of unknown bearing goes with it."""
    said = around.pairing.partner.get(wanted)
    if said and (wanted.phase, said.phase) == ("done", "named") and not wanted.is_negated:
        if any(term.is_predicate and not term.is_minor for term in around.near(wanted)):
            return [said]
    return []


def _for_minor(wanted: Term, around: Surroundings) -> list[Term]:
    """What stands for a minor word, and may change all the same: "Marinehafen" for "Stadthafen"."""
    if wanted in around.pairing.partner or wanted.amount:
        return []
    if not wanted.is_noun:
        # "Flagge einholen" for "Flagge setzen"
        verbs = [
            t for t in around.near(wanted) if t.is_predicate and not (t.is_minor or t.is_nominal)
        ]
        is_verb = wanted.is_predicate and not around.has_denial(around.statement_of(wanted))
        return [t for t in verbs if is_verb and not any(sense.holds for sense in t.senses)]
    if wanted.is_front:
        fronts = around.fronts_in_place_of(wanted)
        return [term for term in fronts if term in around.loose and not term.is_minor]
    unknown = [term for term in around.near(wanted) if term.is_noun and not term.is_known]
    return [term for term in unknown if around.has_place_of(wanted, term)]


def _further_denial(statement: Statement, around: Surroundings) -> Difference | None:
    """A denial beside the statement, as in "einsatzbereit, kann aber nicht abrücken"."""
    pairing = around.pairing
    telling = [term for term in statement.terms if not term.is_minor]
    denials = filter(pairing.is_denial, statement.terms)
    # If the model denies something by a verb, the answer may well do so by two.
    if not telling or not all(pairing.relation(t) == "same" and t.is_nominal for t in denials):
        return None
    for said in around.near(telling[0]):
        is_own = around.beside[said] == {telling[0].clause} and not said.has_none
        if is_own and pairing.is_denial(said) and not (said.is_noun or said.is_minor):
            return Difference("unclear", telling[0], (said,))
    return None
