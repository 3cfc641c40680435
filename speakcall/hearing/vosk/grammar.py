"""What may be said on the radio, as a grammar for Vosk, and the way back from its tokens to words.

Vosk counts the phrases of a grammar into a bigram model in which any word may follow any other.
So a grammar cannot hold the fleet's callsigns. It holds classes of words, within which all are
equally likely: the sound alone tells one number or place from another, listed or not.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, product

from speakcall.german.text import fold
from speakcall.german.words import as_written
from speakcall.hearing.vosk.calibration import GrammarCounts
from speakcall.hearing.vosk.decoder import UNKNOWN_WORDS, Tokens
from speakcall.hearing.vosk.out_of_vocabulary import Learn, Speller, words_of
from speakcall.matching.phrasebook import Phrasebook

UNKNOWN = "[unk]"

_CALL = as_written("audible", "call")
_PROCEDURE = [*_CALL, *as_written("audible", "procedure")]
_DECOYS = list(as_written("audible", "small"))
# As two loose numbers, "drei zehn" would stand no chance against "dreizehn".
_LIKE_TEENS = [f"{ones} zehn" for ones in "drei vier fünf sechs sieben acht neun".split()]

# Learning takes about a second a name, once.
_MOST_LEARNT = 100


class VoskGrammar:
    """`learn` gives spellings for a listed name's word that `speller` cannot spell."""

    def __init__(
        self,
        phrasebook: Phrasebook,
        speller: Speller,
        counts: GrammarCounts,
        learn: Learn = lambda _: (),
    ) -> None:
        self._speller, self._most_homophones = speller, counts.most_homophones
        self._phrasebook = book = phrasebook
        self._pronounced = {place for place, said in book.pronunciations if speller.text(said)}
        """The places whose pronunciation can be spelt, so that they need no spelling themselves."""
        frequent = [*_PROCEDURE, *book.numbers, *book.kennwoerter]
        said = (said for _, said in book.pronunciations)
        names = [*book.places, *said, *book.free_names, *book.functions, *book.letters]
        classes = (
            (frequent, counts.frequent),
            (names + _DECOYS, counts.name),
            (_LIKE_TEENS, counts.like_teen),
        )
        count_of: dict[Tokens, int] = {}
        for texts, count in classes:
            for tokens in filter(None, map(speller.text, texts)):
                count_of.setdefault(tokens, count)
        self._callsign_words = {word.lower() for word in _all_words(frequent + names)}
        self._words: dict[Tokens, list[str]] = {}
        """Our words for each spelling; several if they are homophones."""
        for word in _all_words(frequent + _DECOYS + names):
            self._add_word(word, speller.word(word))
        self._learnt = self._learnt_spellings(learn)
        for word, spellings in self._learnt.items():
            for tokens in spellings:
                count_of.setdefault(tokens, counts.name)
                self._add_word(word, tokens)
        self._phrases = _repeated(count_of, counts.total)
        self._listed = frozenset(count_of)
        self._longest = max(map(len, self._words), default=1)

    def _add_word(self, word: str, tokens: Tokens) -> None:
        if tokens:
            alike = self._words.setdefault(tokens, [])
            if fold(word) not in map(fold, alike):
                alike.append(word)

    def _listed_names(self) -> list[str]:
        """The fleet's Kennwörter, places and free names, but for those with a pronunciation."""
        book = self._phrasebook
        names = [*chain.from_iterable(book.names), *book.free_names]
        return [name for name in dict.fromkeys(names) if name not in self._pronounced]

    def _learnt_spellings(self, learn: Learn) -> dict[str, list[Tokens]]:
        """Spellings for the words of the listed names that cannot be spelt as a whole."""
        found = {}
        lacking = [name for name in self._listed_names() if not self._speller.text(name)]
        for word in _all_words(lacking[:_MOST_LEARNT]):
            if tokens := self._speller.word(word):
                found[word] = [tokens]
            else:
                # Heard as another word of the radio, it would make that word ambiguous.
                found[word] = [tokens for tokens in learn(word) if tokens not in self._words]
        return found

    def phrases(self, decoys: Tokens = ()) -> list[Tokens]:
        """The grammar as Vosk takes it, with each of the `decoys` counted once."""
        further = [(token,) for token in dict.fromkeys(decoys) if (token,) not in self._listed]
        return self._phrases + further

    def texts(self, tokens: Tokens) -> list[str]:
        """The tokens in our own spelling: one text, or several if they hold homophones."""
        if all(token in UNKNOWN_WORDS for token in tokens):
            return [""]
        versions = islice(product(*self._read(tokens)), self._most_homophones)
        return [" ".join(words) for words in versions]

    def gist(self, text: str) -> Tokens:
        """The words that can bear on a callsign, with "" for each run of other words.

        Texts with one gist name the same units.
        """
        gist: list[str] = []
        for word in text.lower().split():
            if word in self._callsign_words:
                gist.append(word)
            elif not gist or gist[-1]:
                gist.append("")
        return tuple(gist)

    def _read(self, tokens: Tokens) -> Iterator[list[str]]:
        """For each word from left to right, its homophones. The longest spelling is taken."""
        at = 0
        while at < len(tokens):
            size = min(self._longest, len(tokens) - at)
            while size > 1 and tokens[at : at + size] not in self._words:
                size -= 1
            foreign = UNKNOWN if tokens[at] in UNKNOWN_WORDS else tokens[at]
            yield self._words.get(tokens[at : at + size], [foreign])
            at += size

    def spellings(self) -> dict[str, Tokens]:
        """Each word of fleet and rules that needs a spelling, with it; the listed names first."""
        book = self._phrasebook
        texts = [*self._listed_names(), *book.numbers, *_CALL, *book.kennwoerter]
        texts += [*book.functions, *book.letters, *book.places]
        found = {}
        for word in _all_words(text for text in texts if text not in self._pronounced):
            learnt = self._learnt.get(word)
            found[word] = learnt[0] if learnt else self._speller.word(word)
        return found


def _all_words(texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        yield from words_of(text)


def _repeated(count_of: dict[Tokens, int], total: int) -> list[Tokens]:
    """Each phrase as often as it counts, and then empty ones until Vosk counts `total` bigrams."""
    phrases = []
    for tokens, count in count_of.items():
        phrases += [tokens] * count
    bigrams = sum(len(tokens) + 1 for tokens in phrases)
    return phrases + [()] * (total - bigrams)
