import os
import sys

import pytest

from speakcall.errors import SpeakcallError
from speakcall.models.catalogue import catalogue
from speakcall.models.provide import ensure_model, get_model
from speakcall.models.staging import remove_model
from speakcall.models.store import find_model, installed
from tests.support.mirror import VOSK, WHISPER, content, written


def test_the_shipped_catalogue_has_a_default_of_each_kind_and_only_https(monkeypatch):
    monkeypatch.delenv("SPEAKCALL_CATALOGUE", raising=False)
    defaults = {entry.kind: entry.name for entry in reversed(catalogue())}
    assert defaults == {
        "vosk": "vosk-model-small-de-0.15",
        "whisper": "whisper-small",
        "piper": "de_DE-thorsten-medium",
    }
    assert all(entry.address.startswith("https://") for entry in catalogue())


def test_the_docs_name_each_model_with_its_licence(pytestconfig, monkeypatch):
    monkeypatch.delenv("SPEAKCALL_CATALOGUE", raising=False)
    lines = (pytestconfig.rootpath / "docs" / "models.md").read_text("utf-8").splitlines()
    for entry in catalogue():
        assert any(f"`{entry.name}`" in line and entry.licence in line for line in lines)


def test_a_faulty_catalogue_of_the_users_is_refused_with_its_key(home, monkeypatch):
    monkeypatch.delenv("SPEAKCALL_CATALOGUE", raising=False)
    (home / "catalogue.toml").write_text('[[models]]\nname = "../x"')
    with pytest.raises(SpeakcallError, match=r"models\[0\]\.name"):
        catalogue()


def test_folders_put_in_place_by_hand_count_after_the_catalogues(mirror, models):
    for name, files in {"a": VOSK, "klein": VOSK, "b": WHISPER, "Notizen": {"x": b"x"}}.items():
        written(models / name, files)
    assert [model.name for model in installed()] == ["klein", "a", "b"]
    assert find_model("whisper", "vosk").name == "b"


@pytest.mark.parametrize(
    ("spoil", "problem"),
    [
        (lambda path: path.unlink(), "graph/Gr.fst fehlt"),
        (lambda path: path.write_bytes(b""), "graph/Gr.fst fehlt"),
        (lambda path: path.write_bytes(b"wo"), "graph/Gr.fst ist verändert"),
        (lambda path: path.write_bytes(b"wordz") and os.utime(path, (1, 1)), "ist verändert"),
    ],
)
def test_a_damaged_model_is_reported_or_passed_over(mirror, spoil, problem):
    spoil(get_model("klein").folder / "graph/Gr.fst")
    with pytest.raises(SpeakcallError, match=f"{problem}.*models remove klein"):
        ensure_model()
    assert get_model("flink") == ensure_model()


def test_a_new_date_or_a_lost_record_is_no_damage(mirror):
    folder = get_model("klein").folder
    os.utime(folder / "am/final.mdl", (1, 1))
    assert installed()[0].problem is None
    (folder / "speakcall-model.json").write_bytes(b"\xff{")
    assert installed()[0].problem is None


def test_only_a_thorough_look_finds_a_flipped_bit(mirror):
    path = get_model("klein").folder / "graph/Gr.fst"
    status = path.stat()
    path.write_bytes(b"wordz")
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert installed()[0].problem is None
    assert installed(thorough=True)[0].problem == "graph/Gr.fst ist verändert"


@pytest.mark.parametrize("name", ["..", ".", "", "Notizen", "../Modelle für Jürgen"])
def test_only_a_model_can_be_removed(models, name):
    written(models / "Notizen", {"x": b"x"})
    with pytest.raises(SpeakcallError, match="nicht installiert"):
        remove_model(name)
    assert content(models) == {"Notizen/x": b"x"}


@pytest.mark.skipif(os.name == "nt", reason="symbolic links need an administrator on Windows")
def test_of_a_linked_model_only_the_link_is_removed(models, tmp_path, leftovers):
    models.mkdir()
    (models / "geteilt").symlink_to(written(tmp_path / "shared", VOSK))
    remove_model("geteilt")
    assert (leftovers(), content(tmp_path / "shared")) == ([], VOSK)


def test_a_bundled_model_is_found_and_gives_way_to_the_users(cli, models, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "Programm"))
    bundled = written(tmp_path / "Programm/share/speakcall/models/klein", VOSK)
    assert [model.folder for model in installed()] == [bundled]
    assert "kam mit dem Programm" in cli("models", "remove", "klein").stderr
    own = written(models / "klein", VOSK)
    assert [model.folder for model in installed()] == [own]
