"""How likely a callsign is on this fleet's radio before anything has been heard.

How usual a name is by its state's rules comes from `speakcall.callsign.prior`. This module adds
what depends on the fleet and on how the name was said.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.prior import log_prior
from speakcall.callsign.speech import number_parts, pieces_said
from speakcall.fleet.directory import Directory
from speakcall.german.tokens import tokenise
from speakcall.hearing.search.calibration import ScoreWeights, SearchCalibration
from speakcall.hearing.search.lattice import Row
from speakcall.hearing.search.rows import searched_name, type_in_figures
from speakcall.matching.neighbours import types_like
from speakcall.matching.result import Candidate, Match, Mention

LookAhead = Callable[[Row], float]
"""Returns about the best log-prior among the rows that start with these numbers."""

_MOST_COMMON_WORDS = 40


class PriorFeatures(NamedTuple):
    """What is unusual about one meaning of a text. A listed name, said in full, has nothing."""

    by_rules: float = 0.0
    """The log-prior that the state's rules give the name."""
    is_unlisted: bool = False
    numbers_not_in_fleet: int = 0
    is_shortened: bool = False
    is_digit_by_digit: bool = False

    def log_prior(self, weights: ScoreWeights) -> float:
        total = weights.rules_prior * self.by_rules
        total += weights.number_not_in_fleet * self.numbers_not_in_fleet
        if self.is_unlisted:
            total += weights.unlisted
        if self.is_shortened:
            total += weights.shortened
        if self.is_digit_by_digit:
            total += weights.digit_by_digit
        return total


class TextPrior(NamedTuple):
    """The prior of a text that should be one callsign and nothing else, for any weights."""

    meanings: tuple[PriorFeatures, ...] = ()
    has_numbers_left_over: bool = False

    def log_prior(self, weights: ScoreWeights) -> float:
        """That of the text's likeliest meaning; 0 for a listed name."""
        if not self.meanings:
            return weights.no_callsign
        best = max(meaning.log_prior(weights) for meaning in self.meanings)
        return min(best, weights.no_callsign) if self.has_numbers_left_over else best


