"""Grading by ear: which of the rival words were said, and whether that is certain enough.

The transcript only proposes. Each place where it differs from the model, or where it cannot show
how something was said, is decided by scoring the whole text with each option against the sound.
"""

import math
from collections.abc import Callable, Sequence

from speakcall.callsign.speech import LABELS
from speakcall.findings import Finding
from speakcall.hearing.engine import Utterance
from speakcall.training.grading.rivals import Alternative, Kind, Position
from speakcall.training.grading.script import shown, spoken
from speakcall.training.grading.task import Grade

_HANDICAPS: dict[Kind, float] = {
    "model": 0.0,
    "zwei": 1.0,
    "wording": 2.0,
    "number": 1.5,
    "word": 2.5,
    "added": 2.5,
    "nothing": 3.0,
    "unknown": 5.0,
}
"""By how much an option must fit the sound better than the model's words to draw level."""
_MARGIN, _ZWO_MARGIN = 1.25, 0.75
"""An option that comes this close to the best one may be what was said."""
_WORTH_RESCORING = 6.0
_ALL_AT_ONCE = 3.0
_ANOTHER_WORD = 0.6, 8.0
"""The distance and the lead from which an unknown word is no mishearing of the right one."""
_MOST_GARBLED = 0.34

Choice = list[Alternative]
Leads = list[dict[Alternative, float]]


def not_understood(heard: str, part: str = "") -> Grade:
    where = f" ({part})" if part else ""
    message = f"Nicht sicher verstanden{where}. Bitte noch einmal."
    return Grade("unsure", heard, (Finding("warning", "not-understood", message),))


class Listening:
    """`grade` grades a text in words, as if it had been typed."""

    def __init__(self, places: Sequence[Position], grade: Callable[[str], Grade]) -> None:
        self._places, self._grade = places, grade

    def verdict(self, utterance: Utterance, transcript: str) -> Grade:
        leads = self._weighed(utterance)
        if leads is None:
            return not_understood(transcript)
        best = [max(options, key=options.__getitem__) for options in leads]
        open_ = [
            (index, option)
            for index, options in enumerate(leads)
            for option in options
            if option != best[index] and self._may_be_said(index, option, best[index], options)
        ]
        kindest = self._kindest(best, open_)
        if kindest.verdict == "fail":
            return not_understood(transcript) if self._is_garbled(best) else kindest
        graded = self._graded(best)
        for index, option in open_:
            if self._graded(_with(best, index, option)).verdict != graded.verdict:
                return not_understood(transcript, self._name(index))
        if graded.verdict != "pass":
            return not_understood(transcript)
        return kindest

    def _graded(self, choice: Choice) -> Grade:
        return self._grade(shown([p.filled(o) for p, o in zip(self._places, choice, strict=True)]))

    def _text(self, choice: Choice) -> str:
        return spoken([p.filled(o) for p, o in zip(self._places, choice, strict=True)])

    def _start(self, utterance: Utterance) -> Choice:
        """The words beside which each option is tried. A message may be worded freely."""
        heard = [place.heard for place in self._places]
        named = [
            p.options[0] if p.piece.slot or p.piece.is_number else p.heard for p in self._places
        ]
        # "einundvierzig" for "vierzig, eins" shows only if both places change at once.
        numbered = [
            one if place.piece.is_number and one.kind != "unknown" else other
            for place, one, other in zip(self._places, heard, named, strict=True)
        ]
        if sum(one != other for one, other in zip(named, numbered, strict=True)) < 2:
            return named
        scores = utterance.scores([self._text(named), self._text(numbered)])
        return numbered if scores[1] - scores[0] > _ALL_AT_ONCE else named

    def _weighed(self, utterance: Utterance) -> Leads | None:
        """For each place, how well each option fits. `None` if the engine cannot judge them."""
        choice = self._start(utterance)
        leads = self._scored(utterance, choice, [place.options for place in self._places])
        if leads is None:
            return None
        better = [max(options, key=options.__getitem__) for options in leads]
        if sum(new != old for new, old in zip(better, choice, strict=True)) < 2:
            return leads
        # Each option was scored beside words that have now changed.
        close = [
            [
                o
                for o, lead in options.items()
                if o.kind == "model" or lead > options[top] - _WORTH_RESCORING
            ]
            for options, top in zip(leads, better, strict=True)
        ]
        return self._scored(utterance, better, close)

    def _scored(
        self, utterance: Utterance, base: Choice, options: Sequence[Sequence[Alternative]]
    ) -> Leads | None:
        texts = {
            (index, option): self._text(_with(base, index, option))
            for index, each in enumerate(options)
            for option in each
            if len(each) > 1
        }
        distinct = list(dict.fromkeys(texts.values()))
        scores = dict(zip(distinct, utterance.scores(distinct) if distinct else [], strict=True))
        leads: Leads = []
        for index, each in enumerate(options):
            leads.append({})
            for option in each:
                score = scores.get(texts.get((index, option), ""), 0.0)
                leads[index][option] = score - _handicap(self._places[index], option, utterance)
        judged = all(
            math.isfinite(lead)
            for place, each in zip(self._places, leads, strict=True)
            for option, lead in each.items()
            if option in (place.options[0], place.heard)
        )
        return leads if judged else None

    def _may_be_said(
        self, index: int, option: Alternative, best: Alternative, leads: dict[Alternative, float]
    ) -> bool:
        behind = leads[best] - leads[option]
        if option.kind == "model" and best.kind == "unknown":
            distance, lead = _ANOTHER_WORD
            return self._places[index].distance < distance or behind < lead
        margin = _ZWO_MARGIN if {option.kind, best.kind} == {"model", "zwei"} else _MARGIN
        return option.kind != "unknown" and behind < margin

    def _kindest(self, best: Choice, open_: list[tuple[int, Alternative]]) -> Grade:
        """The grade if every doubt is settled in the trainee's favour."""
        choice = list(best)
        for index, option in open_:
            if option.kind == "model":
                choice[index] = option
        graded = min(self._graded(choice), self._graded(best), key=_harshness)
        for index, option in open_:
            other = self._graded(_with(choice, index, option))
            if _harshness(other) < _harshness(graded):
                graded, choice[index] = other, option
        return graded

    def _is_garbled(self, best: Choice) -> bool:
        """Whether so much is unknown words that what seems wrong or missing may be misheard."""
        said = [option for option in best if option.words]
        unknown = sum(len(option.words.split()) for option in said if option.kind == "unknown")
        return unknown > _MOST_GARBLED * sum(len(option.words.split()) for option in said)

    def _name(self, index: int) -> str:
        piece = self._places[index].piece
        return LABELS[piece.slot.role] if piece.slot else "eine Zahl" if piece.is_number else ""


def _handicap(place: Position, option: Alternative, utterance: Utterance) -> float:
    """The handicap of the option's kind, corrected for the engine's leanings."""
    handicap = _HANDICAPS[option.kind]
    if option.kind == "added":
        return handicap - utterance.omission_bias
    is_place_name = place.piece.slot is not None and place.piece.slot.role == "place"
    is_like_it = option.kind == "unknown" and place.distance < _ANOTHER_WORD[0]
    # A word in lower case is no name, so the engine did not take it for another place.
    if is_place_name and is_like_it and option.words.islower():
        return handicap + utterance.everyday_bias
    return handicap


def _with(choice: Choice, index: int, option: Alternative) -> Choice:
    return [*choice[:index], option, *choice[index + 1 :]]


def _harshness(grade: Grade) -> tuple[int, bool, int]:
    return len(grade.errors), grade.verdict != "pass", len(grade.findings)
