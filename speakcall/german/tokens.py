"""A text as words and numbers, each with its position."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import msgspec

from speakcall.german.datafile import entries, folded_entries, load_beside
from speakcall.german.numbers import (
    WORDS,
    number_value,
    number_words,
    ordinal_value,
    radio_number,
)
from speakcall.german.sounds import DOUBTFUL, SoundIndex, sound_keys
from speakcall.german.text import fold


class _TokenWords(msgspec.Struct, forbid_unknown_fields=True):
    hesitations: str
    like_hesitations: str
    tens_endings: str
    separators: dict[str, str]


_FILE = load_beside(__file__, _TokenWords)
_HESITATIONS = folded_entries(_FILE.hesitations)
_LIKE_HESITATIONS = entries(_FILE.like_hesitations)
_TENS_ENDINGS = folded_entries(_FILE.tens_endings)
_SEPARATORS = {fold(word): mark for word, mark in _FILE.separators.items()}

# Combining accents, soft hyphens and zero-width joiners do not end a word.
_PIECE = re.compile(r"\[unk\]|\d+|[^\W\d_](?:[^\W\d_]|[\u0300-\u036f\xad\u200b-\u200d])*")
_UNIT_SYMBOL = re.compile(r"[^\S\n]?([%°€])")
# Whisper falls back on Roman numerals, and gets too many of them wrong to be believed.
_ROMAN = re.compile("[IVX]|[IVXL]{2,}")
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
    symbol: str = ""
    """The "%", "°" or "€" that follows a number. It is no part of the next gap."""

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

    @property
    def after_pause(self) -> bool:
        """Whether punctuation sets the token apart. That of "14:35" or "2,5" does not."""
        if self.in_figures and self.gap in (".", ",", ":"):
            return False
        return " - " in self.gap or any(mark in self.gap for mark in ",.;:!?…\n")

    @property
    def ordinal(self) -> int | None:
        """The value of a word such as "zweiten", which is no number of a callsign."""
        return ordinal_value(self.text)


def number_digits(word: str) -> str | None:
    """The digits of one number word, in any spelling that sounds just the same."""
    value = number_value(word)
    return None if value is None else str(value)


def literal_tokens(text: str) -> list[Token]:
    """Each run of letters or of figures as it stands. Nothing is dropped or mended."""
    tokens = []
    done = 0
    for found in _PIECE.finditer(text):
        piece = found[0]
        digits: str | None
        if piece.isdecimal():
            digits = "".join(str(unicodedata.decimal(figure)) for figure in piece)
        else:
            digits = number_digits(piece)
        following = _UNIT_SYMBOL.match(text, found.end()) if digits else None
        symbol = following[1] if following else ""
        gap = text[done : found.start()]
        tokens.append(Token(piece, found.start(), found.end(), digits, gap, symbol))
        done = (following or found).end()
    return tokens


def final_gap(text: str, tokens: Sequence[Token]) -> str:
    """What stands in the text after the last of its tokens."""
    if not tokens:
        return text
    rest = text[tokens[-1].end :]
    return rest.partition(tokens[-1].symbol)[2] if tokens[-1].symbol else rest


def tokenise(text: str) -> list[Token]:
    """The tokens as meant: without hesitations, and with split or joined number words put right."""
    pieces = []
    for token in _without_hesitations(literal_tokens(text)):
        pieces += _numbers_apart(token)
    pieces = _without_said_separators(pieces)
    tokens = []
    index = 0
    while index < len(pieces):
        token, size = _mended(text, pieces[index : index + 3])
        tokens.append(token)
        index += size
    return tokens


def _without_hesitations(tokens: list[Token]) -> Iterator[Token]:
    dropped_gaps = ""
    for token in tokens:
        if token.word in _HESITATIONS and token.text not in _LIKE_HESITATIONS:
            dropped_gaps += token.gap
        elif dropped_gaps:
            yield replace(token, gap=dropped_gaps + token.gap)
            dropped_gaps = ""
        else:
            yield token


def _numbers_apart(token: Token) -> list[Token]:
    """A token for each number in a word such as "vierzigeins". Any other token stays whole."""
    words = () if token.is_number else _number_words(token.text)
    if not words:
        return [token]
    tokens = []
    start, gap = token.start, token.gap
    for word in words:
        tokens.append(Token(word, start, start + len(word), number_digits(word), gap))
        start, gap = start + len(word), ""
    return tokens


@lru_cache(maxsize=8192)
def _number_words(word: str) -> tuple[str, ...]:
    """The number words that the word consists of. Empty if it holds anything else."""
    if number_digits(word):
        return (word,)
    if len(word) > _LONGEST_NUMBERS or not fold(word[:4]).startswith(_number_beginnings()):
        return ()
    for cut in range(len(word) - 3, 2, -1):
        if number_digits(word[:cut]):
            rest = _number_words(word[cut:])
            if rest:
                return (word[:cut], *rest)
    return ()


@cache
def _number_beginnings() -> tuple[str, ...]:
    return tuple({fold(number_words(value))[:3] for value in range(21)})


def _without_said_separators(pieces: list[Token]) -> list[Token]:
    """Between two numbers, "Strich" is a separator and no word."""
    kept: list[Token] = []
    for piece in pieces:
        after_separator = len(kept) > 1 and kept[-2].is_number and kept[-1].word in _SEPARATORS
        if piece.is_number and after_separator:
            separator = kept.pop()
            piece = replace(piece, gap=f" {_SEPARATORS[separator.word]} ")
        kept.append(piece)
    return kept


def _mended(text: str, pieces: list[Token]) -> tuple[Token, int]:
    """The token that begins these pieces, and how many of them it takes."""
    first = pieces[0]
    for size in range(len(pieces), 1, -1):
        digits = _one_number(pieces[:size])
        # A silent letter changes no sound: "vierunddreißig H L F".
        if digits and digits not in (piece.digits for piece in pieces[:size]):
            last = pieces[size - 1]
            joined = text[first.start : last.end]
            return Token(joined, first.start, last.end, digits, first.gap, last.symbol), size
    # Before two numbers, "ein" is an "eins" that lost its last sound.
    if first.word == WORDS.one_in_front and len(pieces) == 3:
        if pieces[1].is_number and pieces[2].is_number:
            return replace(first, digits="1"), 1
    return first, 1


def _one_number(pieces: list[Token]) -> str | None:
    """The digits of a number word that was split. "neun zehn" and "hundert eins" stay two."""
    words = [piece.word for piece in pieces]
    joined = "".join(words)
    if WORDS.thousand in joined:
        return None
    has_tens = words[-1] in _TENS_ENDINGS or WORDS.joint in joined.replace(WORDS.hundred, "")
    if WORDS.hundred in joined:
        is_split = words[-1] == WORDS.hundred and pieces[-1].gap.isspace() and not has_tens
    else:
        is_split = has_tens and not all(piece.is_number for piece in pieces)
    return number_digits(joined) if is_split else None


@cache
def _number_index() -> SoundIndex:
    return SoundIndex([radio_number("2"), *map(number_words, range(100))])


def may_be_number(token: Token) -> bool:
    """Whether a word may be a garbled number. Which one is for the audio to tell, not the text."""
    if token.text == UNHEARD or _ROMAN.fullmatch(token.text):
        return True
    # "Einsatz" and "Achtung" begin like numbers, but have a syllable more.
    length = len(sound_keys(token.text).sounds)
    for distance, number in _number_index().ranked(token.text):
        if distance <= DOUBTFUL and length <= len(sound_keys(number).sounds) + 1:
            return True
    return False


def written(tokens: Sequence[Token]) -> str:
    """The tokens as a name is written: in figures, and joined by blanks, hyphens or slashes."""
    text = tokens[0].digits or tokens[0].text
    for token in tokens[1:]:
        text += token.gap if token.gap in ("", "-", "/") else " "
        text += token.digits or token.text
    return text


def span_of(tokens: Sequence[Token], otherwise: int) -> tuple[int, int]:
    """Where the tokens stand in the text; if there are none, an empty span at `otherwise`."""
    return (tokens[0].start, tokens[-1].end) if tokens else (otherwise, otherwise)
