"""The ways to read the tokens from one position on as the parts of a callsign."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from speakcall.german import words
from speakcall.german.numbers import number_words
from speakcall.german.sounds import DOUBTFUL, NEAR, SAME, Near, SoundIndex
from speakcall.german.text import fold
from speakcall.german.tokens import UNHEARD, Token, may_be_number, written
from speakcall.matching.digits import pause
from speakcall.matching.vocabulary import Vocabulary

YEAR = re.compile("(19|20)[0-9]{2}")
_GARBLED = 0.42
"""So far may a Kennwort sound from the right one if a known place and numbers follow."""
_FUNCTION = 0.2
_PLACE_WORDS = 7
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
        return (
            end >= len(self.tokens)
            or pause(self.tokens[end]) > 1
            or self._words[end] in words.PROCEDURE
        )

    def in_call(self, phrase: NamePhrase) -> bool:
        """Whether words of the procedure show that a callsign stands here."""
        before, after = self.word(phrase.start - 1), self.word(phrase.end)
        if before in words.LINKS:
            return after in words.OVER | words.LINKS
        opens = phrase.start == 0 or pause(self.tokens[phrase.start]) > 1
        return opens and after in words.LINKS and self.word(phrase.end + 1) not in words.ARTICLES

    def stands_alone(self, phrase: NamePhrase) -> bool:
        """Whether it begins the text or follows a word like "von", and nothing runs on from it."""
        before = self.word(phrase.start - 1)
        return (not before or before in words.LINKS) and self.closes(phrase.end)

    def phrases(self, start: int) -> Iterator[NamePhrase]:
        if self._words[start] in words.PROCEDURE:
            return
        yield from self._names(NamePhrase(start, start))
        if function := self._find(self._vocabulary.functions, start, _FUNCTION):
            phrase = NamePhrase(
                start, function[0], function=function[1][0].name, function_first=True
            )
            yield from self._names(phrase)
            yield phrase

    def kennwort(self, start: int, limit: float = NEAR) -> tuple[int, list[Near]] | None:
        """Where the Kennwort that begins here ends, and what it is."""
        if self.word(start) and self.tokens[start].text.isupper():
            if word := self._vocabulary.abbreviations.get(self._words[start]):
                return start + 1, [Near(NEAR, word)]
        if word := self._vocabulary.nicknames.get(self.word(start)):
            return (start + 1, [Near(DOUBTFUL, word)]) if limit >= DOUBTFUL else None
        found = self._find(self._vocabulary.kennwoerter, start, limit)
        if found and found[0] == start + 1 and self._words[start] in words.COMMON:
            return None
        if found and found[0] > start + 1:
            later = self._find(self._vocabulary.kennwoerter, start + 1, limit)
            if later and later[1][0].distance < found[1][0].distance:
                return None
        return found

    def _find(self, names: SoundIndex, start: int, limit: float) -> tuple[int, list[Near]] | None:
        """The nearest name among the next words. Only a long name is as long as five words."""
        best: tuple[int, list[Near]] | None = None
        for end in range(start + 1, min(start + 5, len(self.tokens)) + 1):
            if self.tokens[end - 1].is_number:
                break
            text = "".join(self._words[start:end])
            if end - start > 3 or (best and not best[1][0].distance):
                near = [Near(0.0, name)] if (name := names.spelt(text)) else []
            else:
                near = names.nearest(text, limit if end == start + 1 else min(limit, NEAR))
            if near and (not best or near[0].distance < best[1][0].distance):
                best = end, near
        return best

    def _names(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """Read on from the end of `phrase`: a Kennwort, a place and numbers, or some of them."""
        if found := self.kennwort(phrase.end, _GARBLED):
            named = replace(phrase, end=found[0], kennwoerter=tuple(found[1]))
            for placed in self._placed(named):
                if (placed.places and placed.numbers) or named.has_kennwort:
                    yield placed
            if named.has_kennwort:
                yield self._numbered(named)
                yield from self._number_first(named)
        if self.is_number(phrase.end):
            if not self.is_number(phrase.end - 1):
                yield self._numbered(phrase)
        elif self.word(phrase.end) not in words.COMMON:
            yield from (placed for placed in self._placed(phrase) if placed.numbers)

    def _placed(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """With each run of the next words that is a known place, or can be an unknown one."""
        start = phrase.end
        kennwort = phrase.kennwoerter[0].name if phrase.kennwoerter else ""
        closest: dict[str, float] = {}
        for inside in self._runs(start):
            end = start + len(inside)
            if not (kennwort or self.is_number(end)):
                continue
            near = self._known_places(inside, kennwort)
            stutters = inside[0].word == self.word(start - 1)
            plausible = bool(kennwort) and not stutters and self._can_be_place(inside)
            # A word that brings a name no nearer is no part of it, but may be a garbled number.
            if near and near[0].distance >= closest.get(near[0].name, 1):
                near, plausible = [], plausible and not may_be_number(inside[-1])
            if plausible and not near:
                near = self._vocabulary.places_within([token.text for token in inside])
            closest |= {name: distance for distance, name in near}
            if near or plausible:
                text = written(inside)
                yield self._numbered(replace(phrase, end=end, places=tuple(near), place_text=text))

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
        said = "".join(number_words(int(t.text)) if t.in_figures else t.word for t in tokens)
        near = self._vocabulary.places(said, of_station=kennwort in self._vocabulary.patterns)
        if said.endswith(words.STREET_ENDINGS):
            near = [it for it in near if fold(it.name).endswith(words.STREET_ENDINGS)]
        # A number word is part of a name only if it is just that name: "Drei Eich".
        exact = any(token.is_number for token in tokens) or tokens[-1].word in words.PROCEDURE
        limit = SAME if exact else DOUBTFUL if kennwort else NEAR
        return near if near and near[0].distance <= limit else []

    def _can_be_place(self, tokens: Sequence[Token]) -> bool:
        names = [token for token in tokens if token.word not in words.IN_PLACE_NAMES]
        return (
            0 < len(names) <= 3
            and names[0] is tokens[0]
            and names[-1] is tokens[-1]
            and not any(t.is_number or t.word in words.COMMON or t.text == UNHEARD for t in names)
            and not any(pause(token) > 1 for token in tokens[1:])
            and not tokens[-1].word.endswith(words.STREET_ENDINGS)
            and not any(self._vocabulary.kennwoerter.spelt(token.text) for token in tokens[1:])
        )

    def _number_first(self, phrase: NamePhrase) -> Iterator[NamePhrase]:
        """Such as "Löschzug 1 Baunatal"."""
        patterns = self._vocabulary.patterns.get(phrase.kennwoerter[0].name, ())
        if "word number place" in patterns and self.is_number(at := phrase.end):
            for placed in self._placed(replace(phrase, end=at + 1)):
                end, numbers = placed.numbers_at, (self.tokens[at],)
                yield replace(placed.cut(0), end=end, numbers=numbers, numbers_at=at)

    def _is_time(self, index: int) -> bool:
        """Whether a time, a date or a score begins here: "14:30", "14 Uhr", "1.3.2024", "2:1"."""
        if self.word(index + 1) == "uhr":
            return pause(self.tokens[index]) > 0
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
            return self.is_number(index - 1) and pause(self.tokens[index + 2]) > 0
        return gap == ":"

    def _numbered(self, phrase: NamePhrase) -> NamePhrase:
        """With the numbers, the handheld's letter, the function and the load that follow."""
        start = end = phrase.end
        while self.is_number(end) and end - start < _MOST_NUMBERS and not self._is_time(end):
            end += 1
        if end == start + 1 and self.is_counted(start):
            end = start
        numbers, function, letter, load = tuple(self.tokens[start:end]), phrase.function, "", ""
        if numbers and (letter := self._letter(end)):
            end += 1
        elif not function and (found := self._find(self._vocabulary.functions, end, _FUNCTION)):
            # After a pause, "Angriffstrupp geht vor" is the message.
            if pause(self.tokens[end]) < 2 or self.closes(found[0]):
                end, function = found[0], found[1][0].name
        if numbers and self.word(end) == "mit" and self.word(end + 1) in ("ab", "abrollbehaelter"):
            if self.word(end + 2) and self.word(end + 2) not in words.COMMON:
                end, load = end + 3, f"mit AB {self.tokens[end + 2].text}"
        return replace(
            phrase,
            end=end,
            numbers=numbers,
            numbers_at=start,
            function=function,
            letter=letter,
            load=load,
        )

    def is_counted(self, index: int) -> bool:
        """Whether the number here is a quantity, as of "2 C-Rohre". Nobody says "eins Person"."""
        noun = index + 1 + (len(self.word(index + 1)) == 1 and not self.is_number(index + 1))
        return (
            self.word(noun) in words.COUNTED
            and self.word(index) != "eins"
            and pause(self.tokens[index]) > 0
            and pause(self.tokens[index + 1]) < 2
        )

    def _letter(self, index: int) -> str:
        word = self.word(index)
        if not word or self.is_number(index + 1) or pause(self.tokens[index]) > 2:
            return ""
        if self.is_counted(index - 1) or self.tokens[index].gap.endswith(("(", "[")):
            return ""
        if len(word) == 1:
            # In "B-Rohr", the letter is part of the next word. An "I" is rather a Roman one.
            apart = index + 1 == len(self.tokens) or pause(self.tokens[index + 1]) > 0
            is_letter = word.isascii() and word.isalpha() and word != "i"
            return word.upper() if apart and is_letter else ""
        near = self._vocabulary.letters.nearest(word, SAME)
        ends = self.closes(index + 1) or self.word(index + 1) in words.VERBS
        goes_on_spelling = self._vocabulary.letters.spelt(self.word(index + 1))
        return near[0].name if near and ends and not goes_on_spelling else ""
