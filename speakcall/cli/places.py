"""`speakcall places`."""

from pathlib import Path

import click

from speakcall.callsign.rulebook import open_rulebook
from speakcall.cli import options
from speakcall.cli.streams import print_json, print_text
from speakcall.fleet.place_store import PlaceSource, find_source, remove_source, stored_sources
from speakcall.settings import load_settings


def _show(source: PlaceSource, as_json: bool) -> None:
    states = sorted({place.state for place in source.places})
    count = len(source.places)
    if as_json:
        facts = {"source": source.name, "file": source.file, "imported": source.imported}
        print_json({**facts, "states": states, "places": count})
    else:
        print_text(
            f"{source.name}: {count} {'Ort' if count == 1 else 'Orte'} ({', '.join(states)}) aus "
            f"„{source.file}“, eingelesen am {source.imported.astimezone():%d.%m.%Y}."
        )


@click.group()
def command() -> None:
    """Teach speakcall the places behind the local codes in OPTAs."""


@command.command("import")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@options.state_option
@options.json_option
def import_(file: Path, state: str | None, as_json: bool) -> None:
    """Read the municipality register (GV100AD) or a table of Land, Kreis, Kürzel and Ort."""
    from speakcall.fleet.place_import import import_places

    state = load_settings(state=state).state
    source, notes = import_places(file.expanduser(), open_rulebook(), state)
    _show(source, as_json)
    for note in notes:
        print_text(note, err=as_json)


@command.command("list")
@click.argument("source", required=False)
@options.json_option
def list_(source: str | None, as_json: bool) -> None:
    """Show the imported sources, or the places of one."""
    if source:
        for place in find_source(source).places:
            if as_json:
                print_json(place._asdict())
            else:
                print_text(f"{place.state} {place.region:<3} {place.code:<5} {place.name}")
        return
    sources = stored_sources()
    for stored in sources:
        _show(stored, as_json)
    if not sources:
        print_text("Noch keine Orte. Einlesen mit: speakcall places import DATEI", err=as_json)


@command.command()
@click.argument("source")
def remove(source: str) -> None:
    """Forget an imported source. The file that it came from is not touched."""
    remove_source(source)
    print_text(f"„{source}“ ist entfernt.")
