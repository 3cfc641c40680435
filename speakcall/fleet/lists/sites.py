"""Telling a place's name from a building, a depot or a station."""

from speakcall.fleet.lists import words
from speakcall.fleet.lists.content import LONGEST
from speakcall.german.tokens import tokenise
from speakcall.german.words import IN_PLACE_NAMES


def is_building(text: str) -> bool:
    """Such as "Gerätehaus", "Halle West", "Wache 2", "Nord" or an address."""
    tokens = tokenise(text[:LONGEST])
    directions = words.SITES["directions"]
    if all(token.word in directions for token in tokens):
        return True
    if any(token.in_figures for token in tokens):
        return True
    if tokens[0].word in words.SITES["towns"]:
        return any(token.word in directions or len(token.text) == 1 for token in tokens[1:2])
    for index, token in enumerate(tokens):
        if is_building_word(token.word):
            return True
        if index and token.word in IN_PLACE_NAMES:
            # The rest only tells the town from its namesakes: Neustadt an der Weinstraße.
            break
    return False


def is_building_word(word: str) -> bool:
    """`word` is folded."""
    return word in words.SITES["words"] or word.endswith(words.SITES["endings"])


def without_building(text: str) -> str:
    """ "Kassel" for "Rettungswache Kassel 2"."""
    tokens = tokenise(text[:LONGEST])
    return " ".join(t.text for t in tokens if not (t.in_figures or is_building_word(t.word)))
