"""The directory that the user's settings describe."""

from speakcall.callsign.rulebook import open_rulebook
from speakcall.fleet.directory import Directory
from speakcall.fleet.place_store import stored_places
from speakcall.settings import Settings


def open_directory(settings: Settings) -> Directory:
    """Rows of the fleet list that cannot be read are logged as a warning of `speakcall.fleet`."""
    rulebook, places, fleet = open_rulebook(), stored_places(), None
    state, place = settings.state, settings.place
    if settings.fleet:
        from speakcall.fleet.list_reader import read_fleet, unusable_rows_notice

        fleet = read_fleet(settings.fleet, rulebook, places, state=state, place=place)
        if notice := unusable_rows_notice(fleet):
            import logging

            logging.getLogger("speakcall.fleet").warning("Achtung: %s", notice)
    return Directory(rulebook, fleet, places, state=state, place=place)
