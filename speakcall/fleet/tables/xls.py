"""The old Excel format, XLS.

calamine believes the sizes that such a file declares, and ends the process if they do not fit in
memory. One cell in the far corner asks for 500 MB, and a damaged file for any amount. So it reads
in a process of its own, which is watched.
"""

import pickle
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from speakcall.errors import SpeakcallError
from speakcall.files import MEGABYTE
from speakcall.fleet.tables.limits import (
    MAX_CELLS,
    MAX_SHEETS,
    MAX_UNPACKED,
    has_password,
    not_a_table,
    too_large,
)
from speakcall.fleet.tables.sheet import Sheet, filled_rows

_WORKER = Path(__file__).with_name("xls_worker.py")
_MOST_MEMORY = 400 * MEGABYTE
_MOST_SECONDS = 60
_WATCH_SECONDS = 0.01
# Word and PowerPoint use the same container, and so does an XLSX file with a password.
# The names of its parts tell them apart.
_ENCRYPTED_PART = "EncryptedPackage".encode("utf-16-le")
_WORD_PART = "WordDocument".encode("utf-16-le")
# In an encrypted XLS file, the record FilePass follows BOF, or BOF and WriteProtect.
_FILE_PASS = re.compile(rb"\x09\x08(?:\x10\x00.{16}|\x08\x00.{8})(?:\x86\0\0\0)?\x2f\0", re.S)


def read_xls(data: bytes, name: str) -> list[Sheet]:
    """All worksheets, the empty and the hidden ones too."""
    answer = _ask_worker(data, name)
    # The answer is our own worker's, not the file's.
    outcome, grids = pickle.loads(answer) if answer else ("failed", [])
    if outcome == "read":
        return [Sheet(title, filled_rows(grid), is_hidden) for title, grid, is_hidden in grids]
    if outcome == "sheets":
        raise too_large(name, MAX_SHEETS, "Blätter")
    if outcome == "cells":
        raise too_large(name, MAX_CELLS, "Zellen bis zur letzten gefüllten")
    if _ENCRYPTED_PART in data or _FILE_PASS.search(data):
        raise has_password(name)
    raise not_a_table(name, is_text_document=_WORD_PART in data)


def _ask_worker(data: bytes, name: str) -> bytes:
    """The worker's pickled answer, or nothing if it has failed."""
    command = [sys.executable, "-P", str(_WORKER), str(MAX_SHEETS), str(MAX_CELLS)]
    pipe = subprocess.PIPE
    was_stopped = threading.Event()
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as worker:
        threading.Thread(target=_watch, args=[worker, was_stopped], daemon=True).start()
        answer, complaint = worker.communicate(data)
    if was_stopped.is_set() or b"memory allocation" in complaint or b"MemoryError" in complaint:
        raise SpeakcallError(
            f"„{name}“ ist zu groß oder beschädigt. "
            "Bitte nur die benötigten Zeilen und Spalten in eine neue Datei kopieren.",
            code="too-large",
        )
    if len(answer) > MAX_UNPACKED:
        raise too_large(name, MAX_UNPACKED // MEGABYTE, "MB entpackt")
    return answer if worker.returncode == 0 else b""


def _watch(worker: subprocess.Popen[bytes], was_stopped: threading.Event) -> None:
    """End the worker once it takes too much memory or time."""
    deadline = time.monotonic() + _MOST_SECONDS
    with suppress(psutil.Error):
        started = psutil.Process(worker.pid)
        while worker.returncode is None:
            # On Windows, the Python of a virtual environment only starts the real one.
            children = started.children() if sys.platform == "win32" else []
            family = [*children, started]
            memory = sum(process.memory_info().rss for process in family)
            if memory > _MOST_MEMORY or time.monotonic() > deadline:
                was_stopped.set()
                for process in family:
                    process.kill()
                return
            time.sleep(_WATCH_SECONDS)
