"""How usual a callsign is before anything has been heard, as a logarithm; a listed one has 0."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from speakcall.callsign.name import Callsign
from speakcall.callsign.speech import number_parts
from speakcall.fleet.directory import Directory
from speakcall.german.tokens import tokenise
from speakcall.hearing.whisper.spelling import Row
from speakcall.matching.result import Candidate, Match, Mention

_UNLISTED = -2.5
_NUMBER_NOT_IN_FLEET = -1.5
_KENNZAHL_NOT_IN_RULES = -3.0
_HIGH_NUMMER = -2.5
_PART_MISSING = -2.5
_HANDHELD = -3.5
_DIGIT_BY_DIGIT = -2.0
NO_CALLSIGN = -8.0


class Odds:
    def __init__(self, directory: Directory) -> None:
        self._listed: dict[str, list[Callsign]] = defaultdict(list)
        self._in_use: set[tuple[str | None, str, str]] = set()
        for name in (unit.callsign for unit in directory.fleet if unit.callsign):
            self._listed[name.place].append(name)
            self._in_use |= {(name.state, *part) for part in _numbers(name)}
        self._states = {state for state, _, _ in self._in_use}
        self._unlisted = _UNLISTED if directory.fleet else 0.0

    def rows_at(self, names: Iterable[str]) -> set[Row]:
        """The listed rows of these names' places, said by value and digit by digit."""
        rows: set[Row] = set()
        for place in {place for name in names for place in _endings(name)}:
            for callsign in self._listed.get(place, ()):
                said = tokenise(", ".join(part.words for part in number_parts(callsign)))
                numbers = [token.digits for token in said if token.digits]
                rows |= {tuple(map(int, numbers)), tuple(map(int, "".join(numbers)))}
        return rows

    def promise(self, rows: set[Row]) -> Callable[[Row], float]:
        """What a row that has only begun may hope for, if these are the listed ones."""
        begun = {row[:end] for row in rows for end in range(len(row) + 1)}
        return lambda row: 0.0 if row in begun else self._unlisted - 1.0

    def of(self, match: Match) -> float:
        """For a text that should be one callsign and nothing else."""
        mention = match.mentions[0] if len(match.mentions) == 1 else None
        if not (mention and mention.meanings):
            return NO_CALLSIGN
        left_over = any(token.is_number for token in tokenise(match.heard[mention.end :]))
        best = max(self._of(meaning, mention) for meaning in mention.meanings)
        return min(best, NO_CALLSIGN) if left_over else best

    def _of(self, meaning: Candidate, mention: Mention) -> float:
        name = meaning.callsign
        spoken = sum(len(part.words.split()) for part in number_parts(name))
        odds = _DIGIT_BY_DIGIT * (len(mention.heard.numbers) > spoken)
        if meaning.unit:
            odds += _PART_MISSING * (len(mention.heard.numbers) < spoken)
            return odds + _HANDHELD * (bool(name.handheld) and name != meaning.unit.callsign)
        if name.form:
            # Few lists hold their Leitstelle.
            return odds
        odds += self._unlisted
        if name.state in self._states:
            new = sum((name.state, *part) not in self._in_use for part in _numbers(name))
            odds += _NUMBER_NOT_IN_FLEET * new
        rules = name.rules
        if rules.official and name.kennzahl.isdecimal() and not name.is_fixed_station:
            codes = rules.organisations_of(name.kennwort)
            if not rules.tables.for_kennzahl(int(name.kennzahl), codes):
                odds += _KENNZAHL_NOT_IN_RULES
        lacks_standort = not name.standort and rules.notation.standort in ("required", "usual")
        odds += _PART_MISSING * ((not name.nummer) + lacks_standort)
        odds += _HIGH_NUMMER * (name.nummer not in ("", "1", "2", "3"))
        return odds + _HANDHELD * bool(name.handheld)


def _numbers(name: Callsign) -> list[tuple[str, str]]:
    """A Standort is usual in its own place, the other numbers in the whole state."""
    parts = {f"standort {name.place}": name.standort, "kennzahl": name.kennzahl}
    return [(role, value) for role, value in (parts | {"nummer": name.nummer}).items() if value]


def _endings(name: str) -> list[str]:
    words = name.split()
    return [" ".join(words[start:]) for start in range(len(words))]
