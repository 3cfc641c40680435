"""Which place a local code means, as far as the user's lists and tables tell."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from speakcall.callsign.name import UNKNOWN
from speakcall.fleet.fleet import Unit
from speakcall.german.text import fold

_ADDITION = re.compile(r"\s*[,(]| (?:(?:am|an|im|in|bei|ob|vor) |[aibv]\.)")


class LocalPlace(NamedTuple):
    """`region` and `code` as in the OPTA, without padding: "HE", "KS#", "3", "Baunatal"."""

    state: str
    region: str
    code: str
    name: str


class Places:
    """Where several entries have one code, the first holds."""

    def __init__(self, places: Iterable[LocalPlace] = ()) -> None:
        self._places: dict[tuple[str, str, str], LocalPlace] = {}
        self._codes: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
        for place in places:
            key = (place.state, place.region, code_key(place.code))
            if self._places.setdefault(key, place) is place:
                self._codes[place.state, fold(place.name)].append((place.region, place.code))

    def __iter__(self) -> Iterator[LocalPlace]:
        return iter(self._places.values())

    def __len__(self) -> int:
        return len(self._places)

    def name(self, state: str, region: str, code: str) -> str | None:
        place = self._places.get((state, region, code_key(code)))
        return place.name if place else None

    def codes(self, state: str, name: str) -> list[tuple[str, str]]:
        return self._codes.get((state, fold(name)), [])


def code_key(code: str) -> str:
    # A spreadsheet drops the leading zero of a numeric code.
    return code.replace(" ", "").upper().lstrip("0")


def everyday_name(official: str) -> str:
    """As people say it: "Bad Homburg" for "Bad Homburg v. d. Höhe, Stadt"."""
    return _ADDITION.split(official, maxsplit=1)[0].strip() or official


def place_of(unit: Unit) -> LocalPlace | None:
    """The name that a row gives the local code in its OPTA."""
    opta, callsign = unit.opta, unit.callsign
    if not (opta and opta.template and callsign) or callsign.form:
        return None
    code = opta.fields.get("ort")
    if code and opta.template.layout.place == "local" and callsign.place not in ("", UNKNOWN):
        return LocalPlace(opta.state, opta.region, code, callsign.place)
    return None


def places_of(units: Iterable[Unit]) -> Iterator[LocalPlace]:
    """The codes that a fleet's rows name. A code with two names teaches nothing."""
    names: dict[tuple[str, str, str], dict[str, LocalPlace]] = defaultdict(dict)
    for place in dict.fromkeys(filter(None, map(place_of, units))):
        names[place.state, place.region, place.code].setdefault(fold(place.name), place)
    for found in names.values():
        if len(found) == 1:
            yield from found.values()
