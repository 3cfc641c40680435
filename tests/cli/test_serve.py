import os
import re
import signal
import socket
import subprocess
import sys

import pytest
import requests

from tests.support.sound import until


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script for the browser")
def test_it_opens_the_browser_and_ends_quietly_on_ctrl_c(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')
    browser.chmod(0o755)
    command = [sys.executable, "-m", "speakcall", "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"BROWSER": str(browser)}, **pipes) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            until(lambda: opened.exists() and opened.read_text().strip() == url)
            with requests.Session() as client:
                client.trust_env = False
                assert "Einrichten" in client.get(url, timeout=60).text
        finally:
            server.send_signal(signal.SIGINT)
        assert (server.communicate(timeout=60)[1], server.returncode) == ("", 0)


def test_a_taken_port_is_explained(cli):
    with socket.create_server(("127.0.0.1", 0)) as other:
        result = cli("serve", "--no-browser", "--port", other.getsockname()[1])
    assert (result.exit_code, "--port" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--host", "127.0.0.1"], "--classroom"),
        (["--classroom", "--host", "mein rechner"], "IPv4"),
        (["--state", "XY"], "Bundesland"),
        (["--source", "fehlt.log"], "fehlt.log"),
        (["--emergency", "("], "Notrufmuster"),
    ],
)
def test_bad_options_are_refused_before_it_listens(cli, options, words):
    result = cli("serve", "--no-browser", "--port", 0, *options)
    assert (result.exit_code, words in result.stderr) == (2, True)
