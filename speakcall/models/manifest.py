"""The record of a model's files as they were installed, by which damage is noticed."""

import hashlib
from functools import lru_cache
from pathlib import Path

import msgspec

from speakcall.models.layout import model_kinds

MANIFEST = "speakcall-model.json"


class _Record(msgspec.Struct, frozen=True):
    size: int
    modified: int
    sha256: str


class Manifest(msgspec.Struct, frozen=True):
    kind: str
    files: dict[str, _Record]

    def problem(self, folder: Path, *, thorough: bool) -> str | None:
        """Only a file whose date has changed is hashed again, unless `thorough`."""
        for name, record in self.files.items():
            path = folder / name
            if not path.is_file():
                return f"{name} fehlt"
            status = path.stat()
            if status.st_size != record.size:
                is_same = False
            elif thorough:
                is_same = sha256(path) == record.sha256
            elif status.st_mtime_ns != record.modified:
                is_same = _sha256_as_of(path, status.st_mtime_ns) == record.sha256
            else:
                is_same = True
            if not is_same:
                return f"{name} ist verändert"
        return None


@lru_cache(maxsize=256)
def _sha256_as_of(path: Path, _modified: int) -> str:
    """Copying a model changes its dates for good, and it is examined before every answer."""
    return sha256(path)


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_manifest(folder: Path) -> Manifest | None:
    """`None` for a folder that was put in place by hand, or whose record is unreadable."""
    try:
        manifest = msgspec.json.decode((folder / MANIFEST).read_bytes(), type=Manifest)
    except (OSError, ValueError, msgspec.DecodeError):
        return None
    return manifest if manifest.kind in model_kinds() else None


def write_manifest(folder: Path, kind: str) -> None:
    files = {
        path.relative_to(folder).as_posix(): _Record(
            path.stat().st_size, path.stat().st_mtime_ns, sha256(path)
        )
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path.name != MANIFEST
    }
    (folder / MANIFEST).write_bytes(msgspec.json.encode(Manifest(kind, files)))
