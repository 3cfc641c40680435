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
        return _listed("phrases", self.code)

    @property
    def substitutes(self) -> frozenset[str]:
        """What an answer may say in its place."""
        return _listed("instead", self.code)


@cache
def _listed(table: str, code: str) -> frozenset[str]:
    return words.folded(table, code) if words.is_listed(table, code) else frozenset()


FRAGE = SetPhrase("frage-missing", "Eine Frage beginnt mit dem Wort „Frage“.")
VERSTANDEN = SetPhrase("verstanden-missing", "Der Empfang wird mit „verstanden“ bestätigt.")
WIEDERHOLEN = SetPhrase(
    "wiederholen-missing", "Eine Wiederholung wird mit „wiederholen Sie“ verlangt."
)
WARTEN = SetPhrase(
    "warten-missing",
    "Wer nicht aufnahmebereit ist, sagt „warten“ oder, wenn es länger dauert, „ich rufe wieder“.",
    alone=True,
)
RUFE_WIEDER = SetPhrase(
    "rufe-wieder-missing",
    "Wer länger nicht aufnahmebereit ist, sagt „ich rufe wieder“; „warten“ gilt für Sekunden.",
)
UEBUNG = SetPhrase("uebung-missing", "Übungsverkehr wird mit „Übung“ gekennzeichnet.", alone=True)
TATSACHE = SetPhrase(
    "tatsache-missing",
    "Ein echtes Ereignis während einer Übung wird mit „Tatsache“ gekennzeichnet.",
)

PHRASES = (
    FRAGE,
    VERSTANDEN,
    WIEDERHOLEN,
    SetPhrase("wiederhole-missing", "Eine Wiederholung beginnt mit „ich wiederhole“."),
    SetPhrase("buchstabiere-missing", "Das Buchstabieren wird mit „ich buchstabiere“ angekündigt."),
    WARTEN,
    RUFE_WIEDER,
    UEBUNG,
    TATSACHE,
)
