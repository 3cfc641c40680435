"""From one word to its terms, whether it is inflected, a compound, misspelt or unknown."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from speakcall.german.morphology import analyse
from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.training.meaning import grammar
from speakcall.training.meaning.term import NOUNS, Term, TermKind
from speakcall.training.meaning.vocabulary import Key, Sense, Vocabulary

_ENDING = re.compile(r"(?<=...)e[mnrs]?$|(?<=....)(?:[nst]|ung)$")
_LAST_UMLAUT = re.compile(r"(.*[aou])e(?=[^aeiou])")
_SHORTEST_PART = 3
_SURE_PART = 5
"""A known word of this length, inside an unknown one, is there by no accident."""
_LONGEST_COMPOUND = 45
_UNKNOWN_KINDS: dict[str, TermKind] = {"noun": "thing", "name": "name", "adjective": "quality"}


@lru_cache(maxsize=8192)
def stem(word: str) -> str:
    """The same for "Verletzte", "verletzt" and "Verletzung". It need not be a word."""
    word = re.sub("(?<=[aou])e", "", fold(word)[:60])
    while _ENDING.search(word):
        word = _ENDING.sub("", word)
    return word


def plain_forms(word: str) -> Iterator[str]:
    """The folded word, and what it may be without the ending of a noun or an adjective."""
    yield word
    for ending in grammar.ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_PART:
            yield word.removesuffix(ending)
    for ending in grammar.ADJECTIVE_ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) > _SHORTEST_PART:
            yield word.removesuffix(ending) + "e"


def verb_forms(word: str) -> Iterator[str]:
    """The infinitives that the folded word may be a form of: "sperrt", "Sperrung"."""
    for ending in grammar.VERB_ENDINGS:
        if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_PART:
            for infinitive in grammar.INFINITIVE:
                yield word.removesuffix(ending) + infinitive


def written_out(word: str) -> str:
    """The folded word with a street's ending in full: "hauptstrasse" for "hauptstr"."""
    for short in grammar.SHORT_STREETS:
        if word.endswith(short):
            return word.removesuffix(short) + grammar.STREETS[0]
    return word


