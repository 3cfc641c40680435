"""Time of one `match` at 600 and at 6,000 units, beside rapidfuzz's best match of the whole text.

Run as `python -m benchmarks.match` in the checkout. Times are the processor's, so that other
programs disturb them little. No text is matched twice.
"""

import random
import statistics
import time
from collections.abc import Callable, Sequence

from rapidfuzz import fuzz, process

from speakcall.callsign.speech import spoken
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet
from speakcall.limits import MAX_LINE
from speakcall.matching.matcher import Matcher
from tests.matching.fleets import RULEBOOK, dense_fleet

TEXTS = 300


def texts(fleet: Fleet) -> dict[str, list[str]]:
    chance = random.Random(1)
    names = [unit.callsign for unit in fleet.units if unit.callsign]

    def some() -> list[str]:
        return [spoken(name) for name in chance.sample(names, TEXTS)]

    def misspelt(text: str) -> str:
        at = text.index(" ") + chance.randint(2, 6)
        return text[:at] + chance.choice("aeinrt") + text[at + 1 :]

    def shortened(text: str) -> str:
        return " ".join(text.split()[:1] + text.split()[2:])

    message = "Einsatzstelle Lindenweg 12, Zimmerbrand im 2. Obergeschoss, keine Verletzten"
    return {
        "a name": some(),
        "a misspelt name": [misspelt(text) for text in some()],
        "without a place": [shortened(text) for text in some()],
        "a transmission": [
            f"{called} von {caller}, {message}, kommen"
            for called, caller in zip(some(), some(), strict=True)
        ],
    }


def milliseconds(function: Callable[[str], object], inputs: Sequence[str]) -> list[float]:
    times = []
    for text in inputs:
        start = time.process_time()
        function(text)
        times.append(1000 * (time.process_time() - start))
    return times


def measure(size: int) -> None:
    fleet = dense_fleet(size)
    directory = Directory(RULEBOOK, fleet)
    start = time.process_time()
    matcher = Matcher(directory)
    print(f"{size} units, indexed in {1000 * (time.process_time() - start):.0f} ms")
    choices = [spoken(unit.callsign) for unit in fleet if unit.callsign]
    for kind, inputs in texts(fleet).items():
        ours = milliseconds(matcher.match, inputs)
        peer = milliseconds(
            lambda t: process.extractOne(t, choices, scorer=fuzz.WRatio), inputs[:30]
        )
        print(
            f"  {kind:<16} median {statistics.median(ours):5.2f} ms, "
            f"95th percentile {statistics.quantiles(ours, n=20)[-1]:5.2f} ms; "
            f"rapidfuzz {statistics.median(peer):6.2f} ms"
        )
    pieces = ("1 ", "Florian ", "Florian 1 11 1 1 1 1 1 ", "Angriffstrupp ", "1 ich berichtige ")
    longest = [(piece * MAX_LINE)[:MAX_LINE] for piece in pieces]
    slowest = max(milliseconds(matcher.match, longest))
    print(f"  slowest line of {MAX_LINE} characters: {slowest:.0f} ms")


if __name__ == "__main__":
    measure(600)
    measure(6000)
