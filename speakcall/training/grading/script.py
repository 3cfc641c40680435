"""A model as it is said, piece by piece. Mistakes are planted in it and listened for on it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby

from speakcall.callsign.name import Callsign
from speakcall.callsign.slots import NUMBER_ROLES
from speakcall.callsign.variants import Slot, shapes
from speakcall.fleet.directory import Directory
from speakcall.german.quantities import WORDS
from speakcall.german.tokens import Token, final_gap, tokenise
from speakcall.german.verbalising import verbalise
from speakcall.training.grading.model import Model
from speakcall.training.grading.model_names import ModelName, NameFinder
from speakcall.training.grading.notes import Tokens
from speakcall.training.grading.slot_fits import is_numeric

# A stop or comma between figures, unless it is that of "14.35 Uhr" or "2.000".
_MARK_BETWEEN_FIGURES = re.compile(rf"(?<=\d)[,.]+(?=\d)(?!\d\d {WORDS.clock}|000)")


@dataclass(frozen=True, slots=True)
class Piece:
    """A word, a number or a part of a callsign. `gap` stands before it."""

    words: str
    gap: str = " "
    callsign: Callsign | None = None
    slot: Slot | None = None
    value: int | None = None
    """Of a number in the message."""

    @property
    def is_number(self) -> bool:
        return is_numeric(self.slot) if self.slot else self.value is not None


def spoken(pieces: Sequence[Piece]) -> str:
    """For a voice, and for a recogniser to score. A piece without words is left out."""
    text = gap = ""
    for piece in pieces:
        # The punctuation before a piece that is left out is kept for the next one.
        if piece.gap.strip() or not gap.strip():
            gap = piece.gap
        if piece.words:
            text += gap if text else gap.lstrip(" ,.:")
            text += piece.words
            gap = ""
    return text + gap.rstrip(" ,")


def shown(pieces: Sequence[Piece]) -> str:
    """For reading: without the commas that only keep a name's numbers apart."""
    readable = []
    callsign_before = None
    for piece in pieces:
        inside_name = piece.slot and piece.callsign is callsign_before
        readable.append(replace(piece, gap=" ") if inside_name else piece)
        callsign_before = piece.callsign
    return spoken(readable)


def name_pieces(callsign: Callsign, gap: str) -> Iterator[Piece]:
    after_number = False
    for index, slot in enumerate(shapes(callsign)[0].slots):
        is_number = slot.role in NUMBER_ROLES and not callsign.form
        inner = ", " if is_number or after_number else " "
        yield Piece(slot.wordings[0].words, inner if index else gap, callsign, slot)
        after_number = is_number


def script_of(model: Model, directory: Directory) -> list[Piece]:
    """The whole model in pieces, with what an "ich berichtige" in it takes back."""
    tokens = tokenise(model.text)
    pieces: list[Piece] = []
    done = 0
    for name in _names_in(tokens, model, directory):
        if name.first >= done:
            pieces += _text_pieces(tokens[done : name.first], pieces)
            pieces += name_pieces(name.callsign, tokens[name.first].gap)
            done = name.last
    pieces += _text_pieces(tokens[done:], pieces)
    ending = final_gap(model.text, tokens)
    if ending.strip():
        pieces.append(Piece("", ending))
    return pieces


def _names_in(tokens: list[Token], model: Model, directory: Directory) -> list[ModelName]:
    """The callsigns of the opening and of the message, in order, by their places in `tokens`."""
    states = [name.callsign.state for name in model.names if name.callsign.state]
    finder = NameFinder(tokens, directory, states[0] if states else None)
    names = {name.first: name for name in finder.mentions()}
    starts = [token.start for token in tokens]
    for name in model.names:
        own_starts = [token.start for token in model.tokens[name.first : name.last]]
        first = starts.index(own_starts[0])
        last = first + len(own_starts)
        # A name with a correction inside does not stand in one piece.
        if starts[first:last] == own_starts:
            names[first] = ModelName(name.callsign, first, last)
    return sorted(names.values(), key=lambda name: name.first)


def regrouped(transcript: str, scripts: Iterable[Sequence[Piece]]) -> str:
    """With figures that were run together, such as 2191, set apart as in a script's callsign."""
    runs: dict[str, str] = {}
    for pieces in scripts:
        for _, name in groupby(pieces, lambda piece: piece.callsign):
            said = ", ".join(piece.words for piece in name if piece.slot and piece.is_number)
            numbers = [token.digits for token in tokenise(said) if token.digits]
            for first, last in combinations(range(len(numbers) + 1), 2):
                runs["".join(numbers[first:last])] = ", ".join(numbers[first:last])
    return re.sub(r"\d{3,}", lambda found: runs.get(found[0], found[0]), transcript)


def heard_pieces(transcript: str) -> list[Piece]:
    """A transcript in words. Recognisers set commas and stops between figures as they please."""
    apart = _MARK_BETWEEN_FIGURES.sub(", ", transcript)
    pieces = []
    for word in verbalise(tokenise(apart), guess=True):
        gap = ", " if word.gap.strip(" -") else " "
        pieces.append(Piece(word.text, gap, value=word.value))
    return pieces


def _text_pieces(tokens: Tokens, before: list[Piece]) -> list[Piece]:
    """The text between two callsigns. A comma keeps it apart from the last number of a name."""
    words = verbalise(tokens, guess=False)
    pieces = [Piece(word.text, word.gap, value=word.value) for word in words]
    slot_before = before[-1].slot if before else None
    if pieces and slot_before and slot_before.role in NUMBER_ROLES and not pieces[0].gap.strip():
        pieces[0] = replace(pieces[0], gap=", ")
    return pieces
