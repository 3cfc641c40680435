"""Abbreviations that no list has: a trainee may cut short any word of the model answer."""

from collections.abc import Iterable

from speakcall.german.text import fold

_SHORTEST_WITHOUT_STOP = 4
_LONGEST_INITIALS = 5
_SAME_BEGINNING = 3


def written_in_full(text: str, expected: Iterable[str], *, has_stop: bool) -> str:
    """The folded word for which "Verl.", "Streufzg." or "LRA" stands; empty if there is none."""
    word = fold(text)
    longer = [other for other in expected if len(other) > len(word) > 1 and other[0] == word[0]]
    if has_stop or len(word) >= _SHORTEST_WITHOUT_STOP:
        for other in longer:
            if other.startswith(word):
                return other
    is_initials = sum(map(str.isupper, text)) > 1 and len(text) <= _LONGEST_INITIALS
    for other in longer:
        is_contracted = has_stop and other[:_SAME_BEGINNING] == word[:_SAME_BEGINNING]
        if (is_initials or is_contracted) and _has_letters_in_order(other, word):
            return other
    return ""


def _has_letters_in_order(word: str, letters: str) -> bool:
    position = 0
    for letter in letters:
        position = word.find(letter, position) + 1
        if not position:
            return False
    return True
