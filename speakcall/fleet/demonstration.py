"""The invented fleets for drills and the demonstration, when a user has no list yet."""

from pathlib import Path

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.fleet import Fleet
from speakcall.fleet.kennzahlen.renumbering import renumbered
from speakcall.fleet.list_reader import read_fleet
from speakcall.resources import data_dir


def demonstration_list(code: str = "") -> Path:
    """The file for a state's or a body's code. The states whose OPTAs we can read share one."""
    own = data_dir("drills") / "fleets" / f"{code.lower()}.csv"
    return own if own.is_file() else data_dir("drills") / "demonstration-fleet.csv"


def demonstration_fleet(rulebook: Rulebook | None = None, code: str = "") -> Fleet:
    """The units of `demonstration_list`. Its places exist; its units and many codes do not."""
    fleet = read_fleet(demonstration_list(code), rulebook)
    return Fleet(renumbered(fleet) if rulebook and rulebook.imported else fleet, invented=True)
