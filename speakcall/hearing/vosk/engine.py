"""Vosk as an `Engine`."""

from functools import cached_property

from speakcall.audio.clip import Clip
from speakcall.fleet.directory import Directory
from speakcall.hearing.vosk.decoder import Decoder
from speakcall.hearing.vosk.grammar import Grammar
from speakcall.hearing.vosk.learning import SpellingLearner
from speakcall.hearing.vosk.own_words import own_words
from speakcall.hearing.vosk.recogniser import VoskRecogniser
from speakcall.hearing.vosk.spelling import Speller
from speakcall.hearing.vosk.utterance import VoskUtterance
from speakcall.matching.matcher import Matcher
from speakcall.models.store import InstalledModel


class VoskEngine:
    name = "vosk"

    def __init__(self, model: InstalledModel) -> None:
        own = own_words()
        self._decoder = Decoder(model)
        self._speller = Speller(self._decoder.knows, own)
        self._learn = SpellingLearner(model, self._decoder).spellings

    @property
    def takes_grammar(self) -> bool:
        """False for a model with a static graph, which cannot be told the words of the radio."""
        return self._decoder.takes_grammar

    def recogniser(self, directory: Directory) -> VoskRecogniser:
        return VoskRecogniser(self._decoder, self._grammar(directory))

    def utterance(self, clip: Clip) -> VoskUtterance:
        return VoskUtterance(clip, self._decoder, self._speller, self._learn, self._without_fleet)

    def missing_words(self, directory: Directory) -> list[str]:
        """The words of fleet and rules that the model cannot spell, the listed names first."""
        return [word for word, tokens in self._grammar(directory).spellings().items() if not tokens]

    def respelt_words(self, directory: Directory) -> dict[str, str]:
        """The words that the model hears by their parts or by a sound-alike."""
        spellings = self._grammar(directory).spellings()
        spelt = {word: " ".join(tokens) for word, tokens in spellings.items() if tokens}
        return {word: sound for word, sound in spelt.items() if sound.lower() != word.lower()}

    def _grammar(self, directory: Directory) -> Grammar:
        return Grammar(Matcher(directory).phrasebook, self._speller, self._learn)

    @cached_property
    def _without_fleet(self) -> VoskRecogniser:
        return self.recogniser(Directory())
