"""What may have been said in each place: the right words, their likely wrong forms, the heard."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

import msgspec

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.slots import Role
from speakcall.german import words
from speakcall.german.confusion import numbers_like
from speakcall.german.datafile import entries, load_beside
from speakcall.german.morphology import analyse
from speakcall.german.numbers import number_words, radio_number
from speakcall.german.sounds import NEAR, SURE, SoundIndex
from speakcall.german.text import fold
from speakcall.german.tokens import tokenise
from speakcall.hearing.engine import Utterance
from speakcall.training.grading.aligning import Pair, words_of
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.opposites import denies, opposites
from speakcall.training.grading.script import Piece, spoken
from speakcall.training.grading.set_phrases import PHRASES
from speakcall.training.grading.type_rivals import type_rivals
from speakcall.training.grading.world import World
from speakcall.training.meaning import grammar
from speakcall.training.meaning.lookup import Lookup
from speakcall.training.meaning.vocabulary import vocabulary

Kind = Literal[
    "model",
    "zwei",
    "wording",
    "number",
    "word",
    "added",
    "nothing",
    "unknown",
    "opposite",
    "turned",
]
"""A `word` is one that means something on the radio; an `unknown` one may be a mishearing.

An `added` one stands where the model has none, in a message or as a word of the procedure. An
`opposite` one turns the meaning of the model's words, and a `turned` one that of the transcript's.
"""

_ALIKE = 0.36
"""Up to this distance, an unknown word is the right one in the recogniser's spelling."""
_ROLES: tuple[Role, ...] = ("kennwort", "place", "function")
_ZWO, _ZWEI = radio_number("2"), number_words(2)
_SHORTEST_CLAUSE = 3
"""So many words that the model lacks are a message, wherever they stand."""
_MOST_ALIKE = 3
"""How many numbers are tried for how they sound, where the engine suggests none."""


class _RivalsFile(msgspec.Struct, forbid_unknown_fields=True):
    mended: str
    never_mended: str
    made_up: str
    frame: str


def _procedure_words() -> set[str]:
    """Each word that means something in the procedure, be it right or wrong."""
    phrases = [
        *words.NEVER_IN_A_NAME,
        *words.WRONG_LINKS,
        *words.COURTESIES,
        *words.DU,
        *words.JARGON,
        *words.CORRECTION,
        *words.WRONG_CORRECTION,
        *words.COLLOQUIAL_CORRECTION,
        *words.DOUBTFUL_CORRECTION,
    ]
    for phrase in PHRASES:
        phrases += phrase.forms
    return set(" ".join(phrases).split())


def _frame_words() -> set[str]:
    """The words that stand around callsigns and a message."""
    phrases = entries(_FILE.frame)
    for phrase in PHRASES:
        phrases += phrase.forms
    return set(" ".join(phrases).lower().split())


_FILE = load_beside(__file__, _RivalsFile)
_PROCEDURE = _procedure_words()
_FRAME = _frame_words()
_MENDED = SoundIndex(entries(_FILE.mended))


class Alternative(NamedTuple):
    words: str
    kind: Kind


@dataclass(frozen=True, slots=True)
class Position:
    """The model's words are the first option; they are none where it has nothing here."""

    piece: Piece
    options: tuple[Alternative, ...]
    heard: Alternative
    distance: float
    is_message: bool = False
    is_unclear: bool = False
    """Whether the transcript has other words than the model here, and only guesses at them."""

    def filled(self, option: Alternative) -> Piece:
        return replace(self.piece, words=option.words)


