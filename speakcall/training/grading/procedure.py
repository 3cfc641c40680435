"""Radio procedure apart from the opening: the closing word, set phrases and manners."""

from collections.abc import Iterator

from speakcall.findings import Finding, Severity
from speakcall.german import words
from speakcall.german.tokens import Token
from speakcall.training.grading.model import Model, phrase_spans
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    note_on,
    occurrences,
    practice,
    quoted,
    without,
)
from speakcall.training.grading.set_phrases import PHRASES
from speakcall.training.grading.task import Procedure

_MANNERS = (
    ("courtesy", words.COURTESIES, "Höflichkeitsformen wie {} entfallen im Sprechfunk."),
    ("du", words.DU, "Im Sprechfunk gilt das „Sie“, nicht {}."),
    ("jargon", words.JARGON, "{} ist kein Betriebswort; es gelten „verstanden“, „kommen“, „Ende“."),
)
_NEGATIV = ("negativ", words.NEGATIV, "Statt {} heißt es „nein“ oder „ja“.")


def bad_manners(tokens: Tokens, procedure: Procedure) -> Iterator[tuple[tuple[int, int], Finding]]:
    rules = (*_MANNERS, _NEGATIV) if procedure.negativ == "forbidden" else _MANNERS
    for code, phrases, message in rules:
        for first, last in occurrences(tokens, phrases):
            # "Ich bitte um einen RTW" asks for something, and is no mere politeness.
            is_verb = [token.word for token in tokens[first : last + 1]] == ["bitte", "um"]
            text = message.format(quoted(tokens[first:last]))
            yield (first, last), practice(code, text, "hint" if is_verb else "error")


def manners(tokens: Tokens, model: Model, procedure: Procedure) -> tuple[list[Note], list[Token]]:
    """The findings, and the answer without the words at fault. The model's own words are right."""
    allowed = {token.word for token in model.tokens}
    found = [
        (span, finding)
        for span, finding in bad_manners(tokens, procedure)
        if finding.code == "negativ" or not all(t.word in allowed for t in tokens[slice(*span)])
    ]
    notes = [note_on(tokens, *span, finding) for span, finding in found]
    empty = [s for s, f in found if f.code in ("courtesy", "jargon") and f.severity == "error"]
    return notes, without(tokens, empty)


def _closers(tokens: Tokens, model: Model) -> int:
    """Where the closing words begin. "… soll kommen" and "Übung Ende" can end the message."""
    start = len(tokens)
    if [token.word for token in tokens[-2:]] == ["kommen", "sie"]:
        return start - 2
    while start and tokens[start - 1].word in words.CLOSERS:
        token = tokens[start - 1]
        if start < len(tokens):
            in_model = any(other.word.endswith(token.word) for other in model.message)
            is_verb = token.word == "kommen" and any(t.word in words.AUXILIARIES for t in tokens)
            if in_model or (is_verb and not token.after_pause):
                break
        start -= 1
    return start


def closing(tokens: Tokens, model: Model, procedure: Procedure) -> tuple[list[Note], list[Token]]:
    """The findings, and the answer without its closing words."""
    start = _closers(tokens, model)
    said = {token.word for token in tokens[start:]} & words.CLOSERS
    finding = _closing_finding(said, model, procedure)
    return [note_on(tokens, start, len(tokens), finding)] if finding else [], list(tokens[:start])


def _closing_finding(said: set[str], model: Model, procedure: Procedure) -> Finding | None:
    if len(said) > 1:
        message = "„kommen“ verlangt eine Antwort, „Ende“ schließt das Gespräch: nur eines davon."
        return practice("kommen-and-ende", message)
    if not model.closer or model.closer in said:
        return None
    disputed: Severity = "hint" if procedure.ende == "any" else "error"
    schools = " Wer „Ende“ sagt, wird verschieden gelehrt." if disputed == "hint" else ""
    if model.closer == "ende":
        if said:
            message = "Hier wird das Gespräch mit „Ende“ geschlossen, nicht mit „kommen“."
            return practice("closing-wrong", message + schools, disputed)
        return practice(
            "ende-missing", "Das Gespräch wird mit „Ende“ geschlossen." + schools, disputed
        )
    if not said:
        return practice("kommen-missing", "Am Schluss fehlt „kommen“; es verlangt die Antwort.")
    message = "Hier wird eine Antwort erwartet, also heißt es „kommen“, nicht „Ende“."
    if [token.word for token in model.message] == ["verstanden"]:
        return practice("closing-wrong", message + schools, disputed)
    return practice("closing-wrong", message)


def phrase_notes(message: Tokens, model: Model, at: int) -> Iterator[Note]:
    """`at` is the character where the message begins, or would."""
    for phrase in filter(model.has, PHRASES):
        spans = phrase_spans(message, phrase)
        trails = phrase.code == "frage-missing" and len(model.message) > 1
        if not spans or (trails and spans[0][1] == len(message) > 1):
            yield Note(practice(phrase.code, phrase.message), at, at)


def without_phrases(message: Tokens, model: Model) -> list[Token]:
    """The words that carry facts. "warten" and "Übung" do, unless they are the model's phrase."""
    phrases = (phrase for phrase in PHRASES if not phrase.alone or model.has(phrase))
    return without(message, (span for phrase in phrases for span in phrase_spans(message, phrase)))


def asks_repeat(tokens: Tokens, model: Model) -> bool:
    def asks(text: Tokens) -> bool:
        is_short = sum(token.word not in words.NEVER_IN_A_NAME for token in text) <= 3
        phrases = words.REPEAT_REQUESTS | words.AGAIN if is_short else words.REPEAT_REQUESTS
        return any(occurrences(text, phrases))

    return asks(tokens) and not asks(model.message)
