"""The set phrases of radio procedure, with what a trainee is told who leaves one out."""

from functools import cache
from typing import NamedTuple

from speakcall.german import words


class SetPhrase(NamedTuple):
    """A set phrase. An answer must have it where the model does."""

    code: str
    message: str
    alone: bool = False
    """The word is also an ordinary one, and is the phrase only if it stands by itself."""

    @property
    def forms(self) -> frozenset[str]:
        return _forms(self.code)


@cache
def _forms(code: str) -> frozenset[str]:
    return words.folded("phrases", code)


PHRASES = (
    SetPhrase("frage-missing", "Eine Frage beginnt mit dem Wort „Frage“."),
    SetPhrase("verstanden-missing", "Der Empfang wird mit „verstanden“ bestätigt."),
    SetPhrase("wiederholen-missing", "Eine Wiederholung wird mit „wiederholen Sie“ verlangt."),
    SetPhrase("wiederhole-missing", "Eine Wiederholung beginnt mit „ich wiederhole“."),
    SetPhrase("buchstabiere-missing", "Das Buchstabieren wird mit „ich buchstabiere“ angekündigt."),
    SetPhrase("warten-missing", "Wer nicht aufnahmebereit ist, sagt „warten“.", alone=True),
    SetPhrase("uebung-missing", "Übungsverkehr wird mit „Übung“ gekennzeichnet.", alone=True),
    SetPhrase(
        "tatsache-missing",
        "Ein echtes Ereignis während einer Übung wird mit „Tatsache“ gekennzeichnet.",
    ),
)
