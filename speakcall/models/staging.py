"""Changing the models folder so that no other process ever sees half a model."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import file_error
from speakcall.models.catalogue import Kind
from speakcall.models.layout import missing_file
from speakcall.models.manifest import write_manifest
from speakcall.models.progress import OnProgress, Progress, silent, size_text
from speakcall.models.store import InstalledModel, examine, installed
from speakcall.settings import models_dir


@contextmanager
def workspace(name: str, progress: OnProgress) -> Iterator[Path]:
    """Lock the model `name` and yield an empty folder on the disk of the models."""
    from filelock import FileLock, Timeout

    work = models_dir() / ".work"
    scratch = work / f"{name}.part"
    try:
        work.mkdir(parents=True, exist_ok=True)
        lock = FileLock(work / f"{name}.lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            progress(Progress(f"Ein anderes Programm arbeitet gerade an {name}. Bitte warten."))
            lock.acquire()
        try:
            # What a killed process left behind is ours now that we hold its lock.
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.mkdir()
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            lock.release()
    except OSError as error:
        ours = not error.filename or Path(error.filename).is_relative_to(work)
        raise file_error(models_dir() / name if ours else error.filename, error) from None


def require_space(folder: Path, size: int) -> None:
    free = shutil.disk_usage(folder).free
    if free < size:
        raise SpeakcallError(
            f"Das Modell braucht {size_text(size)} Platz, in „{models_dir()}“ sind nur "
            f"{size_text(free)} frei. Bitte Platz schaffen oder mit SPEAKCALL_MODELS einen "
            "anderen Ordner wählen.",
            code="disk-full",
        )


def publish(ready: Path, name: str, kind: Kind, scratch: Path) -> InstalledModel:
    """Move the folder `ready`, which lies in `scratch`, into place in one step."""
    if missing := missing_file(ready, kind):
        raise incomplete(missing)
    target = models_dir() / name
    if target.exists() and not examine(target) and any(target.iterdir()):
        raise SpeakcallError(
            f"Den Ordner „{target}“ gibt es schon, und er enthält kein Modell. "
            "Bitte benennen Sie ihn um oder löschen Sie ihn.",
            code="name-taken",
        )
    write_manifest(ready, kind)
    for path in ready.rglob("*"):
        if path.is_file():
            with path.open("rb+") as file:
                os.fsync(file.fileno())
    replaced = scratch / "replaced"
    try:
        if os.path.lexists(target):
            target.rename(replaced)
        ready.rename(target)
    finally:
        if os.path.lexists(replaced) and not target.exists():
            replaced.rename(target)
    return InstalledModel(name, kind, target)


def incomplete(missing: str) -> SpeakcallError:
    return SpeakcallError(
        f"Das Modell ist unvollständig: {missing} fehlt. Bitte kopieren Sie es noch einmal ganz.",
        code="bad-model",
    )


def remove_model(name: str, progress: OnProgress = silent) -> InstalledModel:
    """Delete an installed model. Of a linked folder only the link goes."""
    model = next((model for model in installed() if model.name == name), None)
    if model is None:
        raise SpeakcallError(
            f"Das Modell {excerpt(name)} ist nicht installiert. "
            "„speakcall models list“ zeigt die Namen.",
            code="unknown-model",
        )
    with workspace(name, progress) as scratch:
        if model.folder.exists():
            model.folder.rename(scratch / "removed")
    return model
