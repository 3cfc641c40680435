"""Free text as phrases of plain words, and the pauses between them.

Voices read "2-19-1" as "zwei Strich neunzehn Strich eins", and some take brackets for commands.
So they get nothing but letters, and the pauses are not left to them.
"""

import re
import unicodedata
from dataclasses import dataclass

from speakcall.errors import SpeakcallError
from speakcall.german.numbers import WORDS
from speakcall.german.tokens import Token, final_gap, literal_tokens
from speakcall.german.verbalising import in_words
from speakcall.limits import MAX_LINE
from speakcall.voice.lexicon import Lexicon

MIN_SPEED, MAX_SPEED = 0.5, 3.0

_COMMA_SECONDS, _SENTENCE_SECONDS = 0.25, 0.45
# Pico cuts a longer sentence where it likes, and the first sound waits for the whole phrase.
_LONGEST_PHRASE = 120
_LONGEST_WORD = 60


@dataclass(frozen=True, slots=True)
class Phrase:
    """Words with their closing mark, and the seconds of silence after them at normal speed."""

    text: str
    pause: float


def checked_speed(speed: float) -> float:
    if not MIN_SPEED <= speed <= MAX_SPEED:
        raise SpeakcallError(
            f"Das Sprechtempo {speed:g} ist nicht möglich. "
            f"Bitte einen Wert von {MIN_SPEED:g} bis {MAX_SPEED:g} wählen.",
            code="bad-speed",
        )
    return speed


def phrases(text: str, lexicon: Lexicon) -> list[Phrase]:
    """The text as a voice should get it, with the lexicon applied and all figures in words."""
    if len(text) > MAX_LINE:
        raise SpeakcallError(
            f"Der Text ist länger als {MAX_LINE} Zeichen. Bitte in Teilen sprechen lassen.",
            code="too-long",
        )
    text = unicodedata.normalize("NFKC", text).replace("\N{SOFT HYPHEN}", "")
    text = in_words(lexicon.replace_words(text))
    tokens = literal_tokens(text)
    found = []
    words = ""
    for index, token in enumerate(tokens):
        words += lexicon.respell(_sayable(token.text))
        if index + 1 == len(tokens):
            mark = "?" if "?" in final_gap(text, tokens) else "."
        else:
            mark = _mark(token, tokens[index + 1])
        if not mark and len(words) > _LONGEST_PHRASE:
            mark = ","
        if mark:
            found.append(Phrase(words + mark, _COMMA_SECONDS if mark == "," else _SENTENCE_SECONDS))
            words = ""
        else:
            words += "-" if _is_joint(token, tokens[index + 1]) else " "
    return found


def _sayable(word: str) -> str:
    """The letters of a word, with a blank wherever it grows too long for a voice."""
    letters = "".join(filter(str.isalpha, word))
    starts = range(0, len(letters), _LONGEST_WORD)
    return " ".join(letters[start : start + _LONGEST_WORD] for start in starts)


def _is_joint(before: Token, after: Token) -> bool:
    """Whether a hyphen joins two words into one, as in "Groß-Gerau"."""
    are_words = all(len(token.text) > 1 and not token.text.isupper() for token in (before, after))
    return after.gap == "-" and are_words


def _mark(before: Token, after: Token) -> str:
    """The punctuation that ends a phrase between two words, if one ends there."""
    gap = after.gap
    if "?" in gap:
        return "?"
    if "\n" in gap or re.search(r"[.!]\S*\s", gap):
        return "."
    if re.search(r"[,;:()…]|\s[-–—]\s", gap):
        return ","
    if before.is_number and after.is_number and not _may_be_one_number(before, after):
        return ","
    return ""


def _may_be_one_number(before: Token, after: Token) -> bool:
    """As "null neun", "vier drei" and "zwo hundert" may be, but not "zwo einhundert"."""
    if not after.gap.isspace() or after.word.startswith(WORDS.one_in_front + WORDS.hundred):
        return False
    return all(len(token.digits or "") != 2 for token in (before, after))
