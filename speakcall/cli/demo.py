"""`speakcall demo`."""

from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from speakcall.cli import options
from speakcall.cli.hear import engine_for
from speakcall.cli.streams import print_json, print_text
from speakcall.settings import load_settings

if TYPE_CHECKING:
    from speakcall.demo import Round, Trip

_VERDICTS = {"pass": "richtig", "fail": "falsch", "unsure": "nicht sicher"}


def _trip_rows(trip: "Trip", file: Path | None) -> list[tuple[str, str]]:
    explanation = trip.explanation
    rows = [
        ("OPTA", f"[{explanation.opta}]"),
        ("Funkrufname", f"{explanation.written} ({explanation.vehicle})"),
        ("Gesprochen", f"{explanation.spoken}" + (f" ({file.name})" if file else "")),
    ]
    for hearing in trip.hearings:
        match = hearing.match
        rows.append(("Gehört", f"{match.heard or 'nichts'} ({hearing.seconds:.1f} s)"))
        found = f"[{match.opta}] {match.callsign}" if match.opta else "keine eindeutige Einheit"
        rows.append(("Gefunden", f"{found}: {'stimmt' if trip.found_again else 'STIMMT NICHT'}"))
    return rows


def _described(round: "Round") -> str:
    first, *further = round.trips
    explanation = first.explanation
    rows = _trip_rows(first, round.file)
    for trip in further:
        rows += _trip_rows(trip, None)
    for grade in (round.right, round.wrong):
        rows.append(("Anruf", f"„{grade.heard}“: {_VERDICTS[grade.verdict]}"))
        rows += [("", str(finding)) for finding in grade.findings]
    title = explanation.opta.rules.name if explanation.opta else ""
    return "\n".join([title, *(f"  {label and label + ':':<13}{text}" for label, text in rows)])


@click.command()
@click.option(
    "--keep",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Keep each state's first recording in this folder.",
)
@options.engine_option
@options.voice_option
@options.json_option
@click.pass_context
def command(ctx: click.Context, /, keep: Path | None, as_json: bool, **flags: str | None) -> None:
    """Speak invented units of each state, hear them back, and grade two calls.

    It needs no microphone or speaker, and fails if a unit is not found again.
    """
    from speakcall.demo import rounds
    from speakcall.voice.voices import open_voice

    settings = load_settings(**flags)
    voice, engine = open_voice(settings.voice), engine_for(settings)
    print_text(
        f"Vorführung mit erfundenen Einheiten. Stimme: {voice.name}, Erkennung: {engine.name}.",
        err=as_json,
    )
    results = []
    with nullcontext(keep) if keep else TemporaryDirectory() as folder:
        for round in rounds(voice, engine, Path(folder)):
            results.append(round.succeeded)
            if as_json:
                print_json(round.as_dict())
            else:
                print_text("\n" + _described(round))
    advice = (
        "Weiter mit „speakcall serve“." if all(results) else "„speakcall doctor“ sucht den Grund."
    )
    print_text(f"\n{sum(results)} von {len(results)} Ländern gelungen. {advice}", err=as_json)
    ctx.exit(0 if all(results) else 1)
