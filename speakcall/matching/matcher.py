"""Finding the callsigns in a transcript, and the units that they name."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from speakcall.callsign.name import Callsign
from speakcall.findings import Finding
from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.calls import call_roles
from speakcall.german.corrections import as_meant
from speakcall.german.tokens import Token, tokenise
from speakcall.limits import MAX_LINE, TOO_LONG, shortened
from speakcall.matching import neighbours
from speakcall.matching.afterthoughts import with_afterthoughts
from speakcall.matching.deciding import Decider
from speakcall.matching.free import FreeNames
from speakcall.matching.interpretations import Lookup
from speakcall.matching.listed import Listed
from speakcall.matching.phrasebook import Phrasebook, phrasebook
from speakcall.matching.phrases import Scanner
from speakcall.matching.restarts import NameRestarts, without_false_starts
from speakcall.matching.result import Candidate, Match, Mention, mention_of
from speakcall.matching.tidying import Ungluer, without_fillers
from speakcall.matching.typed import TypedNames
from speakcall.matching.vocabulary import LEITSTELLE, Vocabulary
from speakcall.matching.weighing import Caution, Hypothesis, weigh

_USUAL_CAUTION = Caution()
_log = logging.getLogger(__name__)
_EMPTY = Finding("error", "empty", "Die Eingabe ist leer. Bitte den gehörten Text angeben.")


class Matcher:
    """Names are matched by their sound, numbers exactly. It may be used from several threads."""

    def __init__(self, directory: Directory) -> None:
        self._listed = Listed(directory)
        self._vocabulary = Vocabulary(directory, self._listed.places)
        self._ungluer = Ungluer(self._vocabulary)
        self._restarts = NameRestarts(self._vocabulary)
        lookup = Lookup(self._listed, self._vocabulary, directory.place)
        self._readers = (
            Decider(self._listed, lookup),
            TypedNames(directory, self._listed, self._vocabulary, lookup),
        )
        self._as_listed = FreeNames(self._listed)

    def match(self, text: str) -> Match:
        """Bad input gives an error finding."""
        if len(text) > MAX_LINE:
            return Match(shortened(text), findings=(TOO_LONG,))
        if not text.strip():
            return Match(text, findings=(_EMPTY,))
        tokens = self._ungluer.separated(tokenise(text))
        tokens = without_fillers(as_meant(tokens, self._restarts))
        _log.debug("Wörter: %s", [token.digits or token.text for token in tokens])
        mentions = without_false_starts(self._mentions(tokens))
        spans = [(mention.start, mention.end) for mention in mentions]
        first = mentions[0].meanings if mentions else ()
        to_a_station = any(meaning.callsign.form == LEITSTELLE for meaning in first)
        roles = call_roles(tokens, spans, to_a_station=to_a_station)
        for index, role in enumerate(roles):
            if role == "named" and index == 0 and self._is_called(tokens, mentions[0]):
                role = "called"
            mention = replace(mentions[index], role=role)
            if role == "caller" or (role == "named" and index == 0):
                mention = with_afterthoughts(mention, text, tokens, self._restarts, self._mentions)
            mentions[index] = mention
        return Match.of(text, mentions)

    def decide(self, readings: Iterable[Hypothesis], caution: Caution = _USUAL_CAUTION) -> Match:
        """The likeliest reading of a clip, in doubt wherever a close one names another unit."""
        return weigh(((reading.score, self.match(reading.text)) for reading in readings), caution)

    @cached_property
    def phrasebook(self) -> Phrasebook:
        return phrasebook(self._listed, self._vocabulary)

    def neighbours(self, callsign: Callsign, limit: int = 12) -> list[Candidate]:
        """Well-formed callsigns, listed or not, in which one number is a like-sounding other."""
        entries = self._listed.entries
        return [
            self._listed.candidate(entries[name]) if name in entries else Candidate(name)
            for name in neighbours.neighbours(callsign, limit)
        ]

    def _is_called(self, tokens: list[Token], mention: Mention) -> bool:
        """Whether only garbled letters stand between the name and "von" with a Kennwort."""
        after = [token for token in tokens if token.start >= mention.end]
        for index, token in enumerate(after):
            if token.word in words.VON:
                return bool(index and Scanner(after, self._vocabulary).kennwort(index + 1))
            if not token.text.isupper():
                return False
        return False

    def _mentions(self, tokens: list[Token]) -> list[Mention]:
        """From left to right, the longest callsign that any reader finds at each position."""
        scanner, mentions = Scanner(tokens, self._vocabulary), []
        start = 0
        while start < len(scanner.tokens):
            found = [each for reader in self._readers if (each := reader.read(scanner, start))]
            by_rules = max(found, key=_length, default=None)
            best = _better(by_rules, self._as_listed.read(scanner, start))
            if not (best and any(meaning.unit for meaning in best[1].meanings)):
                best = _better(best, self._as_listed.completed(scanner, start))
            if best is None:
                start += 1
                continue
            end, mention = best
            first, last = scanner.tokens[start], scanner.tokens[end - 1]
            mentions.append(replace(mention, start=first.start, end=last.end))
            start = end
        return mentions


_Read = tuple[int, Mention]
"""Where a callsign ends, and what it means."""


def _length(read: _Read) -> tuple[int, bool]:
    return read[0], read[1].status == "match"


def _better(by_rules: _Read | None, as_listed: _Read | None) -> _Read | None:
    """The longer reading. Of two that are as long, a listed name said in full wins."""
    if by_rules is None or as_listed is None:
        return by_rules or as_listed
    (end, ruled), (other_end, listed) = by_rules, as_listed
    if end != other_end:
        return by_rules if end > other_end else as_listed
    units = [candidate for candidate in ruled.meanings if candidate.unit]
    if not any(candidate.unit for candidate in listed.meanings):
        return by_rules if ruled.meanings else as_listed
    if not listed.heard.shortened:
        return by_rules if ruled.status == "match" and ruled.unit is listed.unit else as_listed
    if not units:
        return as_listed
    further = [each for each in listed.meanings if all(each.unit is not u.unit for u in units)]
    return (end, mention_of([*units, *further], [], ruled.heard)) if further else by_rules
