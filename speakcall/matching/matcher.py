"""Finding the callsigns in a transcript, and the units that they name."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from speakcall.callsign.name import Callsign
from speakcall.findings import Finding
from speakcall.fleet.directory import Directory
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
from speakcall.matching.result import Candidate, Match, Mention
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
            FreeNames(self._listed),
        )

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

    def _mentions(self, tokens: list[Token]) -> list[Mention]:
        """From left to right, the longest callsign that any reader finds at each position."""
        scanner, mentions = Scanner(tokens, self._vocabulary), []
        start = 0
        while start < len(scanner.tokens):
            found = [each for reader in self._readers if (each := reader.read(scanner, start))]
            if not found:
                start += 1
                continue
            end, mention = max(found, key=lambda each: (each[0], each[1].status == "match"))
            first, last = scanner.tokens[start], scanner.tokens[end - 1]
            mentions.append(replace(mention, start=first.start, end=last.end))
            start = end
        return mentions
