"""`speakcall tables`."""

from pathlib import Path

import click
import msgspec

from speakcall.callsign.imported import imported_states, remove_table
from speakcall.callsign.rulebook import Rulebook, open_rulebook
from speakcall.cli import options
from speakcall.cli.default_group import DefaultGroup
from speakcall.cli.streams import print_json, print_text
from speakcall.errors import SpeakcallError
from speakcall.files import read_bytes
from speakcall.fleet.kennzahlen.exporting import table_in_force
from speakcall.fleet.kennzahlen.importing import import_table
from speakcall.fleet.kennzahlen.summary import CHANGES, ImportSummary, summarise
from speakcall.fleet.tables.limits import MAX_TABLE_FILE
from speakcall.fleet.tables.writing import write_table
from speakcall.settings import load_settings

_file_argument = click.argument("file", type=click.Path(path_type=Path, readable=False))


def _chosen_state(flag: str | None, rulebook: Rulebook) -> str:
    if state := load_settings(state=flag).state:
        return rulebook.state_code(state)
    raise SpeakcallError(
        "Für welches Bundesland? Bitte mit --state angeben, etwa --state SN.", code="bad-option"
    )


def _show(summary: ImportSummary, as_json: bool, *, with_changes: bool = True) -> None:
    if as_json:
        print_json(msgspec.to_builtins(summary))
        return
    for line in summary.skipped if with_changes else ():
        print_text(f"Übergangen: {line}")
    for change in summary.changes if with_changes else ():
        if change.change != "same":
            whose = f" ({', '.join(change.organisations)})" if change.organisations else ""
            before = f"; bisher {change.before}" if change.before else ""
            subject = f"{change.kennzahl or 'Kürzel'}{whose} {CHANGES[change.change]}"
            print_text(f"  {subject}: {change.after}{before}")
    print_text(summary.summary)
    for note in summary.notes if with_changes else ():
        print_text(note)


@click.group(cls=DefaultGroup, default=lambda args: "list")
def command() -> None:
    """Use your own table of Kennzahlen over the one that speakcall ships."""


@command.command("import")
@_file_argument
@options.state_option
@click.option(
    "--organisation",
    metavar="NAME",
    default="",
    help="Whom the rows without an organisation are for, such as Feuerwehr. Default: all.",
)
@click.option("--complete", is_flag=True, help="A Kennzahl that the file lacks is unassigned.")
@options.json_option
def import_(
    file: Path, state: str | None, organisation: str, complete: bool, as_json: bool
) -> None:
    """Read a table of Kennzahl, Kürzel and Bedeutung from CSV, XLSX, XLS or ODS.

    It takes the place of the state's earlier import. A faulty table changes nothing.
    """
    rulebook = open_rulebook()
    state = _chosen_state(state, rulebook)
    data = read_bytes(file.expanduser(), MAX_TABLE_FILE)
    table = import_table(
        data, file.name, rulebook, state, organisation=organisation, complete=complete
    )
    _show(summarise(table, open_rulebook()), as_json)
    if earlier := rulebook.imported.get(state):
        print_text(f"Sie ersetzt die zuvor eingelesene „{earlier.file}“.", err=as_json)


@command.command("list")
@options.state_option
@options.json_option
def list_(state: str | None, as_json: bool) -> None:
    """Show the imported tables; with --state, all that one of them changes."""
    rulebook = open_rulebook()
    states = [rulebook.state_code(state)] if state else imported_states()
    tables = [rulebook.imported[code] for code in states if code in rulebook.imported]
    for table in tables:
        _show(summarise(table, rulebook), as_json, with_changes=bool(state))
    if not tables:
        print_text(
            "Keine eigene Tabelle. Einlesen mit: speakcall tables import DATEI --state LAND",
            err=as_json,
        )


@command.command()
@_file_argument
@options.state_option
def export(file: Path, state: str | None) -> None:
    """Write the table in force to a new .xlsx or .csv file, to edit and import."""
    rulebook = open_rulebook()
    rules = rulebook[_chosen_state(state, rulebook)]
    if file.expanduser().exists():
        raise SpeakcallError(
            f"„{file}“ gibt es schon und wird nicht überschrieben. Bitte einen anderen Namen "
            "wählen.",
            code="same-file",
        )
    rows = table_in_force(rules)
    write_table(file.expanduser(), rows, title="Kennzahlen")
    what = "Die geltende Tabelle" if len(rows) > 1 else "Eine leere Vorlage"
    print_text(f"{what} für {rules.name} steht in „{file}“.")


@command.command()
@click.argument("state")
def remove(state: str) -> None:
    """Forget a state's import. The file that it came from is not touched."""
    rulebook = open_rulebook()
    code = rulebook.state_code(state)
    remove_table(code)
    print_text(f"Die eigene Tabelle für {rulebook.without_import(code).name} ist entfernt.")
