"""What may have been said in place of a name's type or running letter.

"LF zwanzig" sounds so much like "HLF zwanzig" that only scoring both tells them apart.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from speakcall.callsign.name import Callsign
from speakcall.german.numbers import digits_as_words
from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.matching.neighbours import types_like
from speakcall.training.grading.script import Piece, spoken

_MOST_LETTERS = 2


def type_rivals(wanted: Sequence[Piece], heard: Sequence[Piece]) -> Iterator[str]:
    """The `wanted` words with a like type, or with a letter that sounds like the `heard` ones."""
    for index, piece in enumerate(wanted):
        if not (piece.slot and piece.callsign):
            continue
        others: list[str] = []
        if piece.slot.role == "typ":
            typed = replace(piece.callsign, typ=piece.slot.value)
            others = [digits_as_words(typ) for typ in types_like(typed)]
        elif piece.slot.role == "letter" and heard:
            others = _letters_like(heard[-1].words, piece.callsign)
        for words in others:
            pieces = [*wanted[:index], replace(piece, words=words), *wanted[index + 1 :]]
            yield spoken([replace(pieces[0], gap=""), *pieces[1:]])


def _letters_like(heard: str, callsign: Callsign) -> list[str]:
    letters = callsign.rules.nationwide.letters.values()
    return sorted(letters, key=lambda word: sound_distance(fold(heard), fold(word)))[:_MOST_LETTERS]
