"""What may have been said in each place: the right words, their likely wrong forms, the heard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.speech import Role
from speakcall.german import words
from speakcall.german.confusion import numbers_like
from speakcall.german.numbers import radio_number
from speakcall.german.sounds import NEAR, SoundIndex
from speakcall.german.tokens import tokenise
from speakcall.hearing.engine import Utterance
from speakcall.training.grading.aligning import Pair, words_of
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.lexicon import lexicon
from speakcall.training.grading.script import Piece, spoken
from speakcall.training.grading.set_phrases import PHRASES
from speakcall.training.grading.world import World

Kind = Literal["model", "zwei", "wording", "number", "word", "added", "nothing", "unknown"]
"""A `word` is one that means something on the radio; an `unknown` one may be a mishearing.

An `added` one is a word of the procedure where the model has none.
"""

_ALIKE = 0.36
"""Up to this distance, an unknown word is the right one in the recogniser's spelling."""
_ROLES: tuple[Role, ...] = ("kennwort", "place", "function")
_PROCEDURE = {
    word
    for phrase in (
        *words.NEVER_IN_A_NAME,
        *words.WRONG_LINKS,
        *words.COURTESIES,
        *words.DU,
        *words.JARGON,
        *words.CORRECTION,
        *words.WRONG_CORRECTION,
        *words.COLLOQUIAL_CORRECTION,
        *words.DOUBTFUL_CORRECTION,
        *(form for phrase in PHRASES for form in phrase.forms),
    )
    for word in phrase.split()
}
_LONG_WORDS = SoundIndex(["berichtige", "wiederhole", "buchstabiere", "korrigiere", "verstanden"])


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

    def filled(self, option: Alternative) -> Piece:
        return replace(self.piece, words=option.words)


class Rivals:
    def __init__(self, world: World, rules: Ruleset) -> None:
        self._names = {role: world.names(role, rules) for role in _ROLES}
        self._lexicons = {role: SoundIndex(names.values()) for role, names in self._names.items()}

    def places(self, pairs: Sequence[Pair], utterance: Utterance) -> list[Position]:
        beginnings: dict[int, str] = {}
        said: list[Piece] = []
        for index, pair in enumerate(pairs):
            if len(pair.wanted) == 1 and pair.wanted[0].is_number:
                beginnings[index] = spoken(said) + pair.wanted[0].gap.rstrip() * bool(said)
            said += pair.wanted if pair.wanted and pair.wanted[0].slot else pair.heard
        found = utterance.numbers_after(list(beginnings.values()))
        suggested = dict(zip(beginnings, found, strict=True))
        return [self._place(pair, suggested.get(index, [])) for index, pair in enumerate(pairs)]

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
        text, wanted = _joined(pieces), pair.wanted[0] if pair.wanted else Piece("")
        if all(piece.is_number for piece in pieces):
            same = _digits(text) == _digits(words_of(pair.wanted)) and len(pair.wanted) == 1
            return None if same else Alternative(text, "number" if wanted.is_number else "word")
        if pair.wanted and not pair.distance:
            return None
        # Whisper is known to make up thanks at the end of a recording.
        if not pair.wanted and text.lower() in _PROCEDURE and "dank" not in text.lower():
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
        known = lexicon()
        return all(
            token.is_number
            or token.word in _PROCEDURE
            or token.word in known.negations
            or token.word in spelling_words()
            or known.is_known(token.word.removeprefix("un"))
            or known.is_known(token.word)
            or any(token.word in names for names in self._names.values())
            for token in tokenise(text)
        )

    def _rivals(
        self, pair: Pair, heard: Alternative, suggested: list[int]
    ) -> Iterator[Alternative]:
        if pair.distance and any(p.slot and p.slot.role == "kennwort" for p in pair.wanted[:1]):
            # The transcript may have run another Kennwort into the place.
            said, rest = words_of(pair.heard).lower(), [p.words for p in pair.wanted[1:]]
            for name in self._names["kennwort"].values():
                if said.startswith(name.lower()):
                    yield Alternative(" ".join([name, *rest]), "word")
        if len(pair.wanted) != 1 or not (piece := pair.wanted[0]).is_number:
            return
        # A transcript in figures hides how a number was said.
        for wording in piece.slot.wordings if piece.slot else ():
            is_zwei = wording.words.replace("zwei", "zwo") == piece.words
            if wording.remark and (not wording.permitted or is_zwei or heard.kind != "model"):
                yield Alternative(wording.words, "zwei" if is_zwei else "wording")
        if " " in piece.words:
            return
        alike = [radio_number(str(value)) for value in suggested]
        alike = [number for number in alike if _digits(number) != _digits(piece.words)]
        if not suggested:
            alike += map(radio_number, numbers_like(piece.words)[:3])
        if pair.distance and pair.heard:
            alike += map(radio_number, numbers_like(words_of(pair.heard))[: 1 if suggested else 3])
        for number in alike:
            yield Alternative(number, "number")
        if "zwo" in (*alike, heard.words) and piece.words != "zwo":
            yield Alternative("zwei", "number")


def _joined(pieces: Sequence[Piece]) -> str:
    return spoken([replace(p, gap="") if not n else p for n, p in enumerate(pieces)])


def _digits(text: str) -> list[str | None]:
    return [token.digits for token in tokenise(text)]


def _mended(word: str) -> str:
    near = _LONG_WORDS.nearest(word, 0.2) if word.lower() != "wiederholen" else []
    return near[0].name if near else word
