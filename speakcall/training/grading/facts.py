"""Does a message carry its facts? What may be a rewording is never called wrong."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.german.quantities import Quantity, token_at
from speakcall.german.tokens import Token, span_of
from speakcall.training.grading.lexicon import lexicon, stem
from speakcall.training.grading.message import Message, Term, WordHit
from speakcall.training.grading.notes import Note, Tokens, practice, quoted
from speakcall.training.grading.quantities import AFTER, BEFORE, NumberSearch, digits_of
from speakcall.training.grading.wording import SELF_EXPLAINING, FactWording

_NEAR = 4
"""How many tokens may stand between a number and what it counts."""
_ENOUGH = 2 / 3
"""The share of a model's clause that stands for all of it."""
_SUBJECTS = {"number": "Die Zahl", "time": "Die Uhrzeit", "strength": "Die Stärke"}


@dataclass(slots=True)
class _Outcome:
    wording: FactWording
    wrong: list[Note] = field(default_factory=list)
    missing: list[Term | Quantity] = field(default_factory=list)
    used: set[int] = field(default_factory=set)

    @property
    def share(self) -> float:
        """How much of the wording was found, from 0 to 1."""
        return 1 - len(self.missing) / (len(self.wording.terms) + len(self.wording.quantities))

    def remoteness(self) -> tuple[bool, bool, float]:
        """Least for the wording that the trainee meant: a whole one, else a contradicted one."""
        return bool(self.wrong or self.missing), not self.wrong, -self.share


