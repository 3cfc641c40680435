"""A server for models on loopback, and the smallest files that pass for models."""

import hashlib
import io
import random
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import tomli_w

VOSK = {
    "am/final.mdl": random.Random(0).randbytes(400_000),
    "conf/mfcc.conf": b"--use-energy=false",
    "conf/model.conf": b"--beam=10",
    "graph/HCLr.fst": b"sounds",
    "graph/Gr.fst": b"words",
}
WHISPER = {"model.bin": b"weights", "config.json": b"{}", "tokenizer.json": b"{}"}
PIPER = {"stimme.onnx": b"weights", "stimme.onnx.json": b"{}"}


def zipped(files, folder="", method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(folder + name, data)
    return buffer.getvalue()


def written(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def content(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    found = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
    return {name: data for name, data in found.items() if name != "speakcall-model.json"}


class Mirror(ThreadingHTTPServer):
    """Serves `files` and keeps a catalogue of them. `requests` has each name and first byte asked.

    It sends at most `most` bytes at a time. A name in `mute` gets no answer, and after `most`
    bytes the connection stays open if `stalls` is set, each until `released`. `mishaps` says what
    becomes of the next requests: a status, "drop", "page", "cut" at 90 %, or `None` for nothing.
    """

    def __init__(self, catalogue):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}/"
        self.files, self.requests, self.mute = {}, [], set()
        self.most, self.resumes, self.stalls = None, True, False
        self.mishaps = []
        self.asked, self.released = threading.Event(), threading.Event()
        self._catalogue, self._entries = catalogue, {}
        catalogue.write_text("models = []")

    def offer(self, name, kind, files, address=None):
        self.files |= files
        listed = [
            {"name": file, "size": len(data), "sha256": hashlib.sha256(data).hexdigest()}
            for file, data in files.items()
        ]
        entry = {"name": name, "kind": kind, "licence": "MIT", "files": listed}
        self._entries[name] = entry | {"address": address or self.address}
        self._catalogue.write_text(tomli_w.dumps({"models": list(self._entries.values())}))

    def handle_error(self, request, client_address):
        """Clients hang up in the middle on purpose."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mirror, name = self.server, self.path.rpartition("/")[2]
        start = int(self.headers.get("Range", "bytes=0-").removeprefix("bytes=").rstrip("-"))
        mirror.requests.append((name, start))
        mirror.asked.set()
        if name in mirror.mute:
            mirror.released.wait()
        mishap = mirror.mishaps.pop(0) if mirror.mishaps else None
        if mishap == "drop":
            return None
        if mishap == "page":
            return self.send_page()
        if isinstance(mishap, int):
            return self.send_error(mishap)
        if name not in mirror.files:
            return self.send_error(404)
        start = start if mirror.resumes else 0
        data = mirror.files[name][start:]
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data[: len(data) * 9 // 10 if mishap == "cut" else mirror.most])
        if mirror.stalls and not start:
            mirror.released.wait()

    def send_page(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"\r\n<!DOCTYPE html><title>Zugriff verweigert</title>")

    def log_message(self, *_):
        pass
