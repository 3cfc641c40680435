"""Time and memory of the commands that read a fleet list.

Run as `python benchmarks/fleet.py [REGISTER]`, where REGISTER is a GV100AD file to import first.
Linux and macOS only, for `os.wait4`. Times are CPU seconds, which other load disturbs least.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import islice, product
from pathlib import Path

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.tables.writing import write_table

TYPES = {"ELW1": 11, "MTW": 17, "DLK23": 30, "TSF": 40, "LF10": 45, "LF20": 47, "HLF20": 48}
SIZES = (600, 6_000, 60_000)


def write_lists(folder: Path) -> None:
    """Units of Niedersachsen, which has districts enough for 60,000."""
    districts = [d for d in Rulebook()["NI"].file.districts if d.kind == "kreis"]
    units = product(districts, range(11, 40), TYPES.items(), range(1, 10))
    rows = [
        (
            f"NIFW {district.plate:<3}{standort}-{kennzahl}{typ:<8}{nummer:>2} ",
            f"Florian {district.spoken_after('Florian')} {standort}-{kennzahl}-{nummer}",
            typ,
        )
        for district, standort, (typ, kennzahl), nummer in islice(units, max(SIZES))
    ]
    for size in SIZES:
        table = [("OPTA", "Funkrufname", "Fahrzeug"), *rows[:size]]
        write_table(folder / f"{size}.csv", table)
        write_table(folder / f"{size}.xlsx", table)
        write_table(folder / f"{size}-names.csv", [row[1:] for row in table])


def run(*arguments: str | Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes of one command."""
    command = [sys.executable, "-m", "speakcall", *map(str, arguments)]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if os.waitstatus_to_exitcode(status):
        raise SystemExit(f"failed: {command}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return usage.ru_utime + usage.ru_stime, megabytes


def main(folder: Path) -> None:
    # As in an installed copy, modules are compiled once.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ |= {"SPEAKCALL_HOME": str(folder), "PYTHONPYCACHEPREFIX": str(folder / "compiled")}
    # A child's peak memory starts at its parent's, so this process stays small.
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write_lists, folder).result()
    for register in sys.argv[1:]:
        run("places", "import", register)
    opta = "HEFW KS#3.219MTW     .1."
    print(f"no fleet: explain {min(run('explain', opta) for _ in range(5))[0]:.2f} s")
    for size, ending in product(SIZES, (".csv", ".xlsx", "-names.csv")):
        file, tries = folder / f"{size}{ending}", 5 if size == min(SIZES) else 1
        start = min(run("explain", "--fleet", file, opta) for _ in range(tries))
        check = min(run("check", "--json", file) for _ in range(tries))
        print(
            f"{file.name:<16} explain {start[0]:5.2f} s, {start[1]:3.0f} MB;"
            f"  check --json {check[0]:5.2f} s, {check[1]:3.0f} MB"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
