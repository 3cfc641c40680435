"""Vosk as an `Engine`."""

from functools import cached_property
from pathlib import Path

from speakcall.audio.clip import Clip
from speakcall.fleet.directory import Directory
from speakcall.hearing.vosk.calibration import VoskCalibration
from speakcall.hearing.vosk.decoder import Decoder, Tokens
from speakcall.hearing.vosk.grammar import VoskGrammar
from speakcall.hearing.vosk.learning import SpellingLearner
from speakcall.hearing.vosk.out_of_vocabulary import Speller
from speakcall.hearing.vosk.own_words import own_words, own_words_file
from speakcall.hearing.vosk.recogniser import VoskRecogniser
from speakcall.hearing.vosk.utterance import VoskUtterance
from speakcall.matching.matcher import Matcher
from speakcall.models.store import InstalledModel


class VoskEngine:
    def __init__(self, model: InstalledModel, calibration: VoskCalibration) -> None:
        self.name, self.calibration = model.kind, calibration
        own = own_words()
        self._decoder = Decoder(model, calibration.decoding)
        self._speller = Speller(self._decoder.knows, own)
        self._learn = SpellingLearner(model, self._decoder, calibration.learning).spellings

    @property
    def own_words_file(self) -> Path:
        return own_words_file()

    def recogniser(self, directory: Directory) -> VoskRecogniser:
        return VoskRecogniser(self._decoder, self._grammar(directory))

    def utterance(self, clip: Clip) -> VoskUtterance:
        return VoskUtterance(clip, self._without_fleet, self._spelling, self.calibration)

    def missing_words(self, directory: Directory) -> list[str]:
        return [word for word, tokens in self._grammar(directory).spellings().items() if not tokens]

    def respelt_words(self, directory: Directory) -> dict[str, str]:
        respelt = {}
        for word, tokens in self._grammar(directory).spellings().items():
            spelling = " ".join(tokens)
            if tokens and spelling.lower() != word.lower():
                respelt[word] = spelling
        return respelt

    def _spelling(self, word: str) -> Tokens:
        """The word's tokens, which for a name may be learnt; none if it cannot be spelt."""
        tokens = self._speller.word(word)
        if not tokens and word.istitle():
            return next(iter(self._learn(word)), ())
        return tokens

    def _grammar(self, directory: Directory) -> VoskGrammar:
        phrasebook = Matcher(directory).phrasebook
        return VoskGrammar(phrasebook, self._speller, self.calibration.grammar, self._learn)

    @cached_property
    def _without_fleet(self) -> VoskRecogniser:
        return self.recogniser(Directory())
