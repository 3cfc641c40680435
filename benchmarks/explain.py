"""Time and memory of `speakcall explain -`, and how long the text commands take to start.

Run as `python benchmarks/explain.py`. Linux and macOS only, for `os.wait4`.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time

from speakcall.callsign.rulebook import Rulebook
from speakcall.callsign.tables import is_pattern

LAYOUTS = {
    "BW": "BWFW {plate:<3}   {standort:>2}{typ:<8}{nummer:>2} ",
    "BY": "BYFW {plate:<3}{plate:<3}{standort:>2}{typ:<6}{kennzahl}{nummer:>2} ",
    "HE": "HEFW {plate:<3}{standort:.<2}.{kennzahl}{typ:<8}.{nummer}.",
    "NI": "NIFW {plate:<3}{standort:02}-{kennzahl}{typ:<8}{nummer:>2} ",
    "ST": "STFW {plate:<3}120{standort:02}{typ:<8}{nummer:<2} ",
}


def optas(count: int) -> str:
    """Random units of all five states, so that hardly any repeats."""
    chance, rulebook = random.Random(1), Rulebook()
    rows = {
        state: [
            row
            for table in rulebook[state].tables.all
            for row in table.rows
            if 10 < row.kennzahl < 100 and 0 < len(row.typ) <= 6 and not is_pattern(row.typ)
        ]
        for state in LAYOUTS
    }
    lines = []
    for state in chance.choices(list(LAYOUTS), k=count):
        row = chance.choice(rows[state])
        lines.append(
            LAYOUTS[state].format(
                plate=chance.choice(rulebook[state].file.districts).plate,
                standort=chance.randint(10, 39),
                typ=row.typ,
                kennzahl=row.kennzahl,
                nummer=chance.randint(1, 9),
            )
        )
    return "\n".join(lines)


def run(*arguments: str, text: str = "") -> tuple[float, float]:
    """Seconds and peak megabytes of one command."""
    with tempfile.TemporaryFile() as source:
        source.write(text.encode())
        source.seek(0)
        start = time.perf_counter()
        command = [sys.executable, "-m", "speakcall", *arguments]
        process = subprocess.Popen(command, stdin=source, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) > 1:
        raise SystemExit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    name = "Florian Baunatal 2-19-1"
    for arguments in (
        ("explain", "HEFW KS#3.219MTW     .1."),
        ("explain", name),
        ("match", "--state", "HE", name),
        ("grade", "--state", "HE", "--expect", name, name),
    ):
        seconds = statistics.median(run(*arguments)[0] for _ in range(7))
        print(f"start of {' '.join(arguments)}: {seconds:.2f} s")
    for count in (10_000, 100_000):
        for flags in (["--json"], []):
            seconds, megabytes = run("explain", *flags, "-", text=optas(count))
            print(f"{count:>7} OPTAs {' '.join(flags):<6}: {seconds:5.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
