"""Lays an expected callsign over the words of an answer, part by part.

Each permitted shape of the name is tried. The fit with the highest score tells where the name
stands and what was said for each of its parts; `name_findings` judges it.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from speakcall.callsign.aliases import ANY_FUNCTION
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.pieces import load_at, type_at
from speakcall.callsign.speech import NUMBER_ROLES
from speakcall.callsign.variants import Shape, Slot, shapes
from speakcall.findings import Finding
from speakcall.german import words
from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.notes import Tokens, after_pause
from speakcall.training.grading.world import World

Kind = Literal[
    "right", "misspelt", "abbreviated", "padded", "regrouped", "wrong", "missing", "extra"
]

_RIGHT, _NEARLY, _WRONG_NUMBER, _OTHER_NAME = 2.0, 1.6, 0.3, 0.8
_WRONG_WORD, _EXTRA, _MISSING = -0.3, -0.5, -1.0
_ALL_NUMBERS_RIGHT = 1.0
"""A shorter shape that fits is preferred to a longer one with a mistake."""
_LONGEST_PART = 7
_MOST_EXTRA = 6


class SlotFit(NamedTuple):
    """What `tokens[first:last]` are to one part of the name."""

    kind: Kind
    slot: Slot
    first: int
    last: int
    score: float
    remark: Finding | None = None


@dataclass(frozen=True, slots=True)
class Said:
    callsign: Callsign
    shape: Shape
    fits: tuple[SlotFit, ...]
    score: float

    @property
    def first(self) -> int:
        return self.fits[0].first

    @property
    def last(self) -> int:
        return self.fits[-1].last


def is_numeric(slot: Slot) -> bool:
    return slot.role in NUMBER_ROLES and slot.value[0].isdecimal()


def _sounds(token: Token) -> list[str]:
    """The numbers that a token stands for: "09" is "null neun". A spoken "zwei" stays a word."""
    digits = token.digits or ""
    if digits == "2" and not token.in_figures and not token.word.endswith("o"):
        return ["zwei"]
    value = digits.lstrip("0")
    return ["0"] * (len(digits) - len(value)) + [value] * bool(value)


@cache
def _pattern(wording: str) -> list[str]:
    return [sound for token in tokenise(wording) for sound in _sounds(token)]


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return "".join(token.digits or token.word for token in tokenise(text))


def is_misspelling(said: str, right: str) -> bool:
    """Whether two folded words differ by a slip of the finger, or not at all to the ear."""
    if any(char.isdecimal() for char in said + right):
        return False
    slips = 0 if len(right) < 5 else 1 if len(right) < 11 else 2
    return OSA.distance(said, right) <= slips or (
        len(right) > 2 and not sound_distance(said, right)
    )


class NameReader:
    """`may_stop` tells whether the number at a position can belong to what follows the name."""

    def __init__(
        self, callsign: Callsign, tokens: Tokens, world: World, may_stop: Callable[[int], bool]
    ) -> None:
        self._callsign, self._tokens, self._world = callsign, tokens, world
        self._may_stop = may_stop
        self._fits = cache(self._all_fits)
        self.at = cache(self._at)

    def _is_number(self, index: int) -> bool:
        return 0 <= index < len(self._tokens) and self._tokens[index].is_number

    def _at(self, first: int) -> list[Said]:
        """For each position where it could end, the best fit of a name that begins at `first`."""
        if first >= len(self._tokens) or (self._is_number(first) and self._is_number(first - 1)):
            return []
        best: dict[int, Said] = {}
        for shape in shapes(self._callsign):
            for fits in self._walk(shape, first):
                score = sum(fit.score for fit in fits) - 0.01 * len(shape.omitted)
                numbers = {fit.kind for fit in fits if is_numeric(fit.slot) or fit.kind == "extra"}
                if numbers == {"right"}:
                    score += _ALL_NUMBERS_RIGHT
                if shape.remark or shape.has_any_function:
                    score -= _RIGHT - _NEARLY
                said = Said(self._callsign, shape, fits, score)
                is_name = any(fit.score > _WRONG_NUMBER for fit in fits)
                if is_name and (said.last not in best or score > best[said.last].score + 1e-6):
                    best[said.last] = said
        return list(best.values())

    def _walk(self, shape: Shape, first: int) -> Iterator[tuple[SlotFit, ...]]:
        numeric = [index for index, slot in enumerate(shape.slots) if is_numeric(slot)]
        paths: list[dict[int, tuple[SlotFit, ...]]] = [{} for _ in range(len(shape.slots) + 1)]
        paths[0][first] = ()

        def offer(done: int, fits: tuple[SlotFit, ...]) -> None:
            known = paths[done].get(fits[-1].last)
            if known is None or sum(f.score for f in fits) > sum(f.score for f in known) + 1e-6:
                paths[done][fits[-1].last] = fits

        for index, slot in enumerate(shape.slots):
            for at, fits in paths[index].items():
                for fit in self._fits(slot, at):
                    offer(index + 1, (*fits, fit))
                if index in numeric and self._is_number(at):
                    for fit in self._fits(slot, at + 1):
                        if fit.kind == "right":
                            offer(
                                index + 1, (*fits, SlotFit("extra", slot, at, at + 1, _EXTRA), fit)
                            )
                if numeric[:1] == [index] and (regrouped := self._regrouped(shape, at)):
                    offer(numeric[-1] + 1, (*fits, regrouped))
        for at, fits in paths[-1].items():
            end = at
            while self._is_number(end) and not self._may_stop(end) and end < at + _MOST_EXTRA:
                end += 1
            extra = SlotFit("extra", shape.slots[-1], at, end, _EXTRA * (end - at))
            yield (*fits, extra) if end > at else fits

    def _regrouped(self, shape: Shape, first: int) -> SlotFit | None:
        """All the right digits in their order, but in other groups."""
        if self._callsign.typ:
            return None
        slots = [slot for slot in shape.slots if is_numeric(slot)]
        wanted = "".join(_key(slot.wordings[0].words) for slot in slots)
        digits, last = "", first
        while self._is_number(last) and len(digits) < len(wanted):
            digits, last = digits + (self._tokens[last].digits or ""), last + 1
        score = _NEARLY * len(slots) - 0.5
        return SlotFit("regrouped", slots[0], first, last, score) if digits == wanted else None

    def _all_fits(self, slot: Slot, at: int) -> list[SlotFit]:
        if is_numeric(slot):
            fits = list(self._number_fits(slot, at))
        elif slot.role == "typ":
            fits = list(self._type_fits(slot, at))
        elif slot.role == "load":
            return list(self._load_fits(slot, at))
        else:
            fits = list(self._word_fits(slot, at))
        if slot.value == ANY_FUNCTION:
            # The radio's own digit or letter is what is missing or wrong, in another shape.
            return [fit for fit in fits if fit.kind in ("right", "misspelt")]
        return [*fits, SlotFit("missing", slot, at, at, _MISSING)]

    def _type_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        """No slip is forgiven, since one letter tells an HLF from an LF."""
        tokens, rules = self._tokens, self._callsign.rules
        wanted, letters = fold(slot.value), re.split("[0-9]", slot.value)[0]
        typ = type_at(tokens, at, rules.types | {fold(letters): letters})
        if typ is None:
            return
        said, last = fold(typ[0]), typ[1]
        is_bare = wanted.isalpha()
        while True:
            if said == wanted:
                yield SlotFit("right", slot, at, last, _RIGHT)
                return
            if said.isalpha() == is_bare or last == typ[1]:
                yield SlotFit(
                    "wrong", slot, at, last, _OTHER_NAME if said.isalpha() == is_bare else 0
                )
            if last == len(tokens) or after_pause(tokens[last]) or last - at > _LONGEST_PART:
                return
            said += tokens[last].digits or tokens[last].word
            last += 1
            if not (wanted.startswith(said) or (last == typ[1] + 1 and self._is_number(last - 1))):
                return

    def _load_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        """A load may go unsaid, which another shape allows for; another one is wrong."""
        load = load_at(self._tokens, at, self._callsign.rules)
        if load is None:
            return
        said, last = fold(load[0]), load[1]
        wanted = fold(slot.value)
        while said != wanted and wanted.startswith(said) and last < len(self._tokens):
            said, last = said + self._tokens[last].word, last + 1
        if said == wanted or is_misspelling(
            said.removeprefix("mitab"), wanted.removeprefix("mitab")
        ):
            yield SlotFit("right", slot, at, last, _RIGHT)
        else:
            yield SlotFit("wrong", slot, at, load[1], _OTHER_NAME)

    def _number_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        sounds: list[str] = []
        for last in range(at + 1, at + 5):
            if not self._is_number(last - 1):
                return
            sounds += _sounds(self._tokens[last - 1])
            for wording in slot.wordings:
                if _pattern(wording.words) == sounds:
                    score = _NEARLY if wording.remark else _RIGHT
                    yield SlotFit("right", slot, at, last, score, wording.remark)
                elif ["0", *_pattern(wording.words)] == sounds and not wording.remark:
                    yield SlotFit("padded", slot, at, last, _NEARLY - 0.1)
            # A silent 00 cannot be said wrong; any number in its place is one too many.
            if slot.role == "kennzahl" and slot not in shapes(self._callsign)[0].slots:
                continue
            singly = all(len(sound) == 1 or sound == "zwei" for sound in sounds)
            if last == at + 1:
                yield SlotFit("wrong", slot, at, last, _WRONG_NUMBER)
            elif last - at == len(slot.value) == 2 and (singly or sounds[0] == "0"):
                yield SlotFit("wrong", slot, at, last, _WRONG_NUMBER * (sounds[0] == "0"))

    def _word_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        rules, said, foreign = self._callsign.rules, "", False
        known = self._world.names(slot.role, rules)
        wordings = {_key(wording.words): wording for wording in reversed(slot.wordings)}
        for last, token in enumerate(self._tokens[at : at + _LONGEST_PART], at + 1):
            said += token.digits or token.word
            foreign |= token.is_number or token.word in words.NEVER_IN_A_NAME
            foreign |= last > at + 1 and after_pause(token)
            if self._goes_on(slot, said, last):
                continue
            if wording := wordings.get(said) or wordings.get(said.replace("landkreis", "kreis")):
                yield SlotFit(
                    "right", slot, at, last, _RIGHT - 0.1 * bool(wording.remark), wording.remark
                )
            elif foreign:
                continue
            elif self._abbreviates(said, slot):
                yield SlotFit("abbreviated", slot, at, last, _NEARLY)
            elif slot.value == ANY_FUNCTION and last == at + 1 and rules.function_named(said):
                yield SlotFit("right", slot, at, last, _RIGHT, slot.wordings[0].remark)
            elif said in known or (slot.role == "function" and rules.function_named(said)):
                yield SlotFit("wrong", slot, at, last, _OTHER_NAME if slot.role != "place" else 0.0)
            elif near := [w for key, w in wordings.items() if is_misspelling(said, key)]:
                yield SlotFit("misspelt", slot, at, last, _NEARLY, near[-1].remark)
            elif last - at <= (3 if slot.role == "place" else 1):
                yield SlotFit("wrong", slot, at, last, _WRONG_WORD * (last - at))

    def _goes_on(self, slot: Slot, said: str, last: int) -> bool:
        """Whether the next word makes it another place, as with "München" and "München-Land"."""
        following = self._tokens[last : last + 1]
        if slot.role != "place" or not following or after_pause(following[0]):
            return False
        longer = said + following[0].word
        is_place = longer in self._world.names("place", self._callsign.rules)
        return self._callsign.form != FREE and (
            following[0].word in words.DISTRICT_AFTER or is_place
        )

    def _abbreviates(self, said: str, slot: Slot) -> bool:
        """ "FL" for "Florian", and the common "Leitstelle" for a state's own word."""
        if slot.role != "kennwort":
            return False
        shorts = self._callsign.rules.nationwide.short_kennwoerter
        meant = next((word for short, word in shorts.items() if fold(short) == said), said)
        is_leitstelle = self._callsign.form == "leitstelle" and fold(meant) == "leitstelle"
        return is_leitstelle or meant == slot.value
