"""Units of measure, by their words and by their signs."""

from collections.abc import Sequence
from functools import cache

import msgspec

from speakcall.german import words
from speakcall.german.datafile import entries, load_beside
from speakcall.german.text import fold
from speakcall.german.tokens import Token

_MOST_TOKENS = 4


class MeasureUnit(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An entry of `units.toml`, which explains the fields."""

    name: str
    plural: str = ""
    dative: str = ""
    gender: str = ""
    signs: str = ""
    shortened: str = ""
    words: str = ""
    base: str = ""
    factor: str = "1"

    @property
    def wordings(self) -> list[str]:
        """All that is said for it, its name first."""
        return entries(f"{self.name}, {self.plural}, {self.dative}, {self.words}")

    def may_have_stop(self, written: str) -> bool:
        return written.lower() in entries(self.shortened.lower())


class _UnitsFile(msgspec.Struct, forbid_unknown_fields=True):
    units: list[MeasureUnit]


@cache
def all_units() -> list[MeasureUnit]:
    return load_beside(__file__, _UnitsFile).units


def _sign_key(sign: str) -> str:
    return sign.lower() if len(sign) > 1 else sign


@cache
def _by_sign() -> dict[str, MeasureUnit]:
    found = {}
    for unit in all_units():
        for sign in entries(f"{unit.signs}, {unit.shortened}"):
            found[_sign_key(sign)] = unit
    return found


@cache
def _by_word() -> dict[str, MeasureUnit]:
    found = {}
    for unit in all_units():
        for wording in unit.wordings:
            found[fold(wording)] = unit
    return found


def unit_by_sign(text: str) -> MeasureUnit | None:
    return _by_sign().get(_sign_key(text))


def unit_by_word(text: str) -> MeasureUnit | None:
    return _by_word().get(fold(text))


def unit_at(tokens: Sequence[Token], index: int) -> MeasureUnit | None:
    """The unit that this one token gives to the number before it."""
    if not 0 < index < len(tokens) or not tokens[index - 1].is_number:
        return None
    token = tokens[index]
    in_compound = token.gap == "-" and token.text.islower()
    if "\n" in token.gap or (token.gap.strip() and not in_compound):
        return None
    unit = unit_by_sign(token.text)
    if unit and not _is_letter(tokens, index):
        return unit
    return unit_by_word(token.text)


def _is_letter(tokens: Sequence[Token], index: int) -> bool:
    """Whether a sign is rather part of a name: "Lindenweg 12 h", "40/1 L" or "2 L 3218"."""
    text = tokens[index].text
    if not text.isalpha():
        return False
    following = tokens[index + 1] if index + 1 < len(tokens) else None
    if text.isupper() and following and following.is_number and not following.after_pause:
        return True
    if len(text) > 1 or index < 2:
        return False
    before = tokens[index - 2]
    if text.isupper() and before.is_number and not tokens[index - 1].after_pause:
        return True
    return before.word.endswith(words.STREET_ENDINGS)


def with_whole_units(tokens: Sequence[Token]) -> list[Token]:
    """The tokens with a unit of several, such as "km/h" or "Grad Celsius", joined into one."""
    found: list[Token] = []
    index = 0
    while index < len(tokens):
        size = 1
        token = tokens[index]
        if found and found[-1].is_number:
            token, size = _longest_unit(tokens[index : index + _MOST_TOKENS])
        found.append(token)
        index += size
    return found


def _longest_unit(tokens: Sequence[Token]) -> tuple[Token, int]:
    """The unit that begins these tokens and how many it takes, or else the first token."""
    first = tokens[0]
    for size in range(len(tokens), 1, -1):
        rest = tokens[1:size]
        if any(token.gap.strip() not in ("", "/") for token in rest):
            continue
        text = first.text + "".join((token.gap.strip() or token.gap) + token.text for token in rest)
        if unit_by_sign(text) or (first.word and unit_by_word(text)):
            return Token(text, first.start, rest[-1].end, gap=first.gap), size
    return first, 1