class Lookup:
    """`expected` are the words of the model answer, of which a word may be a misspelling."""

    def __init__(self, vocabulary: Vocabulary, expected: Iterable[str] = ()) -> None:
        self._vocabulary = vocabulary
        self.expected = {written_out(fold(word)): word for word in expected}

    def terms(self, text: str, first: int, last: int, *, has_number: bool = False) -> list[Term]:
        """What the word says. `has_number` tells that a number follows, as after a street."""
        word = written_out(fold(text))
        if len(word) > _LONGEST_COMPOUND:
            return [self._unknown(text, first, last)]
        if text.islower():
            text = self.expected.get(word, text)
        if terms := self._known(text, first, last):
            return terms
        if self._is_street(word, has_number):
            return [self._street(word, first, last)]
        if terms := self._negative(word, first, last):
            return terms
        if self._is_place_name(text):
            return [self._unknown(text, first, last, "name")]
        is_simple = analyse(text).is_common and not analyse(text).joints
        parts = (
            []
            if is_simple and (text.islower() or word.startswith(grammar.COLLECTIVE))
            else self._known_parts(word)
        )
        if not parts and (meant := self._misspelt(text)):
            return self.terms(meant, first, last, has_number=has_number)
        for part in parts or self._partly_known(text):
            terms += self.of_key((part,), first, last) or [
                self._unknown(part, first, last, "thing")
            ]
        for term in terms[:-1]:
            term.is_front = True
        return terms or [self._unknown(text, first, last)]

    def _known(self, text: str, first: int, last: int) -> list[Term]:
        """A form that has its own entry keeps the senses of its lemma: "gesucht" and "suchen"."""
        key = self.key(text)
        terms = self.of_key(key, first, last) if key else []
        if len(terms) != 1 or key in self._vocabulary.nouns or key in self._vocabulary.phrases:
            return terms
        word = fold(text)
        further = self._first_known(form for form in plain_forms(word) if (form,) != key)
        if further and (further,) in self._vocabulary.nouns and text[0].isupper():
            return self.of_key((further,), first, last)
        for form in (further, fold(analyse(text).lemma)):
            for other in self.of_key((form,), first, last)[:1]:
                terms[0].senses |= other.senses
                terms[0].families |= other.families
        return terms

    def key(self, text: str) -> Key | None:
        """The wording of the vocabulary of which the word is a form."""
        word = fold(text)
        key = self._first_known(plain_forms(word))
        if not key and word.endswith(grammar.ENCLITIC):
            key = self._first_known(verb_forms(word[:-1]))
        if not key and len(word) > 2:
            key = self._first_known([*plain_forms(fold(analyse(text).lemma)), *verb_forms(word)])
        if not key and text[0].isupper():
            key = self._back(word)
        for particle in () if key else sorted(grammar.PARTICLES, key=len, reverse=True):
            rest = text[len(particle) :]
            if word == particle + fold(rest) and len(rest) > 3:
                forms = [
                    fold(analyse(rest).lemma),
                    *verb_forms(fold(rest).removeprefix(grammar.COLLECTIVE)),
                ]
                key = key or self._first_known(particle + form for form in forms)
        return (key,) if key else None

    def of_key(self, key: Key, first: int, last: int) -> list[Term]:
        """The terms of a wording; none if the vocabulary lacks it."""
        if key in self._vocabulary.phrases:
            return [self.of_senses([each], first, last) for each in self._vocabulary.phrases[key]]
        if key not in self._vocabulary.senses:
            return []
        term = self.of_senses(self._vocabulary.senses[key], first, last)
        term.stem, term.is_nominal = stem(key[-1]), key in self._vocabulary.nouns
        return [term]

    def of_senses(self, senses: list[Sense], first: int, last: int) -> Term:
        """A word of several senses is minor if any is. Its kind is that of the first."""
        concepts = [self._vocabulary.concepts[sense.concept] for sense in senses]
        return Term(
            first,
            last,
            "action" if any(each.kind == "action" for each in concepts) else concepts[0].kind,
            frozenset(senses),
            is_nominal=concepts[0].kind in NOUNS,
            is_minor=any(concept.is_minor for concept in concepts),
            families=frozenset().union(*(concept.families for concept in concepts)),
        )

    def _first_known(self, forms: Iterable[str]) -> str:
        return next((form for form in forms if self._vocabulary.knows((form,))), "")

    def _is_place_name(self, text: str) -> bool:
        """Whether it is like "Darmstadt" or "Hanauer", whose parts say nothing."""
        word = fold(text)
        if word not in self.expected and self._misspelt(text):
            return False
        for name in (word, word.removesuffix(grammar.FROM_PLACE)):
            analysis = analyse(text[: len(text) - len(word) + len(name)])
            if analysis.word_class == "name" and analysis.is_common and len(name) > _SURE_PART:
                return True
            if name.endswith(grammar.PLACE_ENDINGS) and not self._known_parts(name):
                return not text.islower() or word in self.expected
        return False

    def _is_street(self, word: str, has_number: bool) -> bool:
        for ending in (*grammar.STREETS, *grammar.SQUARES):
            name = word.removesuffix(ending)
            if name != word and len(name) >= _SHORTEST_PART:
                if has_number or ending in grammar.STREETS + grammar.BANKS:
                    return has_number or ending in grammar.STREETS
                is_verb = word.endswith(grammar.STREETS) or len(self._head(word)) > len(ending)
                return not (is_verb or self._known_parts(word))
        return False

    def _street(self, word: str, first: int, last: int) -> Term:
        """Another letter makes another street, unless it sounds the same or two are swapped."""
        for other in self.expected:
            is_turned = sorted(other) == sorted(word) and OSA.distance(other, word) == 1
            if is_turned or (other[0] == word[0] and not sound_distance(other, word)):
                word = other
        senses = frozenset({Sense(word)})
        return Term(first, last, "street", senses, is_nominal=True, families=frozenset({"street"}))

    def _negative(self, word: str, first: int, last: int) -> list[Term]:
        """The terms of "unpassierbar", "stromlos" or "rauchfrei"; none for any other word."""
        for form in plain_forms(word):
            positive = ""
            if form.startswith(grammar.NEGATING_PREFIX):
                rest = form.removeprefix(grammar.NEGATING_PREFIX)
                positive = rest if len(rest) > 3 and self.key(rest) else ""
            for suffix in grammar.NEGATING_SUFFIXES:
                if form.endswith(suffix):
                    positive = positive or self._front(form.removesuffix(suffix))
            if positive and (key := self.key(positive)):
                *fronts, head = self.of_key(key, first, last)
                senses = frozenset(sense.opposite for sense in head.senses)
                return [*fronts, replace(head, senses=senses)]
        return []

    def _front(self, piece: str) -> str:
        """The known word that stands so at the front of a compound: "Lösch", "Scheunen"."""
        if len(piece) < _SHORTEST_PART:
            return ""
        forms = [piece, *(piece.removesuffix(link) for link in grammar.LINKS), piece + "e"]
        forms += [piece + ending for ending in grammar.INFINITIVE]
        forms += verb_forms(piece.removesuffix("s"))
        return self._first_known(form for form in forms if len(form) >= _SHORTEST_PART)

    def _back(self, piece: str) -> str:
        """The known word that stands so at the end of a compound."""
        singular = _LAST_UMLAUT.sub(r"\1", piece) if len(piece) <= _LONGEST_COMPOUND else piece
        forms = [*plain_forms(piece), *plain_forms(singular)]
        if piece.endswith(grammar.DERIVING):
            forms += verb_forms(piece)
        return self._first_known(forms)

    def _head(self, word: str) -> str:
        """The longest end of the word that is a known word, as it stands there."""
        for cut in range(_SHORTEST_PART, len(word) - 2):
            if self._back(word[cut:]):
                return word[cut:]
        return ""

    def _known_parts(self, word: str, *, is_front: bool = False) -> list[str]:
        """The fewest known words that make up all of a compound; none if a rest is left."""
        best: list[str] = []
        for cut in range(_SHORTEST_PART, len(word) - 2):
            back = self._front(word[cut:]) if is_front else self._back(word[cut:])
            if not back:
                continue
            if front := self._front(word[:cut]):
                return [front, back]
            fronts = [] if best else self._known_parts(word[:cut], is_front=True)
            best = best or (fronts and [*fronts, back])
        return best

    def _partly_known(self, text: str) -> list[str]:
        """The two halves of a compound of which at most one is known; none for a plain word."""
        word = fold(text)
        analysis = analyse(text)
        if (analysis.word_class == "verb" or analysis.is_participle) and text.islower():
            return []
        if analysis.is_common and not analysis.joints and word.startswith(grammar.COLLECTIVE):
            return []
        joints = [len(fold(text[:joint])) for joint in analyse(text).joints]
        head = self._head(word)
        if head and (len(head) >= _SURE_PART or len(word) - len(head) in joints):
            return [word.removesuffix(head), self._back(head)]
        for cut in reversed(range(_SHORTEST_PART, len(word) - 3)):
            front = self._front(word[:cut])
            if front and cut in joints:
                return [front, word[cut:]]
        return []

    def _misspelt(self, text: str) -> str:
        """The word of the model or the vocabulary that this one is, but for a slip."""
        word = written_out(fold(text))
        if word in self.expected or len(word) < 4:
            return ""
        is_common = analyse(text).is_common
        for other, written in self.expected.items():
            if self._is_slip(word, other, is_common=is_common):
                return written
            if not is_common and len(other) > 3 and not sound_distance(other, word):
                return "" if _differ_in_particle(word, other) else written
        if is_common or len(word) <= _SURE_PART:
            return ""
        words = self._vocabulary.words
        near = process.extractOne(word, words, scorer=OSA.distance, score_cutoff=1)
        if near and near[0][0] == word[0] and not _differ_in_particle(word, near[0]):
            return str(near[0])
        return ""

    def _is_slip(self, word: str, meant: str, *, is_common: bool) -> bool:
        """Whether few letters differ, and not those that tell "Saarufer" from "Sauerufer"."""
        if meant[0] != word[0] or OSA.distance(meant, word) > 2 or _differ_in_particle(word, meant):
            return False
        head, other_head = self._head(word), self._head(meant)
        if head and other_head and min(len(head), len(other_head)) >= _SURE_PART:
            if self._back(head) != self._back(other_head):
                return False
            word, meant = word.removesuffix(head), meant.removesuffix(other_head)
        slips = 0 if len(meant) < 4 + is_common else 1 if len(meant) < 11 else 2
        return OSA.distance(meant, word) <= slips

    def _unknown(self, text: str, first: int, last: int, kind: TermKind | None = None) -> Term:
        analysis = analyse(text)
        is_verb = analysis.is_participle or analysis.word_class == "verb"
        if not kind and text[0].isupper() and analysis.word_class not in ("name", "noun"):
            is_name = not analysis.is_common and not is_verb
            kind = "name" if is_name else "thing" if first else None
        if not kind and text.islower() and analysis.word_class == "name" and not analysis.is_common:
            kind = "quality"
        kind = kind or ("state" if is_verb else _UNKNOWN_KINDS.get(analysis.word_class, "quality"))
        senses = frozenset({Sense(stem(text)), Sense(stem(analysis.lemma))})
        is_minor = kind == "quality" and analysis.word_class == "other" and analysis.is_common
        return Term(
            first,
            last,
            kind,
            senses,
            stem(analysis.lemma),
            is_known=False,
            is_nominal=kind in NOUNS,
            is_minor=is_minor,
        )


def _differ_in_particle(one: str, other: str) -> bool:
    """Whether they are like "aufdrehen" and "ausdrehen"."""
    for particle in grammar.PARTICLES:
        rest = one.removeprefix(particle)
        if rest != one and other.endswith(rest) and other.removesuffix(rest) in grammar.PARTICLES:
            return one != other
    return False
