"""How a model spells a name that it lacks: a voice says it, and the model writes it down.

"Hünfeld" may come out as "hin füllt". That needs no knowledge of the model's vocabulary.
"""

import threading
from contextlib import suppress
from functools import cached_property
from itertools import chain

import msgspec

from speakcall.errors import SpeakcallError
from speakcall.files import write_bytes
from speakcall.german.sounds import sound_distance
from speakcall.german.tokens import tokenise
from speakcall.hearing.vosk.calibration import LearningLimits
from speakcall.hearing.vosk.decoder import UNKNOWN_WORDS, Decoder, Tokens
from speakcall.models.store import InstalledModel
from speakcall.settings import home
from speakcall.voice.voices import PhrasedVoice, open_voice

# The name is said where it stands in a callsign, between two words that any German model knows.
_BEFORE, _AFTER = "florian", "drei"

_Learnt = dict[str, tuple[Tokens, ...]]


class _Kept(msgspec.Struct):
    """What was learnt, and with which model and voice."""

    source: str
    spellings: _Learnt


class SpellingLearner:
    """Learning a word takes three decodings, so the result is kept in the data folder."""

    def __init__(self, model: InstalledModel, decoder: Decoder, limits: LearningLimits) -> None:
        self._model, self._decoder, self._limits = model, decoder, limits
        self._path = home() / "cache" / f"spellings-{model.name}.json"
        self._lock = threading.Lock()

    def spellings(self, word: str) -> tuple[Tokens, ...]:
        """The tokens that the model hears for `word`, the likeliest first; perhaps none."""
        if not (self._decoder.knows(_BEFORE) and self._decoder.knows(_AFTER)):
            return ()
        with self._lock, suppress(SpeakcallError):
            known = self._kept.spellings
            if word not in known:
                known[word] = self._learn(word)
                self._keep()
            return known[word]
        # There is no voice to learn from.
        return ()

    @cached_property
    def _voice(self) -> PhrasedVoice:
        return open_voice()

    @cached_property
    def _kept(self) -> _Kept:
        source = f"{self._model.size} bytes, {self._voice.name}"
        with suppress(OSError, msgspec.DecodeError, UnicodeError):
            kept = msgspec.json.decode(self._path.read_bytes(), type=_Kept)
            spellings = chain.from_iterable(kept.spellings.values())
            tokens = chain.from_iterable(spellings)
            if kept.source == source and all(map(self._decoder.knows, tokens)):
                return kept
        return _Kept(source, {})

    def _keep(self) -> None:
        # Hearing must work with a data folder that cannot be written.
        with suppress(SpeakcallError):
            write_bytes(self._path, msgspec.json.encode(self._kept))

    def _learn(self, word: str) -> tuple[Tokens, ...]:
        scores: dict[Tokens, float] = {}
        for speed in self._limits.speeds:
            clip = self._voice.synthesise(f"{_BEFORE} {word}, {_AFTER}", speed)
            for heard, score in self._decoder.decode(
                clip, most=self._limits.alternatives
            ).hypotheses:
                tokens = heard[1:-1]
                is_framed = heard == (_BEFORE, *tokens, _AFTER)
                if is_framed and _can_stand_for(tokens, word, self._limits.farthest):
                    scores[tokens] = max(score, scores.get(tokens, score))
        return tuple(
            sorted(scores, key=lambda tokens: -scores[tokens])[: self._limits.most_spellings]
        )


def _can_stand_for(tokens: Tokens, word: str, farthest: float) -> bool:
    """Whether the tokens sound like the word, and would swallow no number of a callsign."""
    if not tokens or any(token in UNKNOWN_WORDS for token in tokens):
        return False
    if any(token.is_number for token in tokenise(" ".join(tokens))):
        return False
    return sound_distance("".join(tokens), word) <= farthest
