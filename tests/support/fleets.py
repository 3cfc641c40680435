"""A fleet list's report, from the list's content."""

from speakcall.fleet.checking import Report
from speakcall.fleet.directory import Directory
from speakcall.fleet.list_reader import parse_list
from tests.support.drills import rulebook


def checked(data, **defaults):
    return Report(parse_list(data, "liste", Directory(rulebook(), **defaults)))
