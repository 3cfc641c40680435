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


class _Name(NamedTuple):
    entry: ListedName
    opening: tuple[str, ...]
    pieces: tuple[str | Pattern, ...]
    """After the opening: rows of numbers and of words, by turns."""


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
        self._names: dict[str, list[_Name]] = defaultdict(list)
        for entry in listed.entries.values():
            if entry.callsign.form == FREE:
                spoken = (unit.pronunciation for unit in entry.units if unit.pronunciation)
                self._add(entry, dict.fromkeys(spoken))
        self._openings = SoundIndex(self._names)

    def _add(self, entry: ListedName, pronunciations: Iterable[str]) -> None:
        listed = _runs(tokenise(entry.callsign.place))
        for runs in (listed, *(_runs(tokenise(text)) for text in pronunciations)):
            if len(runs) == 1 and runs is not listed:
                # Only the place is given: it stands for all of the opening but the Kennwort.
                kennwort = [] if not listed or len(listed[0]) == 1 else listed[0][:1]
                if kennwort and runs[0][0].word != kennwort[0].word:
                    runs = [kennwort + runs[0]]
                runs = runs + listed[1:]
            opening = runs[0] if runs and not runs[0][0].is_number else []
            pieces = tuple(
                number_pattern([t.digits or "" for t in run]) if run[0].is_number else _joined(run)
                for run in runs[bool(opening) :]
            )
            if runs:
                name = _Name(entry, tuple(token.word for token in opening), pieces)
                self._names[_joined(opening)].append(name)

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The longest name that begins here, and where it ends.

        One that is only built like a listed name is `unlisted`.
        """
        if not self._names or scanner.word(start) in words.PROCEDURE:
            return None
        found = []
        for end, distance, name in self._opened(scanner, start):
            if (last := _walk(scanner, end, name.pieces, exactly=True)) is not None:
                found.append((last, True, distance, name.entry))
            elif name.pieces and end > start:
                if (last := _walk(scanner, end, name.pieces, exactly=False)) is not None:
                    found.append((last, False, distance, name.entry))
        if not found:
            return None
        end, exact, distance, entry = max(found, key=lambda f: (*f[:2], -f[2]))
        tokens = scanner.tokens[start:end]
        heard = _heard(tokens, distance)
        if not exact:
            return end, mention_of([], [free_name(written(tokens), entry.callsign.rules)], heard)
        entries = dict.fromkeys(f[3] for f in found if f[:2] == (end, True))
        return end, mention_of([self._listed.candidate(entry) for entry in entries], [], heard)

    def _opened(self, scanner: Scanner, start: int) -> Iterator[tuple[int, float, _Name]]:
        if scanner.is_number(start) and not scanner.is_number(start - 1):
            yield from ((start, 0.0, name) for name in self._names.get("", ()))
        for end in range(start + 1, min(start + _MOST_WORDS, len(scanner.tokens)) + 1):
            if scanner.is_number(end - 1):
                return
            if not (
                scanner.is_number(end) or scanner.closes(end) or scanner.word(end) in words.COMMON
            ):
                if not self._openings.spelt(_joined(scanner.tokens[start:end])):
                    continue
            heard = scanner.tokens[start:end]
            for distance, opening in self._openings.nearest(_joined(heard), SURE):
                names = self._names[opening]
                if not distance or _each_word_fits(heard, names[0].opening):
                    yield from ((end, distance, name) for name in names)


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
    return any(
        sound_distance(_joined(heard[:cut]), opening[0]) <= NEAR
        and sound_distance(_joined(heard[cut:]), "".join(opening[1:])) <= SURE
        for cut in range(1, len(heard))
    ) and (len(opening[-1]) > 3 or _same_words(heard[-1].word, opening[-1]))


def _walk(
    scanner: Scanner, at: int, pieces: Sequence[str | Pattern], *, exactly: bool
) -> int | None:
    """Where the pieces end if they follow here, or else pieces of the same kinds."""
    tokens = scanner.tokens
    for index, piece in enumerate(pieces):
        end, numeric, last = at, not isinstance(piece, str), index == len(pieces) - 1
        while end < min(len(tokens), at + _MOST_WORDS) and tokens[end].is_number == numeric:
            if not numeric and tokens[end].word in words.PROCEDURE:
                break
            end += 1
        if last and numeric and end > at + 1:
            gaps = [pause(token) for token in tokens[at + 1 : end]]
            if scanner.is_counted(end - 1) or (gaps[:-1] and gaps[-1] > max(gaps[:-1])):
                if not scanner.closes(end):
                    end -= 1
        if end == at:
            return None
        if not isinstance(piece, str):
            if exactly and not any(fit(row, piece) for row in digit_rows(tokens[at:end])):
                return None
            if not exactly and last and end == at + 1 < at + len(piece):
                if len(tokens[at].digits or "") < 3:
                    return None
        elif exactly:
            ends = range(at + 1, end + 1) if last else [end]
            if not (end := next((e for e in ends if _same_words(_joined(tokens[at:e]), piece)), 0)):
                return None
        elif last:
            end = at + 1
        elif len(_joined(tokens[at:end])) > max(len(piece), _ABBREVIATION) + 3:
            return None
        at = end
    return None if not pieces and scanner.is_number(at) else at
