"""The mistakes that trainees make, planted in a model one at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import msgspec

from speakcall.callsign.slots import NUMBER_ROLES
from speakcall.findings import Finding
from speakcall.german import words
from speakcall.german.datafile import load_beside
from speakcall.german.numbers import radio_number
from speakcall.german.text import fold
from speakcall.german.tokens import Token
from speakcall.training.grading.alphabets import spell, spelling_words
from speakcall.training.grading.model import Model, phrase_spans
from speakcall.training.grading.model_names import ModelName
from speakcall.training.grading.notes import occurrences
from speakcall.training.grading.script import Piece
from speakcall.training.grading.set_phrases import PHRASES
from speakcall.training.grading.slot_fits import is_numeric
from speakcall.training.grading.world import World

Planted = Iterator[tuple[str, list[Piece]]]

_EVIDENT = {
    "zwo", "digit-by-digit", "einhundert", "von-missing", "von-wrong", "hier-missing",
    "kommen-missing", "kommen-and-ende", "frage-missing", "buchstabiere-missing", "courtesy",
    "du", "jargon", "berichtige-missing", "kennwort-missing", "function-order", "spelling-word",
}  # fmt: skip


class _MistakesFile(msgspec.Struct, forbid_unknown_fields=True):
    extra_number: str
    wrong_correction: str
    replacements: dict[str, dict[str, str]]


_FILE = load_beside(__file__, _MistakesFile)


@dataclass(frozen=True, slots=True)
class PlantedMistake:
    code: str
    text: str
    spoken: str
    finding: Finding

    @property
    def evident(self) -> bool:
        """Whether a listener can tell it without knowing what was meant."""
        return self.code in _EVIDENT


def changed(pieces: list[Piece], index: int, text: str, count: int = 1) -> list[Piece]:
    """With `text` in the place of `count` pieces."""
    emptied = [replace(piece, words="") for piece in pieces[index + 1 : index + count]]
    return [*pieces[:index], replace(pieces[index], words=text), *emptied, *pieces[index + count :]]


def _indexes_of(name: ModelName | None, pieces: list[Piece]) -> list[int]:
    if not name:
        return []
    return [index for index, piece in enumerate(pieces) if piece.callsign is name.callsign]


def swapped(pieces: list[Piece], model: Model) -> list[Piece] | None:
    """A call with its two names in the wrong order."""
    called, own = _indexes_of(model.called, pieces), _indexes_of(model.own, pieces)
    if not (called and own):
        return None
    one, other = pieces[called[0] : called[-1] + 1], pieces[own[0] : own[-1] + 1]
    link = pieces[called[-1] + 1 : own[0]]
    one[0], other[0] = replace(one[0], gap=other[0].gap), replace(other[0], gap=one[0].gap)
    return [*pieces[: called[0]], *other, *link, *one, *pieces[own[-1] + 1 :]]


def other_number(digits: str) -> str:
    """The next number of as many digits."""
    value = int(digits)
    return radio_number(str(value - 1 if value % 10 == 9 else value + 1).zfill(len(digits)))


def planted(pieces: list[Piece], model: Model, world: World) -> Planted:
    """Attempts, each with the code that it should earn. Not every one is a mistake everywhere."""
    for index in reversed(range(len(pieces))):
        if pieces[index].slot:
            yield from _in_name(pieces, index, world)
        else:
            yield from _in_text(pieces, index)
    in_wrong_order = swapped(pieces, model)
    if in_wrong_order:
        yield "names-swapped", in_wrong_order
    tokens = [Token(piece.words, 0, 0, gap=piece.gap) for piece in pieces]
    for phrase in PHRASES:
        for first, last in phrase_spans(tokens, phrase):
            yield phrase.code, changed(pieces, first, "", last - first)
    for first, last in occurrences(tokens, words.TO_ALL):
        yield "to-all-missing", changed(pieces, first, "", last - first)


def _in_name(pieces: list[Piece], index: int, world: World) -> Planted:
    piece = pieces[index]
    slot, callsign = piece.slot, piece.callsign
    assert slot
    assert callsign
    role = slot.role
    for wording in slot.wordings:
        if wording.remark:
            yield wording.remark.code, changed(pieces, index, wording.words)
    for code in (f"{role}-missing", "final-one", "short-form-ambiguous"):
        yield code, changed(pieces, index, "")
    if not is_numeric(slot):
        others = [name for name in world.names(role, callsign.rules).values() if len(name) > 1]
        for other in [name for name in others if name != slot.value][:2]:
            yield f"{role}-wrong", changed(pieces, index, other)
        return
    digits = slot.value.replace("/", "")
    if not digits.isdecimal():
        return
    yield f"{role}-wrong", changed(pieces, index, other_number(digits))
    if role == "handheld" and callsign.joins_handheld:
        yield "handheld-missing", changed(pieces, index, radio_number(callsign.nummer))
    following = pieces[index + 1].slot if index + 1 < len(pieces) else None
    if following and following.role in NUMBER_ROLES and following.value.isdecimal():
        both = digits + following.value
        cut = 1 if len(digits) > 1 else 2
        groups = [radio_number(group) for group in (both[:cut], both[cut:]) if group]
        yield "grouping", changed(pieces, index, ", ".join(groups), 2)
    else:
        yield "number-extra", changed(pieces, index, f"{piece.words}, {_FILE.extra_number}")
        slip = f"{other_number(digits)}, {_FILE.wrong_correction}, {piece.words}"
        yield "berichtige-missing", changed(pieces, index, slip)


def _in_text(pieces: list[Piece], index: int) -> Planted:
    piece = pieces[index]
    word = fold(piece.words)
    for code, text in _FILE.replacements.get(word, {}).items():
        yield code, changed(pieces, index, text.format(piece.words))
    if piece.value is not None:
        for code in ("number-wrong", "time-wrong", "strength-wrong"):
            yield code, changed(pieces, index, other_number(str(piece.value)))
    elif word in spelling_words():
        letters, alphabets = spelling_words()[word]
        other = spell("m" if letters != "m" else "n", min(alphabets))[0]
        yield "spelling-wrong", changed(pieces, index, other)
    elif len(word) > 4:
        yield "fact-missing", changed(pieces, index, "")
