"""Free text as phrases of plain words, and the pauses between them.

Voices read "2-19-1" as "zwei Strich neunzehn Strich eins", and some take brackets for commands.
So they get nothing but letters, and the pauses are not left to them.
"""

import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise

from speakcall.errors import SpeakcallError
from speakcall.german.numbers import number_value, ordinal_words, radio_number
from speakcall.limits import MAX_LINE
from speakcall.voice.lexicon import Lexicon

MIN_SPEED, MAX_SPEED = 0.5, 3.0

_COMMA_SECONDS, _SENTENCE_SECONDS = 0.25, 0.45
# Pico cuts a longer sentence where it likes, and the first sound waits for the whole phrase.
_LONGEST_PHRASE = 120
_LONGEST_WORD = 60

_SIGNS = {"%": "Prozent", "&": "und", "+": "plus", "°": "Grad", "€": "Euro", "§": "Paragraf"}
_UNITS = {
    "km/h": "Kilometer pro Stunde",
    "km": "Kilometer",
    "m": "Meter",
    "m2": "Quadratmeter",
    "m3": "Kubikmeter",
    "l": "Liter",
    "t": "Tonnen",
    "kg": "Kilogramm",
    "min": "Minuten",
}
_MEASURE = r"(?:Kilo\w+|Meter|Liter|Tonnen|Minuten|Prozent|Grad|bar)\b"
_TIME = re.compile(r"\b([01]?\d|2[0-4])(?::([0-5]\d)\b(?: Uhr\b)?|\.([0-5]\d) Uhr\b)")
_ORDINAL = re.compile(
    r"\b(?:(im|am|zum|zur|vom|beim|dem|den|des|(?:in|an|auf|mit|von|aus) der)|(der|die|das)) "
    r"([1-9]\d?)\. (?=[^\W\d])",
    re.IGNORECASE,
)
_TOKEN = re.compile(rf"[^\W\d_]{{1,{_LONGEST_WORD}}}|[0-9]+")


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
    if len(text) > MAX_LINE:
        raise SpeakcallError(
            f"Der Text ist länger als {MAX_LINE} Zeichen. Bitte in Teilen sprechen lassen.",
            code="too-long",
        )
    text = unicodedata.normalize("NFKC", text).replace("\N{SOFT HYPHEN}", "")
    text = _quantities(lexicon.replace_words(text))
    tokens = list(_TOKEN.finditer(text))
    found: list[Phrase] = []
    words = ""
    for token, following in pairwise([*tokens, None]):
        assert token
        word = token[0]
        words += lexicon.respell(radio_number(word) if _is_digits(word) else word)
        gap = text[token.end() : following.start() if following else None]
        mark = _mark(word, gap, following[0]) if following else "?" if "?" in gap else "."
        if not mark and len(words) > _LONGEST_PHRASE:
            mark = ","
        if mark:
            found.append(Phrase(words + mark, _COMMA_SECONDS if mark == "," else _SENTENCE_SECONDS))
            words = ""
        else:
            words += "-" if gap == "-" and following and _is_joint(word, following[0]) else " "
    return found


def _is_digits(word: str) -> bool:
    return word.isascii() and word.isdigit()


def _is_joint(before: str, after: str) -> bool:
    return all(len(word) > 1 and word.isalpha() and not word.isupper() for word in (before, after))


def _mark(before: str, gap: str, after: str) -> str:
    """The punctuation that ends a phrase between two words, if one ends there."""
    if "?" in gap:
        return "?"
    if "\n" in gap or re.search(r"[.!]\S*\s", gap):
        return "."
    if re.search(r"[,;:()…]|\s[-–—]\s", gap):
        return ","
    if not all(_is_digits(word) or number_value(word) is not None for word in (before, after)):
        return ""
    # Words with a blank between them may be one number: "null neun", "vier drei", "zwo hundert".
    values = [number_value(word) for word in (before, after)]
    one_number = all(value is not None and (value < 10 or value >= 100) for value in values)
    return "" if one_number and gap.isspace() and not after.startswith("einh") else ","


def _quantities(text: str) -> str:
    """Times, measures and ordinals in words, before their marks are taken for pauses."""
    for sign, word in _SIGNS.items():
        text = text.replace(sign, f" {word} ")
    text = re.sub(rf"(?<=\d) ({'|'.join(_UNITS)})\b", lambda unit: f" {_UNITS[unit[1]]}", text)
    text = re.sub(rf"\b(\d{{1,3}})\.(\d{{3}})(?= +{_MEASURE})", r"\1\2", text)
    text = re.sub(rf"(?<=\d),(?=\d+ +{_MEASURE})", " Komma ", text)
    return _ORDINAL.sub(_ordinal, _TIME.sub(_time, text))


def _time(found: re.Match[str]) -> str:
    hour, minute = int(found[1]), int(found[2] or found[3])
    return f"{'ein' if hour == 1 else hour} Uhr {minute or ''}"


def _ordinal(found: re.Match[str]) -> str:
    stem = ordinal_words(int(found[3]), "")
    return f"{found[1]} {stem}en " if found[1] else f"{found[2]} {stem}e "
