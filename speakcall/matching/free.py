"""Listed names that follow no rule of ours, such as "Wache Nord 3" or "Seenotkreuzer Hamburg".

They are compared piece by piece: the opening words by sound, everything else exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from speakcall.callsign.name import FREE
from speakcall.callsign.parsing import free_name
from speakcall.german import words
from speakcall.german.pauses import pause
from speakcall.german.sounds import NEAR, SAME, SURE, SoundIndex, sound_distance, sound_keys
from speakcall.german.tokens import Token, span_of, tokenise, written
from speakcall.matching.digits import Pattern, digit_rows, fit, number_pattern
from speakcall.matching.listed import Listed, ListedName
from speakcall.matching.phrases import Scanner
from speakcall.matching.result import HeardParts, Mention, mention_of

_MOST_WORDS = 8
_ABBREVIATION = 5


_Piece = str | Pattern


class _FreeName(NamedTuple):
    entry: ListedName
    opening: tuple[str, ...]
    pieces: tuple[_Piece, ...]
    """After the opening: rows of numbers and of words, by turns."""


class _Found(NamedTuple):
    """A listed name, or with `is_exact` false one that is only built like it, up to `end`."""

    end: int
    is_exact: bool
    distance: float
    entry: ListedName


def _runs(tokens: Iterable[Token]) -> list[list[Token]]:
    return [list(run) for _, run in groupby(tokens, key=lambda token: token.is_number)]


def _joined(tokens: Iterable[Token]) -> str:
    return "".join(token.word for token in tokens)


def _same_words(heard: str, listed: str) -> bool:
    """One letter tells an HLF from an LF, so an abbreviation is right only if it is spelt so."""
    if len(listed) > _ABBREVIATION:
        return sound_distance(heard, listed) <= SAME
    spelt = "".join(words.LETTER_NAMES.get(letter, letter) for letter in listed)
    return heard == listed or sound_keys(heard).sounds == sound_keys(spelt).sounds


class FreeNames:
    def __init__(self, listed: Listed) -> None:
        self._listed = listed
        self._names: dict[str, list[_FreeName]] = defaultdict(list)
        for entry in listed.entries.values():
            name = entry.callsign
            if name.form != FREE and not name.typ:
                continue
            as_listed = _runs(tokenise(name.written))
            if name.form == FREE:
                self._add(entry, as_listed)
            # A list may say a type in words of its own.
            for unit in entry.units:
                if unit.pronunciation:
                    self._add(entry, _as_pronounced(as_listed, unit.pronunciation))
        self._openings = SoundIndex(self._names)

    def _add(self, entry: ListedName, runs: list[list[Token]]) -> None:
        if not runs:
            return
        opening: list[Token] = []
        if not runs[0][0].is_number:
            opening, runs = runs[0], runs[1:]
        pieces: list[_Piece] = []
        for run in runs:
            if run[0].is_number:
                pieces.append(number_pattern([token.digits or "" for token in run]))
            else:
                pieces.append(_joined(run))
        name = _FreeName(entry, tuple(token.word for token in opening), tuple(pieces))
        self._names[_joined(opening)].append(name)

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The longest name that begins here, and where it ends.

        One that is only built like a listed name is `unlisted`.
        """
        if not self._names or scanner.word(start) in words.PROCEDURE:
            return None
        found = []
        for at, distance, name in self._opened(scanner, start):
            end = _end_of_pieces(scanner, at, name.pieces, exactly=True)
            is_exact = end is not None
            if not is_exact and name.pieces and at > start:
                end = _end_of_pieces(scanner, at, name.pieces, exactly=False)
            if end is not None:
                found.append(_Found(end, is_exact, distance, name.entry))
        if not found:
            return None
        best = max(found, key=lambda each: (each.end, each.is_exact, -each.distance))
        tokens = scanner.tokens[start : best.end]
        heard = _heard(tokens, best.distance)
        if not best.is_exact:
            unlisted = free_name(written(tokens), best.entry.callsign.rules)
            return best.end, mention_of([], [unlisted], heard)
        entries = [each.entry for each in found if each.is_exact and each.end == best.end]
        candidates = [self._listed.candidate(entry) for entry in dict.fromkeys(entries)]
        return best.end, mention_of(candidates, [], heard)

    def _opened(self, scanner: Scanner, start: int) -> Iterator[tuple[int, float, _FreeName]]:
        """Each name whose opening words begin here, with their end and their distance in sound."""
        if scanner.is_number(start) and not scanner.is_number(start - 1):
            for name in self._names.get("", ()):
                yield start, 0.0, name
        for end in range(start + 1, min(start + _MOST_WORDS, len(scanner.tokens)) + 1):
            if scanner.is_number(end - 1):
                return
            heard = scanner.tokens[start:end]
            stops = scanner.is_number(end) or scanner.closes(end)
            if not (stops or scanner.word(end) in words.COMMON):
                if not self._openings.spelt(_joined(heard)):
                    continue
            for distance, opening in self._openings.nearest(_joined(heard), SURE):
                names = self._names[opening]
                if not distance or _each_word_fits(heard, names[0].opening):
                    for name in names:
                        yield end, distance, name


