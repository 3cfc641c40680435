"""Hearing radio traffic in two passes, one without a grammar and one with."""

from collections.abc import Callable

from speakcall.audio.clip import Clip
from speakcall.hearing.vosk.captions import Captions
from speakcall.hearing.vosk.decoder import UNKNOWN_WORDS, Decoder, Decoding, Tokens
from speakcall.hearing.vosk.grammar import Grammar
from speakcall.hearing.vosk.rivals import with_rivals
from speakcall.matching.weighing import Hypothesis

_MOST_READINGS = 48


class VoskRecogniser:
    def __init__(self, decoder: Decoder, grammar: Grammar) -> None:
        self._decoder, self.grammar = decoder, grammar
        self._unknown: Tokens = tuple(filter(decoder.knows, UNKNOWN_WORDS))

    def decode(self, clip: Clip) -> Decoding:
        return self._decoder.decode(clip, self._phrases(clip))

    def _phrases(self, clip: Clip) -> list[Tokens] | None:
        """Under a grammar alone, any speech comes out as its words, and with full confidence.

        So the words that the model hears without one join the grammar, and win where they fit the
        sound clearly better. Ordinary speech stays ordinary, and an unknown place stays unknown.
        """
        if not self._decoder.takes_grammar:
            return None
        free = self._decoder.decode(clip, most=1).hypotheses[0].tokens
        return self.grammar.phrases(free + self._unknown)

    def readings(self, clip: Clip) -> list[Hypothesis]:
        if clip.is_silent:
            return []
        phrases = self._phrases(clip)
        whole = self._decoder.decode(clip, phrases)
        found: dict[Tokens, Hypothesis] = {}
        for tokens, score in with_rivals(self._decoder, clip, phrases, whole):
            for text in self.grammar.texts(tokens):
                found.setdefault(self.grammar.gist(text), Hypothesis(text, score))
        readings = list(found.values())[:_MOST_READINGS]
        return readings if readings[0].text else []

    def captions(self) -> Callable[[Clip], str]:
        return Captions(self._decoder, self.grammar, self._unknown)
