import io
import sys

import pytest

from speakcall.cli.models import progress_bar
from speakcall.models.progress import Progress
from tests.support.mirror import VOSK, written

pytestmark = pytest.mark.usefixtures("mirror")


def test_get_list_and_remove(cli, mirror, models, leftovers):
    got = cli("models", "get", "vosk")
    assert (got.exit_code, got.stdout) == (0, f"klein ist installiert: {models / 'klein'}\n")
    assert "Lade klein: 50 %\nLade klein: 75 %\nLade klein: 100 %\n" in got.stderr
    klein, flink = cli("models", "list", "--json").records
    assert klein.pop("size") > 400_000
    assert klein == {
        "name": "klein",
        "kind": "vosk",
        "installed": True,
        "path": str(models / "klein"),
        "problem": None,
        "download_size": len(mirror.files["klein.zip"]),
        "licence": "MIT",
        "urls": [f"{mirror.address}klein.zip"],
    }
    assert (flink["installed"], flink["path"]) == (False, None)
    assert cli("models", "remove", "klein").stdout == "klein ist entfernt.\n"
    assert leftovers() == []


def test_get_without_a_name_follows_the_engine_setting(cli, monkeypatch):
    monkeypatch.setenv("SPEAKCALL_ENGINE", "whisper")
    assert cli("models", "get").stdout.startswith("flink ist installiert")


def test_an_added_model_is_listed_and_its_damage_is_a_negative_answer(cli, models, tmp_path):
    assert cli("models", "add", written(tmp_path / "x", VOSK), "--name", "meins").exit_code == 0
    listed = cli("models", "list")
    assert "meins: installiert, 1 MB\n  Vosk; selbst hinzugefügt" in listed.stdout
    assert "klein: nicht installiert\n  Vosk; Download 1 MB; Lizenz MIT" in listed.stdout
    (models / "meins/am/final.mdl").unlink()
    damaged = cli("models", "list", "--verify")
    assert (listed.exit_code, damaged.exit_code) == (0, 1)
    assert "meins: beschädigt (am/final.mdl fehlt)" in damaged.stdout


@pytest.mark.parametrize(
    ("action", "cure"),
    [("get", "Möglich sind: klein, flink"), ("remove", "models list"), ("add", "Ordner prüfen")],
)
def test_a_wrong_name_gets_the_cure(cli, action, cure):
    result = cli("models", action, "gibtsnicht")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cure in result.stderr


def test_a_terminal_gets_a_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress_bar() as progress:
        progress(Progress("Lade [klein]", 1_000_000, 4_000_000))
    assert "Lade [klein]" in terminal.getvalue()
    assert "1.0/4.0 MB" in terminal.getvalue()
