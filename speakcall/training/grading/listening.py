"""Grading by ear: which of the rival words were said, and whether that is certain enough.

The transcript only proposes. Each position where it differs from the model answer, or where it
cannot show how something was said, is decided by scoring the whole text with each option against
the sound. The margins are those of the engine's calibration.
"""

import logging
import math
from collections.abc import Callable, Sequence

from speakcall.callsign.speech import label_of
from speakcall.debug import trial_run
from speakcall.findings import Finding
from speakcall.hearing.calibration import GradingMargins
from speakcall.hearing.engine import Utterance
from speakcall.training.grading.rivals import Alternative, Position
from speakcall.training.grading.script import Piece, shown, spoken
from speakcall.training.grading.task import Grade

_log = logging.getLogger(__name__)

_Choice = list[Alternative]
"""One option for each position, and so a whole text."""
_Scores = dict[Alternative, float]
"""For each option of one position, the engine's score less the option's handicap."""
_Doubt = tuple[int, Alternative]
"""A position's index, and an option that is not the best there but may be what was said."""
_CONTRARY = ("opposite", "turned")
"""The kinds of option that turn the meaning of another."""


def not_understood(heard: str, part: str = "") -> Grade:
    where = f" ({part})" if part else ""
    message = f"Nicht sicher verstanden{where}. Bitte noch einmal."
    return Grade("unsure", heard, (Finding("warning", "not-understood", message),))


