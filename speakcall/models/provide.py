"""A model for an engine: an installed one, or else a download."""

from speakcall.errors import SpeakcallError, excerpt
from speakcall.models.catalogue import Entry, Kind, catalogue
from speakcall.models.importing import prepare
from speakcall.models.progress import OnProgress, Progress, silent, size_text
from speakcall.models.staging import publish, require_space, workspace
from speakcall.models.store import InstalledModel, examine, find_model
from speakcall.settings import models_dir

KINDS: dict[str, tuple[Kind, ...]] = {
    "auto": ("vosk", "whisper"),
    "vosk": ("vosk",),
    "whisper": ("whisper",),
    "piper": ("piper",),
}


def ensure_model(engine: str = "auto", progress: OnProgress | None = None) -> InstalledModel:
    """An installed model for `engine`, else its default one downloaded. `auto` is Vosk first."""
    if engine not in KINDS:
        raise _unknown(engine)
    if model := find_model(*KINDS[engine]):
        return model
    from speakcall.models.download import CURE, DownloadError

    progress = progress or silent
    defaults = {entry.kind: entry for entry in reversed(catalogue())}
    entries = [defaults[kind] for kind in KINDS[engine] if kind in defaults]
    causes = []
    for entry in entries:
        try:
            return _install(entry, progress, hasty=entry is not entries[-1])
        except DownloadError as error:
            causes.append(f"{entry.name}: {error.cause}")
            if entry is not entries[-1]:
                progress(Progress(f"{entry.name} ließ sich nicht laden ({error.cause})."))
    raise SpeakcallError(
        "Es ist kein passendes Modell installiert, und es ließ sich keines laden "
        f"({'; '.join(causes) or 'der Katalog nennt keines'}). {CURE}",
        code="no-model",
    )


def get_model(name: str, progress: OnProgress | None = None) -> InstalledModel:
    """The catalogue's model `name`, downloaded unless a sound copy is installed."""
    for entry in catalogue():
        if entry.name.lower() == name.lower():
            return _install(entry, progress or silent)
    return ensure_model(name.lower(), progress)


def _sound_copy(entry: Entry) -> InstalledModel | None:
    model = examine(models_dir() / entry.name, thorough=True)
    return model if model and not model.problem else None


def _install(entry: Entry, progress: OnProgress, *, hasty: bool = False) -> InstalledModel:
    if model := _sound_copy(entry):
        return model
    from speakcall.models.download import download

    with workspace(entry.name, progress) as scratch:
        # Another process may have installed it while we waited for the lock.
        if model := _sound_copy(entry):
            return model
        require_space(scratch, entry.size)
        progress(Progress(f"Das Modell {entry.name} ({size_text(entry.size)}) wird geladen."))
        source = scratch / "download"
        source.mkdir()
        download(entry, source, progress, hasty=hasty)
        if entry.files[0].name.lower().endswith(".zip"):
            source /= entry.files[0].name
        ready, kind = prepare(source, scratch, progress)
        if kind != entry.kind:
            raise SpeakcallError(
                f"{entry.name} ist ein Modell für {kind}, der Katalog nennt {entry.kind}. "
                "Bitte berichtigen Sie den Katalog.",
                code="bad-model",
            )
        return publish(ready, entry.name, kind, scratch)


def _unknown(name: str) -> SpeakcallError:
    names = ", ".join(entry.name for entry in catalogue())[:400]
    return SpeakcallError(
        f"Das Modell {excerpt(name)} steht nicht im Katalog. Möglich sind: {names or 'keine'}.",
        code="unknown-model",
    )
