"""A real speech-dispatcher. Import `service` together with the fixture `virtual_sound`."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.sound import until

CONFIG = """
AudioOutputMethod "pulse"
AddModule "espeak-ng" "sd_espeak-ng" "/etc/speech-dispatcher/modules/espeak-ng.conf"
DefaultModule espeak-ng
DefaultRate 40
"""


class Service:
    """A speech-dispatcher of our own, which plays on the virtual loudspeaker."""

    def __init__(self, folder):
        self.folder, self.socket = folder, folder / "socket"
        (folder / "speechd.conf").write_text(CONFIG)
        self.start()

    def start(self):
        self.socket.unlink(missing_ok=True)
        options = {"-C": self.folder, "-L": self.folder, "-P": self.folder / "pid", "-t": 600}
        options |= {"-c": "unix_socket", "-S": self.socket}
        self.process = subprocess.Popen(
            ["speech-dispatcher", "-s", *(str(word) for pair in options.items() for word in pair)],
            env=os.environ | dict.fromkeys(("HOME", "XDG_RUNTIME_DIR"), str(self.folder)),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        until(self.socket.exists, 60)

    def end(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def service(virtual_sound, monkeypatch):
    if not (shutil.which("speech-dispatcher") and any(Path("/usr").glob("lib*/*/sd_espeak-ng"))):
        pytest.skip("needs speech-dispatcher and speech-dispatcher-espeak-ng")
    # Not pytest's folder: the path of a socket may have about 100 characters.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        running = Service(Path(folder))
        monkeypatch.setenv("SPEECHD_ADDRESS", f"unix_socket:{running.socket}")
        yield running
        running.end()
