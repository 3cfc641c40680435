"""`script/package`: the installer and the portable ZIP, from one bundle."""

import shutil
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

import click

from speakcall.files import MEGABYTE
from windows import bundle as bundling
from windows import notices
from windows.tools import ROOT, require_programs, run, unpack_debian_packages

SIZE_LIMIT = 150 * MEGABYTE
"""For each of the two files, beyond what bundled models weigh."""
# NSIS cannot make an installer of 2 GB or more.
_MOST_MODEL_SIZE = 1500 * MEGABYTE
_HERE = Path(__file__).parent


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def _makensis(debian: Path, script: str, **defines: object) -> None:
    options = [f"-D{name}={value}" for name, value in defines.items()]
    environment = {"NSISDIR": str(debian / "usr/share/nsis"), "LC_ALL": "C.UTF-8"}
    program = debian / "usr/bin/makensis"
    run(program, "-NOCONFIG", "-INPUTCHARSET", "UTF8", *options, _HERE / script, env=environment)


def _removal_script(bundle: Path) -> str:
    """NSIS commands that delete what was installed, and nothing else in its folder."""
    lines = []
    for path in sorted(bundle.iterdir()):
        command = "RMDir /r" if path.is_dir() else "Delete"
        lines.append(f'{command} "$INSTDIR\\{path.name}"')
    return "\n".join(lines)


def _write_zip(bundle: Path, target: Path) -> None:
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(bundle.rglob("*")):
            if path.is_file():
                archive.write(path, Path("speakcall", path.relative_to(bundle)))


def _build(work: Path, models: tuple[Path, ...]) -> list[Path]:
    """Build in the empty folder `work`, and return the installer and the ZIP."""
    python, bundle, release = work / "python", work / "bundle", version("speakcall")
    click.echo("Fetching Python, NSIS and the dependencies ...")
    debian = unpack_debian_packages(["nsis", *notices.debian_packages()], work / "debian")
    bundling.fetch_python(python)
    bundling.assemble(python, bundle)
    for model in models:
        bundling.add_model(model, bundle)
    model_size = _size(bundle / "share")
    if model_size > _MOST_MODEL_SIZE:
        raise click.ClickException(
            "The models are too large for an installer; the limit is 1.5 GB."
        )
    notices.write_notices(bundle, python, debian)
    _makensis(debian, "launcher.nsi", VERSION=release, OUT=bundle / "speakcall-starten.exe")

    click.echo("Packing, which takes some minutes ...")
    installer = work / f"speakcall-{release}-setup.exe"
    portable = work / f"speakcall-{release}-portable.zip"
    removal = work / "removal.nsh"
    removal.write_text(_removal_script(bundle), encoding="utf-8")
    with ThreadPoolExecutor(1) as thread:
        zipping = thread.submit(_write_zip, bundle, portable)
        files = {"BUNDLE": bundle, "REMOVAL": removal, "OUT": installer}
        _makensis(
            debian, "installer.nsi", VERSION=release, KILOBYTES=_size(bundle) // 1024, **files
        )
        zipping.result()
    for file in (installer, portable):
        if file.stat().st_size > SIZE_LIMIT + model_size:
            raise click.ClickException(f"{file.name} is over {SIZE_LIMIT // MEGABYTE} MB.")
    return [installer, portable]


@click.command()
@click.option(
    "--model",
    "models",
    metavar="PATH",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="Bundle this speech model: whatever `speakcall models add` takes.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=ROOT / "dist",
    help="The folder for the two files, by default dist/.",
)
def main(models: tuple[Path, ...], out: Path) -> None:
    """Build speakcall-VERSION-setup.exe and speakcall-VERSION-portable.zip for 64-bit Windows."""
    require_programs()
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="speakcall-package-") as work:
        for file in _build(Path(work), models):
            shutil.move(file, out / file.name)
            click.echo(f"{out / file.name}: {(out / file.name).stat().st_size / MEGABYTE:.0f} MB")


if __name__ == "__main__":
    main(prog_name="script/package")
