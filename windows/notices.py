"""The licence notices of everything in the bundle, gathered from the packages themselves."""

import json
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from importlib.metadata import Distribution, distributions
from pathlib import Path

from click import ClickException
from msgspec import Struct

from speakcall.models.catalogue import catalogue
from speakcall.tomlfile import load_toml
from windows.bundle import SITE_PACKAGES

_HERE = Path(__file__).parent
_IS_NOTICE = re.compile(r"licen[cs]e|copying|copyright|notice|authors", re.IGNORECASE)
_NOT_BUNDLED = ("pip", "tk", "tzdata", "ca-certificates", "python_abi", "vc")
_COMMON_TEXTS = ("Apache-2.0", "BSD", "GPL-2", "GPL-3", "LGPL-2", "LGPL-2.1", "LGPL-3", "MPL-2.0")


class _Library(Struct, frozen=True, forbid_unknown_fields=True):
    name: str
    licence: str
    source: str
    files: tuple[str, ...] = ()
    debian: str | None = None


class _Embedded(Struct, frozen=True):
    library: tuple[_Library, ...]


@dataclass(frozen=True, slots=True)
class _Component:
    name: str
    licence: str
    source: str
    texts: tuple[Path, ...] = ()


def _libraries() -> tuple[_Library, ...]:
    return load_toml(_HERE / "embedded.toml", _Embedded).library


def debian_packages() -> list[str]:
    """The packages whose files `write_notices` reads."""
    return ["base-files", *(library.debian for library in _libraries() if library.debian)]


def write_notices(bundle: Path, python: Path, debian: Path) -> None:
    """Write LIZENZ.txt and the folder Lizenzen. `debian` is the root of the unpacked packages."""
    _require_known_libraries(bundle / SITE_PACKAGES)
    common = tuple(debian / "usr/share/common-licenses" / name for name in _COMMON_TEXTS)
    _copy_texts(common, bundle / "Lizenzen" / "Allgemein")
    lines = [(_HERE / "LIZENZ.txt").read_text(encoding="utf-8")]
    for heading, components in (
        ("Python und seine Bibliotheken", _conda_packages(python)),
        ("Python-Pakete", _wheels(bundle / SITE_PACKAGES)),
        ("Darin enthaltene Bibliotheken", _embedded(debian)),
        ("Sprachmodelle", _models(bundle)),
    ):
        listed = sorted(components, key=lambda component: component.name.lower())
        if listed:
            lines += ["", heading, ""]
        for component in listed:
            lines += [f"{component.name}: {component.licence}", f"    {component.source}"]
            _copy_texts(component.texts, bundle / "Lizenzen" / component.name)
    (bundle / "LIZENZ.txt").write_text("\n".join(lines), encoding="utf-8-sig", newline="\r\n")


def _require_known_libraries(site_packages: Path) -> None:
    patterns = [pattern for library in _libraries() for pattern in library.files]
    for folder in ("av.libs", "vosk"):
        for library in (site_packages / folder).glob("*.dll"):
            if not any(fnmatch(library.name, pattern) for pattern in patterns):
                raise ClickException(f"Add the licence of {library.name} to windows/embedded.toml.")


def _copy_texts(texts: tuple[Path, ...], folder: Path) -> None:
    for number, text in enumerate(texts, 1):
        folder.mkdir(parents=True, exist_ok=True)
        name = text.name if text.suffix.lower() == ".txt" else f"{text.name}.txt"
        if (folder / name).exists():
            name = f"{number}-{name}"
        shutil.copyfile(text, folder / name)


def _conda_packages(python: Path) -> Iterator[_Component]:
    for path in (python / "conda-meta").glob("*.json"):
        record = json.loads(path.read_bytes())
        if record["name"] in _NOT_BUNDLED:
            continue
        found = Path(record["extracted_package_dir"], "info", "licenses").rglob("*")
        texts = [t for t in found if t.is_file() and t.suffix.lower() not in (".rtf", ".docx")]
        name = f"{record['name']} {record['version']}"
        yield _Component(name, record["license"], f"conda-forge: {record['name']}", tuple(texts))


def _wheels(site_packages: Path) -> Iterator[_Component]:
    for wheel in distributions(path=[str(site_packages)]):
        texts = []
        for file in wheel.files or ():
            path = site_packages / file
            is_text = path.suffix not in (".py", ".pyi", ".pyc")
            if _IS_NOTICE.search(path.name) and is_text and path.is_file():
                texts.append(path)
        source = f"PyPI: {wheel.name}"
        if wheel.name == "speakcall":
            source = "Lib\\site-packages\\speakcall"
        yield _Component(f"{wheel.name} {wheel.version}", _licence(wheel), source, tuple(texts))


def _licence(wheel: Distribution) -> str:
    """The licence that a wheel declares, in whichever of the three ways."""
    metadata = wheel.metadata
    classifiers = metadata.get_all("Classifier") or []
    named = [entry.rpartition(" :: ")[2] for entry in classifiers if entry.startswith("License ::")]
    declared = (metadata.get_all("License-Expression") or named) or metadata.get_all("License")
    return ", ".join(text.splitlines()[0] for text in declared or ["siehe Lizenztext"])


def _embedded(debian: Path) -> Iterator[_Component]:
    for library in _libraries():
        texts = (debian / f"usr/share/doc/{library.debian}/copyright",) if library.debian else ()
        yield _Component(library.name, library.licence, library.source, texts)


def _models(bundle: Path) -> Iterator[_Component]:
    entries = {entry.name: entry for entry in catalogue()}
    for folder in bundle.glob("share/speakcall/models/*"):
        texts = tuple(path for path in folder.iterdir() if _IS_NOTICE.search(path.name))
        if entry := entries.get(folder.name):
            yield _Component(entry.name, entry.licence, entry.address, texts)
        else:
            yield _Component(folder.name, "die Lizenz seines Herausgebers", "beigelegt", texts)
