"""Installing a model from an archive or a folder, such as one on a USB stick."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from pkgutil import resolve_name

from speakcall.compiled import importing_compiled
from speakcall.engines.registry import ENGINES, EngineEntry
from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import MEGABYTE, file_error
from speakcall.models.archive import MAX_MODEL_FILES, check_extent, unpack
from speakcall.models.catalogue import NAME, catalogue
from speakcall.models.layout import (
    CHECKPOINT,
    VOICE,
    checkpoint_engine,
    is_checkpoint,
    kind_of,
    voice_file,
)
from speakcall.models.manifest import sha256
from speakcall.models.progress import Meter, OnProgress, Progress, silent
from speakcall.models.staging import incomplete, publish, require_space, workspace
from speakcall.models.store import InstalledModel, examine

_MAX_DEPTH = 3
_UMLAUTS = str.maketrans(dict(zip("äöüßÄÖÜ", "ae oe ue ss Ae Oe Ue".split(), strict=True)))


def add_model(path: Path, name: str | None = None, progress: OnProgress = silent) -> InstalledModel:
    """Copy the model in a ZIP archive, a folder or an .onnx file. One of that name is replaced."""
    if name is not None and not re.match(NAME, name):
        raise SpeakcallError(
            f"Der Name {excerpt(name)} ist nicht möglich. Bitte verwenden Sie nur Buchstaben "
            "ohne Umlaute, Ziffern, Punkt, Strich und Unterstrich.",
            code="bad-name",
        )
    try:
        path.stat()
        path = path.resolve() if path.is_dir() else path
        if path.is_dir():
            path = _locate(path, path)
            if is_checkpoint(path) and not kind_of(path):
                name = name or _checkpoint_name(path)
            elif (model := examine(path, thorough=True)) and model.problem:
                raise _damaged_copy(path, model.problem)
            elif model and model.kind == VOICE:
                path = _only_voice(path)
    except OSError as error:
        raise file_error(error.filename or path, error) from None
    name = name or _name_for(path)
    with workspace(name, progress) as scratch:
        ready, kind = prepare(path, scratch, progress)
        return publish(ready, name, kind, scratch)


def prepare(source: Path, scratch: Path, progress: OnProgress) -> tuple[Path, str]:
    """A folder in `scratch` that holds the model of `source` as its engine loads it."""
    ready = scratch / "ready"
    if source.suffix.lower() == ".onnx" and source.is_file():
        _copy(source.parent, [source.name, f"{source.name}.json"], ready, progress)
        return ready, VOICE
    if not source.is_dir():
        unpack(source, scratch / "unpacked", progress)
    folder = _locate(source if source.is_dir() else scratch / "unpacked", source)
    if (kind := kind_of(folder)) is None:
        engine = checkpoint_engine()
        _convert(engine, folder, ready, progress)
        return ready, engine.name
    if folder.is_relative_to(scratch):
        return folder, kind
    found = islice(_walk(folder, depth=_MAX_DEPTH + 1), MAX_MODEL_FILES + 1)
    _copy(folder, [str(path.relative_to(folder)) for path in found], ready, progress)
    return ready, kind


def _locate(folder: Path, source: Path) -> Path:
    """The one model in or below `folder`: archives and their unpackers add folders around it."""
    level = [folder]
    for _ in range(_MAX_DEPTH + 1):
        found = [path for path in level if kind_of(path) or is_checkpoint(path)]
        if len(found) > 1:
            raise _several(source)
        if found:
            return found[0]
        below = (path for parent in level for path in _children(parent) if path.is_dir())
        level = list(islice(below, MAX_MODEL_FILES))
    engines = ", ".join(name.title() for name in ENGINES)
    raise SpeakcallError(
        f"In {excerpt(source.name)} liegt kein Modell für {engines} oder {VOICE.title()}. Bitte "
        "geben Sie die ZIP-Datei oder den Ordner des Modells an.",
        code="bad-model",
    )


def _children(folder: Path) -> list[Path]:
    """Without what operating systems hide on a stick."""
    hidden = (".", "$", "__MACOSX", "System Volume Information", "Thumbs.db", "desktop.ini")
    return sorted(path for path in folder.iterdir() if not path.name.startswith(hidden))


def _walk(folder: Path, depth: int) -> Iterator[Path]:
    for path in _children(folder):
        if path.is_file():
            yield path
        elif path.is_dir() and depth:
            yield from _walk(path, depth - 1)


def _only_voice(folder: Path) -> Path:
    if sum(path.suffix == ".onnx" for path in _children(folder)) > 1:
        raise _several(folder)
    return voice_file(folder) or folder


def _name_for(path: Path) -> str:
    # A browser saves a second download as "name (1).zip".
    stem = re.sub(r"(?i)( ?\(\d+\))?(\.zip|\.onnx)?$", "", path.name, count=1)
    spelt_out = unicodedata.normalize("NFC", stem).translate(_UMLAUTS)
    plain = unicodedata.normalize("NFKD", spelt_out).encode("ascii", "ignore").decode()
    return re.sub(r"[^\w.-]+", "-", plain)[:100].strip("._-") or "modell"


def _checkpoint_name(folder: Path) -> str | None:
    """The catalogue's name for these weights. Other weights may not pass under such a name."""
    weights = folder / "model.safetensors"
    known = {
        entry.name: file
        for entry in catalogue()
        for file in entry.files
        if file.name == weights.name
    }
    for name, file in known.items():
        if file.size == weights.stat().st_size and file.sha256.lower() == sha256(weights):
            return name
    if _name_for(folder) in known:
        raise _damaged_copy(folder, f"die Prüfsumme von {weights.name} stimmt nicht")
    return None


def _copy(folder: Path, names: list[str], target: Path, progress: OnProgress) -> None:
    _require(folder, names)
    size = sum((folder / name).stat().st_size for name in names)
    check_extent(folder, len(names), size)
    require_space(target.parent, size)
    meter = Meter(f"Kopiere {folder.name}", size, progress)
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("rb") as source, (target / name).open("wb") as file:
            while block := source.read(MEGABYTE):
                file.write(block)
                meter.advance(len(block))


def _convert(engine: EngineEntry, folder: Path, target: Path, progress: OnProgress) -> None:
    _require(folder, CHECKPOINT)
    # Weights of 32 or 16 bits become 8 bits each.
    require_space(target.parent, (folder / "model.safetensors").stat().st_size // 2)
    progress(Progress("Das Modell wird für diesen Rechner umgewandelt."))
    with importing_compiled(f"Die Umwandlung für {engine.name.title()}"):
        convert = resolve_name(engine.converter)
    convert(folder, target)


def _require(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        if not (folder / name).is_file():
            raise incomplete(name)


def _several(source: Path) -> SpeakcallError:
    return SpeakcallError(
        f"In {excerpt(source.name)} liegen mehrere Modelle. Bitte geben Sie eines davon an.",
        code="bad-model",
    )


def _damaged_copy(folder: Path, cause: str) -> SpeakcallError:
    return SpeakcallError(
        f"Das Modell in {excerpt(folder.name)} ist beschädigt ({cause}). "
        "Bitte kopieren Sie es noch einmal ganz.",
        code="bad-model",
    )