class Listening:
    """`grade` grades a text in words, as if it had been typed."""

    def __init__(self, positions: Sequence[Position], grade: Callable[[str], Grade]) -> None:
        self._positions, self._grade = positions, grade

    def verdict(self, utterance: Utterance, transcript: str) -> Grade:
        """The grade that the words get when typed, or `not_understood` if it is open which words
        they were and that changes the verdict."""
        _log.debug("Transkript „%s“", transcript)
        scores = self._option_scores(utterance)
        if scores is None:
            _log.debug(
                "Das Modell kann ein Wort der Musterantwort oder des Transkripts nicht prüfen"
            )
            return not_understood(transcript)
        margins = utterance.margins
        best = self._likeliest(scores, margins)
        graded = self._graded(best)
        doubts = self._doubts(scores, best, margins, is_right=graded.verdict == "pass")
        if _log.isEnabledFor(logging.DEBUG):
            self._log_options(scores, doubts, margins)
        kindest = self._kindest(best, doubts)
        if graded.verdict != "pass" and self._is_garbled(best, margins):
            return not_understood(transcript)
        if kindest.verdict == "fail":
            return kindest
        for index, option in doubts:
            if self._graded(_with(best, index, option)).verdict != graded.verdict:
                part = _label(self._positions[index], best[index], option)
                return not_understood(transcript, part)
        if graded.verdict == "pass":
            return kindest
        if kindest.verdict != graded.verdict or self._has_guess(best):
            return not_understood(transcript)
        # The words are certain, and only their meaning is not. To say them again would not help.
        return graded

    def _likeliest(self, scores: list[_Scores], margins: GradingMargins) -> _Choice:
        """The best option of each position, or the trainee's own words if they are right.

        The handicaps say that a right answer is likelier than a wrong one. Against another right
        wording, they would only mix the model's words into it.
        """
        best = _best_of(scores)
        own = list(best)
        for index, position in enumerate(self._positions):
            heard, options = position.heard, scores[index]
            is_overruled = best[index].kind == "model" and heard.kind in ("word", "nothing")
            if position.is_message and is_overruled:
                if options[heard] + _handicap(position, heard, margins) > options[best[index]]:
                    own[index] = heard
        if own != best and self._graded(best).verdict != "pass":
            if self._graded(own).verdict == "pass":
                return own
        return best

    def _has_guess(self, choice: _Choice) -> bool:
        """Whether the engine only guessed at words of the message that are not the model's."""
        for position, option in zip(self._positions, choice, strict=True):
            # A guess that is left out has not been explained either.
            if position.is_unclear and (option.kind != "model" or not option.words):
                return True
        return False

    def _is_garbled(self, best: _Choice, margins: GradingMargins) -> bool:
        """Whether so many words are unknown or misheard that what seems wrong may be so too."""
        unclear = total = 0
        for position, option in zip(self._positions, best, strict=True):
            count = len(option.words.split())
            total += count
            is_far = position.distance > margins.other_word_distance
            is_overruled = is_far and option != position.heard and not position.piece.slot
            if option.kind == "unknown" or is_overruled:
                unclear += count
        return unclear > margins.most_unknown * total

    def _pieces(self, choice: _Choice) -> list[Piece]:
        return [p.filled(option) for p, option in zip(self._positions, choice, strict=True)]

    def _graded(self, choice: _Choice) -> Grade:
        with trial_run():
            return self._grade(shown(self._pieces(choice)))

    def _text(self, choice: _Choice) -> str:
        return spoken(self._pieces(choice))

    def _option_scores(self, utterance: Utterance) -> list[_Scores] | None:
        """How well each option of each position fits; `None` if the engine cannot judge that."""
        context = self._first_context(utterance)
        scores = self._scored(utterance, context, [p.options for p in self._positions])
        if scores is None:
            return None
        best = _best_of(scores)
        if _differences(best, context) < 2:
            return scores
        # Each option was scored beside words that have now changed, so the close ones go again.
        close = []
        for position, options in zip(self._positions, scores, strict=True):
            least = max(options.values()) - utterance.margins.rescoring_beam
            kept = [position.options[0]]
            if position.is_message:
                kept.append(position.heard)
            close.append([o for o in options if o in kept or options[o] > least])
        return self._scored(utterance, best, close)

    def _first_context(self, utterance: Utterance) -> _Choice:
        """The text into which each option is put for scoring, one position at a time.

        It has the names and numbers of the model answer, and the transcript's other words, since a
        message may be worded freely.
        """
        expected, with_heard_numbers = [], []
        for position in self._positions:
            piece, heard = position.piece, position.heard
            option = position.options[0] if piece.slot or piece.is_number else heard
            expected.append(option)
            is_heard_number = piece.is_number and heard.kind != "unknown"
            with_heard_numbers.append(heard if is_heard_number else option)
        # "einundvierzig" for "vierzig, eins" shows only if both positions change at once.
        if _differences(expected, with_heard_numbers) < 2:
            return expected
        one, other = utterance.scores([self._text(expected), self._text(with_heard_numbers)])
        return with_heard_numbers if other - one > utterance.margins.all_numbers_lead else expected

    def _scored(
        self, utterance: Utterance, context: _Choice, options: Sequence[Sequence[Alternative]]
    ) -> list[_Scores] | None:
        """Each option's score within `context`; `None` if the right or the heard one gets none."""
        texts: dict[tuple[int, Alternative], str] = {}
        for index, rivals in enumerate(options):
            if len(rivals) > 1:
                for option in rivals:
                    texts[index, option] = self._text(_with(context, index, option))
        distinct = list(dict.fromkeys(texts.values()))
        by_text = dict(zip(distinct, utterance.scores(distinct) if distinct else [], strict=True))
        found = []
        for index, position in enumerate(self._positions):
            scores: _Scores = {}
            for option in options[index]:
                score = by_text[texts[index, option]] if (index, option) in texts else 0.0
                if not math.isfinite(score) and option in (position.options[0], position.heard):
                    return None
                scores[option] = score - _handicap(position, option, utterance.margins)
            found.append(scores)
        return found

    def _doubts(
        self, scores: list[_Scores], best: _Choice, margins: GradingMargins, *, is_right: bool
    ) -> list[_Doubt]:
        """The options that may have been said instead, those that turn the meaning first."""
        doubts = []
        has_guess = self._has_guess(best)
        for index, position in enumerate(self._positions):
            top = best[index]
            for option, score in scores[index].items():
                behind = scores[index][top] - score
                # One word of the model within other right words makes no sentence that was said.
                is_mixed = is_right and position.is_message and option.kind == "model"
                if option == top or (is_mixed and top.kind not in _CONTRARY):
                    continue
                # A guess may stand for any of the model's words, wherever it was aligned.
                is_hidden = has_guess and not is_right and _may_be_hidden(position, option, top)
                if is_hidden or _may_be_said(position, option, top, behind, margins):
                    doubts.append((index, option))
        return sorted(doubts, key=lambda doubt: not _are_contrary(best[doubt[0]], doubt[1]))

    def _kindest(self, best: _Choice, doubts: list[_Doubt]) -> Grade:
        """The grade if every doubt is settled in the trainee's favour."""
        choice, in_own_words = list(best), list(best)
        for index, option in doubts:
            if option.kind == "model":
                choice[index] = option
                if not self._positions[index].is_message or best[index].kind == "unknown":
                    in_own_words[index] = option
        graded = min(map(self._graded, (in_own_words, choice, best)), key=_harshness)
        for index, option in doubts:
            other = self._graded(_with(choice, index, option))
            if _harshness(other) < _harshness(graded):
                graded, choice[index] = other, option
        return graded

    def _log_options(
        self, scores: list[_Scores], doubts: list[_Doubt], margins: GradingMargins
    ) -> None:
        for index, position in enumerate(self._positions):
            if len(scores[index]) < 2:
                continue
            right, heard = position.options[0].words, position.heard.words
            _log.debug("Erwartet „%s“, im Transkript „%s“", right, heard)
            _log.debug("   Summe  Modell   Abzug  Möglichkeit")
            for option, total in sorted(scores[index].items(), key=lambda item: -item[1]):
                handicap = _handicap(position, option, margins)
                figures = f"{total:z8.2f}{total + handicap:z8.2f}{-handicap:z8.2f}"
                note = ", nicht auszuschließen" if (index, option) in doubts else ""
                _log.debug("%s  „%s“ (%s%s)", figures, option.words, option.kind, note)


