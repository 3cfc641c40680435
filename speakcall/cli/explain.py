"""`speakcall explain`."""

from functools import lru_cache

import click

from speakcall.callsign.blocks import OptaSection
from speakcall.callsign.speech import label_of, source_of, spoken_parts
from speakcall.cli import options
from speakcall.cli.streams import inputs, print_json, print_text
from speakcall.fleet.directory_loader import open_directory
from speakcall.fleet.explanation import Explanation
from speakcall.settings import load_settings

_SHOWN_CANDIDATES = 12


@lru_cache(maxsize=4096)
def _block_line(block: OptaSection) -> str:
    places = f"{block.first}–{block.last}" if block.last > block.first else str(block.first)
    meaning = f": {block.meaning}" if block.meaning else ""
    return f"  {places:<6}{f'[{block.text}]':<11} {block.label}{meaning}"


def describe(explanation: Explanation) -> str:
    """The explanation for a person, in plain lines that a screen reader can follow."""
    facts = {
        "Eingabe": explanation.input.strip(),
        "Funkrufname": explanation.written,
        "Gesprochen": explanation.spoken,
        "Fahrzeug": explanation.vehicle,
        "OPTA": explanation.opta and f"[{explanation.opta}]",
    }
    lines = [f"{label + ':':<13}{value}" for label, value in facts.items() if value]
    if outline := explanation.outline:
        remark = "? folgt nicht aus dem Namen" if "?" in outline.pattern else "nach den Regeln"
        lines.append(f"{'OPTA:':<13}[{outline.pattern}]  ({remark})")
        if len(outline.candidates) > 1:
            lines.append("Nach den Regeln möglich:")
            lines += [f"  [{text}]" for text in outline.candidates[:_SHOWN_CANDIDATES]]
        if (more := len(outline.candidates) - _SHOWN_CANDIDATES) > 0:
            lines.append(f"  und {more} weitere (alle mit --json)")
    if explanation.opta:
        lines += ["Die 24 Stellen:", *map(_block_line, explanation.blocks)]
    if callsign := explanation.callsign:
        lines.append("Gesprochen wird:")
        for part in spoken_parts(callsign):
            label, source = label_of(part.role, callsign.rules), source_of(part.role, callsign)
            lines.append(f"  {label}: „{part.words}“ ({source})")
        if gaps := callsign.rules.file.source.gaps:
            lines.append(f"Die Regeln sind nur zum Teil bekannt. Es fehlen: {gaps}.")
    return "\n".join([*lines, *map(str, explanation.findings)])


@click.command()
@options.texts_argument
@options.state_option
@options.fleet_option
@options.place_option
@options.json_option
@click.pass_context
def command(
    ctx: click.Context, /, texts: tuple[str, ...], as_json: bool, **flags: str | None
) -> None:
    """Read an OPTA or a written callsign. A TEXT of - reads one a line from standard input."""
    directory = open_directory(load_settings(**flags))
    valid = True
    for count, text in enumerate(inputs(texts)):
        explanation = directory.explain(text)
        valid &= explanation.is_valid
        if as_json:
            print_json(explanation.as_dict())
        else:
            gap = "\n" if count else ""
            print_text(gap + describe(explanation))
    ctx.exit(0 if valid else 1)
