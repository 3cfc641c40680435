"""A ruleset file of an earlier format as one of today's."""

from msgspec.structs import replace

from speakcall.callsign.schema import RulesetFile


def upgraded(file: RulesetFile) -> RulesetFile:
    """The file in format 2. Format 1 lacked keys for some rules, which followed from other keys."""
    if file.format == 2:
        return file
    notation, checks = file.notation, file.checks
    if notation.standort == "usual":
        notation = replace(notation, lone_standort_optional=True)
    if notation.standort_digits > 1:
        notation = replace(notation, padded_nummer=True)
    if file.fill != " ":
        checks = replace(checks, nummer_in_opta=True)
    return replace(file, format=2, notation=notation, checks=checks)
