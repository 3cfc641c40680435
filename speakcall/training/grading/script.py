"""A model as it is said, piece by piece. Mistakes are planted in it and listened for on it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby

from speakcall.callsign.name import Callsign
from speakcall.callsign.speech import NUMBER_ROLES
from speakcall.callsign.variants import Slot, shapes
from speakcall.fleet.directory import Directory
from speakcall.german.numbers import number_words, ordinal_words, radio_number
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.model import Model, ModelName, NameFinder
from speakcall.training.grading.names import is_numeric
from speakcall.training.grading.notes import Tokens
from speakcall.training.grading.quantities import Quantity, quantities, with_numbers

_FEMININE = re.compile(r"(?:e|ion|son|ung|in|heit|keit|leiter|kraft|frau)$", re.IGNORECASE)
_DATIVE = {"im", "am", "zum", "zur", "vom", "beim", "dem", "den", "des"}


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
        gap = piece.gap if piece.gap.strip() or not gap.strip() else gap
        if piece.words:
            text, gap = text + (gap if text else gap.lstrip(" ,.:")) + piece.words, ""
    return text + gap.rstrip(" ,")


def shown(pieces: Sequence[Piece]) -> str:
    """For reading: without the commas that only keep a name's numbers apart."""
    return spoken(
        [
            replace(piece, gap=" ") if piece.slot and before.callsign is piece.callsign else piece
            for before, piece in zip([Piece(""), *pieces], pieces, strict=False)
        ]
    )


def name_pieces(callsign: Callsign, gap: str) -> Iterator[Piece]:
    after_number = False
    for index, slot in enumerate(shapes(callsign)[0].slots):
        is_number = slot.role in NUMBER_ROLES and not callsign.form
        inner = ", " if is_number or after_number else " "
        yield Piece(slot.wordings[0].words, inner if index else gap, callsign, slot)
        after_number = is_number


def script_of(model: Model, directory: Directory) -> list[Piece]:
    tokens = tokenise(model.text)
    index = {token.start: position for position, token in enumerate(tokens)}
    names = {}
    for callsign, first, last in model.names:
        first, end = index[model.tokens[first].start], index[model.tokens[last - 1].start] + 1
        if [t.start for t in tokens[first:end]] == [
            t.start for t in model.tokens[:last][first - end :]
        ]:
            names[first] = ModelName(callsign, first, end)
    state = next(filter(None, (name.callsign.state for name in model.names)), None)
    names = {n.first: n for n in NameFinder(tokens, directory, state).mentions()} | names
    pieces: list[Piece] = []
    done = 0
    for name in sorted(names.values(), key=lambda name: name.first):
        if name.first >= done:
            pieces += _text_pieces(tokens[done : name.first], pieces)
            pieces += name_pieces(name.callsign, tokens[name.first].gap)
            done = name.last
    pieces += _text_pieces(tokens[done:], pieces)
    ending = model.text[tokens[-1].end :] if tokens else model.text
    return [*pieces, Piece("", ending)] if ending.strip() else pieces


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
    apart = re.sub(r"(?<=\d)[,.]+(?=\d)(?!\d\d Uhr|000)", ", ", transcript)
    pieces = _text_pieces(tokenise(apart), [])
    return [replace(piece, gap=", " if piece.gap.strip(" -") else " ") for piece in pieces]


def _text_pieces(written: Tokens, before: list[Piece]) -> list[Piece]:
    tokens = with_numbers(written)
    found = {quantity.first: quantity for quantity in quantities(tokens)}
    pieces: list[Piece] = []
    index = 0
    while index < len(tokens):
        quantity = found.get(index)
        if quantity and tokens[index].in_figures:
            pieces += _quantity_pieces(quantity, tokens)
            index = quantity.last
            if index < len(tokens) and _is_ordinal(quantity, tokens):
                tokens[index] = replace(tokens[index], gap=" ")
        else:
            token = tokens[index]
            joined = bool(index) and not token.gap and tokens[index - 1].is_number
            pieces.append(Piece(token.text, " " if joined else token.gap, value=_value(token)))
            index += 1
    if pieces and before and before[-1].slot and not pieces[0].gap.strip():
        if before[-1].slot.role in NUMBER_ROLES:
            pieces[0] = replace(pieces[0], gap=", ")
    return pieces


def _value(token: Token) -> int | None:
    is_cardinal = token.digits and tokenise(token.text)[0].is_number
    return int(token.digits or "") if is_cardinal and len(token.digits or "") < 4 else None


def _is_ordinal(quantity: Quantity, tokens: Tokens) -> bool:
    """ "im 1. OG", but not "Status 3. Frage …"."""
    following, before = tokens[quantity.last :][:1], tokens[: quantity.first][-1:]
    if len(quantity.values) > 1 or not 0 < quantity.values[0] < 32 or not following:
        return False
    after_noun = (
        any(token.text[0].isupper() for token in before) and tokens[quantity.first].gap == " "
    )
    after_number = any(token.is_number for token in before)
    return following[0].gap.strip() == "." and not (after_noun or after_number)


def _quantity_pieces(quantity: Quantity, tokens: Tokens) -> Iterator[Piece]:
    row = tokens[quantity.first : quantity.last]
    gap, value = row[0].gap or " ", quantity.values[0]
    before, following = tokens[: quantity.first][-1:], tokens[quantity.last :][:1]
    if quantity.kind == "time":
        yield Piece("ein" if value == 1 else radio_number(str(value)), gap, value=value)
        yield Piece("Uhr")
        if minute := quantity.values[1]:
            yield Piece(radio_number(str(minute)), value=minute)
    elif _is_ordinal(quantity, tokens):
        article = before[0].word if before else ""
        ending = "en" if article in _DATIVE else "e" if article in ("der", "die", "das") else "es"
        yield Piece(ordinal_words(value, "") + ending, gap)
    elif quantity.values == (1,) and _counts(row[0], before, following):
        yield Piece("eine" if _FEMININE.search(following[0].text) else "ein", gap)
    else:
        for index, token in enumerate(row):
            digits = token.digits or ""
            is_round = 4 < len(digits) <= 6 and digits.endswith("00") and digits[0] != "0"
            words = number_words(int(digits)) if is_round else radio_number(digits)
            inner = " Komma " if token.gap == "," else ", "
            small = (len(digits) < 4 and not digits.startswith("0")) or digits == "0"
            yield Piece(
                words or token.text,
                inner if index else gap,
                value=int(digits) if small and digits else None,
            )


def _counts(number: Token, before: Tokens, following: Tokens) -> bool:
    """ "1 Person" is "eine Person", but "Status 1" stays "eins"."""
    after_noun = any(token.text[0].isupper() for token in before) and not number.gap.strip()
    counts = any(token.text[0].isupper() and token.gap == " " for token in following)
    return counts and not after_noun and not any(token.is_number for token in before)
