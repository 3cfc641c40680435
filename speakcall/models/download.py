"""Fetching a catalogue entry's files. This is the only module that opens a connection."""

import hashlib
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import HTTPError

from speakcall.errors import SpeakcallError
from speakcall.models.catalogue import Entry, File
from speakcall.models.progress import Meter, OnProgress

# Seconds to connect, and to wait for the next bytes.
_TIMEOUT = (10, 60)
_BLOCK = 256 * 1024
_ATTEMPTS = 5

CURE = (
    "Bitte prüfen Sie die Internetverbindung, oder laden Sie das Modell an einem anderen Rechner "
    "und installieren Sie es mit „speakcall models add PFAD“."
)


class DownloadError(SpeakcallError):
    def __init__(self, entry: Entry, cause: str) -> None:
        super().__init__(
            f"Das Modell {entry.name} ließ sich nicht laden ({cause}). {CURE}", code="download"
        )
        self.cause = cause


def download(entry: Entry, folder: Path, progress: OnProgress) -> None:
    """Write the entry's files into `folder`, each checked against its size and checksum."""
    meter = Meter(f"Lade {entry.name}", entry.size, progress)
    with requests.Session() as session:
        # Offsets and sizes count the file's own bytes.
        session.headers["Accept-Encoding"] = "identity"
        for file in entry.files:
            with (folder / file.name).open("w+b") as target:
                _fetch(session, entry, file, target, meter)
                target.seek(0)
                if hashlib.file_digest(target, "sha256").hexdigest() != file.sha256.lower():
                    raise DownloadError(entry, f"die Prüfsumme von {file.name} stimmt nicht")


def _fetch(
    session: requests.Session, entry: Entry, file: File, target: BinaryIO, meter: Meter
) -> None:
    """A connection that breaks after bringing something is taken up where it stopped."""
    cause = "die Verbindung ist abgebrochen"
    for _ in range(_ATTEMPTS):
        before = target.tell()
        try:
            _receive(session, entry, file, target, meter)
        except requests.exceptions.SSLError:
            cause = "das Zertifikat des Servers ist nicht vertrauenswürdig"
        except (requests.RequestException, HTTPError, ValueError):
            if not target.tell():
                cause = f"{_host(entry)} ist nicht erreichbar"
        if target.tell() == file.size:
            return
        if target.tell() <= before:
            break
    raise DownloadError(entry, cause)


def _receive(
    session: requests.Session, entry: Entry, file: File, target: BinaryIO, meter: Meter
) -> None:
    headers = {"Range": f"bytes={target.tell()}-"} if target.tell() else {}
    with session.get(entry.url(file), headers=headers, stream=True, timeout=_TIMEOUT) as response:
        if not response.ok:
            raise DownloadError(entry, f"{_host(entry)} meldet Fehler {response.status_code}")
        if response.status_code != requests.codes.partial_content:
            meter.advance(-target.tell())
            target.seek(0)
            target.truncate()
        for block in response.iter_content(_BLOCK):
            if target.tell() + len(block) > file.size:
                raise DownloadError(entry, f"{file.name} ist größer als erwartet")
            target.write(block)
            meter.advance(len(block))


def _host(entry: Entry) -> str:
    """Without the user and password that a mirror's address may hold."""
    try:
        return urlsplit(entry.address).hostname or "der Server"
    except ValueError:
        return "der Server"
