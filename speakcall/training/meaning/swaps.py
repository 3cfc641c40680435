"""Answers that have the model's words, but not its statements: swapped parts, a heap of words."""

from itertools import combinations, pairwise

from speakcall.german.quantities import token_at
from speakcall.german.units import unit_by_word
from speakcall.training.meaning import grammar
from speakcall.training.meaning.pairing import Pairing
from speakcall.training.meaning.statements import Reading
from speakcall.training.meaning.term import Term

_LEAST_HEAP = 4
_LEAST_TORN = 4
_LISTED = 0.8
"""With so many commas to a word, a text is a list of words."""
_MOVED_ALONG = 0.5
_LEAST_MENDED = 3
_MOST_TERMS = 60
_ENDS = ({"from", "out", "since"}, {"to", "into", "until"})
_AGENTS = ("from", "through")


def _telltales(pairing: Pairing, *, with_people: bool = False) -> list[Term]:
    """The model's terms that stand in one of its statements only, in the order of the answer."""
    found = []
    for wanted, said in pairing.partner.items():
        namesakes = {
            w.clause for w, relations in pairing.relations.items() if relations.get(said) == "same"
        }
        is_plain = pairing.relation(wanted) in ("same", "contrary") and len(namesakes) <= 1
        is_telling = not wanted.is_minor or (
            with_people and wanted.kind == "thing" and bool(wanted.families)
        )
        if is_plain and is_telling and not wanted.is_about(grammar.NEED):
            found.append(wanted)
    return sorted(found, key=lambda wanted: pairing.answer.terms.index(pairing.partner[wanted]))


def _are_alike(one: Term, other: Term) -> bool:
    """Whether one could stand in the other's place."""
    if one.amount and other.amount:
        if one.amount.equals(other.amount):
            return False
        return (one.amount.kind, one.amount.dimension) == (
            other.amount.kind,
            other.amount.dimension,
        )
    if one.meant & other.meant:
        return False
    if one.kind == other.kind == "quality" and not (one.is_known or other.is_known):
        return True
    if one.families & other.families:
        return True
    return one.is_front == other.is_front and (
        one.is_front or (one.is_nominal and other.is_nominal)
    )


def swapped(pairing: Pairing) -> tuple[Term, Term] | None:
    """Two terms of the model that have changed places in the answer."""
    order = _telltales(pairing, with_people=True)[:_MOST_TERMS]
    for one, other in combinations(order, 2):
        if _is_reordered(one, other, pairing):
            return one, other
        if not _are_alike(one, other) or pairing.model.are_listed(one, other):
            continue
        have_changed = False
        if one.clause == other.clause:
            have_changed = _have_changed_roles(one, other, pairing)
        elif pairing.partner[one].clause == pairing.partner[other].clause:
            have_changed = _mends_order(one, other, order, pairing)
        elif one.is_noun == other.is_noun or one.families & other.families:
            have_changed = _has_moved(one, other, pairing) and _has_moved(other, one, pairing)
        if have_changed:
            return one, other
    return None


def _has_moved(wanted: Term, other: Term, pairing: Pairing) -> bool:
    """Whether the answer says of the term what the model says of the other, and not its own."""
    clause = pairing.partner[wanted].clause

    def is_there(term: Term) -> bool:
        relations = pairing.relations[term].items()
        return any(
            s.clause == clause and (r != "implied" or s.kind == term.kind != "thing")
            for s, r in relations
        )

    own, others = _said_of(wanted, other, pairing), _said_of(other, wanted, pairing)
    if not others:
        return False
    # A name or an attribute may have moved along.
    kept = sum(map(is_there, own)) / max(1, len(own))
    return kept <= _MOVED_ALONG and sum(map(is_there, others)) / len(others) > kept


def _said_of(wanted: Term, other: Term, pairing: Pairing) -> list[Term]:
    """What its statement tells of it and not of the other: the states, or whatever there is."""
    statements = pairing.model.statements
    rest = []
    for term in statements[wanted.clause].terms:
        is_shared = any(term.meant & each.meant for each in statements[other.clause].terms)
        goes_along = term.amount and (term.is_minor or wanted in term.counts)
        if term.first != wanted.first and not (is_shared or goes_along):
            rest.append(term)
    states = [term for term in rest if term.is_predicate and not term.is_minor]
    if wanted.is_noun and any(term in pairing.partner for term in states):
        return states
    return [term for term in rest if not term.is_minor] or rest


def _is_reordered(one: Term, other: Term, pairing: Pairing) -> bool:
    """Whether "erst A, dann B" became "erst B, dann A". `one` comes first in the answer."""

    def is_later(reading: Reading, term: Term) -> bool:
        return not reading.words_around(term).isdisjoint(grammar.LATER)

    model, answer, said = pairing.model, pairing.answer, pairing.partner
    if not (one.is_predicate and other.is_predicate and other.clause < one.clause):
        return False
    as_wanted = is_later(model, one) and not is_later(model, other)
    return as_wanted and is_later(answer, said[other]) and not is_later(answer, said[one])


