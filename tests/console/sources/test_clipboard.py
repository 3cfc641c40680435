import shutil
import subprocess
from types import SimpleNamespace

import pyperclip
import pytest

from speakcall.console.sources import clipboard
from speakcall.console.sources.source_loader import open_source
from speakcall.errors import SpeakcallError
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL, following
from tests.support.sound import until


@pytest.fixture(autouse=True)
def _without_the_users_display(monkeypatch):
    if not (shutil.which("Xvfb") and shutil.which("xclip")):
        pytest.skip("needs Xvfb and xclip")
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    # pyperclip chooses its way to the clipboard once, at first use.
    monkeypatch.setattr(pyperclip, "paste", pyperclip.lazy_load_stub_paste)


@pytest.fixture
def display(monkeypatch):
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "8x8x8"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
            yield
        finally:
            server.terminate()


def copy(data):
    command = ["xclip", "-selection", "clipboard"]
    subprocess.run(command, input=data, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    until(lambda: subprocess.run([*command, "-o"], capture_output=True).stdout == data)


@pytest.mark.usefixtures("display")
def test_what_is_copied_from_now_on():
    copy(BAUNATAL.encode())
    with following(open_source("clipboard")) as shown:
        copy(f"{PFUHL.rstrip()}\n{DIEPHOLZ}".encode())
        shown.becomes(PFUHL, DIEPHOLZ)
        copy(b"\x89PNG\r\n\x1a\n\xff")
        copy(GAERTRINGEN.encode("cp1252"))
        shown.becomes(PFUHL, DIEPHOLZ, GAERTRINGEN)


@pytest.mark.usefixtures("display")
def test_loss_and_return(monkeypatch):
    with following(open_source("clipboard")) as shown:
        with monkeypatch.context() as patch:
            patch.setenv("PATH", "")
            shown.becomes("lost")
        copy(PFUHL.encode())
        shown.becomes("lost", "back", PFUHL)


def test_without_a_display_the_cure_is_named():
    with pytest.raises(SpeakcallError, match="xclip"):
        open_source("clipboard")


def test_windows_is_not_told_about_xclip(monkeypatch):
    monkeypatch.setattr(clipboard, "sys", SimpleNamespace(platform="win32"))
    with pytest.raises(SpeakcallError, match=r"Ein anderes Programm[^x]*$"):
        open_source("clipboard")
