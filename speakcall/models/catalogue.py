"""The models that can be downloaded: the shipped list, or the user's own for a mirror."""

import os
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from speakcall.models.layout import model_kinds
from speakcall.resources import data_dir
from speakcall.settings import home
from speakcall.tomlfile import load_toml

# A name becomes a file name: no separator, no leading dot, and no final dot, which Windows drops.
NAME = r"^[A-Za-z0-9](?:[A-Za-z0-9._-]{0,98}[A-Za-z0-9])?\Z"


class File(Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=NAME)]
    size: Annotated[int, Meta(gt=0)]
    sha256: Annotated[str, Meta(pattern=r"^[0-9a-fA-F]{64}\Z")]


class CatalogueEntry(Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, Meta(pattern=NAME)]
    kind: str
    licence: str
    address: Annotated[str, Meta(pattern=r"^https?://\S+\Z")]
    files: Annotated[tuple[File, ...], Meta(min_length=1)]
    description: str = ""

    def __post_init__(self) -> None:
        if self.kind not in model_kinds():
            possible = ", ".join(model_kinds())
            raise ValueError(f"für „kind“ ist {self.kind!r} nicht erlaubt, möglich sind {possible}")

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    @property
    def is_archive(self) -> bool:
        return self.files[0].name.lower().endswith(".zip")

    def url(self, file: File) -> str:
        return f"{self.address.rstrip('/')}/{file.name}"


class _Catalogue(Struct, frozen=True, forbid_unknown_fields=True):
    models: tuple[CatalogueEntry, ...]


def catalogue() -> tuple[CatalogueEntry, ...]:
    """The entries in order of preference. A user's catalogue replaces the shipped one whole."""
    if chosen := os.environ.get("SPEAKCALL_CATALOGUE"):
        path = Path(chosen).expanduser()
    elif not (path := home() / "catalogue.toml").exists():
        path = data_dir("models") / "catalogue.toml"
    return load_toml(path, _Catalogue).models
