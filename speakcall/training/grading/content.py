"""What a model's message asks of an answer: callsigns, a spelled word and facts."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.fleet.directory import Directory
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.alphabets import ALPHABETS
from speakcall.training.grading.facts import FactWording, clauses
from speakcall.training.grading.model import Model, NameFinder
from speakcall.training.grading.notes import Tokens, after_pause, without
from speakcall.training.grading.procedure import without_phrases
from speakcall.training.grading.spelling import Letter, letters_from
from speakcall.training.grading.task import Expected


class Spelled(NamedTuple):
    letters: str
    alphabet: str
    """The one that the model uses."""


@dataclass(frozen=True, slots=True)
class Content:
    mentions: tuple[Callsign, ...]
    spelled: Spelled | None
    facts: tuple[tuple[FactWording, ...], ...]
    text: tuple[Token, ...]
    """The model's message without its set phrases, callsigns and spelling."""

    def __bool__(self) -> bool:
        return bool(self.mentions or self.spelled or self.facts)


def announced(tokens: Tokens) -> int | None:
    """The position after "ich buchstabiere"."""
    return next((i + 1 for i, token in enumerate(tokens) if token.word == "buchstabiere"), None)


def spelled_letters(tokens: Tokens, alphabet: str | None) -> list[Letter]:
    """The spelling in a model's message. Unannounced, it is all of it or is asked for."""
    start = announced(tokens)
    rows = (letters_from(tokens, i) for i in (range(len(tokens)) if start is None else [start]))
    letters = max(rows, key=len, default=[])
    if start is not None:
        # In "… Gustav, 12 Verletzte" the number belongs to the next clause.
        rest = tokens[letters[-1].last :] if letters else []
        return letters[:-1] if rest and not after_pause(rest[0]) else letters
    proper = sum(bool(letter.alphabets) for letter in letters)
    is_all = bool(letters) and letters[-1].last - letters[0].first == len(tokens)
    return letters if (alphabet and proper) or (is_all and proper > 1) else []


def content_of(model: Model, expected: Expected, directory: Directory) -> Content:
    state = next(filter(None, (name.callsign.state for name in model.names)), None)

    def split(tokens: Tokens) -> tuple[list[Callsign], list[Token]]:
        names = list(NameFinder(tokens, directory, state).mentions())
        rest = without(tokens, ((name.first, name.last) for name in names))
        return [name.callsign for name in names], rest

    message, spelled = list(model.message), None
    if letters := spelled_letters(message, expected.alphabet):
        usual = max(ALPHABETS, key=lambda name: sum(name in x.alphabets for x in letters))
        spelled = Spelled("".join(letter.letters for letter in letters), usual)
        message = without(message, [(letters[0].first, letters[-1].last)])
    mentions, text = split(without_phrases(message, model))
    text = _with_pauses(text, model.message)
    if not expected.facts:
        return Content(tuple(mentions), spelled, tuple((w,) for w in clauses(text)), tuple(text))
    mentions, facts = [], []
    for fact in expected.facts:
        parts = [split(tokenise(wording)) for wording in fact if fold(wording)]
        # A callsign is needed only if no wording of the fact does without it.
        if parts and all(names for names, _ in parts):
            mentions += parts[0][0]
        wordings = [FactWording(without_phrases(rest, model)) for _, rest in parts]
        if wordings and all(wordings):
            facts.append(tuple(wordings))
    return Content(tuple(mentions), spelled, tuple(facts), tuple(text))


def _with_pauses(kept: list[Token], tokens: Tokens) -> list[Token]:
    """Where words were taken out, those around them do not join up."""
    index = {token.start: position for position, token in enumerate(tokens)}
    return [
        replace(token, gap=", ")
        if n and index[token.start] != index[kept[n - 1].start] + 1
        else token
        for n, token in enumerate(kept)
    ]
