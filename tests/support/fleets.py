"""A fleet, or its report, from the content of a list."""

from functools import cache

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.checking import Report
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet
from speakcall.fleet.list_reader import parse_list

rulebook = cache(Rulebook)


def parse_fleet(data, name, own_rulebook=None, **defaults):
    return Fleet(parse_list(data, name, Directory(own_rulebook or rulebook(), **defaults)).units)


def checked(data, **defaults):
    return Report(parse_list(data, "liste", Directory(rulebook(), **defaults)))
