"""Listed names that no rule text vouches for, such as "Wache Nord 3" or "25 RTW C".

They are compared piece by piece as the list writes them: Kennwort and place by sound, everything
else exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from speakcall.callsign.as_listed import OPENING, omissions, written_parts
from speakcall.callsign.name import FREE, UNKNOWN, Callsign
from speakcall.callsign.parsing import free_name
from speakcall.german import words
from speakcall.german.pauses import Pause, pause
from speakcall.german.sounds import NEAR, SAME, SURE, SoundIndex, sound_distance, sound_keys
from speakcall.german.text import fold
from speakcall.german.tokens import Token, span_of, tokenise, written
from speakcall.matching.digits import Pattern, digit_rows, fit, number_pattern
from speakcall.matching.listed import Listed, ListedName
from speakcall.matching.phrases import NamePhrase, Scanner
from speakcall.matching.result import HeardParts, Mention, mention_of

_MOST_WORDS = 8
_MOST_NUMBERS = 12
_ABBREVIATION = 5


class _Words(NamedTuple):
    """The words between two numbers, folded and joined, in each way that they may be said."""

    spellings: tuple[str, ...]
    is_abbreviation: bool


class _Numbers(NamedTuple):
    digits: tuple[str, ...]


_Piece = _Words | _Numbers


class _FreeName(NamedTuple):
    entry: ListedName
    opening: tuple[str, ...]
    pieces: tuple[_Piece, ...]
    """After the opening: rows of numbers and of words, by turns."""
    is_short: bool = False


class _Found(NamedTuple):
    """A listed name, or with `is_exact` false one that is only built like it, up to `end`."""

    end: int
    is_exact: bool
    distance: float
    name: _FreeName

    @property
    def merit(self) -> tuple[int, bool, bool]:
        return self.end, self.is_exact, not self.name.is_short


def _runs(tokens: Iterable[Token]) -> list[list[Token]]:
    return [list(run) for _, run in groupby(tokens, key=lambda token: token.is_number)]


def _joined(tokens: Iterable[Token]) -> str:
    return "".join(token.word for token in tokens)


@lru_cache(maxsize=4096)
def _spelt_out(abbreviation: str) -> str:
    return "".join(words.LETTER_NAMES.get(letter, letter) for letter in abbreviation)


def _same_words(heard: str, listed: _Words) -> bool:
    """One letter tells an HLF from an LF, so an abbreviation is right only if it is spelt so."""
    if heard in listed.spellings:
        return True
    if not listed.is_abbreviation:
        return sound_distance(heard, listed.spellings[0]) <= SAME
    sounds = sound_keys(heard).sounds
    return any(sounds == sound_keys(spelling).sounds for spelling in listed.spellings[1:])


def _words(run: Sequence[Token], last_letter: str = "") -> _Words:
    """`last_letter` is the word of the spelling alphabet for a letter that ends the run."""
    plain = _joined(run)
    spelt = [_spelt_out(t.word) if len(t.word) <= _ABBREVIATION else t.word for t in run]
    spellings = [plain, "".join(spelt)]
    if last_letter:
        spellings += [_joined(run[:-1]) + said for said in (last_letter, spelt[-1])]
        spellings.append("".join(spelt[:-1]) + last_letter)
    has_capitals = any(token.text.isupper() for token in run)
    return _Words(tuple(spellings), has_capitals or len(plain) <= _ABBREVIATION)


@lru_cache(maxsize=4096)
def _pieces(text: str, last_letter: str = "") -> tuple[_Piece, ...]:
    runs = _runs(tokenise(text))
    pieces: list[_Piece] = []
    for run in runs:
        if run[0].is_number:
            pieces.append(_Numbers(tuple(token.digits or "" for token in run)))
        else:
            pieces.append(_words(run, last_letter if run is runs[-1] else ""))
    return tuple(pieces)


def _is_taken_as_listed(name: Callsign) -> bool:
    if UNKNOWN in (name.kennwort, name.place, name.kennzahl):
        return False
    if name.form or name.function or name.load:
        return name.form == FREE
    return bool(name.typ) or not name.rules.has_rule_text


class FreeNames:
    def __init__(self, listed: Listed) -> None:
        self._listed = listed
        self._names: dict[str, dict[_Piece | None, list[_FreeName]]] = defaultdict(dict)
        """By their opening, and then by their first piece."""
        self._has_bare_names = False
        for entry in listed.entries.values():
            if _is_taken_as_listed(entry.callsign):
                self._add_entry(entry)
        self._openings = SoundIndex(filter(None, self._names))

    def _add_entry(self, entry: ListedName) -> None:
        name = entry.callsign
        parts = written_parts(name)
        opening = [part for part in parts if part.role in OPENING]
        self._has_bare_names |= not opening
        body = " ".join(part.text for part in parts[len(opening) :])
        ends_in_letter = bool(parts) and parts[-1].role == "letter"
        letter = fold(name.rules.nationwide.letters[parts[-1].text]) if ends_in_letter else ""
        for omitted in (frozenset[str](), *omissions(name)):
            said = " ".join(part.text for part in opening if part.role not in omitted)
            self._add(entry, said, _pieces(body, letter), is_short=bool(omitted))
        # A list may say a name in words of its own.
        for unit in entry.units:
            if unit.pronunciation:
                runs = _as_pronounced(_runs(tokenise(name.written)), unit.pronunciation)
                texts = [written(run) for run in runs]
                said = texts.pop(0) if runs and not runs[0][0].is_number else ""
                self._add(entry, said, _pieces(" ".join(texts)), is_short=False)

    def _add(
        self, entry: ListedName, opening: str, pieces: tuple[_Piece, ...], *, is_short: bool
    ) -> None:
        said = _opening_words(opening)
        if said or pieces:
            names = self._names["".join(said)].setdefault(pieces[0] if pieces else None, [])
            names.append(_FreeName(entry, said, pieces, is_short))

    def read(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """The longest name that begins here, and where it ends.

        One that is only built like a listed name is `unlisted`.
        """
        if not self._names or scanner.word(start) in words.PROCEDURE:
            return None
        found = [each for each in self._found(scanner, start) if _is_meant(scanner, start, each)]
        return self._mention(scanner, start, found) if found else None

    def completed(self, scanner: Scanner, start: int) -> tuple[int, Mention] | None:
        """A name that is listed without Kennwort and place, and is said with them.

        It is in doubt unless the place is the state itself, as Hamburg is.
        """
        if not (self._has_bare_names and scanner.kennwort(start)):
            return None
        for opening in scanner.openings(start):
            found = []
            for each in self._found(scanner, opening.end) if opening.has_kennwort else ():
                if each.is_exact and not (each.name.opening or each.name.is_short):
                    found.append(each)
            if found:
                end, mention = self._mention(scanner, start, found)
                state = found[0].name.entry.callsign.rules.name
                doubt = opening.place not in ("", state)
                return end, mention_of(mention.meanings, [], mention.heard, doubt=doubt)
        return None

    def _mention(self, scanner: Scanner, start: int, found: list[_Found]) -> tuple[int, Mention]:
        best = max(found, key=lambda each: (each.merit, -each.distance))
        tokens = scanner.tokens[start : best.end]
        heard = _heard(tokens, best)
        if not best.is_exact:
            unlisted = free_name(written(tokens), best.name.entry.callsign.rules)
            return best.end, mention_of([], [unlisted], heard)
        end, function = best.end, ""
        if after := scanner.function_after_name(end):
            end, function = after.end, after.names[0].name
        entries = [each.name.entry for each in found if each.merit == best.merit]
        candidates = []
        for entry in dict.fromkeys(entries):
            radio = replace(entry.callsign, function=function, as_listed="") if function else None
            candidates.append(self._listed.candidate(entry, radio))
        return end, mention_of(candidates, [], heard)

    def _found(self, scanner: Scanner, start: int) -> Iterator[_Found]:
        @cache
        def size(at: int, piece: _Piece, is_last: bool, exactly: bool) -> int:
            if isinstance(piece, _Words):
                return _size_of_words(scanner, at, piece, is_last, exactly)
            return _size_of_numbers(scanner, at, _pattern(piece), is_last, exactly)

        def end_of(at: int, pieces: Sequence[_Piece], *, exactly: bool) -> int | None:
            if not pieces:
                runs_on = scanner.is_number(at) and not scanner.quantity_follows(at)
                return None if runs_on else at
            for index, piece in enumerate(pieces, 1):
                if not (count := size(at, piece, index == len(pieces), exactly)):
                    return None
                at += count
            return at

        for at, distance, opening in self._opened(scanner, start):
            for first, names in self._names[opening].items():
                fits = first is None or size(at, first, True, True) or size(at, first, False, True)
                for name in names if fits else names[:1]:
                    end = end_of(at, name.pieces, exactly=True) if fits else None
                    is_exact = end is not None
                    if not (is_exact or name.is_short) and name.pieces:
                        end = end_of(at, name.pieces, exactly=False)
                    if end is not None:
                        yield _Found(end, is_exact, distance, name)

    def _opened(self, scanner: Scanner, start: int) -> Iterator[tuple[int, float, str]]:
        """Each opening that begins here, after its end and its distance in sound."""
        if "" in self._names and not scanner.is_number(start - 1):
            yield start, 0.0, ""
        for end in range(start + 1, min(start + _MOST_WORDS, len(scanner.tokens)) + 1):
            heard = scanner.tokens[start:end]
            if opening := self._openings.spelt(_joined(heard)):
                yield end, 0.0, opening
            elif heard[-1].is_number:
                return
            elif scanner.is_number(end) or scanner.closes(end) or scanner.word(end) in words.COMMON:
                for distance, opening in self._openings.nearest(_joined(heard), SURE):
                    name = next(iter(self._names[opening].values()))[0]
                    if not distance or _each_word_fits(heard, name.opening):
                        yield end, distance, opening


@lru_cache(maxsize=4096)
def _opening_words(opening: str) -> tuple[str, ...]:
    return tuple(token.word for token in tokenise(opening))


@lru_cache(maxsize=4096)
def _pattern(numbers: _Numbers) -> Pattern:
    return number_pattern(numbers.digits)


def _is_meant(scanner: Scanner, start: int, found: _Found) -> bool:
    """Without its opening words, only its place in a call tells a name from a message's "2 RTW"."""
    name = found.name
    is_free = name.entry.callsign.form == FREE
    if not is_free and (found.distance or (not found.is_exact and name.opening)):
        # The rules know other places, and which of the names that are not listed are well formed.
        return False
    if name.opening and not name.is_short:
        return True
    phrase = NamePhrase(start, found.end)
    if function := scanner.function_after_name(found.end):
        phrase = replace(phrase, end=function.end)
    if not found.is_exact and len(name.pieces) == 1:
        return False
    before = scanner.word(start - 1)
    has_words = any(isinstance(piece, _Words) for piece in name.pieces)
    if found.is_exact and has_words and found.end - start > 2 and before in ("", *words.LINKS):
        # So much of a listed name is no chance, even where a message runs on from it.
        return True
    return scanner.in_call(phrase) or scanner.stands_alone(phrase)


