"""`speakcall grade`."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import click

from speakcall.cli import options
from speakcall.cli.streams import exit_status, inputs, print_json, print_paragraph
from speakcall.errors import SpeakcallError
from speakcall.files import AUDIO_SUFFIXES
from speakcall.findings import Finding
from speakcall.fleet.directory_loader import open_directory
from speakcall.limits import MAX_LINE, MAX_TRANSMISSION
from speakcall.settings import Settings, load_settings
from speakcall.training.grading.alphabets import ALPHABETS
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Grade, load_procedure

_HEADLINES = {"pass": "Richtig.", "fail": "Nicht richtig.", "unsure": "Nicht bewertet."}
_NO_TAB = Finding(
    "error",
    "bad-line",
    "In der Zeile fehlt der Tabulator zwischen der Musterantwort und dem Text oder der Audiodatei.",
)


class _Answer(NamedTuple):
    models: tuple[str, ...]
    text: str
    is_audio: bool = False


def _answers(models: tuple[str, ...], texts: tuple[str, ...]) -> Iterator[_Answer]:
    for argument in texts:
        for line in inputs([argument]):
            if argument != "-":
                yield _Answer(models, line)
                continue
            model, tab, text = line.partition("\t")
            given, text = ((model,), text.strip()) if tab else (models, line.strip())
            is_audio = len(text) <= MAX_LINE and text.strip('"').lower().endswith(AUDIO_SUFFIXES)
            yield _Answer(given, text.strip('"') if is_audio else text, is_audio)


def _by_voice(grader: Grader, expected: Expected, file: str, settings: Settings) -> Grade:
    from speakcall.audio.files import read_audio
    from speakcall.cli.hear import engine_for

    try:
        clip = read_audio(Path(file), max_seconds=MAX_TRANSMISSION)
    except SpeakcallError as error:
        return Grade("unsure", "", (Finding("error", error.code, error.message),))
    return grader.grade_speech(expected, engine_for(settings).utterance(clip))


def describe(grade: Grade, grader: Grader) -> str:
    lines = [f"Antwort: {grade.heard}"] if grade.heard else []
    lines += [_HEADLINES[grade.verdict], *map(str, grade.findings)]
    if grade.verdict == "fail":
        lines.append(f"Richtig ist: {grader.spoken(grade.model)}")
    return "\n".join(lines)


@click.command()
@click.argument("texts", metavar="[TEXT]...", nargs=-1)
@click.option(
    "--expect", "models", metavar="MODEL", multiple=True, help="A right answer in written form."
)
@click.option("--audio", "files", metavar="FILE", multiple=True, help="Grade a recording.")
@click.option(
    "--fact",
    "facts",
    metavar="WORDS",
    multiple=True,
    help="A fact that the message must carry, with | between its wordings.",
)
@click.option("--words", is_flag=True, help="Typed numbers must be words.")
@click.option("--alphabet", type=click.Choice(list(ALPHABETS)), help="The one to spell in.")
@options.engine_option
@options.state_option
@options.fleet_option
@options.place_option
@options.json_option
@options.debug_option
@click.pass_context
def command(
    ctx: click.Context,
    /,
    texts: tuple[str, ...],
    models: tuple[str, ...],
    files: tuple[str, ...],
    facts: tuple[str, ...],
    words: bool,
    alphabet: str | None,
    as_json: bool,
    **flags: str | None,
) -> None:
    """Grade a typed or recorded transmission against a model answer.

    A TEXT of - reads lines of MODEL, a tab, and a text or the path of a recording. The exit
    status is 0 only if every answer passes.
    """
    if not (texts or files):
        raise click.UsageError("Give TEXT, --audio FILE, or - for standard input.")
    if not models and (files or set(texts) != {"-"}):
        raise click.UsageError("Give the right answer with --expect.")
    settings = load_settings(**flags)
    grader = Grader(open_directory(settings), load_procedure())
    models = tuple(text for model in models for text in inputs([f"{model} "]))
    asked = Expected((), tuple(tuple(fact.split("|")) for fact in facts), words, alphabet)
    recorded = (_Answer(models, file, is_audio=True) for file in files)
    status = 0
    for count, answer in enumerate(chain(_answers(models, texts), recorded)):
        expected = replace(asked, models=tuple(model.strip() for model in answer.models))
        if not answer.models:
            grade = Grade("unsure", "", (_NO_TAB,))
        elif answer.is_audio:
            grade = _by_voice(grader, expected, answer.text, settings)
        else:
            grade = grader.grade_text(expected, answer.text)
        unreadable = answer.is_audio and not grade.model
        status = max(status, exit_status(unreadable, grade.verdict == "pass"))
        if as_json:
            print_json({**grade.as_dict(), "file": answer.text if answer.is_audio else None})
        else:
            print_paragraph(describe(grade, grader), is_first=count == 0, err=unreadable)
    ctx.exit(status)
