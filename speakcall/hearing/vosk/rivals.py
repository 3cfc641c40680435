"""The rivals of a long transmission's best hypothesis, piece by piece.

Ten unclear words in a message make a thousand hypotheses. They crowd out the one that matters,
with another number in the callsign, and the best would look surer than it is.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from speakcall.audio.clip import Clip
from speakcall.hearing.vosk.decoder import Decoder, Decoding, Hypothesis, Tokens

PIECE_SECONDS = 2.5
# A list that reaches this far down holds every rival that could cast doubt.
_DEEP_ENOUGH = -3.5


def with_rivals(
    decoder: Decoder, clip: Clip, grammar: Sequence[Tokens] | None, whole: Decoding
) -> list[Hypothesis]:
    """The hypotheses of `whole`, and more if their list was cut short; the best first."""
    cuts = list(_cuts(whole.starts, clip.seconds))
    if whole.floor < _DEEP_ENOUGH or len(cuts) < 3:
        return whole.hypotheses
    best, found = whole.hypotheses[0].tokens, list(whole.hypotheses)
    for (first, start), (after, end) in pairwise(cuts):
        piece = Clip(clip.samples[round(start * clip.rate) : round(end * clip.rate)], clip.rate)
        heard = decoder.decode(piece, grammar).hypotheses
        own = next((score for tokens, score in heard if tokens == best[first:after]), 0.0)
        found += [
            Hypothesis(best[:first] + tokens + best[after:], min(0.0, score - own))
            for tokens, score in heard
        ]
    return sorted(found, key=lambda hypothesis: -hypothesis.score)


def _cuts(starts: Sequence[float], seconds: float) -> Iterator[tuple[int, float]]:
    """The first word and the time of each piece, and of the end."""
    last = 0.0
    yield 0, last
    for index, start in enumerate(starts):
        if index and start - last >= PIECE_SECONDS:
            yield index, (last := start)
    yield len(starts), seconds
