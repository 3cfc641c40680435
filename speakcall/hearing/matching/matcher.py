"""Finding the callsigns in a transcript, and the units that they name."""

from collections.abc import Iterator

from speakcall.fleet.directory import Directory
from speakcall.hearing.matching.corrections import corrected
from speakcall.hearing.matching.deciding import Decider
from speakcall.hearing.matching.listed import Listed
from speakcall.hearing.matching.phrases import Scanner
from speakcall.hearing.matching.result import Match, Mention
from speakcall.hearing.matching.roles import with_roles
from speakcall.hearing.matching.tokens import tokenise
from speakcall.hearing.matching.vocabulary import Vocabulary
from speakcall.limits import MAX_LINE, TOO_LONG, shortened


class Matcher:
    """Names are matched by their sound, numbers exactly. It may be used from several threads."""

    def __init__(self, directory: Directory) -> None:
        self._listed = Listed(directory)
        self._vocabulary = Vocabulary(directory, self._listed.places)
        self._decider = Decider(directory, self._listed, self._vocabulary)

    def match(self, text: str) -> Match:
        """Bad input gives an error finding."""
        if len(text) > MAX_LINE:
            return Match(shortened(text), findings=(TOO_LONG,))
        tokens = corrected(self._vocabulary.separated(tokenise(text)), self._vocabulary)
        mentions = tuple(
            with_roles(list(self._mentions(Scanner(tokens, self._vocabulary))), tokens)
        )
        found = Match(text, mentions=mentions)
        if (it := found.subject) is None:
            return found
        return Match(text, it.status, it.callsign, it.opta, it.unit, it.candidates, mentions)

    def _mentions(self, scanner: Scanner) -> Iterator[Mention]:
        start = 0
        while start < len(scanner.tokens):
            answer = self._decider.best(scanner, start)
            if answer is None:
                start += 1
            else:
                yield self._decider.mention(scanner, answer)
                start = answer.phrase.end
