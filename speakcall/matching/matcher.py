"""Finding the callsigns in a transcript, and the units that they name."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from speakcall.callsign.name import Callsign
from speakcall.findings import Finding
from speakcall.fleet.directory import Directory
from speakcall.german.tokens import tokenise
from speakcall.limits import MAX_LINE, TOO_LONG, shortened
from speakcall.matching import neighbours
from speakcall.matching.corrections import corrected
from speakcall.matching.deciding import Decider
from speakcall.matching.free import FreeNames
from speakcall.matching.interpretations import Lookup
from speakcall.matching.listed import Listed
from speakcall.matching.phrasebook import Phrasebook, phrasebook
from speakcall.matching.phrases import Scanner
from speakcall.matching.result import Candidate, Match, Mention
from speakcall.matching.roles import with_roles
from speakcall.matching.vocabulary import Vocabulary
from speakcall.matching.weighing import Caution, Hypothesis, weigh

_USUAL_CAUTION = Caution()
_BREATH = 8
"""So many characters may stand between a false start and the name."""
_EMPTY = Finding("error", "empty", "Die Eingabe ist leer. Bitte den gehörten Text angeben.")


class Matcher:
    """Names are matched by their sound, numbers exactly. It may be used from several threads."""

    def __init__(self, directory: Directory) -> None:
        self._listed = Listed(directory)
        self._vocabulary = Vocabulary(directory, self._listed.places)
        self._free = FreeNames(self._listed, self._vocabulary)
        self._decider = Decider(
            self._listed, Lookup(self._listed, self._vocabulary, directory.place)
        )

    def match(self, text: str) -> Match:
        """Bad input gives an error finding."""
        if len(text) > MAX_LINE:
            return Match(shortened(text), findings=(TOO_LONG,))
        if not text.strip():
            return Match(text, findings=(_EMPTY,))
        tokens = corrected(self._vocabulary.separated(tokenise(text)), self._vocabulary)
        mentions = list(self._mentions(Scanner(tokens, self._vocabulary)))
        mentions = [m for m, later in pairwise([*mentions, None]) if m and not _restarts(m, later)]
        return Match.of(text, with_roles(mentions, tokens))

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

    def _mentions(self, scanner: Scanner) -> Iterator[Mention]:
        start = 0
        while start < len(scanner.tokens):
            found = [reader.read(scanner, start) for reader in (self._decider, self._free)]
            if not any(found):
                start += 1
                continue
            end, mention = max(filter(None, found), key=lambda f: (f[0], f[1].status == "match"))
            yield replace(
                mention, start=scanner.tokens[start].start, end=scanner.tokens[end - 1].end
            )
            start = end


def _restarts(mention: Mention, later: Mention | None) -> bool:
    """Whether the speaker broke a name off and began it again at once."""
    if (
        later is None
        or mention.unit
        or mention.heard.numbers
        or later.start - mention.end > _BREATH
    ):
        return False
    return (mention.heard.kennwort, mention.heard.place) == (
        later.heard.kennwort,
        later.heard.place,
    )