def _as_pronounced(listed: list[list[Token]], pronunciation: str) -> list[list[Token]]:
    """The runs of a name as its row says it. A place alone stands for all but the Kennwort."""
    runs = _runs(tokenise(pronunciation))
    if len(runs) != 1:
        return runs
    opening = runs[0]
    if listed and len(listed[0]) > 1 and opening[0].word != listed[0][0].word:
        opening = [listed[0][0], *opening]
    return [opening, *listed[1:]]


def _heard(tokens: Sequence[Token], distance: float) -> HeardParts:
    numbers = [token for token in tokens if token.is_number]
    return HeardParts(
        place=written(_runs(tokens)[0]),
        numbers=tuple(token.digits or "" for token in numbers),
        numbers_span=span_of(numbers, tokens[-1].end),
        distance=distance,
    )


def _each_word_fits(heard: Sequence[Token], opening: tuple[str, ...]) -> bool:
    """A long Kennwort in common must not make up for another place, nor the other way round."""
    if len(opening) == 1:
        return True
    if len(opening[-1]) <= 3 and not _same_words(heard[-1].word, opening[-1]):
        return False
    for cut in range(1, len(heard)):
        first = sound_distance(_joined(heard[:cut]), opening[0])
        rest = sound_distance(_joined(heard[cut:]), "".join(opening[1:]))
        if first <= NEAR and rest <= SURE:
            return True
    return False


def _end_of_pieces(
    scanner: Scanner, start: int, pieces: Sequence[_Piece], *, exactly: bool
) -> int | None:
    """Where the pieces end if they follow here, or without `exactly` pieces of the same kinds."""
    if not pieces:
        return None if scanner.is_number(start) else start
    at = start
    for index, piece in enumerate(pieces):
        is_last = index == len(pieces) - 1
        if isinstance(piece, str):
            size = _size_of_words(scanner, at, piece, is_last, exactly)
        else:
            size = _size_of_numbers(scanner, at, piece, is_last, exactly)
        if not size:
            return None
        at += size
    return at


def _size_of_words(scanner: Scanner, at: int, piece: str, is_last: bool, exactly: bool) -> int:
    """How many tokens from `at` on are this piece; 0 if none are."""
    run: list[Token] = []
    for token in scanner.tokens[at : at + _MOST_WORDS]:
        if token.is_number or token.word in words.PROCEDURE:
            break
        run.append(token)
        if exactly and is_last and _same_words(_joined(run), piece):
            return len(run)
    if exactly:
        fits = not is_last and _same_words(_joined(run), piece)
    elif is_last:
        return min(len(run), 1)
    else:
        fits = len(_joined(run)) <= max(len(piece), _ABBREVIATION) + 3
    return len(run) if fits else 0


def _size_of_numbers(
    scanner: Scanner, at: int, piece: Pattern, is_last: bool, exactly: bool
) -> int:
    """How many tokens from `at` on are this row of numbers; 0 if none are."""
    end = at
    while scanner.is_number(end) and end < at + _MOST_WORDS:
        end += 1
    if is_last and end > at + 1 and not scanner.closes(end):
        # The last number may open the message.
        pauses = [pause(token) for token in scanner.tokens[at + 1 : end]]
        is_set_off = len(pauses) > 1 and pauses[-1] > max(pauses[:-1])
        if is_set_off or scanner.is_counted(end - 1):
            end -= 1
    run = scanner.tokens[at:end]
    if exactly:
        fits = any(fit(row, piece) for row in digit_rows(run))
    else:
        is_lone_number = len(run) == 1 and len(run[0].digits or "") < 3
        fits = not (is_last and is_lone_number and len(piece) > 1)
    return len(run) if fits else 0