class FactJudge:
    """`model` is the model's message, whose words are never taken for a contradiction."""

    def __init__(
        self, tokens: Tokens, model: Tokens, facts: Sequence[Sequence[FactWording]]
    ) -> None:
        self._message, self._facts = Message(tokens), facts
        self._tokens = self._message.tokens
        wordings = [FactWording(model)]
        for fact in facts:
            wordings += fact
        quantities: list[Quantity] = []
        self._expected: set[int] = set()
        for wording in wordings:
            quantities += wording.quantities
            self._expected.update(self._said_of(wording))
        self._numbers = NumberSearch(self._message, quantities)
        self._in_model = Counter(quantity.groups for quantity in wordings[0].quantities)

    def _said_of(self, wording: FactWording) -> Iterator[int]:
        """The answer's tokens that are words of the wording, or say one of its terms."""
        for term in (*wording.terms, *wording.headings):
            parts = () if lexicon().is_street(term.word) else term.parts
            for piece in (term, *parts):
                for hit in self._message.hits(piece):
                    yield from range(hit.first, hit.last)
        known = {token.word for token in wording.tokens}
        for index, token in enumerate(self._tokens):
            if token.word in known:
                yield index

    def notes(self, at: int) -> list[Note]:
        """The findings on all facts. `at` is the character where a missing one would stand."""
        outcomes = [min(map(self._outcome, fact), key=_Outcome.remoteness) for fact in self._facts]
        unknown = self._unknown_words(outcomes)
        notes: list[Note] = []
        for outcome in outcomes:
            notes += self._judged(outcome, unknown, at)
        return notes

    def _unknown_words(self, outcomes: list[_Outcome]) -> list[Token]:
        """The answer's key words that no fact accounts for. They may reword a missing one."""
        # A message that has nothing of three or more key words is another message.
        missed = sum(len(outcome.missing) for outcome in outcomes)
        if missed >= 3 and not any(outcome.share for outcome in outcomes):
            return []
        used = self._expected.union(*(outcome.used for outcome in outcomes))
        unknown = []
        for index, token in enumerate(self._tokens):
            is_heading = stem(token.word) in lexicon().headings
            if self._message.is_key(index) and index not in used and not is_heading:
                unknown.append(token)
        return unknown

    def _judged(self, outcome: _Outcome, unknown: list[Token], at: int) -> Iterator[Note]:
        wording = outcome.wording
        yield from outcome.wrong
        if outcome.wrong or not outcome.missing:
            return
        terms = [term for term in outcome.missing if isinstance(term, Term)]
        vital = len(terms) < len(outcome.missing) or any(map(_is_vital, terms))
        if wording.loose and outcome.share >= _ENOUGH and not (vital or unknown):
            message = f"Vollständig heißt es {wording.text}."
            yield Note(practice("fact-missing", message, "hint"), at, at)
        elif unknown and len(terms) == len(outcome.missing):
            message = (
                f"Ob {quoted(unknown[:4])} die erwartete Angabe trifft, lässt sich nicht "
                "sicher beurteilen. Bitte noch einmal mit anderen Worten."
            )
            yield Note(Finding("warning", "wording-unknown", message), *span_of(unknown[:4], at))
        else:
            lacks = "ist unvollständig" if outcome.share else "fehlt"
            yield Note(practice("fact-missing", f"Die Angabe {wording.text} {lacks}."), at, at)

    def _outcome(self, wording: FactWording) -> _Outcome:
        outcome = _Outcome(wording)
        found = {term: self._message.hits(term) for term in wording.terms}
        for term, hits in found.items():
            for hit in hits:
                outcome.used.update(range(hit.first, hit.last))
            if hits:
                self._check_one(term, hits, outcome)
                continue
            rival = self._contradiction(term)
            if rival:
                outcome.wrong.append(self._wrong(rival.first, rival.last, wording))
            else:
                outcome.missing.append(term)
        self._check_negation(found, outcome)
        if outcome.wrong:
            return outcome
        for quantity in wording.quantities:
            counted = wording.counted(quantity)
            if counted:
                term, side = counted
                self._check_quantity(quantity, found[term], side, outcome)
            else:
                self._check_quantity(quantity, [], 0, outcome)
        return outcome

    def _wrong(self, first: int, last: int, wording: FactWording, kind: str = "fact") -> Note:
        said = self._tokens[first:last]
        subject = _SUBJECTS.get(kind, "Die Angabe")
        message = f"{subject} {quoted(said)} stimmt nicht: Richtig ist {wording.text}."
        return Note(practice(f"{kind}-wrong", message), *span_of(said, 0))

    def _contradiction(self, term: Term) -> WordHit | None:
        """Where the answer says something that excludes the term, such as another street."""
        if term.negated:
            return None
        rivals = self._message.meaning(lexicon().opposites(term.meanings))
        if lexicon().is_street(term.word):
            for index, token in enumerate(self._tokens):
                if lexicon().is_street(token.word):
                    rivals.append(WordHit(index, index + 1, False))
        for hit in rivals:
            if not hit.negated and not self._expected.issuperset(range(hit.first, hit.last)):
                return hit
        return None

    def _check_negation(self, found: dict[Term, list[WordHit]], outcome: _Outcome) -> None:
        """A wording is one whole: "Person nicht verletzt" agrees with "keine Person verletzt"."""
        said = [hits for hits in found.values() if hits]
        if not said or outcome.missing:
            return
        if any(term.negated for term in found):
            if any(hit.negated or self._is_none(hit) for hit in chain.from_iterable(said)):
                return
            contrary = said[0][0]
        else:
            denied = [hits[0] for hits in said if all(hit.negated for hit in hits)]
            counts_none = any(quantity.values == (0,) for quantity in outcome.wording.quantities)
            if not denied or counts_none:
                return
            contrary = denied[0]
        clause = excerpt(self._clause_text(contrary))
        message = f"{clause} sagt das Gegenteil von {outcome.wording.text}."
        span = span_of(self._tokens[contrary.first : contrary.last], 0)
        outcome.wrong.append(Note(practice("fact-wrong", message), *span))

    def _clause_text(self, hit: WordHit) -> str:
        first, last = hit.first, hit.last
        while first > max(0, hit.first - 2) and not self._tokens[first].after_pause:
            first -= 1
        while last < min(len(self._tokens), hit.last + 2) and not self._tokens[last].after_pause:
            last += 1
        return " ".join(token.text for token in self._tokens[first:last])

    def _is_none(self, hit: WordHit) -> bool:
        """Whether it is "null Verletzte", or "Verletzte keine" in a text without commas."""
        before, after = token_at(self._tokens, hit.first - 1), token_at(self._tokens, hit.last)
        return digits_of(before) == "0" or (digits_of(after) == "0" and not after.after_pause)

    def _check_one(self, term: Term, hits: list[WordHit], outcome: _Outcome) -> None:
        """The "eine" of "eine Person" need not be said, but it must not become two."""
        if token_at(outcome.wording.tokens, term.first - 1).word not in lexicon().one:
            return
        for hit in hits:
            count = token_at(self._tokens, hit.first - 1)
            if count.digits in (None, "1") or not self._numbers.is_stray(hit.first - 1):
                return
        outcome.wrong.append(
            self._wrong(hits[0].first - 1, hits[0].last, outcome.wording, "number")
        )

    def _check_quantity(
        self, quantity: Quantity, hits: list[WordHit], side: int, outcome: _Outcome
    ) -> None:
        """`hits` are those of the word that the quantity counts, on whose `side` it stands."""
        places = self._numbers.places(quantity)
        inside: set[int] = set()
        for place in places:
            inside.update(range(*place))
        outcome.used |= inside
        beside = [self._number_of(hit, side, inside) for hit in hits]
        others = [index for index in beside if index is not None and index not in inside]
        # "Benötigen RTW" asks for one.
        is_implied = quantity.values == (1,) and bool(hits) and side == BEFORE
        if not inside.isdisjoint(beside) or ((places or is_implied) and not others):
            # Of two equal numbers in the model, one may have been changed.
            if not outcome.wording.loose or len(places) >= self._in_model[quantity.groups]:
                return
            suspects = others if hits else self._said_instead(quantity)
            wrong = list(filter(self._numbers.is_stray, suspects))
        else:
            wrong = others or self._said_instead(quantity)
            if not wrong:
                outcome.missing.append(quantity)
        if wrong:
            kind = quantity.kind if quantity.kind in SELF_EXPLAINING else "number"
            first, last = self._numbers.run(wrong[0], quantity)
            outcome.wrong.append(self._wrong(first, last, outcome.wording, kind))

    def _number_of(self, hit: WordHit, side: int, right: set[int]) -> int | None:
        """The number that the answer gives to a word: a `right` one, else the likeliest."""
        if side == AFTER and hit.last in right:
            return hit.last
        usual = self._numbers.beside(hit, side, _NEAR)
        opposite = self._numbers.beside(hit, -side, _NEAR if usual is None else 1)
        if usual is None or (opposite in right and usual not in right):
            return opposite
        return usual

    def _said_instead(self, quantity: Quantity) -> list[int]:
        """The numbers that may stand in the place of a quantity that was not found."""
        numbers = [index for index, token in enumerate(self._tokens) if token.is_number]
        strays = list(filter(self._numbers.is_stray, numbers))
        if not strays and len(quantity.values) > 1:
            return numbers
        return strays


def _is_vital(term: Term) -> bool:
    """Whether leaving the term out changes the message, however much else is said."""
    return (
        term.negated or lexicon().is_street(term.word) or bool(lexicon().opposites(term.meanings))
    )
