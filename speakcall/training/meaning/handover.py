"""Who gives and who takes: "an die Polizei übergeben" is "die Polizei hat übernommen"."""

from typing import Literal

from speakcall.german.quantities import token_at
from speakcall.training.meaning import grammar
from speakcall.training.meaning.statements import Reading
from speakcall.training.meaning.term import Term

Party = Literal["giver", "taker", ""]

_OTHER: dict[Party, Party] = {"giver": "taker", "taker": "giver"}


def has_changed_sides(wanted: Term, model: Reading, said: Term, answer: Reading) -> bool:
    """Whether the one who gives in the model takes in the answer, or the other way round."""
    if not (wanted.role or said.role) or wanted.kind == "place":
        return False
    return {_party(wanted, model), _party(said, answer)} == {"giver", "taker"}


def _party(term: Term, reading: Reading) -> Party:
    statement = reading.statements[term.clause]
    subject: Party = ""
    for verb in statement.terms:
        if verb.is_about(grammar.GIVING) != verb.is_about(grammar.TAKING):
            subject = "giver" if verb.is_about(grammar.GIVING) else "taker"
    if not subject or not term.is_nominal or term.is_predicate:
        return ""
    if term.role == "from":
        is_passive = not reading.words_around(term).isdisjoint(grammar.PASSIVE_VOICE)
        return subject if is_passive or subject == "giver" else _OTHER[subject]
    if term.role == "at":
        return "taker" if subject == "giver" else ""
    start = min(each.first for each in (term, *reading.fronts_of(term)))
    if not term.role and any(verb.is_nominal and verb.is_predicate for verb in statement.terms):
        return ""
    may_be_dative = token_at(reading.tokens, start - 1).word in grammar.DATIVE
    return "" if term.role or (may_be_dative and subject == "giver") else subject
