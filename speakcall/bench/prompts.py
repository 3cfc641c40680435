"""What to say in a set of recordings, drawn from a fleet."""

from collections.abc import Iterator
from itertools import cycle
from random import Random

from speakcall.bench.samples import Sample
from speakcall.callsign.name import Callsign
from speakcall.callsign.speech import for_voice, paused, spoken_parts
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.german.numbers import radio_number
from speakcall.matching.matcher import Matcher

_ROUND = (
    "clean",
    "noisy",
    "call",
    "clean",
    "unlisted",
    "digits",
    "noisy",
    "zwei",
    "clean",
    "other",
)
_SENTENCES = (
    "Der Schlüssel für das Gerätehaus hängt am Brett",
    "Wir treffen uns um neunzehn Uhr dreißig in der Hauptstraße zwölf",
    "Florian hat am Sonntag Geburtstag",
    "Die Zufahrt ist wegen einer Baustelle gesperrt",
    "Im Keller stehen etwa vierzig Zentimeter Wasser",
    "Johannes bringt zwei Kisten Mineralwasser mit",
    "Morgen wird es im Bergland wieder kälter",
    "Der Schlauch muss noch gewaschen und geprüft werden",
)


def prompts(directory: Directory, count: int, seed: int, *, noisy: bool = True) -> list[Sample]:
    """The groups take turns. One that the fleet gives no occasion for is said clean instead."""
    names = [unit.callsign for unit in directory.fleet if unit.callsign]
    names = [name for name in dict.fromkeys(names) if name.is_complete]
    if not names:
        raise SpeakcallError(
            "Dafür wird eine Fahrzeugliste gebraucht. Bitte mit --fleet angeben.", code="no-fleet"
        )
    rng, matcher = Random(seed), Matcher(directory)
    groups = cycle(group for group in _ROUND if noisy or group != "noisy")
    found = []
    for number, group in zip(range(count), groups, strict=False):
        options = _options(group, rng.sample(names, min(len(names), 50)), matcher, rng)
        plain = rng.choice(names)
        group, status, name, said = next(options, ("clean", "match", plain, for_voice(plain)))
        found.append(Sample(f"{group}/{number:03}.wav", group, status, str(name or ""), said))
    return found


def _options(
    group: str, names: list[Callsign], matcher: Matcher, rng: Random
) -> Iterator[tuple[str, str, Callsign | None, str]]:
    for name in names:
        said = for_voice(name)
        if group == "other":
            yield group, "none", None, rng.choice(_SENTENCES)
        elif group == "unlisted":
            others = [other.callsign for other in matcher.neighbours(name) if not other.unit]
            for other in rng.sample(others, len(others)):
                if matcher.match(for_voice(other)).status == "unlisted":
                    yield group, "unlisted", other, for_voice(other)
        elif group == "call":
            for called in (other for other in names if other != name and other.state == name.state):
                yield group, "match", name, f"{for_voice(called)}, von {said}, kommen"
        elif group in ("digits", "zwei"):
            other_way = _by_digit(name) if group == "digits" else said.replace("zwo", "zwei")
            if other_way != said and matcher.match(other_way).callsign == name:
                yield group, "match", name, other_way
        else:
            yield group, "match", name, said


def _by_digit(name: Callsign) -> str:
    return paused(
        [
            part._replace(words=" ".join(map(radio_number, part.value)))
            if part.value.isdecimal()
            else part
            for part in spoken_parts(name)
        ]
    )
