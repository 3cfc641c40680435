"""The ending that "ein" or an ordinal needs in its sentence.

Each clue (an article, a preposition, a verb, the noun) leaves some forms possible. Where those
agree on one ending, it is known.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import msgspec

from speakcall.german import numbers, words
from speakcall.german.datafile import entries, folded_entries, load_beside
from speakcall.german.quantities import token_at
from speakcall.german.text import fold
from speakcall.german.tokens import Token
from speakcall.german.units import unit_at

_CASES = ("nom", "dat", "acc", "gen")
"""In the order in which they are guessed."""
_GENDERS = ("m", "f", "n", "p")
_SINGULAR = frozenset("mfn")
_SUBJECT_OR_OBJECT = frozenset({"nom", "acc"})
_MOST_ADJECTIVES = 2
_LONGEST_CLAUSE = 12


class _GrammarFile(msgspec.Struct, forbid_unknown_fields=True):
    strong: dict[str, str]
    weak: dict[str, str]
    indefinite: dict[str, str]
    definite: dict[str, str]
    prepositions: dict[str, str]
    verbs: dict[str, str]
    words: dict[str, str]
    nouns: dict[str, str]


class CaseForm(NamedTuple):
    case: str
    gender: str


class Inflected(NamedTuple):
    """A word or an ending. If it is not `sure`, it is only the likeliest."""

    letters: str
    sure: bool


class NounPhrase(NamedTuple):
    """What a number counts. `genders` is empty for a noun that we do not know."""

    noun: int
    genders: frozenset[str]
    adjective_ending: str


def _forms(listed: str) -> list[CaseForm]:
    return [CaseForm(*entry.split(".")) for entry in entries(listed)]


def _by_form(table: dict[str, str]) -> dict[CaseForm, str]:
    endings: dict[CaseForm, str] = {}
    for ending, listed in table.items():
        endings |= dict.fromkeys(_forms(listed), ending)
    return endings


def _cases_by_word(table: dict[str, str]) -> dict[str, frozenset[str]]:
    cases: dict[str, frozenset[str]] = {}
    for names, listed in table.items():
        cases |= dict.fromkeys(folded_entries(listed), frozenset(entries(names)))
    return cases


class Grammar:
    """The tables of `inflection.toml`, by folded words."""

    def __init__(self, file: _GrammarFile) -> None:
        self.strong = _by_form(file.strong)
        self.weak = _by_form(file.weak)
        self.indefinite = _by_form(file.indefinite)
        self.prepositions = _cases_by_word(file.prepositions)
        self.verbs = _cases_by_word(file.verbs)
        self.words = {name: folded_entries(listed) for name, listed in file.words.items()}
        self.articles: dict[str, list[CaseForm]] = {}
        for articles, listed in file.definite.items():
            self.articles |= dict.fromkeys(folded_entries(articles), _forms(listed))
        for stem in self.words["like_ein"]:
            for ending, listed in file.indefinite.items():
                self.articles[stem + ending] = _forms(listed)
        self._adjectival = tuple(folded_entries(file.nouns["adjectival"]))
        self._whole_nouns: dict[str, str] = {}
        self._last_parts: dict[str, str] = {}
        for gender in _GENDERS:
            for noun in entries(file.nouns[gender]):
                is_whole = noun.isupper() or len(noun) <= 3
                (self._whole_nouns if is_whole else self._last_parts)[fold(noun)] = gender

    def gender(self, word: str) -> str | None:
        if word in self._whole_nouns:
            return self._whole_nouns[word]
        for start in range(len(word)):
            if word[start:] in self._last_parts:
                return self._last_parts[word[start:]]
        return None

    def adjective_ending(self, word: str) -> str:
        """The ending by which the word may be a declined adjective, or none."""
        for ending in self.strong.values():
            if word.endswith(ending) and len(word) > 3:
                return ending
        return ""

    def is_adjectival(self, word: str) -> bool:
        ending = self.adjective_ending(word)
        return bool(ending) and word.removesuffix(ending).endswith(self._adjectival)


@cache
def grammar() -> Grammar:
    return Grammar(load_beside(__file__, _GrammarFile))


def is_noun(token: Token) -> bool:
    """Whether it is written as a noun, and is no small word that begins a sentence."""
    if not token.text[:1].isupper() or token.is_number:
        return False
    known = grammar()
    if known.gender(token.word) or token.word in known.words["labels"]:
        return True
    small_words = (words.COMMON, known.verbs, known.articles, known.prepositions)
    return not any(token.word in each for each in (*small_words, known.words["adverbs"]))


def is_label(token: Token) -> bool:
    """Whether a number directly after the word names it: "Status 1", "Lindenweg 1", "B 1"."""
    if token.word in grammar().words["labels"] or len(token.text) == 1:
        return token.text.isalpha()
    return token.word.endswith(words.STREET_ENDINGS)


def noun_phrase(tokens: Sequence[Token], first: int) -> NounPhrase | None:
    """The unit, or the noun with its adjectives, that begins at `first`."""
    known = grammar()
    unit = unit_at(tokens, first)
    if unit:
        return NounPhrase(first, frozenset(unit.gender), "")
    ending = ""
    for index in range(first, first + _MOST_ADJECTIVES + 1):
        token = token_at(tokens, index)
        if index > first and token.gap != " ":
            return None
        if known.is_adjectival(token.word) and token.text[0].isupper():
            ending = known.adjective_ending(token.word)
            return NounPhrase(index, frozenset("f" if ending == "e" else "m"), ending)
        if is_noun(token):
            return NounPhrase(index, _genders(tokens, index), ending)
        ending = known.adjective_ending(token.word)
        is_small = token.word in words.COMMON or token.word in known.articles
        if not ending or is_small or token.word in known.verbs or token.is_number:
            return None
    return None


def _genders(tokens: Sequence[Token], index: int) -> frozenset[str]:
    """A noun with hyphens has the gender of its last part, "C-Rohr", unless that is a letter."""
    while token_at(tokens, index + 1).gap == "-" and len(tokens[index + 1].text) > 1:
        if tokens[index + 1].is_number or grammar().gender(tokens[index + 1].word) is None:
            if tokens[index].text.isupper():
                break
        index += 1
    return frozenset(grammar().gender(tokens[index].word) or "")


def _clause_before(tokens: Sequence[Token], index: int) -> list[int]:
    """The positions of the earlier tokens of its clause, the nearest first."""
    found: list[int] = []
    while index > 0 and not tokens[index].after_pause and len(found) < _LONGEST_CLAUSE:
        index -= 1
        found.append(index)
    return found


def _ends_in_order(tokens: Sequence[Token], index: int) -> bool:
    """Whether the clause ends in an infinitive that takes an object: "1 RTW nachfordern"."""
    last = index + 1
    while not token_at(tokens, last + 1).after_pause:
        last += 1
    word = token_at(tokens, last).word
    return word.endswith("n") and "acc" in grammar().verbs.get(word, ())


def cases_at(tokens: Sequence[Token], first: int, number: int) -> frozenset[str]:
    """The possible cases of the phrase that begins at `first` and has a number at `number`."""
    known = grammar()
    before = _clause_before(tokens, first)
    while before and tokens[before[0]].word in known.words["adverbs"]:
        before.pop(0)
    nearest = tokens[before[0]].word if before else ""
    is_measure = unit_at(tokens, number + 1) is not None
    if is_measure and nearest in known.words["dative_with_measures"]:
        return frozenset({"dat"})
    if nearest in known.prepositions:
        return known.prepositions[nearest]
    if is_measure and token_at(tokens, number + 2).word in known.words["extents"]:
        return frozenset({"acc"})
    if nearest in known.words["conjunctions"]:
        for index in before:
            if tokens[index].is_number or tokens[index].word in known.articles:
                return cases_at(tokens, index, index)
    for index in before:
        if tokens[index].word in known.verbs:
            return known.verbs[tokens[index].word]
    if _ends_in_order(tokens, number):
        return frozenset({"acc"})
    if not before or is_noun(tokens[before[0]]):
        return frozenset({"nom"})
    return _SUBJECT_OR_OBJECT


def _narrowed(
    forms: Iterable[CaseForm], genders: frozenset[str], cases: frozenset[str]
) -> list[CaseForm]:
    """The forms that fit, the likeliest first. A clue that would leave none is passed over."""
    left = sorted(forms, key=lambda form: (_CASES.index(form.case), _GENDERS.index(form.gender)))
    left = [form for form in left if form.gender in (genders or _SINGULAR)] or left
    for allowed in (cases, _SUBJECT_OR_OBJECT):
        fitting = [form for form in left if form.case in allowed]
        if fitting:
            return fitting
    return left


def _agreed(endings: list[str]) -> Inflected:
    return Inflected(endings[0], len(set(endings)) == 1)


def _is_ordinal_figure(tokens: Sequence[Token], index: int) -> bool:
    """Whether it is an ordinal that another directly follows: "1./2." or "1., 2."."""
    following = token_at(tokens, index + 1)
    is_listed = following.in_figures and following.gap.strip() in ("./", ".,", ".-")
    return token_at(tokens, index).in_figures and is_listed


def _is_joined_ordinal(tokens: Sequence[Token], index: int) -> bool:
    """Whether it is an ordinal that a word joins to another: "1. und 2." or "1. bis 3."."""
    joint = token_at(tokens, index + 1)
    joins = joint.word in grammar().words["joining_ordinals"] and joint.gap.strip() == "."
    return token_at(tokens, index).in_figures and joins and token_at(tokens, index + 2).in_figures


def last_ordinal(tokens: Sequence[Token], index: int) -> int:
    """Where the last of several ordinals stands that share a noun, as in "1. und 2. OG"."""
    while _is_ordinal_figure(tokens, index) or _is_joined_ordinal(tokens, index):
        index += 1 if tokens[index + 1].is_number else 2
    return index


def ordinal_ending(tokens: Sequence[Token], index: int, phrase: NounPhrase) -> Inflected:
    """The ending of the ordinal at `index`: "en" in "in der 2. Etage"."""
    if phrase.adjective_ending:
        return Inflected(phrase.adjective_ending, True)
    known = grammar()
    while _is_ordinal_figure(tokens, index - 1) or _is_joined_ordinal(tokens, index - 2):
        index -= 1 if tokens[index - 1].is_number else 2
    article = "" if tokens[index].after_pause else token_at(tokens, index - 1).word
    if article not in known.articles:
        forms = _narrowed(known.strong, phrase.genders, cases_at(tokens, index, index))
        return _agreed([known.strong[form] for form in forms])
    cases = cases_at(tokens, index - 1, index)
    if is_noun(token_at(tokens, index - 2)) and not tokens[index - 1].after_pause:
        cases |= {"gen"}
    forms = _narrowed(known.articles[article], phrase.genders, cases)
    endings = known.strong if article in known.words["like_ein"] else known.weak
    return _agreed([endings[form] for form in forms])


def word_for_one(tokens: Sequence[Token], index: int, phrase: NounPhrase) -> Inflected:
    """The whole word for the "1" at `index`: "einem" in "mit 1 Trupp"."""
    known = grammar()
    forms = list(known.indefinite)
    if phrase.adjective_ending:
        fitting = []
        for form in forms:
            after_ein = known.weak[form] if known.indefinite[form] else known.strong[form]
            if phrase.adjective_ending in (after_ein, known.strong[form]):
                fitting.append(form)
        forms = fitting
    singular = [form for form in forms if form.gender in _SINGULAR]
    forms = _narrowed(singular, phrase.genders, cases_at(tokens, index, index))
    return _agreed([numbers.WORDS.one_in_front + known.indefinite[form] for form in forms])
