"""`speakcall check`."""

from pathlib import Path

import click

from speakcall.callsign.rulebook import open_rulebook
from speakcall.cli import options
from speakcall.cli.streams import print_json, print_text
from speakcall.errors import SpeakcallError, excerpt
from speakcall.fleet.checking import Report, check_fleet
from speakcall.fleet.place_store import stored_places
from speakcall.fleet.tables.writing import kind_of, write_table
from speakcall.settings import load_settings


def _print_findings(report: Report) -> None:
    for unit in report.units:
        if unit.findings:
            is_named = unit.callsign and not unit.is_unread
            print_text(f"{unit.location}: {unit.callsign if is_named else excerpt(unit.input)}")
            for finding in unit.findings:
                print_text(f"  {finding}")


def _refuse_unfit(out: Path, file: Path) -> None:
    if out.exists() and file.exists() and out.samefile(file):
        raise SpeakcallError(
            f"„{out}“ ist die geprüfte Liste selbst und wird nicht überschrieben. "
            "Bitte für --out einen anderen Namen wählen.",
            code="same-file",
        )
    kind_of(out)


@click.command()
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--out",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Write the completed list to a .csv or .xlsx file.",
)
@options.state_option
@options.place_option
@options.json_option
@click.pass_context
def command(
    ctx: click.Context, /, file: Path, out: Path | None, as_json: bool, **flags: str | None
) -> None:
    """Check a fleet list (CSV, TSV, XLSX, XLS or ODS) against the rules and against itself."""
    settings = load_settings(**flags)
    if out:
        _refuse_unfit(out.expanduser(), file.expanduser())
    report = check_fleet(
        file, open_rulebook(), stored_places(), state=settings.state, place=settings.place
    )
    if out:
        # First, so that a reader who closes the pipe early still gets the file.
        write_table(out.expanduser(), report.completed(), title="Fahrzeugliste")
    for note in report.notes:
        print_text(note, err=as_json)
    if as_json:
        for record in report.records():
            print_json(record)
    else:
        _print_findings(report)
        print_text(report.summary)
    if out:
        print_text(f"Die vervollständigte Liste steht in „{out}“.", err=as_json)
    ctx.exit(0 if report.is_valid else 1)
