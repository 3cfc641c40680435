"""The directory that the user's settings describe."""

from speakcall.callsign.rulebook import open_rulebook
from speakcall.fleet.directory import Directory
from speakcall.fleet.reading import read_fleet
from speakcall.settings import Settings


def open_directory(settings: Settings) -> Directory:
    rulebook = open_rulebook()
    fleet = read_fleet(settings.fleet, rulebook, state=settings.state) if settings.fleet else None
    return Directory(rulebook, fleet, state=settings.state, place=settings.place)
