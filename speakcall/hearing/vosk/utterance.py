"""One clip as grading needs it: what was said, and how well other wordings fit."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import groupby, pairwise

from rapidfuzz.distance import Levenshtein

from speakcall.audio.clip import Clip
from speakcall.hearing.vosk.decoder import Decoder, Decoding, Hypothesis, Tokens
from speakcall.hearing.vosk.recogniser import VoskRecogniser
from speakcall.hearing.vosk.spelling import Speller, words_of

# A static graph's scores hold its taste for everyday German, such as "zwei" before "zwo".
_STATIC_TRUST = 0.5


class VoskUtterance:
    """`recogniser` knows the words of the radio, but no fleet."""

    def __init__(
        self, clip: Clip, decoder: Decoder, speller: Speller, recogniser: VoskRecogniser
    ) -> None:
        self._clip, self._decoder, self._speller = clip, decoder, speller
        self._recogniser = recogniser

    @cached_property
    def _heard(self) -> Decoding:
        if self._clip.is_silent:
            return Decoding([Hypothesis((), 0.0)], 0.0)
        return self._recogniser.decode(self._clip)

    def transcript(self) -> str:
        return self._recogniser.grammar.texts(self._heard.hypotheses[0].tokens)[0]

    def scores(self, texts: Sequence[str]) -> list[float]:
        """Vosk cannot score a given text, so the texts compete in one decoding.

        One that does not come out of it is scored from the nearest that does, less the decoding's
        floor for each passage that differs. A mistake that all texts share leaves their order.
        """
        spelt = self._spelt(texts)
        if self._decoder.takes_grammar and not self._clip.is_silent:
            rivals = [self._heard.hypotheses[0].tokens, *filter(None, spelt)]
            decoding, trust = self._decoder.decode(self._clip, _pairs(rivals)), 1.0
        else:
            decoding, trust = self._heard, _STATIC_TRUST
        return [-math.inf if text is None else trust * _score(text, decoding) for text in spelt]

    def _spelt(self, texts: Sequence[str]) -> list[Tokens | None]:
        """`None` for a text with a word that cannot be spelt, unless all texts have that word."""
        spell = self._speller.word
        words = [words_of(text) for text in texts]
        lacking = [{word.lower() for word in text if not spell(word)} for text in words]
        shared = set.intersection(*lacking) if len(texts) > 1 else set()
        return [
            None if lacks - shared else tuple(token for word in text for token in spell(word))
            for text, lacks in zip(words, lacking, strict=True)
        ]


def _pairs(texts: list[Tokens]) -> list[Tokens]:
    """Each pair of neighbours once, so that a wording gains nothing by being in many texts."""
    pairs = (pair for text in texts for pair in (pairwise(text) if len(text) > 1 else [text]))
    return list(dict.fromkeys(filter(None, pairs)))


def _score(text: Tokens, decoding: Decoding) -> float:
    return max(
        score + decoding.floor * _passages(text, tokens) for tokens, score in decoding.hypotheses
    )


def _passages(one: Tokens, other: Tokens) -> int:
    """Not single words, or a word that is spelt in three parts would lose to one that is not."""
    steps = Levenshtein.opcodes(one, other)
    return sum(differs for differs, _ in groupby(step.tag != "equal" for step in steps))
