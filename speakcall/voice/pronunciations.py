"""A fleet list's pronunciation column as entries for the lexicon."""

import re

from speakcall.callsign.name import FREE, Callsign
from speakcall.callsign.numbers import number_value
from speakcall.callsign.speech import for_voice
from speakcall.fleet.fleet import Fleet


def fleet_pronunciations(fleet: Fleet) -> dict[str, str]:
    """What `open_voice` and `open_speaker` take as `pronunciations`.

    A cell holds the whole name or the place. A place given once holds for all of its units.
    """
    entries: dict[str, str] = {}
    for unit in fleet:
        if unit.pronunciation and unit.callsign:
            entries.update(_entries(unit.callsign, unit.pronunciation.strip()))
    return entries


def _entries(name: Callsign, said: str) -> dict[str, str]:
    words = re.findall(r"[^\W\d]+|\d+", said)
    has_numbers = any(word.isdecimal() or number_value(word) is not None for word in words)
    if name.form == FREE and not has_numbers:
        # Such a name is all in `place`, and a cell without numbers must not take them away.
        return {re.split(r"\s*\d", name.place)[0]: said}
    if has_numbers or not name.place:
        return dict.fromkeys((for_voice(name), name.written), said)
    if name.kennwort and said.lower().startswith(f"{name.kennwort.lower()} "):
        said = said[len(name.kennwort) :].strip()
    return {name.place: said}
