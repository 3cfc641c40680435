"""What may be said on the radio, as a grammar for Vosk, and the way back from its tokens to words.

Vosk counts the phrases of a grammar into a bigram model in which any word may follow any other.
So a grammar cannot hold the fleet's callsigns. It holds classes of words, within which all are
equally likely: the sound alone tells one number or place from another, listed or not.
"""

from collections.abc import Iterator
from itertools import groupby, islice, product

from speakcall.german.text import fold
from speakcall.german.words import as_written
from speakcall.hearing.vosk.decoder import UNKNOWN_WORDS, Tokens
from speakcall.hearing.vosk.spelling import Learn, Speller, words_of
from speakcall.matching.phrasebook import Phrasebook

UNKNOWN = "[unk]"

_CALL = as_written("audible", "call")
_PROCEDURE = [*_CALL, *as_written("audible", "procedure")]
_DECOYS = list(as_written("audible", "small"))
# As two loose numbers, "drei zehn" would stand no chance against "dreizehn".
_LIKE_TEENS = [f"{ones} zehn" for ones in "drei vier fünf sechs sieben acht neun".split()]

# How often a phrase is counted. A decoy from the pass without grammar is counted once: among all
# the model's words, some always fit a muffled sound a little better than the right one.
_FREQUENT, _NAME, _RARE = 60, 15, 5
# Empty phrases fill a grammar up to this many counts, so that a decoy costs the same with any
# fleet: ln(4 * 40,000) = 12, which the search's beam of 13 still admits.
_COUNTS = 40_000
_MOST_HOMOPHONES = 4
# Learning takes about a second a name, once.
_MOST_LEARNT = 100


class Grammar:
    """`learn` gives spellings for a listed name's word that `speller` cannot spell."""

    def __init__(
        self, phrasebook: Phrasebook, speller: Speller, learn: Learn = lambda _: ()
    ) -> None:
        self._speller = speller
        self._phrasebook = book = phrasebook
        frequent = [*_PROCEDURE, *book.numbers, *book.kennwoerter]
        said = (said for _, said in book.pronunciations)
        names = [*book.places, *said, *book.free_names, *book.functions, *book.letters]
        counts: dict[Tokens, int] = {}
        for texts, count in ((frequent, _FREQUENT), (names + _DECOYS, _NAME), (_LIKE_TEENS, _RARE)):
            for tokens in filter(None, map(speller.text, texts)):
                counts.setdefault(tokens, count)
        self._telling = {word.lower() for text in frequent + names for word in words_of(text)}
        self._words: dict[Tokens, list[str]] = {}
        for word in (word for text in frequent + _DECOYS + names for word in words_of(text)):
            self._add_word(word, speller.word(word))
        self._learnt = self._learnt_spellings(learn)
        for word, spellings in self._learnt.items():
            for tokens in spellings:
                counts.setdefault(tokens, _NAME)
                self._add_word(word, tokens)
        self._phrases = [tokens for tokens, count in counts.items() for _ in range(count)]
        self._phrases += [()] * (_COUNTS - sum(len(tokens) + 1 for tokens in self._phrases))
        self._listed = frozenset(counts)
        self._longest = max(map(len, self._words), default=1)

    def _add_word(self, word: str, tokens: Tokens) -> None:
        if tokens:
            alike = self._words.setdefault(tokens, [])
            if fold(word) not in map(fold, alike):
                alike.append(word)

    def _listed_names(self) -> list[str]:
        """The fleet's Kennwörter, places and free names, but for those with a pronunciation."""
        book = self._phrasebook
        said = {place for place, said in book.pronunciations if self._speller.text(said)}
        names = [*(part for name in book.names for part in name), *book.free_names]
        return [name for name in dict.fromkeys(names) if name not in said]

    def _learnt_spellings(self, learn: Learn) -> dict[str, list[Tokens]]:
        """Spellings for the words of the listed names that cannot be spelt as a whole."""
        found = {}
        lacking = [name for name in self._listed_names() if not self._speller.text(name)]
        for word in (word for name in lacking[:_MOST_LEARNT] for word in words_of(name)):
            if tokens := self._speller.word(word):
                found[word] = [tokens]
            else:
                # Heard as another word of the radio, it would make that word ambiguous.
                found[word] = [tokens for tokens in learn(word) if tokens not in self._words]
        return found

    def phrases(self, decoys: Tokens = ()) -> list[Tokens]:
        """With further tokens of the model, each as a rare word."""
        further = [(token,) for token in dict.fromkeys(decoys) if (token,) not in self._listed]
        return self._phrases + further

    def texts(self, tokens: Tokens) -> list[str]:
        """The tokens in our own spelling: one text, or several if they hold homophones."""
        if all(token in UNKNOWN_WORDS for token in tokens):
            return [""]
        return [" ".join(words) for words in islice(product(*self._read(tokens)), _MOST_HOMOPHONES)]

    def gist(self, text: str) -> Tokens:
        """The words that can bear on a callsign. Texts with one gist name the same units."""
        words = (word if word in self._telling else "" for word in text.lower().split())
        return tuple(word for word, run in groupby(words) for word in (run if word else [""]))

    def _read(self, tokens: Tokens) -> Iterator[list[str]]:
        at = 0
        while at < len(tokens):
            sizes = range(min(self._longest, len(tokens) - at), 1, -1)
            size = next((size for size in sizes if tokens[at : at + size] in self._words), 1)
            foreign = UNKNOWN if tokens[at] in UNKNOWN_WORDS else tokens[at]
            yield self._words.get(tokens[at : at + size], [foreign])
            at += size

    def spellings(self) -> dict[str, Tokens]:
        """Each word of fleet and rules with its tokens, the listed names first.

        A place whose pronunciation in the fleet list can be spelt needs no spelling of its own.
        """
        book = self._phrasebook
        said = {place for place, said in book.pronunciations if self._speller.text(said)}
        texts = [*self._listed_names(), *book.numbers, *_CALL, *book.kennwoerter]
        texts += [*book.functions, *book.letters, *book.places]
        found = {}
        for word in (word for text in texts if text not in said for word in words_of(text)):
            learnt = self._learnt.get(word)
            found[word] = learnt[0] if learnt else self._speller.word(word)
        return found
