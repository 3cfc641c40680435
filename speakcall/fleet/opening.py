"""The directory that the user's settings describe."""

from speakcall.callsign.rulebook import open_rulebook
from speakcall.fleet.directory import Directory
from speakcall.settings import Settings


def open_directory(settings: Settings) -> Directory:
    return Directory(open_rulebook(), state=settings.state, place=settings.place)
