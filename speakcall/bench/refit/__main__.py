"""The command behind `script/refit`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click
from msgspec.structs import replace

from speakcall.bench.refit.collecting import Collector
from speakcall.bench.refit.parameters import fitted_values, save_calibration
from speakcall.bench.refit.replaying import LabelledClip, Replayer
from speakcall.bench.refit.validating import FOLDS, Refit, refit
from speakcall.bench.samples import FLEET, read_manifest
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory_loader import open_directory
from speakcall.hearing.calibration import Calibration, calibration_path
from speakcall.hearing.engine_loader import choose_model, load_engine
from speakcall.models.manifest import sha256
from speakcall.models.store import InstalledModel
from speakcall.settings import Settings, load_settings

_FOLDER = click.Path(file_okay=False, path_type=Path)


def _clips(
    model: InstalledModel, settings: Settings, folder: Path, cache: Path | None
) -> Iterator[LabelledClip]:
    samples = read_manifest(folder)
    if (folder / FLEET).is_file():
        settings = replace(settings, fleet=str(folder / FLEET))
    engine, directory = load_engine(model), open_directory(settings)
    fleet = sha256(Path(settings.fleet)) if settings.fleet else ""
    setup = f"{model.name} {fleet} {settings.state} {settings.place}"
    collector = Collector(engine.recogniser(directory), engine.calibration, cache, setup)
    replayer = Replayer(directory, engine.calibration)
    with click.progressbar(samples, label=f"Hearing {folder}", file=sys.stderr) as shown:
        for sample in shown:
            yield LabelledClip(sample, collector.outputs(folder / sample.file), replayer)


def _report(present: Calibration, result: Refit) -> None:
    old, new = fitted_values(present), fitted_values(result.calibration)
    click.echo(f"{'value':<34}{'before':>9}{'after':>9}")
    for name in old:
        click.echo(f"{name:<34}{old[name]:9.3f}{new[name]:9.3f}")
    click.echo(f"\n{'clips':<34}{'right':>9}{'wrong':>9}{'declined':>9}{'cost':>9}")
    for title, counts in (
        ("before", result.before),
        (f"after, held out in {FOLDS} folds", result.held_out),
        ("after, on the fitted clips", result.in_sample),
    ):
        click.echo(f"{title:<34}" + "".join(f"{count:9.0f}" for count in (*counts, counts.cost)))


@click.command()
@click.argument("folders", metavar="FOLDER...", nargs=-1, required=True, type=_FOLDER)
@click.option("--engine", help="Speech recogniser.")
@click.option("--model", help="An installed model's name.")
@click.option("--state", help="State whose rules apply, such as HE.")
@click.option("--cache", type=_FOLDER, help="Keep the engine's output here for the next run.")
@click.option("--keep", "kept", metavar="VALUE", multiple=True, help="Do not fit this value.")
@click.option("--write", is_flag=True, help="Store the new values, unless they are worse.")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Store them in this file, and not as the model's calibration.",
)
def command(
    folders: tuple[Path, ...],
    cache: Path | None,
    kept: tuple[str, ...],
    write: bool,
    out: Path | None,
    **flags: str | None,
) -> None:
    """Fit a model's weights to FOLDERs of recordings in the format of `speakcall bench`.

    The exit status is 1 if the new values are worse than the present ones.
    """
    try:
        settings = load_settings(**flags)
        model = choose_model(settings)
        present = load_engine(model).calibration
        if not set(kept) < set(fitted_values(present)):
            names = ", ".join(fitted_values(present))
            raise click.BadParameter(f"Name some, but not all, of {names}.", param_hint="--keep")
        clips: list[LabelledClip] = []
        for folder in folders:
            clips += _clips(model, settings, folder, cache)
        result = refit(clips, present, kept)
        _report(present, result)
        if not result.is_no_worse:
            click.echo("\nThe new values are worse, and the present ones stay.")
            sys.exit(1)
        if write or out:
            names = ", ".join(folder.resolve().name for folder in folders)
            fitted_on = f"{len(clips)} clips of {names}"
            if kept:
                fitted_on += f"; kept as they were: {', '.join(kept)}"
            origin = {"fitted_for": model.name, "fitted_on": fitted_on}
            path = out or calibration_path(model.kind, model.name)
            save_calibration(replace(result.calibration, **origin), path)
            click.echo(f"\nWritten to {path}. Confirm it with `speakcall bench`.")
    except SpeakcallError as error:
        click.echo(f"Fehler: {error.message}", err=True)
        sys.exit(2)


if __name__ == "__main__":
    command(prog_name="script/refit")