def _mends_order(one: Term, other: Term, order: list[Term], pairing: Pairing) -> bool:
    """In a text without commas: whether changing the two back brings the statements together."""
    clause = pairing.partner[one].clause
    said = [term for term in order if pairing.partner[term].clause == clause]
    turned = [other if term is one else one if term is other else term for term in said]
    if _runs(said) - _runs(turned) >= _LEAST_MENDED:
        return True
    # Nobody reorders a message so that just these two words change places.
    words = [term for term in turned if not term.amount]
    if (
        one.amount
        or other.amount
        or one.is_noun != other.is_noun
        or abs(words.index(one) - words.index(other)) < 2
    ):
        return False
    is_in_order = all(a.first <= b.first for a, b in pairwise(words))
    return is_in_order and _runs(turned) < _runs(said)


def _runs(terms: list[Term]) -> int:
    """Into how many pieces the model's statements fall, when its terms come in this order."""
    return 1 + sum(one.clause != other.clause for one, other in pairwise(terms))


def _have_changed_roles(one: Term, other: Term, pairing: Pairing) -> bool:
    """Whether "von A nach B" became "von B nach A", or "A löst B ab" became "B löst A ab".

    `one` comes first in the answer.
    """
    said_one, said_other = pairing.partner[one], pairing.partner[other]
    if one.first == other.first or said_one.clause != said_other.clause:
        return False
    are_kin = bool(one.families & other.families) and one.kind == "thing"
    if one.role != other.role and (said_one.role, said_other.role) == (other.role, one.role):
        is_directed = any(term.role in ends for term in (one, other) for ends in _ENDS)
        if one.role and other.role:
            return is_directed
        # "LKW auf PKW aufgefahren"
        return one.kind == other.kind == "thing" and {one.role, other.role} <= {"", "at", "against"}
    for start, end in (_ENDS, _ENDS[::-1]):
        if one.role in start and other.role in end:
            return said_one.role in end and said_other.role in start
    is_kin = (
        are_kin
        or all(t.counts and t.counts[-1].is_noun and not t.labels for t in (one, other))
        or all(t.labels and t.labels.is_noun for t in (one, other))
    )
    is_kin = is_kin or (one.is_front and other.is_front)
    if not is_kin or one.role or other.role or said_one.role:
        return False
    model, answer = pairing.model, pairing.answer
    before_one, before_other = (
        token_at(answer.tokens, t.first - 1).word for t in (said_one, said_other)
    )
    if (
        before_other in grammar.NOMINATIVE
        and before_one not in grammar.NOMINATIVE
        and other.first < one.first
    ):
        # In "Sicherheitstrupp stellt der Wassertrupp", the subject comes last.
        return False
    first, last = sorted((one.first, other.first))
    has_verb = any(t.is_predicate and first < t.first < last for t in model.terms)
    has_verb = has_verb or any(t.word in grammar.PERFECT for t in model.tokens[first:last])
    clause = answer.statements[said_other.clause].terms
    is_passive = said_other.role in _AGENTS and any(
        t.is_predicate and answer.is_participle(t) for t in clause
    )
    if said_other.role in _AGENTS and not is_passive:
        return False
    return has_verb and (one.first < other.first) == is_passive


def is_heap(pairing: Pairing) -> bool:
    """Whether the answer is bare words in an order that tears the model's statements apart."""
    answer, model = pairing.answer, pairing.model
    binding = grammar.ARTICLES | grammar.AUXILIARIES | grammar.WE
    small = [token for token in answer.tokens if token.word in binding]
    said = [wanted for wanted in _telltales(pairing) if not wanted.is_front]
    if any(token.word in grammar.JOINING for token in answer.tokens[1:-1]):
        said = [wanted for wanted in said if not wanted.amount]
    # Commas make no sentence of single words.
    pauses = sum(token.after_pause for token in answer.tokens[1:])
    if 0 < pauses < _LISTED * len(answer.tokens) - 1 or len(small) > 1 or len(said) < _LEAST_HEAP:
        return False
    in_order = sorted(said, key=lambda wanted: wanted.first)
    signs = 2 * (_runs(said) - len({wanted.clause for wanted in said}))
    for one, other in pairwise(said):
        signs += one.clause == other.clause and abs(in_order.index(one) - in_order.index(other)) > 1
    signs += _dangling(answer) + _torn_amounts(pairing)
    signs += not small and not any(term.role for term in answer.terms)
    return signs >= _LEAST_TORN and _is_bare(answer, model)


def _dangling(answer: Reading) -> bool:
    """Whether the text ends in a preposition or a conjunction."""
    is_small = answer.tokens[-1].word in grammar.ROLES.keys() | grammar.CONJUNCTIONS
    return (
        is_small
        and answer.terms[-1].last < len(answer.tokens)
        and answer.tokens[-1].word not in grammar.PARTICLES
    )


def _torn_amounts(pairing: Pairing) -> int:
    """How many of the model's numbers have lost the unit or the thing that they count."""
    terms, tokens = pairing.answer.terms, pairing.answer.tokens
    torn = sum(
        not t.amount and not t.is_known and bool(unit_by_word(tokens[t.first].text)) for t in terms
    )
    for wanted, said in pairing.partner.items():
        if wanted.amount and said.amount and not wanted.is_minor:
            counted = [pairing.partner[t] for t in wanted.counts if t in pairing.partner]
            if wanted.amount.unit:
                torn += not said.amount.unit
            elif counted:
                torn += all(abs(terms.index(t) - terms.index(said)) > 1 for t in counted)
    return torn


def _is_bare(answer: Reading, model: Reading) -> bool:
    """Whether at most one word follows the preposition that it has in the model."""
    return (
        len({term.role for term in answer.terms} & {term.role for term in model.terms} - {""}) <= 1
    )
