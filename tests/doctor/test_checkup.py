import errno
import os
import shutil
import socket
from types import SimpleNamespace

import pytest

from speakcall.doctor.checkup import checkup
from speakcall.doctor.data import check_storage
from speakcall.doctor.recognition import check_round_trip, check_vocabulary
from speakcall.fleet.directory_loader import open_directory
from speakcall.hearing.vosk.calibration import VoskCalibration
from speakcall.hearing.vosk.engine import VoskEngine
from speakcall.models.importing import add_model
from speakcall.models.store import examine
from speakcall.settings import Settings
from speakcall.voice.pronunciations import user_lexicon_path
from tests.support import korean
from tests.support.hearing import spoken, whisper_engine

NAMES = ["Florian Baunatal 2-19-1", "Florian Baunatal 2-46-1"]


@pytest.fixture
def no_model(tmp_path, monkeypatch):
    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path / "models"))


def listing(folder, *names):
    path = folder / "fleet.csv"
    path.write_text("\n".join(["Funkrufname", *names]), encoding="utf-8")
    return Settings(fleet=str(path), state="HE", engine="whisper")


def checks(settings):
    return {check.subject: check for check in checkup(settings, sound=False)}


def test_without_a_model_it_downloads_nothing_and_leaves_nothing(no_model, monkeypatch, tmp_path):
    attempts = []

    def refuse(*address):
        attempts.append(address)
        raise OSError("no network")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setenv("SPEAKCALL_HOME", str(tmp_path / "not" / "yet"))
    found = checks(Settings(engine="whisper"))
    assert {subject: check.status for subject, check in found.items()} == {
        "storage": "ok",
        "fleet": "skipped",
        "voice": "ok",
        "speaker": "skipped",
        "microphone": "skipped",
        "model": "failed",
        "vocabulary": "skipped",
        "round-trip": "skipped",
    }
    assert "speakcall models get whisper" in found["model"].message
    assert (attempts, list(tmp_path.iterdir())) == ([], [])


def test_a_model_with_one_changed_byte_is_found_out(no_model, tmp_path):
    (source := tmp_path / "tiny").mkdir()
    for name in ("model.bin", "config.json", "tokenizer.json"):
        (source / name).write_text("{}")
    model = add_model(source)
    (model.folder / "model.bin").write_text("{]")
    found = checks(Settings())["model"]
    assert (found.status, found.details["code"]) == ("failed", "damaged-model")
    assert "model.bin" in found.message


def test_a_fault_in_one_part_does_not_stop_the_others(no_model, tmp_path):
    user_lexicon_path().write_text("Soest")
    found = checks(Settings(fleet=str(tmp_path / "missing.csv")))
    assert found["fleet"].status == found["voice"].status == "failed"
    assert "gibt es nicht" in found["fleet"].message
    assert "Zeile 1" in found["voice"].message
    assert len(found) == 8


def test_unreadable_rows_of_the_fleet_are_named(no_model, tmp_path):
    assert checks(listing(tmp_path, *NAMES))["fleet"].details["units"] == 2
    found = checks(listing(tmp_path, *NAMES, "???"))["fleet"]
    assert found.status == "warning"
    assert "speakcall check" in found.message


def test_a_full_or_read_only_data_folder_is_named(monkeypatch):
    def read_only(*_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=3_000_000))
    assert "Achtung. In" in str(check_storage())
    assert "nur 3 MB frei" in check_storage().message
    monkeypatch.setattr(os, "mkdir", read_only)
    assert check_storage().status == "failed"
    assert "schreibgeschützt" in check_storage().message


def test_a_voice_that_says_the_wrong_name_fails_the_round_trip(tmp_path):
    wrong = spoken("Florian Baunatal, zwo, sechsundvierzig, eins")
    voice = SimpleNamespace(name="stuck", synthesise=lambda _: wrong)
    both, first = (
        check_round_trip(voice, whisper_engine(), open_directory(listing(tmp_path, *names)))
        for names in (NAMES, NAMES[:1])
    )
    assert (both.status, first.status) == ("warning", "failed")
    assert both.message.startswith(f"1 von 2 Funkrufnamen wiedererkannt. Bei „{NAMES[0]}“")


def test_the_words_that_a_vosk_model_lacks_are_named(home, tmp_path):
    korean.write_lexicon(home)
    engine = VoskEngine(examine(korean.MODEL), VoskCalibration())
    directory = open_directory(listing(tmp_path, NAMES[0], "Florian Vellmar 1-19-1"))
    found = check_vocabulary(engine, directory)
    assert found.status == "warning"
    assert "Vellmar" in found.message
    assert "Baunatal" in found.details["respelt"]
    assert "Baunatal" not in found.details["missing"]
    assert len(found.message) < 1000
