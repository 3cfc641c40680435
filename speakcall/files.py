"""Reading and writing users' files, with messages that name the cause and the cure."""

import codecs
import errno
import os
import time
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from speakcall.code_pages import by_code_page
from speakcall.errors import SpeakcallError
from speakcall.scratch import scratch_folder

MEGABYTE = 1_000_000
MAX_TEXT_FILE = 20 * MEGABYTE
AUDIO_SUFFIXES = tuple(".wav .flac .mp3 .ogg .oga .opus .m4a .aac .webm .aiff .wma".split())

_HELD_SECONDS, _RETRY_SECONDS = 3.0, 0.1
_CAUSES = {
    errno.ENOENT: "gibt es nicht. Bitte Namen und Ordner prüfen.",
    errno.ENOTDIR: "liegt nicht in einem Ordner. Bitte den Pfad prüfen.",
    errno.EEXIST: "liegt nicht in einem Ordner. Bitte den Pfad prüfen.",
    errno.EISDIR: "ist ein Ordner. Bitte eine Datei angeben.",
    errno.EACCES: "ist gesperrt. Bitte Zugriffsrechte prüfen oder andere Programme schließen.",
    errno.EPERM: "ist gesperrt. Bitte die Zugriffsrechte prüfen.",
    errno.EROFS: "ist schreibgeschützt. Bitte einen anderen Ort wählen.",
    errno.ENOSPC: "passt nicht auf den Datenträger, er ist voll. Bitte Platz schaffen.",
    errno.ENAMETOOLONG: "hat einen zu langen Namen. Bitte den Pfad prüfen.",
}


def file_error(path: Path | str, error: OSError) -> SpeakcallError:
    """Word an operating system's complaint about `path` for a user."""
    cause = _CAUSES.get(error.errno or 0, f"ist nicht benutzbar ({error.strerror or error}).")
    return SpeakcallError(f"„{str(path)[-200:]}“ {cause}", code="file")


def read_bytes(path: Path, limit: int = MAX_TEXT_FILE) -> bytes:
    """The content of a file that is neither empty nor over `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise file_error(path, error) from None
    if not data:
        raise SpeakcallError(f"„{path}“ ist leer. Bitte eine Datei mit Inhalt wählen.", code="file")
    if len(data) > limit:
        raise SpeakcallError(
            f"„{path}“ ist größer als {limit // MEGABYTE} MB. Bitte die Datei aufteilen.",
            code="too-large",
        )
    return data


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes of a text show it by a mark or by their zeros."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = start[0:400:2], start[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def decode(data: bytes) -> str:
    """Text as German offices save it: UTF-8, UTF-16 or a code page, with composed umlauts."""
    if encoding := wide_encoding(data):
        text = data.decode(encoding, errors="replace")
    else:
        text = decode_lines(data.removeprefix(codecs.BOM_UTF8))
    return unicodedata.normalize("NFC", text)


def decode_lines(data: bytes) -> str:
    """Each line as UTF-8 or else by a code page, since a pasted line keeps its own encoding."""
    with suppress(UnicodeDecodeError):
        return data.decode()
    lines = []
    for line in data.splitlines(keepends=True):
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode("ascii", "surrogateescape"))
    return by_code_page("".join(lines))


def read_text(path: Path, limit: int = MAX_TEXT_FILE) -> str:
    return decode(read_bytes(path, limit))


def patiently(step: Callable[[], object], seconds: float) -> None:
    """Do `step`, again and again for some seconds while it is refused.

    Windows refuses to rename or write what a virus scanner or the search index has open.
    """
    for _ in range(round(seconds / _RETRY_SECONDS)):
        with suppress(PermissionError):
            step()
            return
        time.sleep(_RETRY_SECONDS)
    step()


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` only once it is written whole."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch_folder(path.parent) as folder:
            scratch = folder / path.name
            yield scratch
            patiently(partial(flush_to_disk, scratch), _HELD_SECONDS)
            patiently(partial(scratch.replace, path), _HELD_SECONDS)
    except OSError as error:
        raise file_error(path, error) from None


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(data)
