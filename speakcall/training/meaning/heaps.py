"""Whether an answer is a heap of the model's words, which states nothing."""

from itertools import pairwise

from speakcall.german.units import unit_by_word
from speakcall.training.meaning import grammar
from speakcall.training.meaning.pairing import Pairing
from speakcall.training.meaning.statements import Reading
from speakcall.training.meaning.swaps import runs, telltales

_LEAST_WORDS = 4
_LEAST_SIGNS = 4
_LISTED = 0.8
"""With so many commas to a word, a text is a list of words."""


def is_heap(pairing: Pairing) -> bool:
    """Whether the answer is bare words in an order that tears the model's statements apart."""
    answer = pairing.answer
    said = [wanted for wanted in telltales(pairing) if not wanted.is_front]
    if any(token.word in grammar.JOINING for token in answer.tokens[1:-1]):
        # In a list, swapped numbers are wrong numbers.
        said = [wanted for wanted in said if not wanted.amount]
    if len(said) < _LEAST_WORDS or not _is_bare(answer, pairing.model):
        return False
    signs = 2 * (runs(said) - len({wanted.clause for wanted in said}))
    in_order = sorted(said, key=lambda wanted: wanted.first)
    for one, other in pairwise(said):
        signs += one.clause == other.clause and abs(in_order.index(one) - in_order.index(other)) > 1
    if not any(token.word in grammar.SMALL or token.after_pause for token in answer.tokens[1:]):
        # Without any small word, only the order tells what belongs together.
        signs += 2 if runs(said) > len({wanted.clause for wanted in said}) else 1
    else:
        signs += not _binding_words(answer) and not any(term.role for term in answer.terms)
    return signs + _dangles(answer) + _torn_amounts(pairing) >= _LEAST_SIGNS


def _binding_words(answer: Reading) -> int:
    binding = grammar.ARTICLES | grammar.AUXILIARIES | grammar.WE
    return sum(token.word in binding for token in answer.tokens)


def _is_bare(answer: Reading, model: Reading) -> bool:
    """Whether it has no clauses, hardly an article, and hardly a preposition of the model's."""
    pauses = sum(token.after_pause for token in answer.tokens[1:])
    has_clauses = 0 < pauses < _LISTED * len(answer.tokens) - 1
    roles = {term.role for term in answer.terms} & {term.role for term in model.terms} - {""}
    return not has_clauses and _binding_words(answer) <= 1 and len(roles) <= 1


def _dangles(answer: Reading) -> bool:
    """Whether the text ends in a preposition or a conjunction."""
    word = answer.tokens[-1].word
    is_small = word in grammar.ROLES or word in grammar.CONJUNCTIONS
    return is_small and word not in grammar.PARTICLES and answer.terms[-1].last < len(answer.tokens)


def _torn_amounts(pairing: Pairing) -> int:
    """How many numbers have lost their unit or what they count, and units their number."""
    terms, tokens = pairing.answer.terms, pairing.answer.tokens
    torn = 0
    for term in terms:
        torn += not term.is_known and bool(unit_by_word(tokens[term.first].text))
    for wanted, said in pairing.partner.items():
        if wanted.amount and said.amount and not wanted.is_minor:
            counted = [pairing.partner[t] for t in wanted.counts if t in pairing.partner]
            if wanted.amount.unit:
                torn += not said.amount.unit
            elif counted:
                torn += all(abs(terms.index(t) - terms.index(said)) > 1 for t in counted)
    return torn