def _handicap(position: Position, option: Alternative, margins: GradingMargins) -> float:
    """The handicap of the option's kind, corrected for the engine's biases."""
    handicap: float = getattr(margins.handicaps, option.kind)
    if option.kind == "turned":
        return handicap + _handicap(position, position.heard, margins)
    if option.kind == "added":
        return handicap - margins.omission_bias
    is_place_name = position.piece.slot is not None and position.piece.slot.role == "place"
    is_like_it = option.kind == "unknown" and position.distance < margins.other_word_distance
    # A word in lower case is no name, so the engine did not take it for another place.
    if is_place_name and is_like_it and option.words.islower():
        return handicap + margins.everyday_bias
    return handicap


def _may_be_said(
    position: Position,
    option: Alternative,
    best: Alternative,
    behind: float,
    margins: GradingMargins,
) -> bool:
    """Whether an option that scores `behind` less than the best may still be what was said."""
    is_near = position.distance < margins.other_word_distance
    if position.is_message and option == position.heard:
        # The transcript is never overruled on a word that turns the meaning. And that the model's
        # word beats a quite different one shows only that neither may have been said.
        if _are_contrary(option, best) or (position.options[0].words and not is_near):
            return True
    if option.kind == "unknown":
        return False
    if _are_contrary(option, best):
        return behind < margins.opposite_margin
    if position.is_message and is_near and (option.kind, best.kind) == ("model", "word"):
        # A recogniser prefers an everyday word to a like one of the trade: "kann" to "Kran".
        return behind < margins.other_word_lead
    if option.kind == "model" and best.kind == "unknown":
        return is_near or behind < margins.other_word_lead
    if {option.kind, best.kind} == {"model", "zwei"}:
        return behind < margins.zwo_margin
    return behind < margins.margin


def _may_be_hidden(position: Position, option: Alternative, best: Alternative) -> bool:
    """Whether the option is a word of the model's message that no clear word contradicts."""
    is_contradicted = best.kind in ("opposite", "number") and best.words and not position.is_unclear
    return position.is_message and option.kind == "model" and not is_contradicted


def _are_contrary(one: Alternative, other: Alternative) -> bool:
    return one.kind in _CONTRARY or other.kind in _CONTRARY


def _label(position: Position, best: Alternative, rival: Alternative) -> str:
    """What trainees are told was not understood. It does not give away which is right."""
    piece = position.piece
    if piece.slot and piece.callsign:
        return label_of(piece.slot.role, piece.callsign.rules)
    if _are_contrary(best, rival) and not position.is_unclear:
        one, other = (set(option.words.replace(",", "").split()) for option in (best, rival))
        if len(one - other) <= 1 and len(other - one) <= 1:
            return " oder ".join(f"„{word}“" for word in sorted(one ^ other))
    return "eine Zahl" if piece.is_number else ""


def _best_of(scores: list[_Scores]) -> _Choice:
    return [max(options, key=options.__getitem__) for options in scores]


def _differences(one: _Choice, other: _Choice) -> int:
    """At how many positions the two differ."""
    return len([a for a, b in zip(one, other, strict=True) if a != b])


def _with(choice: _Choice, index: int, option: Alternative) -> _Choice:
    return [*choice[:index], option, *choice[index + 1 :]]


def _harshness(grade: Grade) -> tuple[int, bool, int]:
    return len(grade.errors), grade.verdict != "pass", len(grade.findings)
