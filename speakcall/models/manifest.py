"""The record of a model's files as they were installed, by which damage is noticed."""

import hashlib
from pathlib import Path

import msgspec

from speakcall.models.catalogue import Kind

MANIFEST = "speakcall-model.json"


class _Record(msgspec.Struct, frozen=True):
    size: int
    modified: int
    sha256: str


class Manifest(msgspec.Struct, frozen=True):
    kind: Kind
    files: dict[str, _Record]

    def problem(self, folder: Path, *, thorough: bool) -> str | None:
        """Only a file whose date has changed is hashed again, unless `thorough`."""
        for name, record in self.files.items():
            path = folder / name
            if not path.is_file():
                return f"{name} fehlt"
            status = path.stat()
            suspect = thorough or status.st_mtime_ns != record.modified
            if status.st_size != record.size or (suspect and sha256(path) != record.sha256):
                return f"{name} ist verändert"
        return None


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_manifest(folder: Path) -> Manifest | None:
    """`None` for a folder that was put in place by hand, or whose record is unreadable."""
    try:
        return msgspec.json.decode((folder / MANIFEST).read_bytes(), type=Manifest)
    except (OSError, ValueError, msgspec.DecodeError):
        return None


def write_manifest(folder: Path, kind: Kind) -> None:
    files = {
        path.relative_to(folder).as_posix(): _Record(
            path.stat().st_size, path.stat().st_mtime_ns, sha256(path)
        )
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path.name != MANIFEST
    }
    (folder / MANIFEST).write_bytes(msgspec.json.encode(Manifest(kind, files)))
