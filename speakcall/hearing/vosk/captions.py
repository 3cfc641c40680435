"""The words of a running transmission, while it is being said."""

from speakcall.audio.clip import Clip
from speakcall.hearing.vosk.decoder import Decoder, DecoderStream, Tokens
from speakcall.hearing.vosk.grammar import UNKNOWN, VoskGrammar

_MOST_TOKENS = 80


class Captions:
    """Called with each block of one stream, it returns the words so far.

    They are provisional, since no second pass confirms them.
    """

    def __init__(self, decoder: Decoder, grammar: VoskGrammar, decoys: Tokens) -> None:
        self._decoder, self._grammar, self._decoys = decoder, grammar, decoys
        self._stream: tuple[int, DecoderStream] | None = None
        self._final: Tokens = ()
        self._quiet = 0.0

    def __call__(self, block: Clip) -> str:
        if self._stream is None or self._stream[0] != block.rate:
            phrases = self._grammar.phrases(self._decoys)
            self._stream = block.rate, self._decoder.stream(block.rate, phrases)
        tokens, is_final = self._stream[1].feed(block)
        self._quiet = 0.0 if tokens else self._quiet + block.seconds
        if self._quiet > self._decoder.limits.caption_pause:
            self._final = ()
        so_far = (self._final + tokens)[-_MOST_TOKENS:]
        if is_final:
            self._final = so_far
        return self._grammar.texts(so_far)[0].replace(UNKNOWN, "…")
