"""What a user does with the installer, in order: the last test removes the program."""

import json
import subprocess
import zipfile
from pathlib import Path

import pytest
import requests

from speakcall.audio.files import wav_bytes
from tests.support.hearing import spoken
from tests.support.sound import until
from tests.wine.conftest import DIST, suit_wine

OPTA = "BYFW NU PFUHLHLF20 40 1 "


@pytest.fixture
def client():
    with requests.Session() as session:
        session.trust_env = False
        yield session


class App:
    """The Start menu's program, with a browser that notes each address."""

    def __init__(self, windows):
        self._windows, self._log = windows, windows.drive / "opened.txt"
        self._log.write_text("")
        (windows.drive / "browser.bat").write_text("@echo %1>>C:\\opened.txt\n")

    def start(self):
        """The process, and the address that it has opened."""
        count = len(self._log.read_text().split())
        launcher = self._windows.program / "speakcall-starten.exe"
        process = self._windows.start(launcher, BROWSER="C:/browser.bat")
        until(lambda: len(self._log.read_text().split()) > count, 180)
        return process, self._log.read_text().split()[-1]


def test_it_is_installed_for_the_user_with_its_runtime_and_notices(windows):
    assert windows.start_menu() == ["speakcall für den Lehrgang.lnk", "speakcall.lnk"]
    for name in ("msvcp140.dll", "msvcp140_1.dll", "vcruntime140.dll", "vcruntime140_1.dll"):
        assert (windows.program / name).is_file()
    notices = (windows.program / "LIZENZ.txt").read_text(encoding="utf-8-sig").lower()
    for record in windows.program.glob("Lib/site-packages/*.dist-info"):
        name = record.name.partition("-")[0].lower()
        assert name in notices.replace("-", "_")
    assert "x264: gpl" in notices
    assert (windows.program / "Lizenzen/Allgemein/GPL-3.txt").stat().st_size > 30_000


def test_the_demo_succeeds_with_whisper_and_with_a_bundled_model(windows):
    has_bundled_model = (windows.program / "share").exists()
    for engine in ["whisper", "vosk"] if has_bundled_model else ["whisper"]:
        status, output = windows.speakcall("demo", SPEAKCALL_ENGINE=engine)
        assert status == 0, output
        assert f"Erkennung: {engine}" in output
        assert "5 von 5" in output


def test_a_whisper_checkpoint_can_be_converted_without_the_engine_of_ctranslate2(windows):
    code = "from speakcall.models.whisper_conversion import WhisperSpec; WhisperSpec(1, 1, 1, 1)"
    assert windows.run(windows.program / "python.exe", "-c", code) == (0, "")


def test_a_log_can_be_rotated_while_it_is_read(windows):
    code = """
from pathlib import Path
from speakcall.console.sources.sharing import open_shared
log = Path("Funk S\\xfcd.log")
log.write_text("Ruf")
with open_shared(log) as file:
    log.rename("alt.log")
    print(file.read())
"""
    (windows.folder / "rotate.py").write_text(code)
    assert windows.run(windows.program / "python.exe", "rotate.py") == (0, "b'Ruf'\r\n")


def test_the_start_menu_opens_the_web_app_once_and_its_button_ends_it(windows, client):
    app = App(windows)
    first, url = app.start()
    assert "Willkommen bei speakcall" in client.get(url, timeout=120).text
    second, again = app.start()
    assert (again, second.wait(120), first.poll()) == (url, 0, None)

    def call(method, address, **options):
        response = client.request(method, f"{url}api/{address}", timeout=180, **options)
        assert response.ok, response.text
        return response

    call("PUT", "setup/state", json={"state": "HE"})
    # The old Excel format is read in a second process, which has no console here.
    workbook = (Path(__file__).parents[1] / "support/office/fleet.xls").read_bytes()
    assert call("PUT", "fleet", params={"name": "Liste.xls"}, data=workbook).json()["units"]
    call("DELETE", "fleet")
    call("POST", "session/trainee", json={"name": "Jürgen"})
    assert call("POST", "runs", json={"parts": [{"drill": "anruf"}]}).json()["task"]
    assert call("GET", "sound-test").content.startswith(b"RIFF")
    sound = wav_bytes(spoken("Florian Kassel, zwo, neunzehn, eins"))
    assert call("POST", "hear", data=sound).json()["callsign"] == "Florian Kassel 2-19-1"
    call("POST", "quit")
    assert first.wait(120) == 0
    assert "Traceback" not in (windows.data / "speakcall.log").read_text(encoding="utf-8")


@pytest.mark.parametrize("fault", ["the settings", "the program"])
def test_a_failed_start_leaves_a_message_on_the_screen(windows, fault):
    def dialogs():
        search = ["xdotool", "search", "--onlyvisible", "--name", "^speakcall$"]
        return subprocess.run(search, env=windows.environment, capture_output=True).stdout.split()

    damaged = windows.program / "Lib/site-packages/speakcall/__main__.py"
    if fault == "the settings":
        damaged = windows.data / "config.toml"
    sound = damaged.read_bytes()
    try:
        damaged.write_text("kaputt (")
        launcher = windows.start(windows.program / "speakcall-starten.exe")
        until(dialogs, 120)
        assert launcher.poll() is None
        press = ["xdotool", "windowfocus", dialogs()[0], "key", "Return"]
        subprocess.run(press, env=windows.environment, check=True)
        assert launcher.wait(60) == (2 if fault == "the settings" else 1)
    finally:
        damaged.write_bytes(sound)


def test_the_portable_zip_speaks_from_a_folder_with_an_umlaut(windows):
    (portable,) = DIST.glob("speakcall-*-portable.zip")
    with zipfile.ZipFile(portable) as archive:
        archive.extractall(windows.drive / "Stick Süd")
    program = windows.drive / "Stick Süd" / "speakcall"
    suit_wine(program)
    say = ["say", OPTA, "--voice", "pico", "--out", "ruf.wav", "--json"]
    status, output = windows.run(program / "python.exe", "-m", "speakcall", *say)
    assert (status, json.loads(output)["voice"]) == (0, "pico")
    assert (windows.folder / "ruf.wav").stat().st_size > 20_000


def test_updating_a_running_app_and_uninstalling_keep_the_users_data(windows):
    def stored():
        names = ("config.toml", "*.sqlite3")
        return {path.name: path.read_bytes() for n in names for path in windows.data.glob(n)}

    before, stale = stored(), windows.program / "Lib/site-packages/speakcall/alt.py"
    assert len(before) == 2
    stale.touch()
    running, _ = App(windows).start()
    windows.install()
    assert (running.wait(60), stale.exists()) == (0, False)
    assert "Jürgen" in windows.speakcall("progress")[1]
    assert windows.run(windows.program / "uninstall.exe", "/S")[0] == 0
    until(lambda: not windows.program.exists() and not windows.start_menu(), 120)
    assert stored() == before
