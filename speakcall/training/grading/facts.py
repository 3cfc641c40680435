"""Does a message carry its facts? What may be a rewording is never called wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from speakcall.errors import excerpt
from speakcall.findings import Finding
from speakcall.german.tokens import Token, span_of
from speakcall.training.grading.lexicon import lexicon, stem
from speakcall.training.grading.message import Message, Term, WordHit, starts_clause
from speakcall.training.grading.notes import Note, Tokens, after_pause, practice, quoted
from speakcall.training.grading.quantities import (
    ONE,
    Quantity,
    digits_of,
    is_connective,
    places_of,
    quantities,
)

_NEAR = 4
"""How many tokens may stand between a number and what it counts."""
_ENOUGH = 2 / 3
"""The share of a model's clause that stands for all of it."""
_SUBJECTS = {"number": "Die Zahl", "time": "Die Uhrzeit", "strength": "Die Stärke"}


class FactWording:
    """One way to state a fact. In a clause of a model, which is `loose`, not every word counts."""

    def __init__(self, tokens: Tokens, *, loose: bool = False) -> None:
        message = Message(tokens)
        self.tokens, self.loose = message.tokens, loose
        terms = message.terms()
        inside = {index for term in terms for index in range(term.first, term.last)}
        self.quantities = [q for q in quantities(self.tokens) if q.first not in inside]
        self.headings = [t for t in terms if t.word and stem(t.word) in lexicon().headings]
        optional = (
            self.headings if loose or any(q.kind != "number" for q in self.quantities) else []
        )
        self.terms = [term for term in terms if term not in optional]
        if not (terms or self.quantities or loose):
            meanings = (lexicon().meanings(token.word) for token in self.tokens)
            self.terms = [Term("", found, i, i + 1) for i, found in enumerate(meanings)]

    def __bool__(self) -> bool:
        return bool(self.terms or self.quantities)

    @property
    def text(self) -> str:
        return quoted(self.tokens)

    def counted(self, quantity: Quantity) -> tuple[Term, int] | None:
        """The term that a number belongs to, and the side of the term on which it stands."""
        for term in self.terms:
            if 0 <= term.first - quantity.last <= 1 and not self._lies_between(quantity, term):
                return term, -1
        return next(((t, 1) for t in self.terms[::-1] if 0 <= quantity.first - t.last <= 1), None)

    def _lies_between(self, quantity: Quantity, term: Term) -> bool:
        """ "Lindenweg 12 in Baunatal": the number belongs to the street."""
        before = any(other.last == quantity.first for other in self.terms)
        street = any(lexicon().is_street(t.word) for t in self.terms if t.last == quantity.first)
        return street or (before and term.first > quantity.last)


def clauses(tokens: Tokens) -> list[FactWording]:
    """The facts of a model that has none named: what each of its clauses says."""
    message = Message(tokens)
    tokens = message.tokens
    spans = [(t.first, t.last) for t in message.terms()]
    spans += [(q.first, q.last) for q in quantities(tokens)]
    cuts = [
        index
        for index in range(1, len(tokens))
        if starts_clause(tokens[index], tokens[index - 1])
        and not any(first < index < last for first, last in spans)
    ]
    parts = [tokens[first:last] for first, last in pairwise([0, *cuts, len(tokens)])]
    found = [wording for part in parts if (wording := FactWording(part, loose=True))]
    # "Nein, keine Verletzten" says it twice.
    telling = [w for w in found if [token.word for token in w.tokens] not in (["ja"], ["nein"])]
    if not found and message.terms():
        return [FactWording(tokens)]
    return telling or found


@dataclass(slots=True)
class _Outcome:
    wording: FactWording
    wrong: list[Note] = field(default_factory=list)
    missing: list[Term | Quantity] = field(default_factory=list)
    used: set[int] = field(default_factory=set)

    @property
    def share(self) -> float:
        return 1 - len(self.missing) / (len(self.wording.terms) + len(self.wording.quantities))


