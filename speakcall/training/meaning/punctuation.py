"""The commas that a text lacks, as it comes from a phone or from a recogniser."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from speakcall.german.morphology import analyse
from speakcall.german.quantities import token_at
from speakcall.german.tokens import Token
from speakcall.training.meaning import grammar
from speakcall.training.meaning.pairing import Pairing
from speakcall.training.meaning.term import Term

_SHORTEST_CLAUSE = 3
_SHORTEST_RUN_ON = 8
"""So many tokens without a pause may be several clauses."""


def with_commas(tokens: Sequence[Token], starts: Iterable[int]) -> list[Token]:
    """The tokens with a comma before each one that begins at one of these characters."""
    wanted = set(starts)
    return [
        replace(token, gap=", ") if token.start in wanted and token.gap == " " else token
        for token in tokens
    ]


def is_run_on(tokens: Sequence[Token]) -> bool:
    """Whether the writer has left commas out, and so a clause may hold several statements."""
    pauses = sum(token.after_pause for token in tokens[1:])
    return len(tokens) >= _SHORTEST_RUN_ON * (1 + 1.5 * pauses)


def grammatical_starts(tokens: Sequence[Token]) -> list[int]:
    """Where the words themselves tell that a clause begins: "wir gehen", "schicken Sie"."""
    starts, length = [], 0
    for index, token in enumerate(tokens):
        length = 0 if token.after_pause or token.word in grammar.CONJUNCTIONS else length + 1
        if length >= _SHORTEST_CLAUSE and _opens(tokens, index):
            starts.append(token.start)
            length = 0
    return starts


def _opens(tokens: Sequence[Token], index: int) -> bool:
    before, word, after = (token_at(tokens, index + step).word for step in (-1, 0, 1))
    if not after or tokens[index + 1].after_pause:
        return False
    if word in grammar.WE:
        is_verb = after in grammar.AUXILIARIES or after.endswith(grammar.INFINITIVE)
        return is_verb and not _may_precede_we(before)
    if word in grammar.OPENING_NEED:
        return after not in grammar.WE | grammar.AUXILIARIES and before not in grammar.WE
    is_order = after in grammar.YOU and word.endswith(grammar.INFINITIVE)
    return is_order and before not in grammar.SMALL and word not in grammar.SMALL


def _may_precede_we(word: str) -> bool:
    """Whether it is the verb of "im Keller haben wir"."""
    analysis = analyse(word)
    is_finite = analysis.word_class == "verb" and not analysis.is_participle
    is_small = (
        word in grammar.AUXILIARIES | grammar.PASSIVE | grammar.CONJUNCTIONS | grammar.ADVERBS
    )
    return is_small or (is_finite and word.endswith(grammar.INFINITIVE))


def starts_by_model(pairing: Pairing) -> list[int]:
    """Where a clause of the answer goes on from one of the model's statements to the next.

    A clause that goes back and forth between them stays whole, since it may have swapped words.
    """
    starts: list[int] = []
    for clause in pairing.answer.statements:
        owned = [(term, _owner(term, pairing)) for term in clause.terms]
        known = [(term, owner) for term, owner in owned if owner is not None]
        runs = [owner for owner, _ in groupby(owner for _, owner in known)]
        if len(runs) != len(set(runs)) or clause.last - clause.first < _SHORTEST_RUN_ON:
            continue
        for (last, one), (first, other) in pairwise(known):
            if one != other and last.last <= first.first and not _are_one(last, first, pairing):
                starts.append(pairing.answer.tokens[_start(last, first, pairing)].start)
    return starts


def _owner(said: Term, pairing: Pairing) -> int | None:
    """The one statement of the model that the term can belong to."""
    if said.is_minor:
        return None
    statements = pairing.model.statements
    owners = {w.clause for w, found in pairing.relations.items() if found.get(said) == "same"}
    owners = owners or {wanted.clause for wanted, other in pairing.partner.items() if other is said}
    if len(owners) != 1:
        return None
    owner = owners.pop()
    # The things of a list are one statement.
    while owner and pairing.model.tokens[statements[owner].first].word in grammar.JOINING:
        owner -= 1
    return owner


def _are_one(last: Term, first: Term, pairing: Pairing) -> bool:
    """Whether the two belong together: "verletzte Frau", "zwo vermisst", "das Boot schleppt"."""
    answer = pairing.answer
    if last.amount and first in last.counts and last.amount.is_count and not last.labels:
        return True
    before = answer.terms[answer.terms.index(first) - 1]
    if first.role and before.is_predicate and before.is_minor:
        return True
    if last.last != first.first:
        return False
    if last.is_noun:
        return token_at(answer.tokens, first.last).word in grammar.US
    is_inflected = answer.tokens[last.first].word.endswith(grammar.ATTRIBUTE)
    return is_inflected and not last.is_nominal and first.is_noun and answer.is_participle(last)


def _start(last: Term, first: Term, pairing: Pairing) -> int:
    """The token at which the clause of `first` begins, with the small words that lead to it."""
    answer = pairing.answer
    tokens, start = answer.tokens, first.first
    while start > last.last:
        word = tokens[start - 1].word
        between = [term for term in answer.terms if term.first < start <= term.last]
        is_leading = word in grammar.ARTICLES | grammar.WE or word in grammar.ROLES
        if first.is_about(grammar.NEED) and word not in grammar.WE:
            break
        if word in grammar.PARTICLES and not between and start - 1 not in answer.used:
            is_leading = word in grammar.ROLES
        elif start - 1 in answer.used and not between:
            break
        elif word in grammar.NOT:
            is_leading = start == first.first and not (first.is_nominal or first.amount)
        elif word in grammar.NONE | grammar.NOBODY or word in grammar.WITHOUT:
            is_leading = not first.amount
        elif between:
            is_leading = all(_leads(term, first) for term in between)
        else:
            is_leading = is_leading or word in grammar.FILLERS
        if not is_leading:
            break
        start = min((term.first for term in between), default=start - 1)
    return max(start, last.last)


def _leads(term: Term, first: Term) -> bool:
    """Whether a term before `first` belongs to it, as "eine Person" does to "vermisst"."""
    if term.amount:
        return first in term.counts or term.is_minor
    return term.is_minor and not term.is_predicate and (term.kind != "place" or not term.role)
