import socket
import threading

import pytest

from speakcall.models import download
from tests.support.mirror import VOSK, WHISPER, Mirror, zipped


@pytest.fixture
def models(tmp_path, monkeypatch):
    """An empty models folder in place of the user's."""
    folder = tmp_path / "Modelle für Jürgen"
    monkeypatch.setenv("SPEAKCALL_MODELS", str(folder))
    return folder


@pytest.fixture
def mirror(models, tmp_path, monkeypatch):
    """The only catalogue in force names this server alone."""
    monkeypatch.setenv("SPEAKCALL_CATALOGUE", str(tmp_path / "catalogue.toml"))
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(download, "PAUSES", (0,) * len(download.PAUSES))
    with Mirror(tmp_path / "catalogue.toml") as server:
        server.offer("klein", "vosk", {"klein.zip": zipped(VOSK, "klein-0.1/")})
        server.offer("flink", "whisper", {"flink.zip": zipped(WHISPER)})
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


@pytest.fixture
def leftovers(models):
    """Gives all that is in the models folder, but for empty lock files."""

    def found():
        paths = (path.relative_to(models).as_posix() for path in models.rglob("*"))
        return [path for path in paths if path != ".work" and not path.endswith(".lock")]

    return found


@pytest.fixture
def closed_port():
    """The address of a socket of ours that does not listen."""
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{ours.getsockname()[1]}/"
