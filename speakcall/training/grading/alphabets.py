"""The three spelling alphabets."""

import re
import unicodedata
from functools import cache

from speakcall.callsign.rulebook import nationwide
from speakcall.german.numbers import digit_by_digit
from speakcall.german.text import fold

ALPHABETS = {
    "traditional": "herkömmliche Buchstabiertafel",
    "international": "internationale Buchstabiertafel",
    "din": "Buchstabiertafel nach DIN 5009:2022",
}

_INTERNATIONAL = (
    "Alfa Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November Oscar "
    "Papa Quebec Romeo Sierra Tango Uniform Victor Whiskey X-Ray Yankee Zulu"
)
_DIN = (
    "Aachen Berlin Chemnitz Düsseldorf Essen Frankfurt Goslar Hamburg Ingelheim Jena Köln Leipzig "
    "München Nürnberg Offenbach Potsdam Quickborn Rostock Salzwedel Tübingen Unna Völklingen "
    "Wuppertal Xanten Ypsilon Zwickau"
)
_SPECIAL = {
    "traditional": {
        "ä": "Ärger", "ö": "Ökonom", "ü": "Übermut", "ß": "Eszett",
        "ch": "Charlotte", "sch": "Schule",
    },
    "din": {"ä": "Umlaut Aachen", "ö": "Umlaut Offenbach", "ü": "Umlaut Unna", "ß": "Eszett"},
}  # fmt: skip
_VARIANTS = {
    "traditional": {
        "Konrad": "k", "Siegfried": "s", "Zeppelin": "z", "Übel": "ü", "Bertha": "b", "Marta": "m",
        "Cesar": "c", "Zäsar": "c", "Victor": "v", "Xantippe": "x", "scharfes S": "ß",
    },
    "international": {
        "Alpha": "a", "Charly": "c", "Foxtrott": "f", "Juliet": "j", "Juliette": "j", "Maik": "m",
        "Oskar": "o", "Québec": "q", "Viktor": "v", "Whisky": "w",
    },
}  # fmt: skip


@cache
def _table(alphabet: str) -> dict[str, str]:
    names = {"international": _INTERNATIONAL, "din": _DIN}.get(alphabet)
    words = names.split() if names else nationwide().letters.values()
    return {word[0].lower(): word for word in words} | _SPECIAL.get(alphabet, {})


@cache
def spelling_words() -> dict[str, tuple[str, frozenset[str]]]:
    """For each folded word, its folded letters and the alphabets that have it."""
    found: dict[str, tuple[str, frozenset[str]]] = {}
    for alphabet in ALPHABETS:
        words = {word: letters for letters, word in _table(alphabet).items()}
        for word, letters in (words | _VARIANTS.get(alphabet, {})).items():
            others = found.get(fold(word), ("", frozenset()))[1]
            found[fold(word)] = fold(letters), others | {alphabet}
    return found


def spell(text: str, alphabet: str = "traditional") -> list[str]:
    """A word for each letter or digit. Accents, blanks and punctuation are not spelled."""
    table, words = _table(alphabet), []
    signs = "|".join(sorted(table, key=len, reverse=True))
    for sign in re.findall(rf"{signs}|\w", unicodedata.normalize("NFC", text).lower()):
        if sign in table:
            words.append(table[sign])
            continue
        for plain in unicodedata.normalize("NFKD", fold(sign)):
            if plain in table:
                words.append(table[plain])
            elif plain in "0123456789":
                words.append(digit_by_digit(plain))
    return words