class Rivals:
    def __init__(self, world: World, rules: Ruleset) -> None:
        self._names = {role: world.names(role, rules) for role in _ROLES}
        self._lexicons = {role: SoundIndex(names.values()) for role, names in self._names.items()}

    def places(self, pairs: Sequence[Pair], utterance: Utterance) -> list[Position]:
        """The options for each pair. The engine suggests numbers after what was said before."""
        beginnings: dict[int, str] = {}
        said: list[Piece] = []
        for index, pair in enumerate(pairs):
            if len(pair.wanted) == 1 and pair.wanted[0].is_number:
                mark = pair.wanted[0].gap.rstrip() if said else ""
                beginnings[index] = spoken(said) + mark
            is_in_name = pair.wanted and pair.wanted[0].slot
            said += pair.wanted if is_in_name else pair.heard
        found = utterance.numbers_after(list(beginnings.values()))
        suggested = dict(zip(beginnings, found, strict=True))
        lookup, unclear = Lookup(vocabulary()), utterance.unclear_words()
        positions = []
        for index, pair in enumerate(pairs):
            numbers = suggested.get(index, [])
            if _is_message(pairs, index):
                pair = pair._replace(heard=_in_running_text(pair.heard, is_first=not index))
                turn = partial(opposites, lookup=lookup, is_denied=_is_denied(pairs, index))
                position = self._in_message(pair, numbers, turn, unclear)
            else:
                position = self._place(pair, numbers)
            piece = replace(position.piece, gap=_gap(pairs, index))
            positions.append(replace(position, piece=piece))
        return positions

    def _in_message(
        self, pair: Pair, suggested: list[int], turn: Callable[[str], list[str]], unclear: set[str]
    ) -> Position:
        """As `_place`, but any German word counts as a word, and each has its opposites."""
        right = Alternative(_joined(pair.wanted), "model")
        contrary = {text.lower(): text for text in turn(right.words)}
        heard, said = self._heard(pair) or right, _joined(pair.heard)
        is_unclear = any(fold(piece.words) in unclear for piece in pair.heard)
        if said.lower() in contrary:
            # The two are scored against each other, which tells more than the transcript's doubt.
            heard, is_unclear = Alternative(contrary[said.lower()], "opposite"), False
        elif denies(said) != denies(right.words):
            heard = Alternative(said, "opposite")
        elif pair.distance and not all(piece.is_number for piece in pair.heard):
            is_other_word = pair.distance > _ALIKE and not is_unclear
            if is_other_word or _is_german(said):
                heard = Alternative(said, "word" if pair.wanted else "added")
        rivals = [heard, *self._rivals(pair, heard, suggested)]
        rivals += (Alternative(text, "opposite") for text in contrary.values())
        rivals += (Alternative(text, "turned") for text in turn(heard.words))
        options = {right.words.lower(): right}
        for option in rivals:
            options.setdefault(option.words.lower(), option)
        heard = options[heard.words.lower()]
        return Position(
            (pair.wanted or pair.heard)[0],
            tuple(options.values()),
            heard,
            pair.distance,
            is_message=True,
            is_unclear=is_unclear and heard != right,
        )

    def _place(self, pair: Pair, suggested: list[int]) -> Position:
        piece = (pair.wanted or pair.heard)[0]
        right = Alternative(_joined(pair.wanted), "model")
        heard = self._heard(pair) or right
        options = {right.words: right}
        for option in (*self._rivals(pair, heard, suggested), heard):
            options.setdefault(option.words, option)
        return Position(piece, tuple(options.values()), options[heard.words], pair.distance)

    def _heard(self, pair: Pair) -> Alternative | None:
        """The transcript's words, unless they are the model's."""
        if not pair.heard:
            return Alternative("", "nothing")
        pieces = [replace(piece, words=_mended(piece.words)) for piece in pair.heard]
        text = _joined(pieces)
        wanted = pair.wanted[0] if pair.wanted else Piece("")
        if all(piece.is_number for piece in pieces):
            if len(pair.wanted) == 1 and _digits(text) == _digits(wanted.words):
                return None
            return Alternative(text, "number" if wanted.is_number else "word")
        if pair.wanted and not pair.distance:
            return None
        if not pair.wanted and text.lower() in _PROCEDURE and _FILE.made_up not in text.lower():
            return Alternative(text, "added")
        role = wanted.slot.role if wanted.slot else None
        if role in self._lexicons:
            near = self._lexicons[role].nearest(text, NEAR)
            if near and near[0].distance < pair.distance and near[0].name != wanted.words:
                return Alternative(near[0].name, "word")
        elif self._is_meaningful(text) and not (wanted.slot and len(pieces) > 1):
            return Alternative(text, "word")
        return None if pair.distance <= _ALIKE else Alternative(text, "unknown")

    def _is_meaningful(self, text: str) -> bool:
        lookup = Lookup(vocabulary())
        return all(
            token.is_number
            or token.word in _PROCEDURE
            or token.word in grammar.SMALL
            or token.word in spelling_words()
            or lookup.key(token.word) is not None
            or any(token.word in names for names in self._names.values())
            for token in tokenise(text)
        )

    def _rivals(
        self, pair: Pair, heard: Alternative, suggested: list[int]
    ) -> Iterator[Alternative]:
        if not pair.wanted:
            return
        piece = pair.wanted[0]
        if pair.distance and piece.slot and piece.slot.role == "kennwort":
            yield from self._other_kennwoerter(pair)
        for text in type_rivals(pair.wanted, pair.heard):
            yield Alternative(text, "number")
        if len(pair.wanted) == 1 and piece.is_number:
            yield from _other_wordings(piece, heard)
            if " " not in piece.words:
                yield from _other_numbers(pair, heard, suggested)

    def _other_kennwoerter(self, pair: Pair) -> Iterator[Alternative]:
        """The transcript may have run another Kennwort into the place."""
        said = words_of(pair.heard).lower()
        rest = [piece.words for piece in pair.wanted[1:]]
        for name in self._names["kennwort"].values():
            if said.startswith(name.lower()):
                yield Alternative(" ".join([name, *rest]), "word")


