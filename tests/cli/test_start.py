import os
import subprocess
import sys

import pytest
import requests

from speakcall.cli import start, windowless
from tests.support.sound import until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script as browser")

COMMAND = [sys.executable, "-m", "speakcall", "start"]


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """Gives the addresses that the browser was asked for."""
    browser, log = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{log}"\n')
    browser.chmod(0o755)
    log.touch()
    monkeypatch.setenv("BROWSER", str(browser))
    return lambda: log.read_text().split()


@pytest.fixture
def launch():
    processes = []

    def launched(*options):
        processes.append(subprocess.Popen([*COMMAND, *options], stdout=subprocess.DEVNULL))
        return processes[-1]

    yield launched
    for process in processes:
        process.kill()
        process.wait()


def test_two_starts_at_once_open_one_app_and_its_button_ends_it(launch, opened):
    both = [launch(), launch()]
    until(lambda: len(opened()) == 2, 120)
    url, again = opened()
    assert url == again
    until(lambda: [process.poll() for process in both] in ([0, None], [None, 0]))
    with requests.Session() as client:
        client.trust_env = False
        assert client.post(f"{url}api/quit", timeout=60).status_code == 204
    assert [process.wait(60) for process in both] == [0, 0]


def test_a_killed_app_blocks_no_start_and_quit_waits_for_the_end(launch, opened):
    first = launch()
    until(opened, 120)
    first.kill()
    first.wait()
    second = launch()
    until(lambda: len(opened()) == 2, 120)
    assert second.poll() is None
    assert (launch("--quit").wait(120), second.wait(60)) == (0, 0)
    assert launch("--quit").wait(120) == 0


def test_the_classroom_replaces_the_app_for_one_and_is_not_replaced_by_it(launch, opened):
    alone = launch()
    until(opened, 120)
    classroom = launch("--classroom")
    until(lambda: len(opened()) == 2, 120)
    assert (alone.wait(60), launch().wait(120), classroom.poll()) == (0, 0, None)
    assert opened()[1] == opened()[2]
    assert opened()[1].startswith("https://127.0.0.1:")
    assert "/anmelden#" in opened()[1]


@pytest.mark.parametrize("fault", ["settings", "bug"])
def test_without_a_terminal_a_failed_start_is_told_in_german(cli, home, monkeypatch, fault):
    told = []
    monkeypatch.setattr(windowless, "has_terminal", lambda: False)
    monkeypatch.setattr(windowless, "tell_user", told.append)
    if fault == "settings":
        (home / "config.toml").write_text("state = ")
    else:
        monkeypatch.setattr(start, "load_settings", os.stat)
    assert cli("start").exit_code == 2
    assert told[0].startswith("speakcall konnte nicht starten.")
    assert ("config.toml" if fault == "settings" else "speakcall.log") in told[0]
    assert ("Traceback" in (home / "speakcall.log").read_text()) == (fault == "bug")
