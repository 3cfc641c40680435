"""What a model's message asks of an answer: callsigns, a spelled word and facts."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from speakcall.callsign.name import Callsign
from speakcall.fleet.directory import Directory
from speakcall.german.quantities import token_at
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.alphabets import ALPHABETS
from speakcall.training.grading.model import Model, read_model
from speakcall.training.grading.model_names import NameFinder
from speakcall.training.grading.notes import Tokens, without
from speakcall.training.grading.procedure import without_phrases
from speakcall.training.grading.spelling import (
    ANNOUNCEMENT,
    Letter,
    letters_from,
    likeliest_alphabet,
)
from speakcall.training.grading.task import Expected
from speakcall.training.meaning.judgement import Meaning
from speakcall.training.meaning.vocabulary import Vocabulary


class Spelled(NamedTuple):
    letters: str
    alphabet: str
    """The one that the model uses."""


@dataclass(frozen=True, slots=True)
class Content:
    mentions: tuple[Callsign, ...]
    spelled: Spelled | None
    meaning: Meaning
    """Of the model's message without its set phrases, callsigns and spelling."""

    def __bool__(self) -> bool:
        return bool(self.mentions or self.spelled or self.meaning)


def announced(tokens: Tokens) -> int | None:
    """The position after "ich buchstabiere"."""
    for index, token in enumerate(tokens):
        if token.word == ANNOUNCEMENT:
            return index + 1
    return None


def spelled_letters(tokens: Tokens, alphabet: str | None) -> list[Letter]:
    """The spelling in a model's message. Unannounced, it is all of it or is asked for."""
    start = announced(tokens)
    if start is not None:
        letters = letters_from(tokens, start)
        # In "… Gustav, 12 Verletzte" the number belongs to the next clause.
        if letters and not token_at(tokens, letters[-1].last).after_pause:
            letters.pop()
        return letters
    rows = [letters_from(tokens, index) for index in range(len(tokens))]
    letters = max(rows, key=len, default=[])
    proper = [letter for letter in letters if letter.alphabets]
    if not proper:
        return []
    is_all = letters[-1].last - letters[0].first == len(tokens)
    return letters if alphabet or (is_all and len(proper) > 1) else []


def content_of(
    model: Model, expected: Expected, directory: Directory, vocabulary: Vocabulary
) -> Content:
    """Named facts tell which statements of the model, and which callsigns, are needed."""
    states = [name.callsign.state for name in model.names if name.callsign.state]

    def split(tokens: Tokens) -> tuple[list[Callsign], list[Token]]:
        """The callsigns in the tokens, and the other tokens."""
        names = list(NameFinder(tokens, directory, states[0] if states else None).mentions())
        rest = without(tokens, ((name.first, name.last) for name in names))
        return [name.callsign for name in names], rest

    message, spelled = list(model.message), None
    letters = spelled_letters(message, expected.alphabet)
    if letters:
        usual = likeliest_alphabet(letters, ALPHABETS)
        spelled = Spelled("".join(letter.letters for letter in letters), usual)
        message = without(message, [(letters[0].first, letters[-1].last)])
    mentions, text = split(without_phrases(message, model))
    text = _with_pauses(text, model.message)
    facts: list[list[list[Token]]] = []
    if expected.facts:
        mentions = []
    for fact in expected.facts:
        parts = [split(tokenise(wording)) for wording in fact if fold(wording)]
        # A callsign is needed only if no wording of the fact does without it.
        if parts and all(names for names, _ in parts):
            mentions += parts[0][0]
        wordings = [without_phrases(rest, model) for _, rest in parts]
        if wordings and all(wordings):
            facts.append(wordings)
    heard = read_model(expected.heard, directory)
    meaning = Meaning(
        text,
        facts,
        vocabulary,
        heard=split(without_phrases(heard.message, heard))[1],
        situation=tokenise(expected.situation),
    )
    return Content(tuple(mentions), spelled, meaning)


def _with_pauses(kept: list[Token], tokens: Tokens) -> list[Token]:
    """Where words were taken out, those around them do not join up."""
    position = {token.start: index for index, token in enumerate(tokens)}
    found = kept[:1]
    for before, token in pairwise(kept):
        adjoins = position[token.start] == position[before.start] + 1
        found.append(token if adjoins else replace(token, gap=", "))
    return found