def _is_message(pairs: Sequence[Pair], index: int) -> bool:
    """Whether the pair is part of the message, and not of a callsign or the words around it."""
    pair = pairs[index]
    if not pair.wanted and len(pair.heard) >= _SHORTEST_CLAUSE:
        return True
    if not pair.wanted and _FILE.made_up in words_of(pair.heard).lower():
        return False
    around = [pair] if pair.wanted else pairs[max(0, index - 1) : index + 2]
    for each in around:
        if any(not piece.slot and piece.words.lower() not in _FRAME for piece in each.wanted):
            return True
    return False


def _is_denied(pairs: Sequence[Pair], index: int) -> bool:
    """Whether a negation stands just before the pair, in the model or in the transcript."""
    if not index:
        return False
    before = pairs[index - 1]
    return denies(words_of(before.wanted[-1:] + before.heard[-1:]))


def _gap(pairs: Sequence[Pair], index: int) -> str:
    """What stands before the pair: the model's punctuation, but in own words the transcript's."""
    pair = pairs[index]
    gap = (pair.wanted or pair.heard)[0].gap
    if not index:
        return gap
    before = pairs[index - 1]
    if not (pair.heard or before.wanted) and _is_message(pairs, index - 1):
        # The added words have taken the place of this one, and so its pause too.
        return " "
    if not (pair.heard and _is_message(pairs, index)):
        return gap or " "
    if not _is_message(pairs, index - 1):
        # The pause with which the model's message begins stands before added words too.
        following = [each.wanted[0] for each in pairs[index:] if each.wanted]
        return (following[0].gap if following else gap) or " "
    is_reworded = max(pair.distance, before.distance) > _ALIKE
    return pair.heard[0].gap if is_reworded else gap


def _is_german(text: str) -> bool:
    """Whether each word is a real one, and not just the recogniser's spelling of a sound."""
    lookup = Lookup(vocabulary())
    for token in tokenise(text):
        if token.is_number or token.word in grammar.SMALL or token.word in _PROCEDURE:
            continue
        if not (lookup.key(token.text) or analyse(token.text).is_common):
            return False
    return True


def _in_running_text(pieces: Sequence[Piece], *, is_first: bool) -> tuple[Piece, ...]:
    """Without the capitals of small words that began a sentence: after a comma they score badly."""
    found = []
    for index, piece in enumerate(pieces):
        words = _mended(piece.words)
        if fold(words) in grammar.SMALL - grammar.YOU and (index or not is_first):
            words = words.lower()
        found.append(replace(piece, words=words))
    return tuple(found)


def _other_wordings(piece: Piece, heard: Alternative) -> Iterator[Alternative]:
    """The other ways to say a callsign's number, which a transcript in figures hides."""
    if not piece.slot:
        return
    for wording in piece.slot.wordings:
        is_zwei = wording.words.replace(_ZWEI, _ZWO) == piece.words
        if wording.remark and (not wording.permitted or is_zwei or heard.kind != "model"):
            yield Alternative(wording.words, "zwei" if is_zwei else "wording")


def _other_numbers(pair: Pair, heard: Alternative, suggested: list[int]) -> Iterator[Alternative]:
    """The numbers that the engine suggests, or that sound like the right or the heard words."""
    right = pair.wanted[0].words
    others = [str(value) for value in suggested if [str(value)] != _digits(right)]
    if not suggested:
        others += numbers_like(right)[:_MOST_ALIKE]
    if pair.distance and pair.heard:
        count = 1 if suggested else _MOST_ALIKE
        others += numbers_like(words_of(pair.heard))[:count]
    for digits in others:
        yield Alternative(radio_number(digits), "number")
    if ("2" in others or heard.words == _ZWO) and right != _ZWO:
        yield Alternative(_ZWEI, "number")


def _joined(pieces: Sequence[Piece]) -> str:
    """The pieces in words, without what stands before the first."""
    if not pieces:
        return ""
    return spoken([replace(pieces[0], gap=""), *pieces[1:]])


def _digits(text: str) -> list[str | None]:
    return [token.digits for token in tokenise(text)]


def _mended(word: str) -> str:
    """The long word of the procedure that this one nearly is, or else the word itself."""
    if word.lower() in entries(_FILE.never_mended):
        return word
    near = _MENDED.nearest(word, SURE)
    return near[0].name if near else word
