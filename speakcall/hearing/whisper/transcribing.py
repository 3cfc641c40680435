"""A clip made ready for the network, and its free transcript."""

from speakcall.audio.clip import RECOGNITION_RATE, Clip
from speakcall.hearing.whisper.network import LONGEST_WINDOW, Network, Sound, Tokens
from speakcall.hearing.whisper.tree import Tree

_SHORTEST_WINDOW = 8.0
_SILENCE_AFTER = 1.5
_TOKENS_A_SECOND = 9


def encoded(network: Network, clip: Clip) -> Sound:
    """Whisper learnt on 30 s at a time; a shorter window is most of our speed."""
    window = min(max(clip.seconds + _SILENCE_AFTER, _SHORTEST_WINDOW), LONGEST_WINDOW)
    return network.encode(clip.resampled(RECOGNITION_RATE).normalised().samples, window)


def transcribed(network: Network, tree: Tree, seconds: float) -> Tokens:
    """The likeliest token again and again, until the text ends or begins to go round."""
    path: Tokens = ()
    while len(path) < min(_TOKENS_A_SECOND * (seconds + 1), network.longest_text):
        choices = tree.likeliest([path])[0]
        token = next((token for token in choices if path or token != network.end), network.end)
        if token == network.end:
            break
        path += (token,)
        for length in range(1, len(path) // 3 + 1):
            rounds = max(3, 14 // length)
            if path[-length * rounds :] == path[-length:] * rounds:
                return path[: -length * (rounds - 1)]
    return path
