from types import SimpleNamespace

import pytest

from speakcall.console.sources import log_file
from speakcall.console.sources.log_file import LogFile
from speakcall.console.sources.source_loader import open_source
from tests.support.console import BAUNATAL, DIEPHOLZ, GAERTRINGEN, PFUHL, following


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "Funk Süd.log"
    path.write_bytes(b"old\n")
    return path


def append(path, text, encoding="utf-8"):
    with path.open("ab") as file:
        file.write(text.encode(encoding))


def drained(source):
    """All that there is to read, with a bar where a new file begins."""
    return b"".join(b"|" if data is None else data for data in iter(source.read, b""))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le"])
def test_only_new_lines_are_announced(log, encoding):
    log.write_bytes(f"Notruf {BAUNATAL}\r\n".encode(encoding))
    with following(open_source(str(log))) as shown:
        append(log, f"{GAERTRINGEN}\r\n", encoding)
        shown.becomes(GAERTRINGEN)


def test_rotation_and_truncation_while_running(log, monkeypatch):
    monkeypatch.setattr(log_file, "GRACE_SECONDS", 60)
    append(log, f"{BAUNATAL}\n")
    with following(open_source(str(log), from_start=True)) as shown:
        shown.becomes(BAUNATAL)
        log.rename(log.with_suffix(".1"))
        append(log, f"{PFUHL}\n")
        shown.becomes(BAUNATAL, PFUHL)
        log.write_text(DIEPHOLZ)
        shown.becomes(BAUNATAL, PFUHL, DIEPHOLZ)


def test_what_is_written_around_a_rotation_is_not_lost(log):
    source, rotated = LogFile(log), log.with_suffix(".1")
    append(log, "a\n")
    log.rename(rotated)
    log.touch()
    assert drained(source) == b"a\n"
    append(rotated, "b\n")
    append(log, "old\na\nb\n")
    assert drained(source) == b"b\n|old\na\nb\n"


@pytest.mark.parametrize("content", [b"n\n", b"new\n", b"new and longer\n"])
def test_a_rewritten_file_is_read_anew_whatever_its_size(log, content):
    source = LogFile(log)
    log.write_bytes(content)
    assert drained(source) == b"|" + content


def test_a_log_that_is_saved_whole_each_time_is_not_read_again(log):
    source, scratch = LogFile(log), log.with_suffix(".tmp")
    scratch.write_bytes(b"old\nnew\n")
    scratch.replace(log)
    assert drained(source) == b"new\n"


def test_loss_and_return(log):
    with following(open_source(str(log))) as shown:
        log.unlink()
        shown.becomes("lost")
        append(log, f"{PFUHL}\n")
        shown.becomes("lost", "back", PFUHL)


def test_a_file_may_be_waited_for(tmp_path):
    with following(open_source(str(tmp_path / "later.log"), wait=True)) as shown:
        shown.becomes("lost")
        append(tmp_path / "later.log", f"{PFUHL}\n")
        shown.becomes("lost", "back", PFUHL)


def test_a_log_without_news_is_left_alone(log, monkeypatch):
    source, opened = LogFile(log), []
    monkeypatch.setattr(log_file, "time", SimpleNamespace(monotonic=lambda: 5, sleep=lambda _: 0))
    monkeypatch.setattr(log_file, "open_shared", lambda p: opened.append(p) or p.open("rb"))
    assert [source.read() for _ in range(20)] == [b""] * 20
    assert len(opened) == 1
    append(log, "a\n")
    assert drained(source) == b"a\n"
