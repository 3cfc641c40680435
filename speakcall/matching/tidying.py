"""A transcript's tokens as the scanner needs them: names taken apart, and no fillers inside."""

from dataclasses import replace

from speakcall.german import words
from speakcall.german.pauses import Pause, pause
from speakcall.german.sounds import NEAR
from speakcall.german.text import fold
from speakcall.german.tokens import Token, number_digits
from speakcall.matching.vocabulary import Vocabulary

_SHORTEST_GLUED = 7
_SHORTEST_PART = 3
_LONGEST_KENNWORT = 12


class Ungluer:
    """Takes apart a Kennwort and a place that were written as one word: "Florianbaunatal"."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._kennwoerter, self._places = vocabulary.kennwoerter, vocabulary.places
        self._beginnings = tuple(map(fold, vocabulary.kennwoerter))

    def separated(self, tokens: list[Token]) -> list[Token]:
        parts: list[Token] = []
        for index, token in enumerate(tokens):
            following = tokens[index + 1 : index + 3]
            before_numbers = any(later.is_number for later in following)
            after_kennwort = bool(parts) and self._kennwoerter.spelt(parts[-1].text)
            cut = 0
            if (before_numbers or token.word.startswith(self._beginnings)) and not after_kennwort:
                cut = self._cut(token.text, following)
            if cut:
                middle = token.start + cut
                parts.append(replace(token, text=token.text[:cut], end=middle))
                parts.append(Token(token.text[cut:], middle, token.end))
            else:
                parts.append(token)
        return parts

    def _cut(self, text: str, following: list[Token]) -> int:
        """Where a Kennwort ends inside a word, if the rest is a place or begins one; else 0."""
        if len(text) < _SHORTEST_GLUED or number_digits(text) or self._kennwoerter.spelt(text):
            return 0
        endings = [""]
        if following and not following[0].is_number:
            endings.append(following[0].text)
        best_cut, best_distance = 0, self._distance_to_place(text, endings)
        for cut in range(_SHORTEST_PART, min(len(text) - _SHORTEST_PART, _LONGEST_KENNWORT) + 1):
            kennwoerter = self._kennwoerter.nearest(text[:cut], NEAR)
            if not kennwoerter:
                continue
            to_place = self._distance_to_place(text[cut:], endings)
            distance = kennwoerter[0].distance + to_place
            if to_place <= NEAR and distance < best_distance:
                best_cut, best_distance = cut, distance
        return best_cut

    def _distance_to_place(self, text: str, endings: list[str]) -> float:
        """To the nearest known place, with any of the endings; infinite if none is near."""
        distance = float("inf")
        for ending in endings:
            if places := self._places.nearest(text + ending):
                distance = min(distance, places[0].distance)
        return distance


def without_fillers(tokens: list[Token]) -> list[Token]:
    """Without an "also" inside a name. After a number it may be a correction, and stays."""
    kept: list[Token] = []
    for token in tokens:
        start = len(kept)
        while start and kept[start - 1].word in words.FILLERS:
            start -= 1
        if 0 < start < len(kept) and not kept[start - 1].is_number:
            if token.is_number:
                del kept[start:]
            elif token.word not in words.FILLERS and pause(token) == Pause.COMMA:
                del kept[start:]
                token = replace(token, gap=" ")
        kept.append(token)
    return kept
