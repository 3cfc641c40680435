"""What kind of place a name or an OPTA stands for, as far as the ruleset and the user know."""

from collections.abc import Sequence
from typing import Protocol

from speakcall.callsign.name import UNKNOWN, Callsign
from speakcall.callsign.opta import Opta
from speakcall.callsign.ruleset import Ruleset
from speakcall.callsign.schema import Area, District
from speakcall.german.text import fold
from speakcall.german.words import without_district_word


class PlaceNames(Protocol):
    """The user's knowledge of local codes."""

    def name(self, state: str, region: str, code: str) -> str | None: ...

    def codes(self, state: str, name: str) -> Sequence[tuple[str, str]]:
        """The regions and local codes of the places with this name."""
        ...


def area_of_opta(opta: Opta) -> Area | None:
    """The level that the OPTA's layout and district tell, or `None` if they tell none."""
    if opta.template is None or opta.template.layout.place == "unknown":
        return None
    if opta.region and opta.template.layout.place == "local":
        return "local"
    district = opta.rules.district(opta.region)
    return _area_of(district) if district else None


def areas_of_name(callsign: Callsign, places: PlaceNames | None = None) -> set[Area]:
    """Each level that the name's place may have. Any name that nobody knows counts as local."""
    rules, place = callsign.rules, callsign.place
    if place in ("", UNKNOWN):
        return set()
    usual = rules.usual_kennwort(callsign.kennwort)
    areas: set[Area] = set()
    for district in rules.districts_named(place, usual):
        areas.add(_area_of(district))
        if fold(district.spoken_after(usual)) != fold(place):
            # A district's other name is often that of its town.
            areas.add("local")
    if areas:
        return areas
    regions = _regions_of(place, rules, places)
    if "" in regions:
        return {"statewide"}
    if regions:
        return {"local"}
    bare = without_district_word(place)
    if bare != place and rules.districts_called(bare):
        return {"kreis"}
    return {"part"} if _is_part_of_a_known_place(place, rules, places) else {"local"}


def locations(callsign: Callsign, places: PlaceNames | None) -> list[tuple[str, str]]:
    """The regions and local codes that the callsign's place can mean; a district has no code."""
    rules, place = callsign.rules, callsign.place
    found = [(district.plate, "") for district in rules.districts_named(place, callsign.kennwort)]
    found += _local_codes(place, rules, places)
    return list(dict.fromkeys(found))


def _area_of(district: District) -> Area:
    return district.kind if district.plate else "statewide"


def _local_codes(place: str, rules: Ruleset, places: PlaceNames | None) -> list[tuple[str, str]]:
    found = [(p.region, p.code) for p in rules.file.places if fold(p.name) == fold(place)]
    if places:
        found += places.codes(rules.state, place)
    return found


def _regions_of(place: str, rules: Ruleset, places: PlaceNames | None) -> set[str]:
    return {region for region, _ in _local_codes(place, rules, places)}


def _is_part_of_a_known_place(place: str, rules: Ruleset, places: PlaceNames | None) -> bool:
    """Whether it is a municipality's name with more after a hyphen, as "Kassel-Waldau" is."""
    pieces = place.split("-")
    for size in range(1, len(pieces)):
        whole = "-".join(pieces[:size])
        is_town = any(district.kind == "stadt" for district in rules.districts_called(whole))
        if is_town or any(_regions_of(whole, rules, places)):
            return True
    return False
