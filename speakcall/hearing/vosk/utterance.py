"""One clip as grading needs it: what was said, and how well other wordings fit."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, groupby, pairwise

from rapidfuzz.distance import Indel

from speakcall.audio.clip import Clip
from speakcall.german.sounds import sound_distance
from speakcall.hearing.vosk.decoder import Decoder, Decoding, Hypothesis, Tokens
from speakcall.hearing.vosk.recogniser import VoskRecogniser
from speakcall.hearing.vosk.spelling import Learn, Speller, words_of

Words = list[Tokens]
"""A text, with the tokens of each word."""

# Of words that sound alike, a static graph takes the everyday one: "zwei" before "zwo".
_STATIC_TRUST = 0.25
_ALIKE = 0.5
# The floor is the least that an absent word loses. Taken for its score, it would make a word that
# was never said look like a near miss.
_ABSENT = 2


class VoskUtterance:
    """`recogniser` knows the words of the radio, but no fleet."""

    omission_bias = everyday_bias = 0.0

    def __init__(
        self,
        clip: Clip,
        decoder: Decoder,
        speller: Speller,
        learn: Learn,
        recogniser: VoskRecogniser,
    ) -> None:
        self._clip, self._decoder, self._speller = clip, decoder, speller
        self._learn, self._recogniser = learn, recogniser

    @cached_property
    def _heard(self) -> Decoding:
        if self._clip.is_silent:
            return Decoding([Hypothesis((), 0.0)], 0.0)
        return self._recogniser.decode(self._clip)

    def transcript(self) -> str:
        return self._recogniser.grammar.texts(self._heard.hypotheses[0].tokens)[0]

    def numbers_after(self, beginnings: Sequence[str]) -> list[list[int]]:
        return [[] for _ in beginnings]

    def scores(self, texts: Sequence[str]) -> list[float]:
        """Vosk cannot score a given text, so the texts compete in one decoding.

        One that does not come out of it is scored from the nearest that does, less a fixed
        amount for each other word. A mistake that all texts share leaves their order as it is.
        """
        spelt = self._spelt(texts)
        if self._decoder.takes_grammar and not self._clip.is_silent:
            rivals = [self._heard.hypotheses[0].tokens, *map(_tokens, filter(None, spelt))]
            decoding, trust = self._decoder.decode(self._clip, _pairs(rivals)), 1.0
        else:
            decoding, trust = self._heard, _STATIC_TRUST
        return [-math.inf if text is None else _score(text, decoding, trust) for text in spelt]

    def _spelt(self, texts: Sequence[str]) -> list[Words | None]:
        """`None` for a text with a word that cannot be spelt, unless all texts have that word."""
        spell = self._spelling
        words = [words_of(text) for text in texts]
        lacking = [{word.lower() for word in text if not spell(word)} for text in words]
        shared = set.intersection(*lacking) if len(texts) > 1 else set()
        return [
            None if lacks - shared else [spell(word) for word in text]
            for text, lacks in zip(words, lacking, strict=True)
        ]

    def _spelling(self, word: str) -> Tokens:
        """The word's tokens, which for a name may be learnt; none if it cannot be spelt."""
        tokens = self._speller.word(word)
        if not tokens and word.istitle():
            return next(iter(self._learn(word)), ())
        return tokens


def _tokens(text: Words) -> Tokens:
    return tuple(chain.from_iterable(text))


def _pairs(texts: list[Tokens]) -> list[Tokens]:
    """Each pair of neighbours once, so that a wording gains nothing by being in many texts."""
    pairs = (pair for text in texts for pair in (pairwise(text) if len(text) > 1 else [text]))
    return list(dict.fromkeys(filter(None, pairs)))


def _score(text: Words, decoding: Decoding, trust: float) -> float:
    """`trust` weighs the choice among the hypotheses, and among words that sound alike."""
    said = _tokens(text)
    # A word that is spelt in three parts must not lose more than one that the model knows whole.
    word_at = [index for index, word in enumerate(text) for _ in word]
    best = -math.inf
    for heard, score in decoding.hypotheses:
        total = trust * score
        if total <= best:
            break
        for ours, theirs in _differences(said, heard):
            words = max(len(set(word_at[ours])), len(heard[theirs]))
            doubtful = trust < 1 and _alike(said[ours], heard[theirs])
            total += decoding.floor * (trust if doubtful else _ABSENT * words)
        best = max(best, total)
    return best


def _differences(one: Tokens, other: Tokens) -> Iterator[tuple[slice, slice]]:
    for same, run in groupby(Indel.opcodes(one, other), lambda step: step.tag == "equal"):
        if not same:
            steps = list(run)
            first, last = steps[0], steps[-1]
            yield slice(first.src_start, last.src_end), slice(first.dest_start, last.dest_end)


def _alike(one: Tokens, other: Tokens) -> bool:
    return sound_distance("".join(one), "".join(other)) <= _ALIKE
