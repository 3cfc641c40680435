"""The invented fleet for drills and the demonstration, when a user has no list yet."""

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.fleet import Fleet
from speakcall.fleet.kennzahlen.renumbering import renumbered
from speakcall.fleet.list_reader import read_fleet
from speakcall.resources import data_dir


def demonstration_fleet(rulebook: Rulebook | None = None) -> Fleet:
    """Its places exist; its units and many of its local codes do not."""
    fleet = read_fleet(data_dir("drills") / "demonstration-fleet.csv", rulebook)
    return Fleet(renumbered(fleet) if rulebook and rulebook.imported else fleet, invented=True)
