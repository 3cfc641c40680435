"""Unpacking a ZIP archive that may be damaged or hostile."""

import stat
import zipfile
import zlib
from pathlib import Path, PureWindowsPath

from speakcall.errors import SpeakcallError, excerpt
from speakcall.files import MEGABYTE
from speakcall.models.progress import Meter, OnProgress, size_text
from speakcall.models.staging import require_space

MAX_MODEL_SIZE = 12_000 * MEGABYTE
MAX_MODEL_FILES = 2000
# Weights shrink to a half or a third; only an archive made to fill a disk shrinks far more.
_MAX_RATIO = 20
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


def check_extent(source: Path, files: int, size: int, limit: int = MAX_MODEL_SIZE) -> None:
    if files > MAX_MODEL_FILES or size > limit:
        raise SpeakcallError(
            f"{excerpt(source.name)} ist für ein Modell zu groß (über {MAX_MODEL_FILES} Dateien "
            f"oder {size_text(limit)}). Bitte nur das Modell selbst angeben.",
            code="too-large",
        )


def unpack(archive: Path, target: Path, progress: OnProgress) -> None:
    """Write the archive's files below `target`, as plain files whatever the archive calls them."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            members = [(member, _parts(archive, member)) for member in zipped.infolist()]
            # zipfile gives no more bytes of a member than the member declares.
            size = sum(member.file_size for member, _ in members)
            limit = min(MAX_MODEL_SIZE, _MAX_RATIO * archive.stat().st_size + 10 * MEGABYTE)
            check_extent(archive, len(members), size, limit)
            target.mkdir()
            require_space(target, size)
            meter = Meter(f"Entpacke {archive.name}", size, progress)
            for member, parts in members:
                if parts and not member.filename.endswith(("/", "\\")):
                    _extract(zipped, member, target.joinpath(*parts), meter)
    except (*_UNREADABLE, FileExistsError, IsADirectoryError, NotADirectoryError):
        raise _refusal(archive, "ist kein lesbares ZIP-Archiv") from None


def _parts(archive: Path, member: zipfile.ZipInfo) -> tuple[str, ...]:
    # Read as Windows would, since some of its tools write backslashes.
    path = PureWindowsPath(member.filename)
    if (
        path.anchor
        or any(":" in part or not part.strip(". ") for part in path.parts)
        or stat.S_ISLNK(member.external_attr >> 16)
    ):
        raise _refusal(archive, f"enthält den unzulässigen Eintrag {excerpt(member.filename)}")
    # zipfile unpacks the other methods without a bound on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _refusal(archive, "ist mit einem unüblichen Verfahren gepackt")
    if member.header_offset < 0 or len(path.parts) > 20:
        raise zipfile.BadZipFile
    return () if "__MACOSX" in path.parts else path.parts


def _extract(zipped: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path, meter: Meter) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipped.open(member) as source, path.open("xb") as file:
        while block := source.read(MEGABYTE):
            file.write(block)
            meter.advance(len(block))


def _refusal(archive: Path, cause: str) -> SpeakcallError:
    return SpeakcallError(
        f"{excerpt(archive.name)} {cause}. Bitte laden Sie das Modell noch einmal herunter "
        "oder geben Sie seinen entpackten Ordner an.",
        code="bad-archive",
    )
