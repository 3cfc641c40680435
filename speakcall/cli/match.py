"""`speakcall match`."""

import click

from speakcall.cli import options
from speakcall.cli.streams import inputs, print_json, print_paragraph
from speakcall.fleet.directory_loader import open_directory
from speakcall.matching.matcher import Matcher
from speakcall.matching.result import Match, Mention
from speakcall.settings import load_settings

_ROLES = {"caller": "Es ruft", "called": "Gerufen", "named": "Genannt"}


def _verdict(found: Match | Mention) -> str:
    if found.status == "ambiguous":
        names = (
            f"{candidate.callsign}{'' if candidate.unit else ' (nicht in der Fahrzeugliste)'}"
            for candidate in found.candidates
        )
        return f"Nicht eindeutig, bitte nachfragen. In Frage kommt: {' oder '.join(names)}"
    if found.callsign is None:
        return "Kein Funkrufname verstanden."
    if found.status == "unlisted":
        return f"{found.callsign} (nicht in der Fahrzeugliste)"
    vehicle = found.unit.vehicle if found.unit else None
    facts = (str(found.callsign), vehicle, f"OPTA [{found.opta}]" if found.opta else None)
    return ", ".join(filter(None, facts))


def describe(match: Match) -> str:
    """The result for a person, in plain lines that a screen reader can follow."""
    subject = match.subject
    if subject is None and match.mentions:
        lines = ["Wer ruft, wurde nicht verstanden."]
    elif subject and subject.role == "caller":
        lines = [f"{_ROLES['caller']}: {_verdict(match)}"]
    else:
        lines = [_verdict(match)]
    lines += [f"{_ROLES[m.role]}: {_verdict(m)}" for m in match.mentions if m is not subject]
    return "\n".join([*lines, *map(str, match.findings)])


@click.command()
@options.texts_argument
@options.state_option
@options.fleet_option
@options.place_option
@options.json_option
@options.debug_option
@click.pass_context
def command(
    ctx: click.Context, /, texts: tuple[str, ...], as_json: bool, **flags: str | None
) -> None:
    """Find the unit in a transcript. A TEXT of - reads one a line from standard input.

    The exit status is 0 only if every TEXT names exactly one listed unit.
    """
    matcher = Matcher(open_directory(load_settings(**flags)))
    matched = True
    for count, text in enumerate(inputs(texts)):
        match = matcher.match(text)
        matched &= match.status == "match"
        if as_json:
            print_json(match.as_dict())
        else:
            described = f"Eingabe: {match.heard.strip()}\n{describe(match)}"
            print_paragraph(described, is_first=count == 0)
    ctx.exit(0 if matched else 1)
