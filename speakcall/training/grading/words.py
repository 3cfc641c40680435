"""The words of radio procedure, folded as `Token.word` has them."""

from typing import NamedTuple


def _listed(text: str) -> frozenset[str]:
    return frozenset(text.split(", "))


CLOSERS = _listed("kommen, ende")
VON = _listed("von, vom")
WRONG_LINKS = _listed("fuer, an, ruft, hier, zu, zum, zur")
TO_ALL = _listed("an alle")

COURTESIES = _listed(
    "bitte, bitteschoen, bitte schoen, danke, dankeschoen, danke schoen, danke sehr, vielen dank, "
    "besten dank, hallo, guten morgen, guten tag, guten abend, servus, moin, gruess gott, "
    "tschuess, tschau, ciao, auf wiederhoeren, auf wiedersehen, entschuldigung, sorry, gerne, "
    "gern geschehen"
)
DU = _listed("du, dich, dir, dein, deine, deinen, deinem, deiner, euch, euer, eure, euren, eurem")
JARGON = _listed("ok, okay, o k, roger, over, over and out, copy, alles klar, geht klar, jawohl")
NEGATIV = _listed("negativ, positiv")

CORRECTION = _listed("ich berichtige, berichtige, berichtigung")
LOOSE_CORRECTION = _listed(
    "ich korrigiere, korrigiere, korrektur, ich verbessere, ich meine, ich meinte, quatsch"
)
PERHAPS_CORRECTION = _listed("nein, nee, ne, falsch, sorry, entschuldigung")

REPEAT_REQUESTS = _listed(
    "wiederholen, wiederhol, wie bitte, nicht verstanden, nichts verstanden, unverstaendlich"
)
AGAIN = _listed("nochmal, nochmals, noch mal, noch einmal")


class SetPhrase(NamedTuple):
    """A set phrase. An answer must have it where the model does."""

    code: str
    forms: frozenset[str]
    message: str
    alone: bool = False
    """The word is also an ordinary one, and is the phrase only if it stands by itself."""


PHRASES = (
    SetPhrase("frage-missing", _listed("frage"), "Eine Frage beginnt mit dem Wort „Frage“."),
    SetPhrase(
        "verstanden-missing", _listed("verstanden"), "Der Empfang wird mit „verstanden“ bestätigt."
    ),
    SetPhrase(
        "wiederholen-missing",
        _listed("wiederholen sie"),
        "Eine Wiederholung wird mit „wiederholen Sie“ verlangt.",
    ),
    SetPhrase(
        "wiederhole-missing",
        _listed("ich wiederhole, wiederhole"),
        "Eine Wiederholung beginnt mit „ich wiederhole“.",
    ),
    SetPhrase(
        "buchstabiere-missing",
        _listed("ich buchstabiere, buchstabiere"),
        "Das Buchstabieren wird mit „ich buchstabiere“ angekündigt.",
    ),
    SetPhrase(
        "warten-missing",
        _listed("warten, warten sie"),
        "Wer nicht aufnahmebereit ist, sagt „warten“.",
        alone=True,
    ),
    SetPhrase(
        "uebung-missing",
        _listed("uebung"),
        "Übungsverkehr wird mit „Übung“ gekennzeichnet.",
        alone=True,
    ),
    SetPhrase(
        "tatsache-missing",
        _listed("tatsache, tatsachenmeldung"),
        "Ein echtes Ereignis während einer Übung wird mit „Tatsache“ gekennzeichnet.",
    ),
)

NEVER_IN_A_NAME = (
    CLOSERS
    | VON
    | _listed(
        "hier, ist, hoert, fuer, ruft, alle, ich, sie, frage, verstanden, warten, wiederholen, "
        "uebung, tatsache, achtung, status"
    )
    | {phrase for phrase in COURTESIES | JARGON if " " not in phrase}
)
