import errno
import os
import shutil
import socket
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from speakcall.errors import SpeakcallError
from speakcall.models import connection, staging
from speakcall.models.provide import ensure_model, get_model
from speakcall.models.store import installed
from tests.support.mirror import PIPER, VOSK, WHISPER, content, written, zipped

pytestmark = pytest.mark.usefixtures("mirror")

COMMAND = [sys.executable, "-m", "speakcall", "models", "get", "klein"]
KEPT = [".work/klein.download", ".work/klein.download/klein.zip"]


def test_a_download_is_unpacked_and_reports_its_progress(mirror, models):
    reports = []
    model = get_model("KLEIN", reports.append)
    assert (model.kind, model.folder, content(model.folder)) == ("vosk", models / "klein", VOSK)
    assert reports[0].text == "Das Modell klein (1 MB) wird geladen."
    done = [report.done for report in reports if report.text == "Lade klein"]
    assert len(done) > 2
    assert done == sorted(done)
    assert done[-1] == len(mirror.files["klein.zip"])


def test_a_voice_comes_as_loose_files(mirror):
    mirror.offer("stimme", "piper", PIPER)
    model = ensure_model("piper")
    assert (model.path.name, content(model.folder)) == ("stimme.onnx", PIPER)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:-1] + b"x", "Prüfsumme von klein.zip stimmt nicht"),
        (lambda data: data + b"x", "größer als erwartet"),
        (lambda data: data[:1000], "kleiner als erwartet"),
        (lambda data: b"", "abgebrochen"),
    ],
)
def test_a_corrupt_download_leaves_nothing(mirror, leftovers, spoil, cause):
    mirror.files["klein.zip"] = spoil(mirror.files["klein.zip"])
    with pytest.raises(SpeakcallError, match=f"{cause}.*models add"):
        get_model("klein")
    assert leftovers() == []


def test_a_broken_connection_is_taken_up_where_it_stopped(mirror):
    mirror.most = 66_000
    assert content(get_model("klein").folder) == VOSK
    starts = [start for _, start in mirror.requests]
    assert len(starts) > 5
    assert starts == sorted(set(starts))


def test_a_stalled_connection_is_taken_up_too(mirror, monkeypatch):
    monkeypatch.setattr(connection, "ANSWER_SECONDS", 2.0)
    mirror.most, mirror.stalls = 300_000, True
    assert content(get_model("klein").folder) == VOSK


def test_a_server_that_always_breaks_and_cannot_resume_is_given_up(mirror):
    mirror.most, mirror.resumes = 100_000, False
    with pytest.raises(SpeakcallError, match=r"abgebrochen.*bleibt dafür erhalten"):
        get_model("klein")
    mirror.most = None
    assert content(get_model("klein").folder) == VOSK


@pytest.mark.parametrize("mishaps", [["drop"], [503, 503], ["cut", "drop", 503, 502, 429]])
def test_passing_mishaps_are_waited_out(mirror, mishaps):
    mirror.mishaps = list(mishaps)
    assert content(ensure_model().folder) == VOSK
    assert len(mirror.requests) == len(mishaps) + 1


@pytest.mark.parametrize(("then", "cause"), [([503] * 6, "Fehler 503"), (["page"], "Sperrseite")])
def test_the_next_try_goes_on_from_the_part_that_came(mirror, leftovers, then, cause):
    mirror.mishaps = ["cut", *then]
    with pytest.raises(SpeakcallError, match=f"{cause}.*bleibt dafür erhalten"):
        ensure_model()
    assert installed() == []
    mirror.requests.clear()
    assert content(ensure_model().folder) == VOSK
    [(_, start)] = mirror.requests
    assert start > 0.8 * len(mirror.files["klein.zip"])
    assert not [path for path in leftovers() if path.startswith(".work")]


def test_a_part_of_another_file_is_dropped(mirror, models):
    written(models / ".work/klein.download", {"klein.zip": b"von gestern"})
    assert content(get_model("klein").folder) == VOSK


def test_remove_deletes_an_unfinished_download(cli, models, leftovers):
    written(models / ".work/klein.download", {"klein.zip": b"Anfang"})
    assert (cli("models", "remove", "klein").exit_code, leftovers()) == (0, [])


@pytest.mark.parametrize("step", ["Lade", "Entpacke"])
def test_ctrl_c_leaves_no_model_and_keeps_the_download(leftovers, step):
    def interrupt(report):
        if report.text.startswith(step):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        get_model("klein", interrupt)
    assert leftovers() == KEPT


@pytest.fixture
def scanner(monkeypatch):
    """Refuses to rename anything, as often as its list has entries."""
    refusals, rename = [], Path.rename

    def guarded(path, target):
        if refusals:
            raise refusals.pop()
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", guarded)
    return refusals


def test_a_virus_scanner_is_waited_for(scanner):
    scanner += [PermissionError(errno.EACCES, "Zugriff verweigert")] * 3
    assert content(get_model("klein").folder) == VOSK
    assert scanner == []


def test_a_scanner_that_does_not_let_go_costs_no_second_download(scanner, mirror, monkeypatch):
    monkeypatch.setattr(staging, "SCANNER_SECONDS", 0)
    scanner.append(PermissionError(errno.EACCES, "Zugriff verweigert"))
    with pytest.raises(SpeakcallError, match="gesperrt"):
        get_model("klein")
    assert content(get_model("klein").folder) == VOSK
    assert len(mirror.requests) == 1