class FactJudge:
    """`model` is the model's message, whose words are never taken for a contradiction."""

    def __init__(
        self, tokens: Tokens, model: Tokens, facts: Sequence[Sequence[FactWording]]
    ) -> None:
        self._message, self._facts = Message(tokens), facts
        self._tokens = self._message.tokens
        wordings = [FactWording(model), *(wording for fact in facts for wording in fact)]
        self._numbers = {value for w in wordings for q in w.quantities for value in q.values}
        self._expected = {
            index
            for wording in wordings
            for term in (*wording.terms, *wording.headings)
            for piece in (term, *term.parts)
            for hit in self._message.hits(piece)
            for index in range(hit.first, hit.last)
            if piece is term or not lexicon().is_street(term.word)
        }
        known = {token.word for wording in wordings for token in wording.tokens}
        self._expected |= {i for i, token in enumerate(self._tokens) if token.word in known}

    def notes(self, at: int) -> list[Note]:
        """`at` is the character where a missing fact would stand."""
        outcomes = [
            min(
                map(self._outcome, fact),
                key=lambda o: (bool(o.wrong or o.missing), not o.wrong, -o.share),
            )
            for fact in self._facts
        ]
        used = self._expected.union(*(outcome.used for outcome in outcomes))
        unknown = [
            token
            for index, token in enumerate(self._tokens)
            if self._message.is_key(index) and index not in used
            if stem(token.word) not in lexicon().headings
        ]
        # A message that has nothing of three or more key words is another message.
        missed = sum(len(outcome.missing) for outcome in outcomes)
        if missed >= 3 and not any(outcome.share for outcome in outcomes):
            unknown = []
        return [note for outcome in outcomes for note in self._judged(outcome, unknown, at)]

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
            outcome.used |= {index for hit in hits for index in range(hit.first, hit.last)}
            if hits:
                self._check_one(term, hits, outcome)
            elif rival := self._contradiction(term):
                outcome.wrong.append(self._wrong(rival.first, rival.last, wording))
            else:
                outcome.missing.append(term)
        self._check_negation(found, outcome)
        for quantity in wording.quantities if not outcome.wrong else ():
            counted = wording.counted(quantity) if quantity.kind == "number" else None
            hits, side = (found[counted[0]], counted[1]) if counted else ([], 0)
            self._check_quantity(quantity, hits, side, outcome)
        return outcome

    def _wrong(self, first: int, last: int, wording: FactWording, kind: str = "fact") -> Note:
        said = self._tokens[first:last]
        subject = _SUBJECTS.get(kind, "Die Angabe")
        message = f"{subject} {quoted(said)} stimmt nicht: Richtig ist {wording.text}."
        return Note(practice(f"{kind}-wrong", message), *span_of(said, 0))

    def _contradiction(self, term: Term) -> WordHit | None:
        rivals = self._message.meaning(lexicon().opposites(term.meanings))
        if lexicon().is_street(term.word):
            streets = (i for i, t in enumerate(self._tokens) if lexicon().is_street(t.word))
            rivals += [WordHit(index, index + 1, False) for index in streets]
        return next(
            (
                hit
                for hit in rivals
                if not (hit.negated or term.negated)
                and not self._expected.issuperset(range(hit.first, hit.last))
            ),
            None,
        )

    def _check_negation(self, found: dict[Term, list[WordHit]], outcome: _Outcome) -> None:
        """ "Person nicht verletzt" and "keine Person verletzt" agree, so a wording is one whole."""
        said = [hits for hits in found.values() if hits]
        if not said or outcome.missing:
            return
        if any(term.negated for term in found):
            spans = [hit for hits in said for hit in hits]
            agrees = any(hit.negated or self._is_none(hit) for hit in spans)
        else:
            spans = [hits[0] for hits in said if all(hit.negated for hit in hits)]
            agrees = not spans or any(q.values == (0,) for q in outcome.wording.quantities)
        if not agrees:
            clause = excerpt(self._clause_text(spans[0]))
            message = f"{clause} sagt das Gegenteil von {outcome.wording.text}."
            said_tokens = self._tokens[spans[0].first : spans[0].last]
            outcome.wrong.append(Note(practice("fact-wrong", message), *span_of(said_tokens, 0)))

    def _clause_text(self, hit: WordHit) -> str:
        first, last = hit.first, hit.last
        while first > max(0, hit.first - 2) and not after_pause(self._tokens[first]):
            first -= 1
        while last < min(len(self._tokens), hit.last + 2) and not after_pause(self._tokens[last]):
            last += 1
        return " ".join(token.text for token in self._tokens[first:last])

    def _is_none(self, hit: WordHit) -> bool:
        """ "null Verletzte", or "Verletzte keine" in a text without commas."""
        before, after = self._tokens[: hit.first][-1:], self._tokens[hit.last :][:1]
        beside = [*before, *(token for token in after if not after_pause(token))]
        return any(digits_of(token) == "0" for token in beside)

    def _check_one(self, term: Term, hits: list[WordHit], outcome: _Outcome) -> None:
        """ "eine Person" need not be counted, but it must not be two."""
        if not any(token.word in ONE for token in outcome.wording.tokens[: term.first][-1:]):
            return
        counts = [self._beside(hit, -1, 1) for hit in hits]
        if all(at is not None and self._is_stray(at) and self._is_several(at) for at in counts):
            first = counts[0] or 0
            outcome.wrong.append(self._wrong(first, hits[0].last, outcome.wording, "number"))

    def _is_several(self, index: int) -> bool:
        return self._tokens[index].digits not in (None, "1")

    def _is_stray(self, index: int) -> bool:
        return int((digits_of(self._tokens[index]) or "")[:9]) not in self._numbers

    def _beside(self, hit: WordHit, side: int, reach: int) -> int | None:
        """The nearest number on one side of a word. Past a comma, only a lone one counts."""
        start, tokens = hit.first - 1 if side < 0 else hit.last, self._tokens
        for index in range(start, start + side * reach, side):
            if not 0 <= index < len(tokens):
                break
            if tokens[index].is_number:
                return index
            if digits_of(tokens[index]) and side < 0:
                return index
            later = index + (side < 0)
            if starts_clause(tokens[later], tokens[later - 1]):
                break
        return None

    def _is_whole(self, first: int, last: int, quantity: Quantity) -> bool:
        """Whether no further digit hangs on: "eins zwo drei" is not 12."""
        tokens = self._tokens
        before = first > 0 and tokens[first - 1].is_number and not after_pause(tokens[first])
        if before and self._is_stray(first - 1) and tokens[first - 1].digits != "0":
            return False
        following = last + (last < len(tokens) and is_connective(tokens[last], quantity.kind))
        if following >= len(tokens) or not tokens[following].is_number:
            return True
        counts = following == last < len(tokens) - 1 and self._message.is_key(last + 1)
        counts = counts and tokens[last].gap.isspace() and not after_pause(tokens[last + 1])
        whole_hour = quantity.kind == "time" and not quantity.values[1]
        is_minute = whole_hour and (tokens[following].digits or "").strip("0") == ""
        set_apart = after_pause(tokens[following])
        return set_apart or counts or is_minute or not self._is_stray(following)

    def _check_quantity(
        self, quantity: Quantity, hits: list[WordHit], side: int, outcome: _Outcome
    ) -> None:
        places = [p for p in places_of(quantity, self._tokens) if self._is_whole(*p, quantity)]
        outcome.used |= {index for place in places for index in range(*place)}
        inside = {index for place in places for index in range(*place)}
        others: list[int] = []
        for hit in hits:
            usual = self._beside(hit, side, _NEAR)
            opposite = self._beside(hit, -side, _NEAR if usual is None else 1)
            if usual in inside or opposite in inside:
                return
            others += [index for index in (usual, opposite) if index is not None][:1]
        if places and not others:
            return
        if quantity.values == (1,) and hits and not others and side < 0:
            return
        numbers = [index for index, token in enumerate(self._tokens) if token.is_number]
        strays = list(filter(self._is_stray, numbers))
        if wrong := others or strays or (numbers if len(quantity.values) > 1 else []):
            run = self._run(wrong[0], quantity)
            outcome.wrong.append(self._wrong(*run, outcome.wording, quantity.kind))
        else:
            outcome.missing.append(quantity)

    def _run(self, index: int, quantity: Quantity) -> tuple[int, int]:
        tokens, first, last = self._tokens, index, index + 1

        def belongs(at: int) -> bool:
            return tokens[at].is_number or tokens[at].word == "uhr"

        def joins(at: int) -> bool:
            is_row = quantity.kind == "strength" or not after_pause(tokens[at])
            return is_row and belongs(at) and belongs(at - 1)

        while first and joins(first):
            first -= 1
        while last < len(tokens) and joins(last):
            last += 1
        return first, last


def _is_vital(term: Term) -> bool:
    """Whether leaving the term out changes the message, however much else is said."""
    return (
        term.negated or lexicon().is_street(term.word) or bool(lexicon().opposites(term.meanings))
    )