class FleetPrior:
    def __init__(self, directory: Directory) -> None:
        self._has_fleet = bool(directory.fleet)
        self._listed_at: dict[str, list[Callsign]] = defaultdict(list)
        self._numbers_in_use: dict[str | None, set[tuple[str, str]]] = {}
        self._words: Counter[str] = Counter()
        self._like: dict[str, list[str]] = {}
        self.openings: list[str] = []
        """The words before the row, for listed names that have no Kennwort and place by rule."""
        for unit in directory.fleet:
            name = unit.callsign
            if name is None:
                continue
            if name.form == FREE or name.typ:
                self._add_words(name)
            elif name.form and not name.place:
                # "Christoph 28" has only its Kennwort before the number.
                self._listed_at[name.kennwort].append(name)
            else:
                self._listed_at[name.place].append(name)
            for number in _numbers_by_role(name):
                self._numbers_in_use.setdefault(name.state, set()).add(number)

    def _add_words(self, name: Callsign) -> None:
        opening, key, rows = searched_name(name)
        self._listed_at[key].append(name)
        if key != name.place or name.form == FREE:
            self.openings.append(opening)
        self._words.update(item for item in rows[0] if isinstance(item, str))
        typ = type_in_figures(name.typ)
        if typ in rows[0] and typ not in self._like:
            self._like[typ] = [type_in_figures(other) for other in types_like(name)]
        if name.letter:
            self._like[str(rows[0][-1])] = list(name.rules.nationwide.letters.values())

    @property
    def has_words(self) -> bool:
        """Whether any listed row holds a type or a letter."""
        return bool(self._words)

    def words(self, listed: set[Row]) -> list[str]:
        """The types and letters to try: those of these rows, their look-alikes, and common ones."""
        own = {item for row in listed for item in row if isinstance(item, str)}
        own.update(word for word, _ in self._words.most_common(_MOST_COMMON_WORDS))
        return sorted(own.union(*(self._like.get(word, ()) for word in own)))

    def with_like_types(self, row: Row) -> list[Row]:
        """The row with each look-alike of its type, which is the first word in it."""
        for index, item in enumerate(row):
            if isinstance(item, str):
                others = self._like.get(item, ())
                return [(*row[:index], other, *row[index + 1 :]) for other in others]
        return []

    def listed_rows(self, names: Iterable[str]) -> set[Row]:
        """The rows that are listed at the places of these names, by value and digit by digit."""
        places: set[str] = set()
        for name in names:
            words = name.split()
            places.update(" ".join(words[start:]) for start in range(len(words) + 1))
        rows: set[Row] = set()
        for place in places:
            for callsign in self._listed_at.get(place, ()):
                if place or not callsign.form:
                    rows.update(searched_name(callsign).rows)
        return rows

    def look_ahead(self, listed: set[Row], calibration: SearchCalibration) -> LookAhead:
        """A score that steers a beam search: 0 while a partial row can still become `listed`."""
        prefixes: set[Row] = set()
        for row in listed:
            prefixes.update(row[:end] for end in range(len(row) + 1))
        off_the_list = -calibration.nbest.look_ahead_penalty
        if self._has_fleet:
            off_the_list += calibration.weights.unlisted
        return lambda row: 0.0 if row in prefixes else off_the_list

    def of(self, match: Match) -> TextPrior:
        """The prior of the text that `match` was found in."""
        if len(match.mentions) != 1:
            return TextPrior()
        (mention,) = match.mentions
        meanings = tuple(self._features(meaning, mention) for meaning in mention.meanings)
        after = tokenise(match.heard[mention.end :])
        return TextPrior(meanings, any(token.is_number or self.has_words for token in after))

    def _features(self, meaning: Candidate, mention: Mention) -> PriorFeatures:
        name = meaning.callsign
        usual_count = sum(len(part.words.split()) for part in number_parts(name))
        said_count = len(mention.heard.numbers)
        if name.form == FREE or name.typ:
            # Whether a leading zero is said is open, and a type's letters are no numbers.
            said = tokenise(", ".join(part.words for part in pieces_said(name)))
            usual_count = len([token for token in said if int(token.digits or 0)])
            said_count = len([number for number in mention.heard.numbers if int(number)])
        as_said = PriorFeatures(is_digit_by_digit=said_count > usual_count)
        if meaning.unit:
            as_said = as_said._replace(is_shortened=said_count < usual_count)
            vehicle = meaning.unit.callsign
            if vehicle is None or name.handheld == vehicle.handheld:
                return as_said
            # The list vouches for the vehicle, however odd its name, but not for this handheld.
            by_rules = min(0.0, log_prior(name) - log_prior(vehicle))
            return as_said._replace(by_rules=by_rules, is_unlisted=True)
        if name.form and name.form != FREE:
            # Few lists hold their Leitstelle.
            return as_said
        return as_said._replace(
            by_rules=log_prior(name),
            is_unlisted=self._has_fleet,
            numbers_not_in_fleet=self._numbers_not_in_fleet(name),
        )

    def _numbers_not_in_fleet(self, name: Callsign) -> int:
        """How many of the name's numbers no listed unit has; 0 if its state has no listed unit."""
        if name.state not in self._numbers_in_use:
            return 0
        return len(_numbers_by_role(name) - self._numbers_in_use[name.state])


def _numbers_by_role(name: Callsign) -> set[tuple[str, str]]:
    """Each number with its role. A Standort counts for its own place, the others statewide."""
    numbers = {
        f"standort {name.place}": name.standort,
        "kennzahl": name.kennzahl,
        "nummer": name.nummer,
    }
    if name.typ:
        numbers = {role: value.lstrip("0") for role, value in numbers.items()}
    return {(role, value) for role, value in numbers.items() if value}