def _as_pronounced(listed: list[list[Token]], pronunciation: str) -> list[list[Token]]:
    """The runs of a name as its row says it. A place alone stands for all but the Kennwort."""
    runs = _runs(tokenise(pronunciation))
    if len(runs) != 1:
        return runs
    opening = runs[0]
    if listed and len(listed[0]) > 1 and opening[0].word != listed[0][0].word:
        opening = [listed[0][0], replace(opening[0], gap=" "), *opening[1:]]
    return [opening, *listed[1:]]


def _heard(tokens: Sequence[Token], found: _Found) -> HeardParts:
    numbers = [token for token in tokens if token.is_number]
    return HeardParts(
        place=written(_runs(tokens)[0]),
        numbers=tuple(token.digits or "" for token in numbers),
        numbers_span=span_of(numbers, tokens[-1].end),
        distance=found.distance,
        shortened=found.name.is_short,
    )


def _each_word_fits(heard: Sequence[Token], opening: tuple[str, ...]) -> bool:
    """A long Kennwort in common must not make up for another place, nor the other way round."""
    if len(opening[-1]) <= 3 and heard[-1].word != opening[-1]:
        if sound_keys(heard[-1].word).sounds != sound_keys(_spelt_out(opening[-1])).sounds:
            return False
    if len(opening) == 1:
        return True
    for cut in range(1, len(heard)):
        first = sound_distance(_joined(heard[:cut]), opening[0])
        rest = sound_distance(_joined(heard[cut:]), "".join(opening[1:]))
        if first <= NEAR and rest <= SURE:
            return True
    return False


