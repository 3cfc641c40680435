"""The ways to read the tokens from one position on as the parts of a callsign."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from speakcall.callsign.pieces import load_at, type_at
from speakcall.german import words
from speakcall.german.numbers import number_words
from speakcall.german.pauses import Pause, ends_clause, pause
from speakcall.german.sounds import DOUBTFUL, NEAR, SAME, SURE, Near, SoundIndex
from speakcall.german.text import fold
from speakcall.german.tokens import UNHEARD, Token, may_be_number, span_of, written
from speakcall.german.units import unit_at
from speakcall.matching.result import HeardParts
from speakcall.matching.vocabulary import Vocabulary

YEAR = re.compile("(19|20)[0-9]{2}")
_GARBLED = 0.42
"""So far may a Kennwort sound from the right one if a known place and numbers follow."""
_FUNCTION = 0.2
_PLACE_WORDS = 7
_MOST_PLACE_NAMES = 3
_NEVER_IN_PLACES = words.FROM | words.OVER
_MOST_NUMBERS = 16


@dataclass(frozen=True, slots=True)
class NamePhrase:
    """`tokens[start:end]` in parts. The text may fit several Kennwörter or places."""

    start: int
    end: int
    kennwoerter: tuple[Near, ...] = ()
    places: tuple[Near, ...] = ()
    place_text: str = ""
    numbers: tuple[Token, ...] = ()
    numbers_at: int = 0
    function: str = ""
    function_first: bool = False
    letter: str = ""
    load: str = ""

    @property
    def distance(self) -> float:
        return sum(names[0].distance for names in (self.kennwoerter, self.places) if names)

    @property
    def kennwort(self) -> str:
        """The nearest one, or empty."""
        return self.kennwoerter[0].name if self.kennwoerter else ""

    @property
    def place(self) -> str:
        """The nearest known one, or else as the text has it."""
        return self.places[0].name if self.places else self.place_text

    @property
    def has_far_place(self) -> bool:
        """Whether the place is as likely another one as the nearest known."""
        return bool(self.places) and self.places[0].distance > SURE

    @property
    def has_kennwort(self) -> bool:
        """A badly garbled one does not count."""
        return bool(self.kennwoerter) and self.kennwoerter[0].distance <= NEAR

    @property
    def has_known_place(self) -> bool:
        return bool(self.places) and self.places[0].distance <= NEAR

    def cut(self, count: int) -> "NamePhrase":
        """With only its first numbers; the others belong to the message."""
        function = self.function if self.function_first else ""
        numbers, end = self.numbers[:count], self.numbers_at + count
        return replace(self, end=end, numbers=numbers, function=function, letter="", load="")


class NearWords(NamedTuple):
    """The names that the tokens up to `end` may be, the nearest first."""

    end: int
    names: list[Near]


class Scanner:
    """One text's tokens, read with one vocabulary."""

    def __init__(self, tokens: Sequence[Token], vocabulary: Vocabulary) -> None:
        self.tokens = tokens
        self._words = [token.word for token in tokens]
        self._vocabulary = vocabulary

    def word(self, index: int) -> str:
        """Empty outside the text."""
        return self._words[index] if 0 <= index < len(self._words) else ""

    def is_number(self, index: int) -> bool:
        return 0 <= index < len(self.tokens) and self.tokens[index].is_number

    def closes(self, end: int) -> bool:
        """Whether the text, a clause or a part of the procedure ends before this token."""
        return ends_clause(self.tokens, end)

    def in_call(self, phrase: NamePhrase) -> bool:
        """Whether words of the procedure show that a callsign stands here."""
        before, after = self.word(phrase.start - 1), self.word(phrase.end)
        if before in words.LINKS:
            return after in words.OVER | words.LINKS
        opens = phrase.start == 0 or pause(self.tokens[phrase.start]) >= Pause.COMMA
        return opens and after in words.LINKS and self.word(phrase.end + 1) not in words.ARTICLES

    def heard(self, phrase: NamePhrase, *, shortened: bool) -> HeardParts:
        """The phrase's parts as a mention reports them."""
        return HeardParts(
            phrase.kennwort,
            phrase.place,
            tuple(token.digits or "" for token in phrase.numbers),
            phrase.function,
            span_of(phrase.numbers, self.tokens[phrase.end - 1].end),
            phrase.distance,
            shortened,
        )

    def stands_alone(self, phrase: NamePhrase) -> bool:
        """Whether it begins the text or follows a word like "von", and nothing runs on from it."""
        before = self.word(phrase.start - 1)
        return (not before or before in words.LINKS) and self.closes(phrase.end)

    @cached_property
    def type_positions(self) -> list[int]:
        """Where a vehicle's type may begin."""
        known = self._vocabulary.types
        return [index for index in range(len(self.tokens)) if type_at(self.tokens, index, known)]

    def phrases(self, start: int) -> Iterator[NamePhrase]:
        """Each way to read a callsign of Kennwort, place and numbers from here on."""
        if self._words[start] in words.PROCEDURE:
            return
        yield from self._names(NamePhrase(start, start))
        if function := self.function(start):
            name = function.names[0].name
            phrase = NamePhrase(start, function.end, function=name, function_first=True)
            # Recognisers put commas anywhere, but "Hier Einsatzleitung, Florian …" are two names.
            if self._vocabulary.functions.spelt(name) or not self.closes(function.end):
                yield from self._names(phrase)
            yield phrase

    def openings(self, start: int) -> Iterator[NamePhrase]:
        """Each way to read a Kennwort and a place from here on, or one of them, or neither."""
        bare = NamePhrase(start, start)
        if kennwort := self.kennwort(start):
            named = replace(bare, end=kennwort.end, kennwoerter=tuple(kennwort.names))
            yield from self._placed(named)
            yield named
        elif not self.is_number(start) and self.word(start) not in words.COMMON:
            yield from self._placed(bare)
        if not self.is_number(start - 1):
            yield bare

    def kennwort(self, start: int, limit: float = NEAR) -> NearWords | None:
        """The Kennwort that begins here, if one does."""
        if self.word(start) and self.tokens[start].text.isupper():
            if word := self._vocabulary.abbreviations.get(self._words[start]):
                return NearWords(start + 1, [Near(NEAR, word)])
        if word := self._vocabulary.nicknames.get(self.word(start)):
            return NearWords(start + 1, [Near(DOUBTFUL, word)]) if limit >= DOUBTFUL else None
        found = self._find(self._vocabulary.kennwoerter, start, limit)
        if found and found.end == start + 1 and self._words[start] in words.COMMON:
            return None
        if found and found.end > start + 1:
            later = self._find(self._vocabulary.kennwoerter, start + 1, limit)
            if later and later.names[0].distance < found.names[0].distance:
                return None
        return found

    def function(self, start: int) -> NearWords | None:
        """The role that is named here: a known one by its sound, or a word that is built like one.

        The latter may as well open a message, so it must end a clause or lead to a Kennwort.
        """
        known = self._find(self._vocabulary.functions, start, _FUNCTION)
        if (known and not known.names[0].distance) or not self.word(start):
            return known
        if name := self._vocabulary.plain.function_named(self.tokens[start].text):
            if self.closes(start + 1) or self.kennwort(start + 1):
                is_misheard = known and known.names[0].distance <= SAME
                return known if is_misheard else NearWords(start + 1, [Near(0.0, name)])
        return known

    def _find(self, names: SoundIndex, start: int, limit: float) -> NearWords | None:
        """The nearest name among the next words. Only a long name is as long as five words."""
        best: NearWords | None = None
        for end in range(start + 1, min(start + 5, len(self.tokens)) + 1):
            if self.tokens[end - 1].is_number:
                break
            text = "".join(self._words[start:end])
            if end - start > 3 or (best and not best.names[0].distance):
                name = names.spelt(text)
                near = [Near(0.0, name)] if name else []
            else:
                near = names.nearest(text, limit if end == start + 1 else min(limit, NEAR))
            if near and (not best or near[0].distance < best.names[0].distance):
                best = NearWords(end, near)
        return best

    def _names(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """Read on from the end of `phrase`: a Kennwort, a place and numbers, or some of them."""
        if kennwort := self.kennwort(phrase.end, _GARBLED):
            named = replace(phrase, end=kennwort.end, kennwoerter=tuple(kennwort.names))
            for placed in map(self._numbered, self._placed(named)):
                if (placed.places and placed.numbers) or named.has_kennwort:
                    yield placed
            if named.has_kennwort:
                yield self._numbered(named)
                yield from self._number_first(named)
        if self.is_number(phrase.end):
            if not self.is_number(phrase.end - 1):
                yield self._numbered(phrase)
        elif self.word(phrase.end) not in words.COMMON:
            for placed in map(self._numbered, self._placed(phrase)):
                if placed.numbers:
                    yield placed

    def _placed(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """With each run of the next words that is a known place, or can be an unknown one."""
        start, kennwort = phrase.end, phrase.kennwort
        closest: dict[str, float] = {}
        for inside in self._runs(start):
            end = start + len(inside)
            if not (kennwort or self.is_number(end) or end in self.type_positions):
                continue
            near = self._known_places(inside, kennwort)
            stutters = inside[0].word == self.word(start - 1)
            plausible = bool(kennwort) and not stutters and self._can_be_place(inside)
            # A word that brings a name no nearer is no part of it, but may be a garbled number.
            if near and near[0].distance >= closest.get(near[0].name, 1):
                near, plausible = [], plausible and not may_be_number(inside[-1])
            if plausible and not near:
                near = self._vocabulary.places.akin([token.text for token in inside])
            closest |= {name: distance for distance, name in near}
            if near or plausible:
                yield replace(phrase, end=end, places=tuple(near), place_text=written(inside))

    def _runs(self, start: int) -> Iterator[Sequence[Token]]:
        """The next word, the next two and so on. Only the first can be a digit: "3 Eich"."""
        for end in range(start + 1, min(start + _PLACE_WORDS, len(self.tokens)) + 1):
            last, inside = self.tokens[end - 1], self.tokens[start:end]
            if last.word in _NEVER_IN_PLACES:
                return
            if last.in_figures and (len(inside) > 1 or len(last.text) > 1):
                return
            if not all(token.is_number for token in inside):
                yield inside

    def _known_places(self, tokens: Sequence[Token], kennwort: str) -> list[Near]:
        said = ""
        for token in tokens:
            said += number_words(int(token.text)) if token.in_figures else token.word
        of_station = kennwort in self._vocabulary.patterns
        near = self._vocabulary.places.nearest(said, of_station=of_station)
        if said.endswith(words.STREET_ENDINGS):
            near = [place for place in near if fold(place.name).endswith(words.STREET_ENDINGS)]
        limit = DOUBTFUL if kennwort else NEAR
        if any(token.is_number for token in tokens) or tokens[-1].word in words.PROCEDURE:
            # A number word is part of a name only if it is just that name: "Drei Eich".
            limit = SAME
        return near if near and near[0].distance <= limit else []

    def _can_be_place(self, tokens: Sequence[Token]) -> bool:
        """Whether the tokens are built like the name of a place that we do not know."""
        first, last = tokens[0], tokens[-1]
        if first.word in words.IN_PLACE_NAMES or last.word in words.IN_PLACE_NAMES:
            return False
        if last.word.endswith(words.STREET_ENDINGS):
            return False
        if len(tokens) > 1 and self._vocabulary.kennwoerter.spelt(first.text):
            return False
        for token in tokens[1:]:
            if pause(token) >= Pause.COMMA or self._vocabulary.kennwoerter.spelt(token.text):
                return False
        names = [token for token in tokens if token.word not in words.IN_PLACE_NAMES]
        for token in names:
            if token.is_number or token.word in words.COMMON or token.text == UNHEARD:
                return False
        return len(names) <= _MOST_PLACE_NAMES

    def _number_first(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """Such as "Löschzug 1 Baunatal"."""
        patterns = self._vocabulary.patterns.get(phrase.kennwort, ())
        at = phrase.end
        if "word number place" in patterns and self.is_number(at):
            for placed in self._placed(replace(phrase, end=at + 1)):
                yield replace(placed, numbers=(self.tokens[at],), numbers_at=at)

    def _is_time(self, index: int) -> bool:
        """Whether a time, a date or a score begins here: "14:30", "14 Uhr", "1.3.2024", "2:1"."""
        if self.word(index + 1) == "uhr":
            return pause(self.tokens[index]) > Pause.NONE
        if not self.is_number(index + 1) or len(self.tokens[index + 1].text) > 2:
            return False
        gap = self.tokens[index + 1].gap
        if self.word(index + 2) == "uhr":
            return gap in (".", ":")
        if gap == "." and YEAR.fullmatch(self.word(index + 2)):
            return self.tokens[index + 2].gap == "."
        if self.tokens[index].gap == ":" and self.is_number(index - 1):
            return False
        if gap == ":" and self.is_number(index + 2):
            return self.is_number(index - 1) and pause(self.tokens[index + 2]) > Pause.NONE
        return gap == ":"

    def _numbered(self, phrase: NamePhrase) -> NamePhrase:
        """With the numbers, the handheld's letter, the function and the load that follow."""
        start = end = phrase.end
        while self.is_number(end) and end - start < _MOST_NUMBERS and not self._is_time(end):
            end += 1
        if end == start + 1 and self.is_counted(start):
            end = start
        numbers, function, load = tuple(self.tokens[start:end]), phrase.function, ""
        letter = self.letter(end) if numbers or self._is_lone_letter(phrase) else ""
        if letter:
            end += 1
        elif not function and (found := self.function_after_name(end)):
            end, function = found.end, found.names[0].name
        if numbers and (loaded := load_at(self.tokens, end, self._vocabulary.plain)):
            load, end = loaded
        return replace(
            phrase,
            end=end,
            numbers=numbers,
            numbers_at=start,
            function=function,
            letter=letter,
            load=load,
        )

    def _is_lone_letter(self, phrase: NamePhrase) -> bool:
        """Whether a handheld's letter may follow the place at once: "Florian Irxleben Berta"."""
        has_letters = self._vocabulary.has_handheld_letters
        return has_letters and phrase.has_known_place and self.closes(phrase.end + 1)

    def function_after_name(self, start: int) -> NearWords | None:
        """The role that ends a name here. After a pause, "Angriffstrupp geht vor" is a message."""
        found = self.function(start)
        if found and (pause(self.tokens[start]) < Pause.COMMA or self.closes(found.end)):
            return found
        return None

    def is_counted(self, index: int) -> bool:
        """Whether the number here is a quantity, as of "2 C-Rohre", or an ordinal: "2. Stock"."""
        if not self.word(index + 1):
            return False
        number, following = self.tokens[index], self.tokens[index + 1]
        if pause(number) == Pause.NONE and not number.gap.endswith("("):
            return False
        if number.in_figures and following.gap == ". " and not following.is_number:
            return following.word in words.ORDERED
        if pause(following) >= Pause.COMMA or number.word == "eins":
            # Nobody says "eins Person".
            return False
        if following.word in words.RANGE and self.is_number(index + 2):
            return True
        is_sign = len(following.text) == 1
        if unit_at(self.tokens, index + 1) and not (is_sign and len(number.text) == 1):
            # After a single digit, "l" or "t" is as likely a handheld's letter.
            return not is_sign or (number.in_figures and following.text.islower())
        is_letter = len(following.word) == 1 and not following.is_number
        return self.word(index + 2 if is_letter else index + 1) in words.COUNTED

    def quantity_follows(self, end: int) -> bool:
        """Whether a pause and then a counted number stand here: ", zwo Verletzte"."""
        return self.is_number(end) and self.closes(end) and self.is_counted(end)

    def letter(self, index: int) -> str:
        """The letter that ends a name here, written or in the spelling alphabet; else empty."""
        word = self.word(index)
        if not word or pause(self.tokens[index]) == Pause.SENTENCE:
            return ""
        if self.is_number(index + 1) and not self.quantity_follows(index + 1):
            return ""
        if self.is_counted(index - 1) or self.tokens[index].gap.endswith(("(", "[")):
            return ""
        if len(word) == 1:
            # In "B-Rohr", the letter is part of the next word. An "I" is rather a Roman one.
            apart = index + 1 == len(self.tokens) or pause(self.tokens[index + 1]) > Pause.NONE
            is_letter = word.isascii() and word.isalpha() and word != "i"
            return word.upper() if apart and is_letter else ""
        near = self._vocabulary.letters.nearest(word, SAME)
        ends = self.closes(index + 1) or self.word(index + 1) in words.VERBS
        ends = ends or bool(self._vocabulary.functions.spelt(self.word(index + 1)))
        goes_on_spelling = self._vocabulary.letters.spelt(self.word(index + 1))
        return near[0].name if near and ends and not goes_on_spelling else ""
