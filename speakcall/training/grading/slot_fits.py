"""What the tokens at one position of an answer can be to one slot of the expected callsign."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from rapidfuzz.distance import OSA

from speakcall.callsign.aliases import ANY_FUNCTION
from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.pieces import load_at, spelled_letter, type_at, type_letters
from speakcall.callsign.slots import NUMBER_ROLES
from speakcall.callsign.variants import Slot, Wording, shapes
from speakcall.findings import Finding
from speakcall.german import words
from speakcall.german.sounds import sound_distance
from speakcall.german.text import fold
from speakcall.german.tokens import Token, tokenise
from speakcall.training.grading.alphabets import spelling_words
from speakcall.training.grading.notes import Tokens
from speakcall.training.grading.world import World

Kind = Literal[
    "right", "misspelt", "abbreviated", "padded", "regrouped", "wrong", "missing", "extra"
]

# The scores of fits. They only decide which words are taken for the name, never the verdict.
RIGHT = 2.0
NEARLY = 1.6
WRONG_NUMBER = 0.3
_REMARK = 0.1
_OTHER_NAME = 0.8
_WRONG_WORD = -0.3
_MISSING = -1.0

_LONGEST_PART = 7
_LONGEST_NUMBER = 4
_LONGEST_WRONG_PLACE = 3
_ZWEI = "zwei"


class SlotFit(NamedTuple):
    """What `tokens[first:last]` are to one part of the name."""

    kind: Kind
    slot: Slot
    first: int
    last: int
    score: float
    remark: Finding | None = None


def is_numeric(slot: Slot) -> bool:
    return slot.role in NUMBER_ROLES and slot.value[0].isdecimal()


def _sounds(token: Token) -> list[str]:
    """The numbers that a token stands for: "09" is "null neun". A spoken "zwei" stays a word."""
    digits = token.digits or ""
    if digits == "2" and not token.in_figures and not token.word.endswith("o"):
        return [_ZWEI]
    value = digits.lstrip("0")
    sounds = ["0"] * (len(digits) - len(value))
    if value:
        sounds.append(value)
    return sounds


@cache
def _sounds_of(wording: str) -> list[str]:
    sounds = []
    for token in tokenise(wording):
        sounds += _sounds(token)
    return sounds


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """The text folded, with its number words in digits."""
    return "".join(token.digits or token.word for token in tokenise(text))


def is_misspelling(said: str, right: str) -> bool:
    """Whether two folded words differ by a slip of the finger, or not at all to the ear."""
    if any(map(str.isdecimal, said + right)):
        return False
    slips = 2
    if len(right) < 5:
        slips = 0
    elif len(right) < 11:
        slips = 1
    if OSA.distance(said, right) <= slips:
        return True
    return len(right) > 2 and sound_distance(said, right) == 0


class SlotFitter:
    def __init__(self, callsign: Callsign, tokens: Tokens, world: World) -> None:
        self._callsign, self._rules = callsign, callsign.rules
        self._tokens, self._world = tokens, world
        self.fits = cache(self._fits)

    def _fits(self, slot: Slot, at: int) -> list[SlotFit]:
        """Each way in which the tokens from `at` on fill the slot, or leave it empty."""
        if slot.role == "load":
            # A load may go unsaid, which another shape allows for.
            return list(self._load_fits(slot, at))
        if is_numeric(slot):
            fits = list(self._number_fits(slot, at))
        elif slot.role == "typ":
            fits = list(self._type_fits(slot, at))
        elif slot.role == "letter" and self._is_letter(slot.value, at):
            fits = [SlotFit("right", slot, at, at + 1, RIGHT)]
        else:
            fits = list(self._word_fits(slot, at))
        if slot.value == ANY_FUNCTION:
            # The radio's own digit or letter is what is missing or wrong, in another shape.
            return [fit for fit in fits if fit.kind in ("right", "misspelt")]
        return [*fits, SlotFit("missing", slot, at, at, _MISSING)]

    def _is_letter(self, letter: str, at: int) -> bool:
        """No source says how a running letter is spoken, so its name and any alphabet are right."""
        if at >= len(self._tokens):
            return False
        token = self._tokens[at]
        spelt = spelling_words().get(token.word)
        return (spelt.letters if spelt else spelled_letter(token)) == letter.lower()

    def _type_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        """No slip is forgiven, since one letter tells an HLF from an LF."""
        tokens, wanted = self._tokens, fold(slot.value)
        typ = type_at(tokens, at, self._rules.types | type_letters(slot.value, self._rules))
        if typ is None:
            return
        letters, after_letters = fold(typ[0]), typ[1]
        said, last = letters, after_letters
        for token in tokens[after_letters : after_letters + _LONGEST_PART]:
            if said == wanted or not wanted.startswith(said):
                break
            said, last = said + (token.digits or token.word), last + 1
        if said == wanted:
            yield SlotFit("right", slot, at, last, RIGHT)
            return
        if wanted.isalpha():
            yield SlotFit("wrong", slot, at, after_letters, _OTHER_NAME)
            return
        yield SlotFit("wrong", slot, at, after_letters, 0.0)
        if after_letters < len(tokens) and tokens[after_letters].is_number:
            yield SlotFit("wrong", slot, at, after_letters + 1, _OTHER_NAME)

    def _load_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        load = load_at(self._tokens, at, self._rules)
        if load is None:
            return
        # Both begin with the same two words, "mit AB".
        said, wanted = (fold(text.split(maxsplit=2)[-1]) for text in (load[0], slot.value))
        last = load[1]
        while said != wanted and wanted.startswith(said) and last < len(self._tokens):
            said, last = said + self._tokens[last].word, last + 1
        if said == wanted or is_misspelling(said, wanted):
            yield SlotFit("right", slot, at, last, RIGHT)
        else:
            yield SlotFit("wrong", slot, at, load[1], _OTHER_NAME)

    def _number_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        # A silent 00 cannot be said wrong; any number in its place is one too many.
        is_silent = slot.role == "kennzahl" and slot not in shapes(self._callsign)[0].slots
        sounds: list[str] = []
        for last, token in enumerate(self._tokens[at : at + _LONGEST_NUMBER], at + 1):
            if not token.is_number:
                return
            sounds += _sounds(token)
            for wording in slot.wordings:
                if _sounds_of(wording.words) == sounds:
                    score = NEARLY if wording.remark else RIGHT
                    yield SlotFit("right", slot, at, last, score, wording.remark)
                elif ["0", *_sounds_of(wording.words)] == sounds and not wording.remark:
                    yield SlotFit("padded", slot, at, last, NEARLY - _REMARK)
            if is_silent:
                continue
            is_in_two_words = last - at == len(slot.value) == 2
            if last == at + 1 or (is_in_two_words and sounds[0] == "0"):
                yield SlotFit("wrong", slot, at, last, WRONG_NUMBER)
            elif is_in_two_words and all(len(sound) == 1 or sound == _ZWEI for sound in sounds):
                yield SlotFit("wrong", slot, at, last, 0.0)

    def _word_fits(self, slot: Slot, at: int) -> Iterator[SlotFit]:
        wordings = _by_key(slot.wordings)
        said, is_foreign = "", False
        for last, token in enumerate(self._tokens[at : at + _LONGEST_PART], at + 1):
            said += token.digits or token.word
            if token.is_number or token.word in words.NEVER_IN_A_NAME:
                is_foreign = True
            if last > at + 1 and token.after_pause:
                is_foreign = True
            if self._goes_on(slot, said, last):
                continue
            if wording := wordings.get(said):
                score = RIGHT - _REMARK if wording.remark else RIGHT
                yield SlotFit("right", slot, at, last, score, wording.remark)
            elif not is_foreign and (fit := self._other_word(slot, said, at, last)):
                yield fit

    def _other_word(self, slot: Slot, said: str, at: int, last: int) -> SlotFit | None:
        """What words are to the slot that are none of its wordings, if they can stand in it."""
        if self._abbreviates(said, slot):
            return SlotFit("abbreviated", slot, at, last, NEARLY)
        is_function = slot.role == "function" and self._rules.function_named(said)
        if is_function and slot.value == ANY_FUNCTION and last == at + 1:
            return SlotFit("right", slot, at, last, RIGHT, slot.wordings[0].remark)
        if said in self._world.names(slot.role, self._rules):
            return SlotFit("wrong", slot, at, last, 0.0 if slot.role == "place" else _OTHER_NAME)
        for wording in slot.wordings:
            if is_misspelling(said, key_of(wording.words)):
                return SlotFit("misspelt", slot, at, last, NEARLY, wording.remark)
        if is_function:
            return SlotFit("wrong", slot, at, last, _OTHER_NAME)
        if last == at + 1 or (slot.role == "place" and last - at <= _LONGEST_WRONG_PLACE):
            return SlotFit("wrong", slot, at, last, _WRONG_WORD * (last - at))
        return None

    def _goes_on(self, slot: Slot, said: str, last: int) -> bool:
        """Whether the next word makes it another place, as with "München" and "München-Land"."""
        if slot.role != "place" or self._callsign.form == FREE or last == len(self._tokens):
            return False
        following = self._tokens[last]
        if following.after_pause:
            return False
        places = self._world.names("place", self._rules)
        return following.word in words.DISTRICT_AFTER or said + following.word in places

    def _abbreviates(self, said: str, slot: Slot) -> bool:
        """ "FL" for "Florian", and the common "Leitstelle" for a state's own word."""
        if slot.role != "kennwort":
            return False
        meant = said
        for short, word in self._rules.nationwide.short_kennwoerter.items():
            if fold(short) == said:
                meant = word
        is_leitstelle = self._callsign.form == "leitstelle" and fold(meant) == "leitstelle"
        return is_leitstelle or meant == slot.value


@lru_cache(maxsize=1024)
def _by_key(wordings: tuple[Wording, ...]) -> dict[str, Wording]:
    """The wordings by `key_of`, those with "Kreis" also by "Landkreis"; the first wins."""
    found: dict[str, Wording] = {}
    for wording in wordings:
        found.setdefault(key_of(wording.words), wording)
        first, _, rest = wording.words.partition(" ")
        if fold(first) in words.DISTRICT_BEFORE:
            for word in words.DISTRICT_BEFORE:
                found.setdefault(word + key_of(rest), wording)
    return found
