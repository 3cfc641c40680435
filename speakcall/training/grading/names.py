"""Lays an expected callsign over the words of an answer, part by part.

Each permitted shape of the name is tried. The fit with the highest score tells where the name
stands and what was said for each of its parts; `name_findings` judges it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from speakcall.callsign.name import Callsign
from speakcall.callsign.variants import Shape, Slot, shapes
from speakcall.german import words
from speakcall.training.grading.notes import Tokens
from speakcall.training.grading.slot_fits import (
    NEARLY,
    RIGHT,
    WRONG_NUMBER,
    SlotFit,
    SlotFitter,
    is_numeric,
    key_of,
)
from speakcall.training.grading.world import World

_ALL_NUMBERS_RIGHT = 1.0
"""A shorter shape that fits is preferred to a longer one with a mistake."""
_EXTRA = -0.5
_REGROUPED = -0.5
_OMITTED = -0.01
_TIE = 1e-6
_MOST_EXTRA = 6
_BEFORE_A_NAME = words.NEVER_IN_A_NAME | words.WRONG_LINKS | words.PADDING

_Path = tuple[SlotFit, ...]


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


class NameReader:
    """`may_stop` tells whether the number at a position can belong to what follows the name.

    `in_call` also reads a bare function as the name, as crews say it at the scene.
    """

    def __init__(
        self,
        callsign: Callsign,
        tokens: Tokens,
        world: World,
        may_stop: Callable[[int], bool],
        *,
        in_call: bool = False,
    ) -> None:
        self._bare = _bare_function(callsign) if in_call else None
        self._callsign, self._tokens, self._may_stop = callsign, tokens, may_stop
        self._fits = SlotFitter(callsign, tokens, world).fits
        self.at = cache(self._at)

    def _is_number(self, index: int) -> bool:
        return 0 <= index < len(self._tokens) and self._tokens[index].is_number

    def _at(self, first: int) -> list[Said]:
        """For each position where it could end, the best fit of a name that begins at `first`."""
        if first >= len(self._tokens) or (self._is_number(first) and self._is_number(first - 1)):
            return []
        best: dict[int, Said] = {}
        for shape in self._shapes(first):
            for path in self._paths(shape, first):
                if max(fit.score for fit in path) <= WRONG_NUMBER:
                    continue
                said = Said(self._callsign, shape, path, _score_of_shape(shape, path))
                if said.last not in best or said.score > best[said.last].score + _TIE:
                    best[said.last] = said
        return list(best.values())

    def _shapes(self, first: int) -> tuple[Shape, ...]:
        """A function at the end of some other name is no bare one."""
        permitted = shapes(self._callsign)
        if self._bare is None:
            return permitted
        is_apart = first == 0 or self._tokens[first - 1].word in _BEFORE_A_NAME
        if self._tokens[first].after_pause and not self._is_number(first - 1):
            is_apart = True
        return (*permitted, self._bare) if is_apart else permitted

    def _paths(self, shape: Shape, first: int) -> Iterator[_Path]:
        """The best way through all slots to each end position, by dynamic programming."""
        numeric = [index for index, slot in enumerate(shape.slots) if is_numeric(slot)]
        # By the number of slots done, and then by the position reached.
        paths: list[dict[int, _Path]] = [{} for _ in range(len(shape.slots) + 1)]
        paths[0][first] = ()
        for index, slot in enumerate(shape.slots):
            for at, path in paths[index].items():
                for step in self._steps(slot, at):
                    _keep_best(paths[index + 1], path + step)
                if numeric[:1] == [index] and (regrouped := self._regrouped(shape, at)):
                    _keep_best(paths[numeric[-1] + 1], (*path, regrouped))
        for at, path in paths[-1].items():
            end = at
            while self._is_number(end) and not self._may_stop(end) and end < at + _MOST_EXTRA:
                end += 1
            if end > at:
                yield *path, SlotFit("extra", shape.slots[-1], at, end, _EXTRA * (end - at))
            else:
                yield path

    def _steps(self, slot: Slot, at: int) -> Iterator[_Path]:
        """Each fit of the slot here, and the right number after one too many."""
        for fit in self._fits(slot, at):
            yield (fit,)
        if is_numeric(slot) and self._is_number(at):
            for fit in self._fits(slot, at + 1):
                if fit.kind == "right":
                    yield SlotFit("extra", slot, at, at + 1, _EXTRA), fit

    def _regrouped(self, shape: Shape, first: int) -> SlotFit | None:
        """All the right digits in their order, but in other groups."""
        if any(slot.role == "typ" for slot in shape.slots):
            return None
        slots = [slot for slot in shape.slots if is_numeric(slot)]
        wanted = "".join(key_of(slot.wordings[0].words) for slot in slots)
        digits, last = "", first
        while self._is_number(last) and len(digits) < len(wanted):
            digits += self._tokens[last].digits or ""
            last += 1
        if digits != wanted:
            return None
        return SlotFit("regrouped", slots[0], first, last, NEARLY * len(slots) + _REGROUPED)


def _bare_function(callsign: Callsign) -> Shape | None:
    """The function alone, where the state's rules have no such short form."""
    permitted = shapes(callsign)
    if not (callsign.function and callsign.has_vehicle):
        return None
    if any("kennzahl" in shape.omitted for shape in permitted):
        return None
    slots = permitted[0].slots
    omitted = frozenset(slot.role for slot in slots) - {"function"}
    return Shape(tuple(slot for slot in slots if slot.role == "function"), omitted)


def _score(path: _Path) -> float:
    return sum(fit.score for fit in path)


def _keep_best(by_end: dict[int, _Path], path: _Path) -> None:
    known = by_end.get(path[-1].last)
    if known is None or _score(path) > _score(known) + _TIE:
        by_end[path[-1].last] = path


def _score_of_shape(shape: Shape, path: _Path) -> float:
    score = _score(path) + _OMITTED * len(shape.omitted)
    numbers = {fit.kind for fit in path if is_numeric(fit.slot) or fit.kind == "extra"}
    if numbers == {"right"}:
        score += _ALL_NUMBERS_RIGHT
    if shape.remark or shape.has_any_function:
        score -= RIGHT - NEARLY
    return score