def test_a_killed_download_is_no_model_and_is_finished_by_the_next(mirror, models):
    mirror.most, mirror.stalls = 300_000, True
    with subprocess.Popen(COMMAND, stderr=subprocess.PIPE) as process:
        assert any(b"50 %" in line for line in process.stderr)
        process.kill()
    assert list(models.rglob("klein.zip"))
    assert installed() == []
    mirror.most, mirror.stalls = None, False
    assert content(get_model("klein").folder) == VOSK
    assert mirror.requests[-1][1] >= 200_000
    assert not list(models.rglob("klein.zip"))


def test_two_processes_download_once(mirror):
    def release_the_other(report):
        notices.append(report.text)
        mirror.released.set()

    notices = []
    mirror.mute.add("klein.zip")
    with subprocess.Popen(COMMAND, stderr=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as other:
        assert mirror.asked.wait(120)
        model = get_model("klein", release_the_other)
    assert notices == ["Ein anderes Programm arbeitet gerade an klein. Bitte warten."]
    assert (other.returncode, len(mirror.requests), content(model.folder)) == (0, 1, VOSK)


def test_too_little_space_is_noticed_before_the_download(mirror, monkeypatch, leftovers):
    enough_for_the_archive = SimpleNamespace(free=len(mirror.files["klein.zip"]) + 1000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: enough_for_the_archive)
    with pytest.raises(SpeakcallError, match="Platz schaffen"):
        ensure_model()
    assert (mirror.requests, leftovers()) == ([], [])


@pytest.mark.parametrize(
    ("owner", "call", "code", "cause"),
    [(os, "fsync", errno.ENOSPC, "voll"), (Path, "mkdir", errno.EROFS, "schreibgeschützt")],
)
def test_a_disk_that_refuses_is_named(monkeypatch, leftovers, owner, call, code, cause):
    def refuse(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(owner, call, refuse)
    with pytest.raises(SpeakcallError, match=f"Modelle für Jürgen.*{cause}"):
        ensure_model()
    assert leftovers() == (KEPT if call == "fsync" else [])


def test_auto_takes_vosk_first(mirror):
    assert ensure_model().name == "klein"
    assert mirror.requests == [("klein.zip", 0)]


def test_auto_falls_back_on_whisper_and_says_which_and_how_large(mirror, closed_port):
    mirror.offer("klein", "vosk", {"klein.zip": zipped(VOSK)}, closed_port)
    reports = []
    assert content(ensure_model("auto", reports.append).folder) == WHISPER
    assert [report.text for report in reports if not report.total] == [
        "Das Modell klein (1 MB) wird geladen.",
        *["Neuer Versuch (127.0.0.1 ist nicht erreichbar)."] * 2,
        "klein ließ sich nicht laden (127.0.0.1 ist nicht erreichbar).",
        "Das Modell flink (1 MB) wird geladen.",
    ]


def test_a_host_that_never_answers_is_left_after_one_wait(mirror, monkeypatch):
    def wait_for_the_next_as_usual(report):
        if "ließ sich nicht laden" in report.text:
            monkeypatch.setattr(connection, "ANSWER_SECONDS", 120)

    monkeypatch.setattr(connection, "ANSWER_SECONDS", 0.5)
    mirror.mute.add("klein.zip")
    assert ensure_model("auto", wait_for_the_next_as_usual).name == "flink"
    assert mirror.requests.count(("klein.zip", 0)) <= 1


def test_a_slow_answer_is_announced_and_waited_for(mirror, monkeypatch):
    def release(report):
        if "antwortet noch nicht" in report.text:
            mirror.released.set()

    monkeypatch.setattr(connection, "NOTICE_SECONDS", 0.05)
    mirror.mute.add("klein.zip")
    assert ensure_model("auto", release).name == "klein"


def test_a_name_lookup_that_hangs_is_left_too(monkeypatch):
    def hang(*_, **__):
        over.wait()
        raise socket.gaierror

    over = threading.Event()
    monkeypatch.setattr(connection, "ANSWER_SECONDS", 0.1)
    monkeypatch.setattr(socket, "getaddrinfo", hang)
    with pytest.raises(SpeakcallError, match="nicht erreichbar"):
        get_model("klein")
    over.set()


def test_no_model_and_no_network_names_each_cause_and_the_cure(mirror, closed_port, leftovers):
    secret = closed_port.replace("//", "//wache:geheim@")
    mirror.offer("klein", "vosk", {"klein.zip": zipped(VOSK)}, secret)
    del mirror.files["flink.zip"]
    with pytest.raises(SpeakcallError, match=r"nicht erreichbar.*Fehler 404.*models add") as caught:
        ensure_model()
    assert (caught.value.code, leftovers()) == ("no-model", [])
    assert "geheim" not in caught.value.message


def test_a_chosen_engine_does_not_fall_back(mirror):
    del mirror.files["klein.zip"]
    with pytest.raises(SpeakcallError, match="404"):
        ensure_model("vosk")
    assert installed() == []


def test_with_a_model_in_place_nothing_is_asked_of_the_network(mirror):
    model = get_model("whisper")
    assert ensure_model() == ensure_model("whisper") == get_model("flink") == model
    assert mirror.requests == [("flink.zip", 0)]


def test_get_replaces_a_damaged_copy():
    (get_model("klein").folder / "graph/Gr.fst").write_bytes(b"wordz")
    assert content(get_model("klein").folder) == VOSK


def test_a_model_of_another_kind_than_the_catalogue_says_is_refused(mirror, leftovers):
    mirror.offer("klein", "vosk", {"klein.zip": zipped(WHISPER)})
    with pytest.raises(SpeakcallError, match="Katalog"):
        get_model("klein")
    assert leftovers() == []
