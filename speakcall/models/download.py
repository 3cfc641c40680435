"""Fetching a catalogue entry's files. This is the only module that opens a connection."""

import hashlib
import threading
from concurrent.futures import Future, wait
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlsplit

import requests
from urllib3.exceptions import HTTPError

from speakcall.errors import SpeakcallError
from speakcall.models.catalogue import Entry, File
from speakcall.models.progress import Meter, OnProgress

# Until a server must have answered, name lookup included.
HASTY_SECONDS = 8.0
PATIENT_SECONDS = 30.0
# Between its bytes.
STALL_SECONDS = 30.0
# For each of its addresses, so that a dead route for IPv6 leaves time for IPv4.
_CONNECT_SECONDS = 5.0
_BLOCK = 64 * 1024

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


def download(entry: Entry, folder: Path, progress: OnProgress, *, hasty: bool = False) -> None:
    """Write the entry's files into `folder`, each checked against its size and checksum.

    A `hasty` caller has another source, and gives this one little time to answer.
    """
    with requests.Session() as session:
        # Offsets and sizes count the file's own bytes.
        session.headers["Accept-Encoding"] = "identity"
        transfer = _Transfer(session, entry, progress, HASTY_SECONDS if hasty else PATIENT_SECONDS)
        for file in entry.files:
            with (folder / file.name).open("w+b") as target:
                transfer.fetch(file, target)
                target.seek(0)
                if hashlib.file_digest(target, "sha256").hexdigest() != file.sha256.lower():
                    raise DownloadError(entry, f"die Prüfsumme von {file.name} stimmt nicht")


class _Transfer:
    def __init__(
        self, session: requests.Session, entry: Entry, progress: OnProgress, patience: float
    ) -> None:
        self._session, self._entry, self._patience = session, entry, patience
        self._meter = Meter(f"Lade {entry.name}", entry.size, progress)

    def fetch(self, file: File, target: BinaryIO) -> None:
        """A connection that breaks after bringing something is taken up where it stopped."""
        cause = "die Verbindung ist abgebrochen"
        while target.tell() < file.size:
            before = target.tell()
            try:
                self._receive(file, target)
            except requests.exceptions.SSLError:
                cause = "das Zertifikat des Servers ist nicht vertrauenswürdig"
            except (requests.RequestException, HTTPError, ValueError):
                if not target.tell():
                    cause = f"{_host(self._entry)} ist nicht erreichbar"
            if target.tell() <= before:
                raise DownloadError(self._entry, cause)

    def _receive(self, file: File, target: BinaryIO) -> None:
        entry = self._entry
        with self._answer(entry.url(file), target.tell()) as response:
            if not response.ok:
                raise DownloadError(entry, f"{_host(entry)} meldet Fehler {response.status_code}")
            if response.status_code != requests.codes.partial_content:
                self._meter.advance(-target.tell())
                target.seek(0)
                target.truncate()
            for block in response.iter_content(_BLOCK):
                if target.tell() + len(block) > file.size:
                    raise DownloadError(entry, f"{file.name} ist größer als erwartet")
                target.write(block)
                self._meter.advance(len(block))

    def _answer(self, url: str, start: int) -> requests.Response:
        """The timeout of `requests` starts anew for each address of a host, and spares the lookup.

        Behind a firewall that drops packets, that adds up to minutes.
        """
        answer: Future[requests.Response] = Future()
        headers = {"Range": f"bytes={start}-"} if start else {}
        timeout = (_CONNECT_SECONDS, STALL_SECONDS)

        def ask() -> None:
            try:
                response = self._session.get(url, headers=headers, stream=True, timeout=timeout)
            except Exception as error:
                answer.set_exception(error)
            else:
                answer.set_result(response)

        # An executor's thread would keep the process from ending while the lookup hangs.
        threading.Thread(target=ask, daemon=True).start()
        if not wait([answer], self._patience).done:
            raise requests.Timeout
        self._patience = PATIENT_SECONDS
        return answer.result()


def _host(entry: Entry) -> str:
    """Without the user and password that a mirror's address may hold."""
    try:
        return urlsplit(entry.address).hostname or "der Server"
    except ValueError:
        return "der Server"
