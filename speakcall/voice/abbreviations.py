"""Telling abbreviations from words, and saying them: "HLF" by its letters, "GWSan" as "G W San"."""

import re
from collections.abc import Mapping

_VOWELS = re.compile("[AEIOUYÄÖÜ]+")
_LONGEST_SPELLED = 3

# How German words begin and end. Capitals that do otherwise ("NKTW", "ELWRD") are an abbreviation.
_OPENING = re.compile(
    r"[GTZ]?SCH[KLMNRW]?|G?S[PT][LR]?|S[KLW]|PF[LR]?|[CDPRT]H[LR]?|[TZ]W|[BCFGKPV][LR]|[DTW]R"
    r"|G[MN]|KN|.?"
)
_CLOSING = re.compile(
    r"(?:[HW]?R?L{0,2}|R?R)(?:M{0,2}|N{0,2})"
    r"(?:T?Z?SCH|CHL?|[CG]K|PF|T[HZ]|DT|[KS]TL|([BDFGKPST])\1?|[VWXZ])?(?:S?T|Z?T?S?|Z)"
)


class Abbreviations:
    """`letters` holds their names, and `syllables` what is said as a word within capitals."""

    def __init__(self, letters: Mapping[str, str], syllables: Mapping[str, str]) -> None:
        self._letters = letters
        self._syllables = {syllable.upper(): said for syllable, said in syllables.items()}
        longest_first = sorted(syllables, key=len, reverse=True)
        self._in_capitals = re.compile("|".join([*map(str.upper, longest_first), "."]))
        marked = [f"{syllable}(?![a-zäöüß])" for syllable in longest_first]
        self._in_mixed_case = re.compile("|".join([*marked, ".[a-zäöüß]*"]))

    def words(self, word: str) -> list[str]:
        """What is said for a run of letters. An ordinary word stays, in ordinary case."""
        if not set(word.upper()) <= self._letters.keys():
            return [word.capitalize()]
        if word.upper() in self._syllables:
            pieces = [word]
        elif word.isupper():
            if len(word) > _LONGEST_SPELLED and _is_sayable(word):
                # Voices spell what is all in capitals, and an OPTA writes its places so.
                return [word.capitalize()]
            pieces = self._in_capitals.findall(word)
        elif any(map(str.isupper, word[1:])):
            pieces = self._in_mixed_case.findall(word)
        elif len(word) > 1 and _has_vowel(word):
            return [word]
        else:
            pieces = [word]
        said = []
        for piece in pieces:
            said += self._piece(piece)
        return said

    def _piece(self, piece: str) -> list[str]:
        if piece.upper() in self._syllables:
            return [self._syllables[piece.upper()]]
        if len(piece) > _LONGEST_SPELLED and _has_vowel(piece):
            return [piece]
        return [self._letters[letter] for letter in piece.upper()]


def _has_vowel(word: str) -> bool:
    return bool(_VOWELS.search(word.upper()))


def _is_sayable(capitals: str) -> bool:
    opening, *rest = _VOWELS.split(capitals)
    return bool(rest and _OPENING.fullmatch(opening) and _CLOSING.fullmatch(rest[-1]))
