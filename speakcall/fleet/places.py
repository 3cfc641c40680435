"""Which place a local code means, as far as the user's lists and tables tell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from speakcall.callsign.name import UNKNOWN
from speakcall.callsign.text import fold
from speakcall.fleet.fleet import Fleet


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
            key = (place.state, place.region, _code_key(place.code))
            if self._places.setdefault(key, place) is place:
                self._codes[place.state, fold(place.name)].append((place.region, place.code))

    def __iter__(self) -> Iterator[LocalPlace]:
        return iter(self._places.values())

    def __len__(self) -> int:
        return len(self._places)

    def name(self, state: str, region: str, code: str) -> str | None:
        place = self._places.get((state, region, _code_key(code)))
        return place.name if place else None

    def codes(self, state: str, name: str) -> list[tuple[str, str]]:
        return self._codes.get((state, fold(name)), [])


def _code_key(code: str) -> str:
    # A spreadsheet drops the leading zero of a numeric code.
    return code.replace(" ", "").upper().lstrip("0")


def places_of(fleet: Fleet) -> Iterator[LocalPlace]:
    """The codes that a fleet's rows name. A code with two names teaches nothing."""
    names: dict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for unit in fleet:
        opta, callsign = unit.opta, unit.callsign
        if not (opta and opta.template and callsign) or callsign.form:
            continue
        code = opta.fields.get("ort")
        if code and opta.template.layout.place == "local" and callsign.place not in ("", UNKNOWN):
            names[opta.state, opta.region, code][fold(callsign.place)] = callsign.place
    for key, found in names.items():
        if len(found) == 1:
            yield LocalPlace(*key, *found.values())
