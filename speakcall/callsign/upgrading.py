"""A ruleset file of an earlier format as one of today's."""

from msgspec.structs import replace

from speakcall.callsign.schema import Layout, RulesetFile


def upgraded(file: RulesetFile) -> RulesetFile:
    """The file in format 2. Format 1 lacked keys for some rules, which followed from other keys."""
    if file.format == 2:
        return file
    notation, checks = file.notation, file.checks
    if notation.standort == "usual":
        notation = replace(notation, lone_standort_optional=True, leaders_standort="0")
    if notation.standort_digits > 1:
        notation = replace(notation, padded_nummer=True)
    if file.fill != " ":
        checks = replace(checks, nummer_in_opta=True)
    layouts = [_with_marks(layout, file) for layout in file.layouts]
    return replace(file, format=2, notation=notation, checks=checks, layouts=layouts)


def _with_marks(layout: Layout, file: RulesetFile) -> Layout:
    """In format 1, an `info` of one place could hold "#" for anyone but a fire brigade."""
    codes = ["", *(organisation.code for organisation in file.kennwoerter.organisations)]
    return replace(layout, marks={"#": [code for code in codes if code != "FW"]})
