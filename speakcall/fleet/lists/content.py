"""What a cell looks like, before any state's rules are applied."""

import re
from functools import lru_cache

from speakcall.callsign.opta_reading import begins_like_opta, read_opta
from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.text import fold

_NUMBERS = re.compile(r"(?:[^\W\d][\w .-]* )?\s*[0-9]{1,3}(?: ?[-–/] ?[0-9]{1,3}){1,3}\s*")
_FIRST_WORD = re.compile(r"\W*([^\W\d_]+)")
_REMARK = re.compile(
    r"\s*(?:[#*]|.*:\s*\Z|(?:stand|summe|gesamt\w*|anzahl|seite|quelle|erstellt|gedruckt|hinweis"
    r"|legende|ff|freiwillige|\w*feuerwehr|\w*wache|abteilung|löschbezirk|ortsteil|standort"
    r"|rettungsdienst|katastrophenschutz|\w*fahrzeuge|[0-9]+ (?:fahrzeuge|einheiten))\b)",
    re.I,
)
_LONGEST = 200


def is_opta(text: str, rulebook: Rulebook) -> bool:
    """A faulty OPTA counts too."""
    return len(text) <= _LONGEST and (
        begins_like_opta(text, rulebook) or bool(read_opta(text, rulebook))
    )


def is_numbers(text: str) -> bool:
    """Such as "2-19-1" or "Baunatal 2-19-1"."""
    return len(text) <= _LONGEST and bool(_NUMBERS.fullmatch(text)) and not is_remark(text)


def is_remark(text: str) -> bool:
    """Whether a row's only cell is a subheading or a footer."""
    return bool(_REMARK.match(text[:_LONGEST]))


def kennwort_of(text: str, rulebook: Rulebook) -> str:
    """The Kennwort that a text begins with, written out."""
    word = _FIRST_WORD.match(text[:_LONGEST])
    if not word:
        return ""
    return _kennwoerter(rulebook[None]).get(fold(word[1])) or next(
        filter(None, (_kennwoerter(rulebook[s]).get(fold(word[1])) for s in rulebook.states)), ""
    )


@lru_cache(maxsize=64)
def _kennwoerter(rules: Ruleset) -> dict[str, str]:
    words = [*rules.kennwoerter, *(word for form in rules.file.forms for word in form.words)]
    short = rules.nationwide.short_kennwoerter
    return {fold(key): word for key, word in [*short.items(), *zip(words, words, strict=True)]}


def is_kennwort(text: str, rulebook: Rulebook) -> bool:
    return text.strip().isalpha() and bool(kennwort_of(text, rulebook))


def has_kennwort(text: str, rulebook: Rulebook, *, numbered: bool = False) -> bool:
    if numbered and not re.search("[0-9]", text):
        return False
    return len(text.split()) + text.count("-") > 1 and bool(kennwort_of(text, rulebook))


def is_typ(text: str, rulebook: Rulebook) -> bool:
    return len(text) <= _LONGEST and any(
        rulebook[state].tables.spelling(text) for state in rulebook.states
    )
