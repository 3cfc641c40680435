"""A transcript as words and numbers, each with its position."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from speakcall.german.numbers import number_value, number_words
from speakcall.german.sounds import DOUBTFUL, SoundIndex, sound_keys
from speakcall.german.text import fold

# Combining accents, soft hyphens and zero-width joiners do not end a word.
_PIECE = re.compile(r"\[unk\]|\d+|[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\xad\u200b-\u200d])*")
# Whisper falls back on Roman numerals, and gets too many of them wrong to be believed.
_ROMAN = re.compile("[IVX]|[IVXL]{2,}")
_HESITATIONS = frozenset({"aeh", "aehm", "aehh", "oeh", "oehm", "ehm", "hm", "hmm", "mh"})
_SEPARATORS = {"strich": "-", "bindestrich": "-", "schraegstrich": "/"}
_SEPARATORS |= {"minus": "-", "punkt": ".", "komma": ","}
_ALSO_SAID = (
    ("zwei", "zwo"),
    ("fünfz", "fuffz"),
    ("dreißig", "dreizig"),
    ("drei", "trei"),
    ("sechz", "sechsz"),
    ("siebz", "siebenz"),
    ("und", "un"),
    ("sund", "sn"),
    ("tund", "tn"),
    ("fund", "fn"),
    ("und", "en"),
)
_LONGEST_NUMBERS = 60
UNHEARD = "[unk]"
"""How a recogniser writes a word that it could not make out."""


@dataclass(frozen=True, slots=True)
class Token:
    """A word, or one number in words or figures. `gap` is what stands before it."""

    text: str
    start: int
    end: int
    digits: str | None = None
    gap: str = ""

    @property
    def word(self) -> str:
        """Without case and with umlauts written out."""
        return fold(self.text)

    @property
    def is_number(self) -> bool:
        return self.digits is not None

    @property
    def in_figures(self) -> bool:
        return self.text.isdecimal()


@cache
def _by_sound() -> dict[str, int]:
    words = {number_words(value): value for value in range(100)}
    for usual, other in _ALSO_SAID:
        words |= {word.replace(usual, other): value for word, value in words.items()}
    # Slurred so, 95 could not be told from 5 and 90.
    words = {word: value for word, value in words.items() if "nneun" not in word}
    words |= {"fünnef": 5, "hundert": 100}
    return {sound_keys(word).sounds: value for word, value in words.items()}


@lru_cache(maxsize=8192)
def number_digits(word: str) -> str | None:
    """The digits of one number word, in any spelling that sounds just the same."""
    word = fold(word)
    value = _by_sound().get(sound_keys(word).sounds)
    if value is None and "hundert" in word:
        value = number_value(word)
        if value is None and (count := number_value(word.removesuffix("hundert"))):
            value = count * 100
    return None if value is None else str(value)


@cache
def _number_lexicon() -> SoundIndex:
    return SoundIndex(["zwo", *map(number_words, range(100))])


def may_be_number(token: Token) -> bool:
    """Whether a word may be a garbled number. Which one is for the audio to tell, not the text."""
    if token.text == UNHEARD or _ROMAN.fullmatch(token.text):
        return True
    # "Einsatz" and "Achtung" begin like numbers, but have a syllable more.
    length = len(sound_keys(token.text).sounds)
    return any(
        distance <= DOUBTFUL and length <= len(sound_keys(number).sounds) + 1
        for distance, number in _number_lexicon().ranked(token.text)
    )


@lru_cache(maxsize=8192)
def _number_words(word: str) -> tuple[str, ...]:
    """The number words that were written as one: "vierzigeins". Empty if it is another word."""
    if number_digits(word):
        return (word,)
    if len(word) <= _LONGEST_NUMBERS and fold(word[:4]).startswith(_number_beginnings()):
        for cut in range(len(word) - 3, 2, -1):
            if number_digits(word[:cut]) and (rest := _number_words(word[cut:])):
                return (word[:cut], *rest)
    return ()


@cache
def _number_beginnings() -> tuple[str, ...]:
    return tuple({fold(number_words(value))[:3] for value in range(21)})


def _pieces(text: str) -> Iterator[Token]:
    last, gap = 0, ""
    for found in _PIECE.finditer(text):
        piece, start = found[0], found.start()
        gap, last = gap + text[last:start], found.end()
        if fold(piece) in _HESITATIONS:
            continue
        if piece.isdecimal():
            yield Token(
                piece, start, last, "".join(str(unicodedata.decimal(d)) for d in piece), gap
            )
        else:
            for word in _number_words(piece) or (piece,):
                yield Token(word, start, start + len(word), number_digits(word), gap)
                start, gap = start + len(word), ""
        gap = ""


def _without_said_separators(pieces: list[Token]) -> list[Token]:
    """Between two numbers, "Strich" is a separator and no word."""
    kept: list[Token] = []
    for piece in pieces:
        if (
            piece.is_number
            and len(kept) > 1
            and kept[-2].is_number
            and kept[-1].word in _SEPARATORS
        ):
            piece = replace(piece, gap=f" {_SEPARATORS[kept.pop().word]} ")
        kept.append(piece)
    return kept


def _one_number(pieces: list[Token]) -> str | None:
    """The digits of a number word that was split. "neun zehn" and "hundert eins" stay two."""
    words = [piece.word for piece in pieces]
    joined = "".join(words)
    hundreds = words[-1] == "hundert" and pieces[-1].gap.isspace()
    tens = words[-1] in ("zig", "ssig") or "und" in joined.replace("hundert", "")
    if (tens and "hundert" in joined) or (all(p.is_number for p in pieces) and not hundreds):
        return None
    return number_digits(joined) if hundreds or tens else None


def tokenise(text: str) -> list[Token]:
    """Hesitations are dropped, and a number word that was split or joined is put right."""
    pieces, tokens, index = _without_said_separators(list(_pieces(text))), [], 0
    while index < len(pieces):
        token, size = pieces[index], 1
        for group in (pieces[index : index + 3], pieces[index : index + 2]):
            if len(group) > 1 and (digits := _one_number(group)):
                start, end = token.start, group[-1].end
                token, size = Token(text[start:end], start, end, digits, token.gap), len(group)
                break
        if (
            token.word == "ein"
            and [p.is_number for p in pieces[index + 1 : index + 3]] == [True] * 2
        ):
            token = replace(token, digits="1")
        tokens.append(token)
        index += size
    return tokens


def written(tokens: Sequence[Token]) -> str:
    """The tokens as a name is written: in figures, and joined by blanks, hyphens or slashes."""
    pieces = (
        (t.gap if t.gap in ("", "-", "/") else " ") + (t.digits or t.text) for t in tokens[1:]
    )
    return (tokens[0].digits or tokens[0].text) + "".join(pieces)


def span_of(tokens: Sequence[Token], otherwise: int) -> tuple[int, int]:
    """Where the tokens stand in the text; if there are none, an empty span at `otherwise`."""
    return (tokens[0].start, tokens[-1].end) if tokens else (otherwise, otherwise)
