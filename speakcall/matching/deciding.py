"""The best of the readings that begin at one token."""

import logging
from dataclasses import replace

from speakcall.callsign.prior import log_prior
from speakcall.german.sounds import SAME
from speakcall.matching.evidence import in_context, is_meant
from speakcall.matching.interpretations import Interpretation, Lookup
from speakcall.matching.listed import Listed
from speakcall.matching.phrases import Scanner
from speakcall.matching.result import MOST_CANDIDATES, Mention, mention_of
from speakcall.matching.trimming import trimmed

_log = logging.getLogger(__name__)


class Decider:
    def __init__(self, listed: Listed, lookup: Lookup) -> None:
        self._listed, self._lookup = listed, lookup

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The callsign that begins here, if one does, and where it ends."""
        options = []
        for phrase in scanner.phrases(start):
            options.append(in_context(scanner, trimmed(phrase, scanner, self._lookup)))
        # What was begun like a callsign is reported even if nothing comes of it.
        options += [Interpretation(option.phrase) for option in options if option]
        meant = [option for option in options if is_meant(scanner, option)]
        best = max(meant, key=_merit, default=None)
        if _log.isEnabledFor(logging.DEBUG):
            _log_choice(options, best)
        return None if best is None else (best.phrase.end, self._mention(scanner, best))

    def _mention(self, scanner: Scanner, option: Interpretation) -> Mention:
        phrase = option.phrase
        heard = scanner.heard(phrase, shortened=any(hit.omitted for hit in option.hits))
        hits = {hit.callsign: hit for hit in option.hits}
        listed = []
        for hit in list(hits.values())[:MOST_CANDIDATES]:
            candidate = self._listed.candidate(hit.entry, hit.callsign)
            if phrase.load:
                loaded = replace(candidate.callsign, load=phrase.load, as_listed="")
                candidate = replace(candidate, callsign=loaded)
            listed.append(candidate)
        unlisted, doubt = [], option.doubtful
        for composed in option.unlisted:
            if entry := self._listed.entries.get(composed.callsign):
                # The rules are laxer than the fleet's index: by them, "zwo null" is a listed 2/00.
                listed.append(self._listed.candidate(entry))
                doubt = True
            else:
                unlisted.append(composed.callsign)
        return mention_of(listed, unlisted, heard, doubt=doubt)


def _merit(option: Interpretation) -> tuple[bool, bool, bool, float, int]:
    phrase = option.phrase
    complete = bool(option and phrase.numbers) or option.is_special
    known = phrase.has_known_place or bool(option.hits)
    return complete, known, bool(option), -(phrase.distance // SAME), phrase.end


def _log_choice(options: list[Interpretation], best: Interpretation | None) -> None:
    for option in filter(None, options):
        phrase = option.phrase
        meanings = [f"{hit.callsign} (Liste, Rang {hit.rank[1]})" for hit in option.hits]
        for name in option.unlisted:
            prior = log_prior(name.callsign)
            meanings.append(f"{name.callsign} (Prior {prior:.2f}, Text {-name.cost - prior:.2f})")
        _log.debug(
            "%s Wörter %d–%d, Klangabstand %.2f%s: %s",
            "*" if option is best else " ",
            phrase.start + 1,
            phrase.end,
            phrase.distance,
            ", zweifelhaft" if option.doubtful else "",
            "; ".join(meanings),
        )
