"""The installer in a new Wine prefix. Run by `script/test tests/wine` after `script/package`."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from speakcall.settings import models_dir

DIST = Path(os.environ.get("SPEAKCALL_DIST") or Path(__file__).parents[2] / "dist")


class Windows:
    """A computer with an umlaut in the path of its data folder."""

    def __init__(self, folder):
        self.folder, self.drive = folder, folder / "prefix" / "drive_c"
        self.data = self.drive / "Daten von Jürgen"
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(folder),
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(self.drive.parent),
            # Without wine64-preloader Wine's fixed addresses can be taken; this would show it.
            "WINEDEBUG": "-all,err+virtual",
            # Wine 8 lacks parts of the C runtime, and its debugger would wait for a click.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;winedbg.exe=d;mscoree=d;mshtml=d",
            "SPEAKCALL_HOME": "C:\\Daten von Jürgen",
            "SPEAKCALL_MODELS": f"Z:{models_dir()}",
            "SPEAKCALL_ENGINE": "whisper",
        }

    @property
    def program(self):
        """%LOCALAPPDATA%\\Programs\\speakcall"""
        return next(self.drive.glob("users/*/AppData/Local")) / "Programs" / "speakcall"

    def start_menu(self):
        return sorted(link.name for link in self.drive.rglob("speakcall*.lnk"))

    def start(self, *command, pipes=subprocess.DEVNULL, **variables):
        environment = self.environment | variables
        streams = {"stdin": pipes, "stdout": pipes, "stderr": subprocess.STDOUT}
        return subprocess.Popen(["wine", *command], env=environment, cwd=self.folder, **streams)

    def run(self, *command, **variables):
        """The exit status and the output."""
        process = self.start(*command, pipes=subprocess.PIPE, **variables)
        output, _ = process.communicate(timeout=600)
        return process.returncode, output.decode(errors="replace")

    def speakcall(self, *arguments, **variables):
        return self.run(self.program / "python.exe", "-m", "speakcall", *arguments, **variables)

    def install(self):
        (installer,) = DIST.glob("speakcall-*-setup.exe")
        assert self.run(installer, "/S")[0] == 0
        suit_wine(self.program)


def suit_wine(program):
    """Wine 8 crashes in this module, which Python can do without."""
    (program / "DLLs" / "_wmi.pyd").unlink()


def _add_random_numbers(windows):
    """Wine 8 lacks the DLL from which wheels written in Rust take them."""
    exports = windows.folder / "exports.def"
    exports.write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
    library = windows.drive / "windows/system32/bcryptprimitives.dll"
    if not library.exists():
        link = ["x86_64-w64-mingw32-ld", "--shared", "--entry=0", "-o", library, exports]
        subprocess.run(link, check=True)


@pytest.fixture(scope="session")
def screen():
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1024x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        yield f":{int(server.stdout.readline())}"
        server.terminate()


@pytest.fixture(scope="session")
def windows(tmp_path_factory, screen):
    if not all(map(shutil.which, ("wine", "x86_64-w64-mingw32-ld"))):
        pytest.skip("needs wine, wine64, wine64-preloader and binutils-mingw-w64-x86-64")
    computer = Windows(tmp_path_factory.mktemp("wine"))
    computer.environment["DISPLAY"] = screen
    try:
        # Wine's services start now and stay, or they would hold a later command's pipe open.
        computer.drive.parent.mkdir()
        subprocess.run(["wineserver", "--persistent"], env=computer.environment, check=True)
        assert computer.start("winecfg", "-v", "win10").wait(600) == 0
        _add_random_numbers(computer)
        computer.install()
        yield computer
    finally:
        subprocess.run(["wineserver", "--kill"], env=computer.environment)
