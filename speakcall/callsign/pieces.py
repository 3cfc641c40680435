"""The pieces of a name that take several tokens: its row of numbers and type, and its load."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from speakcall.callsign.ruleset import Ruleset
from speakcall.german import words
from speakcall.german.sounds import sound_keys
from speakcall.german.text import fold
from speakcall.german.tokens import Token

_ABBREVIATION = re.compile("[A-Z][A-Za-z]{0,4}[A-Z]|[A-Z]{2,8}")
_MOST_SPELLED = 6
_DASHES = re.compile("[‐‑‒–—―−﹣]")


class Items(NamedTuple):
    """Digits and the pieces of a type, as `compositions` takes them. `end` follows the last."""

    values: list[str]
    separators: list[str]
    end: int


def spoken_numbers(values: Iterable[str], rules: Ruleset) -> list[str]:
    """Join what is said in two words but is one number: "null eins", "zwo hundert"."""
    numbers: list[str] = []
    for value in values:
        is_digit = len(value) == 1 and value.isdecimal()
        if numbers[-1:] == ["0"] and is_digit and "standort" in rules.slots:
            numbers[-1] += value
        elif numbers and value == "100" and rules.speech.fixed_station.style == "hundred":
            numbers[-1] += "00"
        else:
            numbers.append(value)
    return numbers


@cache
def _letters_by_name() -> dict[str, str]:
    return {sound_keys(name).sounds: letter for letter, name in words.LETTER_NAMES.items()}


def spelled_letter(token: Token) -> str:
    """ "h" for "H" and for "ha"; empty for any other word."""
    if token.is_number:
        return ""
    if len(token.word) == 1:
        return token.word
    return _letters_by_name().get(sound_keys(token.text).sounds, "")


def type_letters(typ: str, rules: Ruleset) -> dict[str, str]:
    """The letters before a type's size, by what may be said for them, as `type_at` knows types.

    That is {"rw": "RW", "ruestwagen": "RW"} for "RW2".
    """
    letters = re.split("[0-9]", typ)[0]
    found = {fold(letters): letters}
    for short, name in rules.nationwide.types.items():
        if fold(short) == fold(letters):
            found[fold(name)] = letters
    return found


def type_at(
    tokens: Sequence[Token], index: int, known: Mapping[str, str]
) -> tuple[str, int] | None:
    """The letters of a type that begins here, whole or spelled, and the position after them.

    An abbreviation that `known` lacks counts only after a number: "BMW" is a brigade's name.
    """
    found, said = None, ""
    for end, token in enumerate(tokens[index : index + _MOST_SPELLED], index + 1):
        if token.is_number:
            break
        letter = spelled_letter(token)
        said += letter or token.word
        if said in known:
            found = known[said], end
        elif not letter and end > index + 1 and not any(key.startswith(said) for key in known):
            break
    if found or not 0 < index < len(tokens) or not tokens[index - 1].is_number:
        return found
    token = tokens[index]
    if _ABBREVIATION.fullmatch(token.text) and token.word not in words.COMMON:
        return token.text, index + 1
    return None


def items_at(tokens: Sequence[Token], start: int, known: Mapping[str, str] | None = None) -> Items:
    """The numbers from `start` on, and with `known` types also one type among them."""
    values: list[str] = []
    separators: list[str] = []
    end, type_index = start, None
    while end < len(tokens):
        token = tokens[end]
        gap = _DASHES.sub("-", token.gap).strip() or " "
        if type_index is not None and _continues_type(tokens, end, len(values) - type_index):
            values[-1] += token.gap + token.text
            end += 1
            continue
        if token.digits is not None:
            values.append(token.digits)
            end += 1
        elif known and type_index is None and (typ := type_at(tokens, end, known)):
            type_index = len(values)
            values.append(typ[0])
            end = typ[1]
        elif type_index is not None and token.word in words.TYPE_ADDITIONS:
            values.append(token.text)
            end += 1
        else:
            break
        separators.append(gap)
    return Items(values, separators[1:], end)


def _continues_type(tokens: Sequence[Token], index: int, items_since: int) -> bool:
    """Whether the token is written in one with the type before it: "HLF20", "GW-L2"."""
    token = tokens[index]
    if items_since != 1:
        return False
    if not token.gap:
        return token.in_figures or not token.is_number
    # A last letter may count the vehicle instead: "25-RTW-C".
    goes_on = any(following.is_number for following in tokens[index + 1 : index + 2])
    is_last_letter = len(token.text) == 1 and not goes_on
    after_letters = not tokens[index - 1].is_number
    return token.gap == "-" and after_letters and not token.is_number and not is_last_letter


def load_at(tokens: Sequence[Token], index: int, rules: Ruleset) -> tuple[str, int] | None:
    """The load that is named here, as "mit AB Atemschutz", and the position after it."""
    if index >= len(tokens) or tokens[index].word not in words.WITH:
        return None
    names = rules.nationwide.load_words
    said = ""
    for end, token in enumerate(tokens[index + 1 : index + 4], index + 2):
        if not said and token.word in words.ARTICLES - {"ab"}:
            continue
        said += token.word
        if said not in map(fold, names):
            continue
        if end == len(tokens) or tokens[end].is_number or tokens[end].word in words.COMMON:
            return None
        name = tokens[end].text
        while end + 1 < len(tokens) and tokens[end + 1].gap in ("-", "/", ""):
            end += 1
            name += tokens[end].gap + tokens[end].text
        return f"{tokens[index].text.lower()} {names[0]} {name[0].upper()}{name[1:]}", end + 1
    return None
