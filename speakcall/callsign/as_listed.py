"""A name as a list writes it, cut into parts by its looks alone, without any state's rules."""

import re
from functools import lru_cache
from typing import NamedTuple

from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.slots import Role
from speakcall.german.tokens import tokenise

OPENING: tuple[Role, ...] = ("kennwort", "place")

_NUMBER = re.compile("([0-9]+)")
_ORDINARY_WORD = re.compile("[a-zäöüß]{3}")
_MARKS = " -–/,.;:_"


class WrittenPart(NamedTuple):
    """After the opening, each number is a `nummer`, a last letter a `letter`, the rest a `typ`."""

    role: Role
    text: str


@lru_cache(maxsize=16384)
def written_parts(name: Callsign) -> tuple[WrittenPart, ...]:
    """The Kennwort and the place where it has them, and then numbers and words by turns."""
    if name.form == FREE:
        opening, *rest = _NUMBER.split(name.place)
        parts = _opening(opening.strip(_MARKS), name, has_numbers=bool(rest))
    else:
        parts = [WrittenPart("kennwort", name.kennwort), WrittenPart("place", name.place)]
        body = [name.nummer] if name.form else name.body.values()
        rest = _NUMBER.split(" ".join(body))
    texts = [text for piece in rest if (text := piece.strip(_MARKS))]
    if texts and re.fullmatch(r"\S+ [A-Z]", texts[-1]):
        texts[-1:] = texts[-1].split()
    for index, text in enumerate(texts, 1):
        if _NUMBER.fullmatch(text):
            parts.append(WrittenPart("nummer", text))
        elif index == len(texts) and text.upper() in name.rules.nationwide.letters:
            parts.append(WrittenPart("letter", text.upper()))
        else:
            parts.append(WrittenPart("typ", text))
    return tuple(part for part in parts if any(map(str.isalnum, part.text)))


def _opening(text: str, name: Callsign, *, has_numbers: bool) -> list[WrittenPart]:
    first, _, rest = text.partition(" ")
    organisations = name.rules.nationwide.fallback.kennwoerter.organisations
    known = [word for organisation in organisations for word in organisation.kennwoerter]
    if first in (*known, *name.rules.kennwoerter) and (rest or has_numbers):
        return [WrittenPart("kennwort", first), WrittenPart("place", rest)]
    is_abbreviation = text[1:] != text[1:].lower() and not _ORDINARY_WORD.search(text)
    return [WrittenPart("typ" if is_abbreviation and has_numbers else "place", text)]


def omissions(name: Callsign) -> list[frozenset[str]]:
    """What a short form may leave out of the opening, so that enough is left to tell a name."""
    roles = [part.role for part in written_parts(name)]
    after_opening = len([role for role in roles if role not in OPENING])
    if "kennwort" not in roles or not after_opening:
        return []
    found = []
    if "place" in roles:
        found += [frozenset({"kennwort"}), frozenset({"place"})]
    if after_opening > 1:
        found.append(frozenset(OPENING).intersection(roles))
    return found


def spelling_key(text: str) -> str:
    """Equal for texts that differ only in case, separators, leading zeros and number words."""
    key = ""
    for token in tokenise(text):
        key += token.word if token.digits is None else f"<{token.digits.lstrip('0')}>"
    return key


@lru_cache(maxsize=16384)
def key_without(name: Callsign, omitted: frozenset[str]) -> str:
    """The `spelling_key` of the name without these parts of its opening."""
    return spelling_key(" ".join(text for role, text in written_parts(name) if role not in omitted))
