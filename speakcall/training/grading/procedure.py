"""Radio procedure apart from the opening: the closing word and set phrases."""

from collections.abc import Iterator
from dataclasses import replace

from speakcall.findings import Finding, Severity
from speakcall.german import words
from speakcall.german.tokens import Token
from speakcall.training.grading.model import Model, is_denied, phrase_spans
from speakcall.training.grading.notes import (
    Note,
    Tokens,
    clause_end,
    note_on,
    occurrences,
    practice,
    stands_alone,
    without,
)
from speakcall.training.grading.set_phrases import FRAGE, PHRASES, RUFE_WIEDER, WARTEN, SetPhrase
from speakcall.training.grading.task import Procedure

_PARTICLES = words.folded("question", "particles")
_LATER = RUFE_WIEDER.forms | RUFE_WIEDER.substitutes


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
            is_phrase = start > 1 and tokens[start - 2].word in words.LOCATIVES | words.AUXILIARIES
            if in_model or ((is_verb or is_phrase) and not token.after_pause):
                break
        start -= 1
    return start


def closing(
    tokens: Tokens, model: Model, procedure: Procedure, *, reads_back: bool
) -> tuple[list[Note], list[Token]]:
    """The findings, and the answer without its closing words."""
    start = _closers(tokens, model)
    said, rest = {token.word for token in tokens[start:]} & words.CLOSERS, list(tokens[:start])
    finding: Finding | None
    if len(said) > 1:
        message = "„kommen“ verlangt eine Antwort, „Ende“ schließt das Gespräch: nur eines davon."
        finding = practice("kommen-and-ende", message)
    elif model.puts_off or (not model.message and said and _ends_on_warten(rest)):
        finding = _after_putting_off(rest, said)
    elif reads_back and said == {"ende"} and procedure.ende == "any":
        finding = None
    else:
        finding = _closing_finding(said, model, procedure)
    return [note_on(tokens, start, len(tokens), finding)] if finding else [], rest


def _ends_on_warten(tokens: Tokens) -> bool:
    spans = phrase_spans(tokens, WARTEN)
    return any(last == len(tokens) and stands_alone(tokens, first, last) for first, last in spans)


def _after_putting_off(tokens: Tokens, said: set[str]) -> Finding | None:
    """What is wrong with the closing word after "warten" or "ich rufe wieder"."""
    if any(occurrences(tokens, _LATER)):
        message = "Nach „ich rufe wieder“ wird keine Antwort erwartet; „kommen“ entfällt."
        return practice("closing-wrong", message, "hint") if "kommen" in said else None
    if not (said and phrase_spans(tokens, WARTEN)):
        return None
    if "kommen" in said:
        message = "„warten“ steht an der Stelle von „kommen“: Die Gegenstelle soll nicht sprechen."
        return practice("warten-and-kommen", message)
    message = "Nach „warten“ bleibt das Gespräch offen. Dauert es länger: „ich rufe wieder“."
    return practice("closing-wrong", message, "hint")


def _closing_finding(said: set[str], model: Model, procedure: Procedure) -> Finding | None:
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


def with_set_phrases(message: Tokens, model: Model) -> list[Token]:
    """The message with the model's set phrases in the place of words that do as well."""
    tokens = list(message)
    for phrase in filter(model.has, PHRASES):
        substitutes = _LATER if phrase is WARTEN and model.puts_off else phrase.substitutes
        if phrase_spans(tokens, phrase) or any(occurrences(model.message, substitutes - _LATER)):
            continue
        for first, last in occurrences(tokens, substitutes):
            if not is_denied(tokens, first):
                tokens = _substituted(tokens, first, last, phrase, model)
                break
    return tokens


def _substituted(
    tokens: list[Token], first: int, last: int, phrase: SetPhrase, model: Model
) -> list[Token]:
    """The tokens with the model's wording of the phrase for `tokens[first:last]`."""
    following = tokens[last:]
    end = clause_end(tokens, last - 1)
    if phrase is FRAGE and end > last and tokens[end - 1].word in _PARTICLES:
        following = tokens[last : end - 1] + tokens[end:]
    whole = replace(tokens[first], end=tokens[last - 1].end)
    wording = model.message[slice(*phrase_spans(model.message, phrase)[0])]
    put = [replace(whole, text=token.text, gap=" ") for token in wording]
    put[0] = replace(put[0], gap=whole.gap)
    return [*tokens[:first], *put, *following]


def phrase_notes(message: Tokens, model: Model, at: int) -> Iterator[Note]:
    """`at` is the character where the message begins, or would."""
    for phrase in filter(model.has, PHRASES):
        spans = phrase_spans(message, phrase)
        trails = phrase is FRAGE and len(model.message) > 1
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
