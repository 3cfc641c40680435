"""What one phrase can mean: listed units, or else a callsign by the rules."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product

from speakcall.callsign.name import Callsign
from speakcall.callsign.parsing import capitalised, read_callsign
from speakcall.callsign.prior import log_prior
from speakcall.callsign.ruleset import Ruleset
from speakcall.german.text import fold
from speakcall.matching.digits import MOST_DIGITS, digit_rows
from speakcall.matching.listed import FleetHit, Listed, Query
from speakcall.matching.phrases import NamePhrase
from speakcall.matching.unlisted import Composed, composed, in_notation, without_state
from speakcall.matching.vocabulary import LEITSTELLE, Vocabulary

_FAR_FETCHED = 3


@dataclass(frozen=True, slots=True)
class Interpretation:
    """False if the phrase means nothing. `doubtful` holds even a single listed unit back."""

    phrase: NamePhrase
    hits: list[FleetHit] = field(default_factory=list)
    unlisted: list[Composed] = field(default_factory=list)
    doubtful: bool = False

    def __bool__(self) -> bool:
        return bool(self.hits or self.unlisted)

    @property
    def names(self) -> list[Callsign]:
        return [*(hit.callsign for hit in self.hits), *(name.callsign for name in self.unlisted)]

    @property
    def is_special(self) -> bool:
        """Whether it is a special form, such as a Leitstelle's."""
        return bool(self) and all(name.form for name in self.names)

    @property
    def is_far_fetched(self) -> bool:
        """Whether the numbers make no name at all, or only a very odd one that is not listed."""
        return not self.hits and all(name.cost > _FAR_FETCHED for name in self.unlisted)

    @property
    def is_whole(self) -> bool:
        """Whether it is a vehicle's name up to its final number."""
        if self.hits:
            return any("nummer" not in hit.omitted and hit.callsign.nummer for hit in self.hits)
        return any(name.nummer and not name.is_leader for name in self.names)


class Lookup:
    """`home` is the place, with or without a Kennwort, that is meant where a text has none."""

    def __init__(self, listed: Listed, vocabulary: Vocabulary, home: str | None) -> None:
        self._listed, self._vocabulary = listed, vocabulary
        name = read_callsign(f"{home} 11-1", vocabulary.plain).callsign if home else None
        self._home = (name.kennwort, name.place) if name else ("", "")

    def interpret(self, phrase: NamePhrase) -> Interpretation:
        if sum(len(token.digits or "") for token in phrase.numbers) > MOST_DIGITS:
            return Interpretation(phrase)
        rows, notation = digit_rows(phrase.numbers), partial(in_notation, phrase.numbers)
        unsure = phrase.has_far_place
        hits, unlisted = [], []
        for kennwort, place in self.openings(phrase):
            query = Query(kennwort, place, rows, notation, phrase.function, phrase.letter)
            found = self._listed.hits(query, self._vocabulary.usual)
            hits += found
            if not unsure:
                unlisted += self._unlisted(phrase, kennwort, place, found)
        if hits:
            # A garbled Kennwort is not taken for one that only another state has.
            unlisted = [u for u in unlisted if u.callsign.kennwort in u.callsign.rules.kennwoerter]
        if unsure:
            # It is as likely another place, so the name as heard stands beside the listed ones.
            unlisted = self._unlisted(phrase, phrase.kennwort, _capitalised(phrase.place_text), [])
        return Interpretation(phrase, hits, unlisted, doubtful=unsure)

    def _unlisted(
        self, phrase: NamePhrase, kennwort: str, place: str, hits: list[FleetHit]
    ) -> list[Composed]:
        """The name by the rules, unless a listed one is said at least as plainly.

        In Hessen, "Florian Baunatal eins" is the first station as well as a careless 01.
        """
        if hits and (not place or any(hit.standard for hit in hits)):
            return []
        name = self._composed(phrase, kennwort, place)
        if name is None or (not name.literal and any(hit.is_own for hit in hits)):
            return []
        for hit in hits:
            if hit.callsign.numbers == name.callsign.numbers:
                return []
            if log_prior(hit.callsign) > log_prior(name.callsign):
                return []
        return [name]

    def openings(self, phrase: NamePhrase) -> Iterator[tuple[str, str]]:
        """Each Kennwort and place that the phrase can mean."""
        kennwoerter: dict[str, str] = {}
        for near in phrase.kennwoerter:
            kennwoerter.setdefault(self._vocabulary.plain.usual_kennwort(near.name), near.name)
        places = [near.name for near in phrase.places] or [_capitalised(phrase.place_text)]
        for kennwort, place in product(kennwoerter.values() or [""], places):
            if not place and phrase.numbers and kennwort not in self._vocabulary.patterns:
                yield kennwort or self._home[0], self._home[1]
            else:
                yield kennwort, place

    def _composed(self, phrase: NamePhrase, kennwort: str, place: str) -> Composed | None:
        """By the rules of the place's state, or else of the only state that can be meant."""
        vocabulary = self._vocabulary
        if not (phrase.numbers or place or phrase.function):
            return self._bare_form(kennwort)

        def best(rulesets: list[Ruleset]) -> Composed | None:
            found = (composed(phrase, kennwort, place, rules) for rules in rulesets)
            return min(filter(None, found), key=lambda name: name.cost, default=None)

        known = vocabulary.places.rules_of(place, kennwort)
        if self._ends_in_typ(place) and any("typ" in r.slots and r.is_partial for r in known):
            return None
        if name := best(known):
            return name
        if name := best([rules.loose for rules in known if rules.is_partial]):
            # Rules with gaps cannot rule out a name of another build, but any other reading wins.
            return name._replace(cost=name.cost + _FAR_FETCHED + 1)
        if known and kennwort not in vocabulary.patterns:
            return None
        name = best(vocabulary.rulesets) or best([vocabulary.plain])
        if name is None or name.callsign.form:
            return name
        return None if known else without_state(name, phrase, vocabulary.plain)

    def _ends_in_typ(self, place: str) -> bool:
        """Whether the words before the numbers are a place and a type, as in "Berlin LHF"."""
        before, _, last = place.rpartition(" ")
        return bool(before) and fold(last) in self._vocabulary.types

    def _bare_form(self, word: str) -> Composed | None:
        """An authority whose name is one word, or just "Leitstelle"."""
        for rules in [*self._vocabulary.rulesets, self._vocabulary.plain]:
            for form in rules.forms_of(word):
                if form.pattern == "word" or form.id == LEITSTELLE:
                    return Composed(0, Callsign(rules, word, form=form.id), literal=True)
        return None


def _capitalised(place: str) -> str:
    return capitalised(place) if place.islower() or place.isupper() else place
