"""Hearing radio traffic in two passes, one without a grammar and one with."""

import logging
from collections.abc import Callable

from speakcall.audio.clip import Clip
from speakcall.hearing.vosk.captions import Captions
from speakcall.hearing.vosk.decoder import UNKNOWN_WORDS, Decoder, Decoding, Tokens
from speakcall.hearing.vosk.grammar import VoskGrammar
from speakcall.hearing.vosk.rivals import with_rivals
from speakcall.matching.weighing import Hypothesis

_log = logging.getLogger(__name__)


class VoskRecogniser:
    def __init__(self, decoder: Decoder, grammar: VoskGrammar) -> None:
        self.decoder, self.grammar = decoder, grammar
        self._unknown: Tokens = tuple(filter(decoder.knows, UNKNOWN_WORDS))

    def decode(self, clip: Clip) -> Decoding:
        return self.decoder.decode(clip, self._phrases(clip))

    def _phrases(self, clip: Clip) -> list[Tokens] | None:
        """The grammar for this clip, or `None` if the model takes none.

        Under a grammar alone, any speech comes out as its words, and with full confidence. So the
        words that the model hears without one join it as decoys, and win where they fit the sound
        clearly better. Ordinary speech stays ordinary, and an unknown place stays unknown.
        """
        if not self.decoder.takes_grammar:
            return None
        free = self.decoder.decode(clip, most=1).hypotheses[0].tokens
        _log.debug("Durchgang ohne Grammatik „%s“", " ".join(free))
        return self.grammar.phrases(free + self._unknown)

    def hypotheses(self, clip: Clip) -> list[Hypothesis]:
        if clip.is_silent:
            return []
        phrases = self._phrases(clip)
        whole = self.decoder.decode(clip, phrases)
        _log.debug(
            "Hauptdurchgang „%s“, %d Hypothesen bis hinab zu %.2f",
            " ".join(whole.hypotheses[0].tokens),
            len(whole.hypotheses),
            whole.floor,
        )
        found: dict[Tokens, Hypothesis] = {}
        for tokens, score in with_rivals(self.decoder, clip, phrases, whole):
            for text in self.grammar.texts(tokens):
                found.setdefault(self.grammar.gist(text), Hypothesis(text, score))
        nbest = list(found.values())[: self.decoder.limits.most_hypotheses]
        return nbest if nbest[0].text else []

    def captions(self) -> Callable[[Clip], str]:
        return Captions(self.decoder, self.grammar, self._unknown)
