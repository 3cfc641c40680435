"""A clip made ready for the network, and its free transcript."""

from speakcall.audio.clip import RECOGNITION_RATE, Clip
from speakcall.audio.detector import FRAME_SECONDS, SpeechDetector
from speakcall.hearing.whisper.network import LONGEST_WINDOW, Network, Sound, Tokens
from speakcall.hearing.whisper.tree import Tree

_SHORTEST_WINDOW = 8.0
_SILENCE_AFTER = 1.5
_TOKENS_A_SECOND = 9
# Slow speech has about 11, and quick speech 20.
_FEWEST_LETTERS_A_SECOND, _MOST_LETTERS_A_SECOND = 7.5, 25
_START = 5
_BRIEF = 6.0
SHORTEST_SPEECH = 0.12


def encoded(network: Network, clip: Clip) -> Sound:
    """Whisper learnt on 30 s at a time; a shorter window is most of our speed."""
    window = min(max(clip.seconds + _SILENCE_AFTER, _SHORTEST_WINDOW), LONGEST_WINDOW)
    return network.encode(clip.resampled(RECOGNITION_RATE).normalised().samples, window)


def speech_seconds(clip: Clip) -> float:
    """How long the clip's speaker really speaks."""
    if clip.is_silent:
        return 0.0
    chances = SpeechDetector().probabilities(clip.resampled(RECOGNITION_RATE).samples)
    return FRAME_SECONDS * sum(chance > 0.5 for chance in chances)


def transcribed(network: Network, tree: Tree, spoken: float) -> Tokens:
    """The likeliest token again and again, until the text ends or begins to go round.

    `spoken` is the time of speech. Whisper likes to stop at a pause, and so is made to go on
    while its text is much too short for that time.
    """
    closing = (network.end, *network.tokens("."), *network.tokens("!"), *network.tokens("?"))
    path: Tokens = ()
    while len(path) < min(_TOKENS_A_SECOND * (spoken + 2), network.longest_text):
        # A step costs as much as ten more tokens in it, so the usual next ones are taken along.
        usual = [" Florian"] if not path else [",", "."] * network.text(path[-1:])[-1:].isdecimal()
        choices = tree.likeliest([path, *(path + network.tokens(text) for text in usual)])[0]
        token = choices[0]
        if token in closing and _letters(network.text(path)) <= _FEWEST_LETTERS_A_SECOND * spoken:
            if spoken < _BRIEF or token == network.end:
                token = next((other for other in choices if other not in closing), token)
        if token == network.end:
            break
        path += (token,)
        if kept := _before_repetition(path):
            return kept
    is_too_long = _letters(network.text(path)) > _MOST_LETTERS_A_SECOND * spoken
    return _before_second_start(path) if is_too_long else path


def _before_second_start(path: Tokens) -> Tokens:
    """Whisper sometimes fills its window by writing the text once more."""
    again = (at for at in range(_START, len(path)) if path[at : at + _START] == path[:_START])
    return path[: next(again, len(path))]


def _letters(text: str) -> int:
    return sum(6 if char.isdecimal() else char.isalpha() for char in text)


def _before_repetition(path: Tokens) -> Tokens:
    """The path with only one round of what its end keeps repeating; empty if it does not."""
    for length in range(1, len(path) // 3 + 1):
        rounds = max(3, 14 // length)
        if path[-length * rounds :] == path[-length:] * rounds:
            return path[: -length * (rounds - 1)]
    return ()
