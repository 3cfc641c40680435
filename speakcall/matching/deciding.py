"""The best of the readings that begin at one token."""

import logging
from dataclasses import replace

from speakcall.callsign.prior import log_prior
from speakcall.german.sounds import SAME
from speakcall.german.tokens import span_of
from speakcall.matching.evidence import in_context, is_meant
from speakcall.matching.interpretations import Interpretation, Lookup
from speakcall.matching.listed import Listed
from speakcall.matching.phrases import Scanner
from speakcall.matching.result import MOST_CANDIDATES, HeardParts, Mention, mention_of
from speakcall.matching.trimming import trimmed

_log = logging.getLogger(__name__)


class Decider:
    def __init__(self, listed: Listed, lookup: Lookup) -> None:
        self._listed, self._lookup = listed, lookup

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The callsign that begins here, if one does, and where it ends."""
        answers = [trimmed(phrase, scanner, self._lookup) for phrase in scanner.phrases(start)]
        answers = [in_context(scanner, answer) for answer in answers]
        # What was begun like a callsign is reported even if nothing comes of it.
        answers += [Interpretation(answer.phrase) for answer in answers if answer]
        best = max((a for a in answers if is_meant(scanner, a)), key=_merit, default=None)
        if _log.isEnabledFor(logging.DEBUG):
            _log_choice(answers, best)
        return None if best is None else (best.phrase.end, self._mention(scanner, best))

    def _mention(self, scanner: Scanner, answer: Interpretation) -> Mention:
        phrase = answer.phrase
        heard = HeardParts(
            phrase.kennwoerter[0].name if phrase.kennwoerter else "",
            phrase.places[0].name if phrase.places else phrase.place_text,
            tuple(token.digits or "" for token in phrase.numbers),
            phrase.function,
            span_of(phrase.numbers, scanner.tokens[phrase.end - 1].end),
            phrase.distance,
            any(hit.omitted for hit in answer.hits),
        )
        hits = list({hit.callsign: hit for hit in answer.hits}.values())[:MOST_CANDIDATES]
        listed = [self._listed.candidate(hit.entry, hit.callsign) for hit in hits]
        if phrase.load:
            listed = [
                replace(found, callsign=replace(found.callsign, load=phrase.load, as_listed=""))
                for found in listed
            ]
        # The rules are laxer than the fleet's index: by them, "zwo null" makes a listed 2/00.
        entries, ruled = self._listed.entries, [name.callsign for name in answer.unlisted]
        lax = [self._listed.candidate(entries[name]) for name in ruled if name in entries]
        unlisted = [name for name in ruled if name not in entries]
        return mention_of(listed + lax, unlisted, heard, doubt=answer.doubtful or bool(lax))


def _merit(answer: Interpretation) -> tuple[bool, bool, bool, float, int]:
    phrase = answer.phrase
    complete = bool(answer and phrase.numbers) or answer.is_special
    known = phrase.has_known_place or bool(answer.hits)
    return complete, known, bool(answer), -(phrase.distance // SAME), phrase.end


def _log_choice(answers: list[Interpretation], best: Interpretation | None) -> None:
    for answer in filter(None, answers):
        phrase = answer.phrase
        meanings = [f"{hit.callsign} (Liste, Rang {hit.rank[1]})" for hit in answer.hits]
        for name in answer.unlisted:
            prior = log_prior(name.callsign)
            meanings.append(f"{name.callsign} (Prior {prior:.2f}, Text {-name.cost - prior:.2f})")
        _log.debug(
            "%s Wörter %d–%d, Klangabstand %.2f%s: %s",
            "*" if answer is best else " ",
            phrase.start + 1,
            phrase.end,
            phrase.distance,
            ", zweifelhaft" if answer.doubtful else "",
            "; ".join(meanings),
        )
