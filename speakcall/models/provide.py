"""A model for an engine: an installed one, or else a download."""

from speakcall.engines.registry import AUTO, engines_for
from speakcall.errors import SpeakcallError, excerpt
from speakcall.models.catalogue import CatalogueEntry, catalogue
from speakcall.models.importing import prepare
from speakcall.models.layout import CHECKPOINT, model_kinds
from speakcall.models.progress import OnProgress, Progress, silent, size_text
from speakcall.models.staging import download_folder, publish, require_space, workspace
from speakcall.models.store import InstalledModel, examine, find_model, model_folders


def ensure_model(engine: str = AUTO, progress: OnProgress | None = None) -> InstalledModel:
    """An installed model for `engine`, else its default one downloaded."""
    if engine not in (AUTO, *model_kinds()):
        raise _unknown(engine)
    return find_model(*engines_for(engine)) or download_default(engine, progress or silent)


def default_entries(engine: str) -> list[CatalogueEntry]:
    """The catalogue's first model of each kind that `engine` can use, the preferred one first."""
    defaults = {entry.kind: entry for entry in reversed(catalogue())}
    return [defaults[kind] for kind in engines_for(engine) if kind in defaults]


def download_default(engine: str, progress: OnProgress) -> InstalledModel:
    """The first of the default models that can be had. It takes the place of a damaged copy."""
    from speakcall.models.download import OTHER_WAY, DownloadError

    entries = default_entries(engine)
    causes, cures = [], []
    for entry in entries:
        try:
            return _install(entry, progress)
        except DownloadError as error:
            causes.append(f"{entry.name}: {error.cause}")
            if error.cure not in cures:
                cures.append(error.cure)
            # Going on from the part that came is less work than the next, larger model.
            if error.has_begun:
                break
            if entry is not entries[-1]:
                progress(Progress(f"{entry.name} ließ sich nicht laden ({error.cause})."))
    raise SpeakcallError(
        "Es ist kein passendes Modell installiert, und es ließ sich keines laden "
        f"({'; '.join(causes) or 'der Katalog nennt keines'}). {' '.join([*cures, OTHER_WAY])}",
        code="no-model",
    )


def get_model(name: str, progress: OnProgress | None = None) -> InstalledModel:
    """The catalogue's model `name`, downloaded unless a sound copy is installed."""
    for entry in catalogue():
        if entry.name.lower() == name.lower():
            return _install(entry, progress or silent)
    return ensure_model(name.lower(), progress)


def _sound_copy(entry: CatalogueEntry) -> InstalledModel | None:
    for root in model_folders():
        model = examine(root / entry.name, thorough=True)
        if model and not model.problem:
            return model
    return None


def _install(entry: CatalogueEntry, progress: OnProgress) -> InstalledModel:
    if model := _sound_copy(entry):
        return model
    from speakcall.models.download import download, fetched_size

    with workspace(entry.name, progress) as scratch:
        # Another process may have installed it while we waited for the lock.
        if model := _sound_copy(entry):
            return model
        with download_folder(entry.name) as folder:
            require_space(scratch, _space_needed(entry) - fetched_size(entry, folder))
            progress(Progress(f"Das Modell {entry.name} ({size_text(entry.size)}) wird geladen."))
            download(entry, folder, progress)
            source = folder / entry.files[0].name if entry.is_archive else folder
            ready, kind = prepare(source, scratch, progress)
            if kind != entry.kind:
                raise SpeakcallError(
                    f"{entry.name} ist ein Modell für {kind}, der Katalog nennt {entry.kind}. "
                    "Bitte berichtigen Sie den Katalog.",
                    code="bad-model",
                )
            return publish(ready, entry.name, kind, scratch)


def _space_needed(entry: CatalogueEntry) -> int:
    """Bytes for the download and the model made from it, which lie side by side for a while."""
    if entry.is_archive:
        # The Vosk archives unpack to at most twice their size.
        return 3 * entry.size
    # A checkpoint shrinks to half or less when it is converted; other files are copied.
    if any(file.name == CHECKPOINT[0] for file in entry.files):
        return entry.size + entry.size // 2
    return 2 * entry.size


def _unknown(name: str) -> SpeakcallError:
    names = ", ".join(entry.name for entry in catalogue())[:400]
    return SpeakcallError(
        f"Das Modell {excerpt(name)} steht nicht im Katalog. Möglich sind: {names or 'keine'}.",
        code="unknown-model",
    )
