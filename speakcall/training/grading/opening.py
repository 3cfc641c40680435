"""The opening of an answer: both names in their order, "von", "Hier" and "an alle"."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.callsign.variants import scene_kennwort
from speakcall.findings import Finding
from speakcall.german import words
from speakcall.training.grading.model import Model
from speakcall.training.grading.name_findings import missing_name, name_notes
from speakcall.training.grading.names import NameReader, Said
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    note_on,
    occurrences,
    practice,
    quoted,
)
from speakcall.training.grading.task import Procedure
from speakcall.training.grading.world import World

_LATEST_START = 14
_LONGEST_LINK = 4
# What the words around the names add to the scores of their fits.
_VON = 1.0
_HIER = 0.2
_SWAPPED = -0.7
_ABSENT = -2.0
_FAR_IN = -2.5
_CALLED, _OWN = "Der Funkrufname der Gegenstelle", "Der eigene Funkrufname"


@dataclass(slots=True)
class SaidOpening:
    notes: list[Note] = field(default_factory=list)
    spans: list[tuple[int, int]] = field(default_factory=list)
    """The tokens that belong to it."""


class _Call(NamedTuple):
    score: float
    called: Said | None
    own: Said | None


def message_test(tokens: Tokens, model: Model) -> Callable[[int], bool]:
    """Tells whether the number at a position can begin the message, and not just end a name."""
    numbers = _digits(model.message)

    def may_begin(index: int) -> bool:
        token, before = tokens[index], tokens[index - 1]
        if token.gap in ("-", "/") or not model.message:
            return False
        if token.after_pause and not (before.is_number and before.after_pause):
            return True
        if not numbers:
            return False
        end = index
        while end < len(tokens) and tokens[end].is_number:
            end += 1
        has_noun = end == index + 1 < len(tokens) and not tokens[end].after_pause
        if has_noun and _is_whole(tokens, index):
            return True
        said = _digits(tokens[index:end])
        is_all = end == len(tokens) and said == numbers
        return (has_noun or is_all or end > index + 1) and said in numbers

    return may_begin


def _digits(tokens: Tokens) -> str:
    return "".join(token.digits or "" for token in tokens).replace("0", "")


def _is_whole(tokens: Tokens, index: int) -> bool:
    """Whether three numbers stand before this one, which is all that most names have."""
    return index >= 3 and all(token.is_number for token in tokens[index - 3 : index])


class OpeningJudge:
    def __init__(self, model: Model, tokens: Tokens, world: World, procedure: Procedure) -> None:
        self._model, self._tokens, self._world, self._procedure = model, tokens, world, procedure
        self._may_stop = message_test(tokens, model)
        self._found = SaidOpening()

    def judged(self) -> SaidOpening:
        model = self._model
        if model.called and model.own:
            self._call(model.called.callsign, model.own.callsign)
        elif model.opening == "to-all":
            self._to_all()
        elif model.own:
            said = self._single(model.own.callsign, _OWN if model.closer else "Der Funkrufname")
            if model.opening == "answer":
                self._hier(said)
        return self._found

    def _reader(self, callsign: Callsign) -> NameReader:
        opening = self._model.opening
        in_call = opening == "call" or (opening != "name" and self._world.is_one_crew(callsign))
        return NameReader(callsign, self._tokens, self._world, self._may_stop, in_call=in_call)

    def _note(self, first: int, last: int, code: str, message: str) -> None:
        self._found.notes.append(note_on(self._tokens, first, last, practice(code, message)))

    def _skipped(self, first: int, last: int) -> float:
        """The price of words that belong to no name."""
        free = words.NEVER_IN_A_NAME | words.WRONG_LINKS | words.PADDING
        return -sum(0.05 if token.word in free else 1.0 for token in self._tokens[first:last])

    def _take(self, said: Said | None, callsign: Callsign, whose: str, at: int = 0) -> None:
        if said is None:
            self._found.notes.append(note_on(self._tokens, at, at, missing_name(callsign, whose)))
            return
        others = [name.callsign for name in self._model.names if name.callsign is not callsign]
        self._found.notes += name_notes(said, self._tokens, self._world, others)
        self._found.spans.append((said.first, said.last))
        if "kennwort" in said.shape.omitted and said.first:
            self._stray_kennwort(callsign, said.first - 1)

    def _stray_kennwort(self, callsign: Callsign, at: int) -> None:
        """Before a short form that needs none, a Kennwort must still be the right one."""
        rules, token = callsign.rules, self._tokens[at]
        word = self._world.names("kennwort", rules).get(token.word)
        if not word or rules.forms_of(word) or self._tokens[at + 1].after_pause:
            return
        self._found.spans.append((at, at + 1))
        remarks = {wording.words: wording.remark for wording in scene_kennwort(callsign)}
        finding = remarks.get(word)
        if word not in (callsign.kennwort, *remarks):
            message = f"Das Kennwort in {callsign} ist „{callsign.kennwort}“, nicht „{token.text}“."
            finding = Finding(
                "error", "kennwort-wrong", message, rules.cite(rules.file.kennwoerter)
            )
        if finding:
            self._found.notes.append(note_on(self._tokens, at, at + 1, finding))

    def _single(self, callsign: Callsign, whose: str) -> Said | None:
        def worth(said: Said) -> float:
            # A right name counts wherever it stands; a wrong one only where the name belongs.
            score = said.score + max(self._skipped(0, said.first), _FAR_IN)
            if any(token.word in words.HERE for token in self._tokens[: said.first][-2:]):
                score += _HIER
            return score

        reader = self._reader(callsign)
        found = [said for first in range(_LATEST_START) for said in reader.at(first)]
        best = max((said for said in found if worth(said) > _ABSENT), key=worth, default=None)
        self._take(best, callsign, whose)
        return best

    def _hier(self, said: Said | None) -> None:
        at = said.first if said else 0
        before = range(at - 1, -1, -1)[:3] if said else range(len(self._tokens))[:3]
        hier = next((index for index in before if self._tokens[index].word == "hier"), None)
        if hier is None:
            self._note(at, at, "hier-missing", "Die Antwort auf einen Anruf beginnt mit „Hier“.")
        else:
            self._found.spans.append((hier, hier + 1))

    def _to_all(self) -> None:
        own = self._model.own
        said = self._single(own.callsign, _OWN) if own else None
        span = next(occurrences(self._tokens, words.TO_ALL), None)
        if span is None:
            self._note(0, 0, "to-all-missing", "Ein Anruf an alle enthält die Worte „an alle“.")
            return
        self._found.spans.append(span)
        order = self._procedure.to_all
        if said and order not in ("any", "first" if span[0] < said.first else "last"):
            where = "vor" if order == "first" else "hinter"
            self._note(*span, "to-all-order", f"„an alle“ steht {where} dem eigenen Funkrufnamen.")

    def _pairs(self, one: NameReader, other: NameReader) -> Iterator[_Call]:
        """The ways in which `one` stands before `other`, or alone."""
        for start in range(_LATEST_START):
            for first in one.at(start):
                score = first.score + self._skipped(0, start)
                yield _Call(score + _ABSENT, first, None)
                for following in range(first.last, first.last + _LONGEST_LINK + 1):
                    link = self._tokens[first.last : following]
                    bonus = self._skipped(first.last, following)
                    if any(token.word in words.VON for token in link):
                        bonus += _VON
                    for second in other.at(following):
                        yield _Call(score + bonus + second.score, first, second)

    def _call(self, called: Callsign, own: Callsign) -> None:
        readers = self._reader(called), self._reader(own)
        calls = [_Call(2 * _ABSENT, None, None), *self._pairs(*readers)]
        for score, first, second in self._pairs(*reversed(readers)):
            calls.append(_Call(score + _SWAPPED if second else score, second, first))
        _, to, by = max(calls, key=lambda call: call.score)
        self._take(to, called, _CALLED)
        self._take(by, own, _OWN, to.last if to else 0)
        if not (to and by):
            return
        first, second = sorted((to, by), key=lambda said: said.first)
        if first is by:
            message = "Erst kommt die Gegenstelle, dann „von“, dann der eigene Funkrufname."
            self._note(first.first, second.last, "names-swapped", message)
        self._link(first.last, second.first)

    def _link(self, first: int, last: int) -> None:
        self._found.spans.append((first, last))
        link = [token for token in self._tokens[first:last] if token.word not in words.PADDING]
        if any(token.word in words.VON for token in link):
            return
        if link:
            message = f"Zwischen den Funkrufnamen steht „von“, nicht {quoted(link)}."
            self._note(first, last, "von-wrong", message)
        else:
            self._note(first, first, "von-missing", "Zwischen den Funkrufnamen fehlt „von“.")