def _size_of_words(scanner: Scanner, at: int, piece: _Words, is_last: bool, exactly: bool) -> int:
    """How many tokens from `at` on are this piece, or without `exactly` one like it; else 0."""
    run: list[Token] = []
    for token in scanner.tokens[at : at + _MOST_WORDS]:
        if token.is_number or token.word in words.PROCEDURE:
            break
        run.append(token)
        if exactly and is_last and _same_words(_joined(run), piece):
            return 0 if _goes_on(scanner, at + len(run)) else len(run)
    if exactly:
        return len(run) if run and not is_last and _same_words(_joined(run), piece) else 0
    if is_last:
        ends = (size for size in range(1, len(run) + 1) if scanner.closes(at + size))
        run = run[: next(ends, 1)]
    if any(token.word in words.COMMON or token.word in words.COUNTED for token in run):
        if not all(token.text.isupper() for token in run):
            return 0
    longest = max(_ABBREVIATION, *map(len, piece.spellings)) + 3
    return len(run) if len(_joined(run)) <= longest else 0


def _goes_on(scanner: Scanner, end: int) -> bool:
    """Whether a number or a letter follows that may belong to the name."""
    if scanner.is_number(end):
        return not scanner.quantity_follows(end)
    return bool(scanner.letter(end))


def _size_of_numbers(
    scanner: Scanner, at: int, piece: Pattern, is_last: bool, exactly: bool
) -> int:
    """How many tokens from `at` on are this row of numbers, or one like it; else 0."""
    end = at
    while scanner.is_number(end) and end < at + _MOST_NUMBERS:
        end += 1
    if is_last and end > at + 1 and not scanner.closes(end):
        # The last number may open the message.
        pauses = [pause(token) for token in scanner.tokens[at + 1 : end]]
        is_set_off = len(pauses) > 1 and pauses[-1] > max(pauses[:-1])
        if is_set_off or (scanner.is_counted(end - 1) and pauses[-1] > Pause.NONE):
            end -= 1
    run = scanner.tokens[at:end]
    if not run:
        return 0
    if exactly:
        fits = any(fit(row, piece) for row in digit_rows(run))
    else:
        is_lone_number = len(run) == 1 and len(run[0].digits or "") < 3
        fits = not (is_last and is_lone_number and len(piece) > 1)
    return len(run) if fits else 0
