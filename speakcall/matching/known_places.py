"""The places that a callsign may name here: the fleet's, the rulesets' and the user's register."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from speakcall.callsign.ruleset import Ruleset
from speakcall.fleet.directory import Directory
from speakcall.german import words
from speakcall.german.sounds import DOUBTFUL, NEAR, SAME, SURE, Near, SoundIndex
from speakcall.german.text import fold


class _Registered(NamedTuple):
    name: str
    states: list[str]


class KnownPlaces:
    """`listed` gives each place of the fleet, by any of its names, with the rules it is under.

    `own` are the rules of the chosen state and of the fleet, and `pronounced` pairs of how a
    place is said and how it is written.
    """

    def __init__(
        self,
        directory: Directory,
        listed: Mapping[str, Sequence[Ruleset]],
        own: list[Ruleset],
        pronounced: Iterable[tuple[str, str]],
    ) -> None:
        self._directory, self._own = directory, own
        self._listed_rules = {fold(place): rules for place, rules in listed.items()}
        other_spellings = []
        for place in listed:
            first, _, rest = place.partition(" ")
            if fold(first) in words.DISTRICT_BEFORE:
                for word in sorted(words.DISTRICT_BEFORE):
                    other_spellings.append((f"{word} {rest}", place))
        self._listed = SoundIndex([*listed, *other_spellings, *pronounced])

    @cached_property
    def _every_state(self) -> list[Ruleset]:
        rulebook = self._directory.rulebook
        return [rulebook[state] for state in rulebook.states]

    @cached_property
    def _official(self) -> SoundIndex:
        names: list[str] = []
        for rules in self._own or self._every_state:
            names += rules.place_names
        return SoundIndex(names)

    @cached_property
    def _has_only_districts(self) -> bool:
        """Whether the rules know every place by name, so that an unknown one is a misheard one."""
        for rules in self._own or self._every_state:
            places = {template.layout.place for template in rules.templates}
            if not places or "local" in places:
                return False
        return True

    @cached_property
    def _registered(self) -> dict[str, _Registered]:
        """The user's place tables, by folded name."""
        found: dict[str, _Registered] = {}
        for place in self._directory.places:
            entry = found.setdefault(fold(place.name), _Registered(place.name, []))
            entry.states.append(place.state)
        return found

    def nearest(self, text: str, *, of_station: bool = False) -> list[Near]:
        """The known places that the text can mean, the nearest first.

        Another real place is never taken for a listed one, however alike. Nor is an unknown one
        taken for a district that has no listed unit, unless a Leitstelle is named after it.
        """
        listed = self._listed.nearest(text, DOUBTFUL)
        if listed and not listed[0].distance:
            return listed
        if entry := self._registered.get(fold(text)):
            return [Near(0.0, entry.name)]
        if listed and listed[0].distance <= SURE:
            for rules in self._every_state:
                if name := rules.place_spelling(text):
                    return [Near(0.0, name)]
        limit = NEAR if of_station or self._has_only_districts else SAME
        official = self._official.nearest(text, limit)
        if official and not (listed and listed[0].distance <= official[0].distance):
            return official[:1]
        return listed

    def akin(self, said: list[str]) -> list[Near]:
        """A listed place that an unknown one may be a fuller or a shorter name of, if any."""
        titled = ["".join([title, *said]) for title in sorted(words.TOWN_TITLES)]
        for spelling in (said[0], said[-1], *titled):
            if name := self._listed.spelt(spelling):
                return [Near(DOUBTFUL, name)]
        return []

    def rules_of(self, place: str, kennwort: str) -> list[Ruleset]:
        """The rules that may apply to a name, by the state of its place and by its Kennwort."""
        rulebook, states = self._directory.rulebook, self._states_of(place)
        if states:
            return list(dict.fromkeys(rulebook.for_kennwort(rules, kennwort) for rules in states))
        nationwide = rulebook.for_kennwort(rulebook[None], kennwort)
        return [nationwide] if nationwide.official else []

    def _states_of(self, place: str) -> list[Ruleset]:
        """The rules of the states that have this place; the fleet's and the user's come first.

        An unknown place lies in the chosen state, or in the fleet's if it has only one.
        """
        if listed := self._listed_rules.get(fold(place)):
            return list(listed)
        registered = self._registered.get(fold(place), _Registered(place, [])).states
        own = [r for r in self._own if r.place_spelling(place) or r.state in registered]
        if own:
            return own
        others = [rules for rules in self._every_state if rules.is_told_by(place)]
        for state in registered:
            others.append(self._directory.rulebook[state])
        if others:
            return list(dict.fromkeys(others))
        states = [rules for rules in self._own if not rules.file.nationwide]
        if self._directory.state or len(states) == 1:
            return states[:1]
        return []
