import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from pathlib import Path
from random import Random

import pytest

from speakcall.errors import SpeakcallError
from speakcall.training.progress import reports, schema
from speakcall.training.progress.export import answer_rows, result_rows
from speakcall.training.progress.records import Attempt
from speakcall.training.progress.store import Store
from tests.support.drills import answer, play, start, trainer

VERSION_1 = Path(__file__).parent / "version-1.sqlite3"


@pytest.fixture
def stored(home):
    """Anna has finished an exam, and Bernd is in the middle of a scenario."""
    return Path(shutil.copy(VERSION_1, home / "progress.sqlite3"))


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def code_of(action):
    with pytest.raises(SpeakcallError) as raised:
        action()
    return raised.value.code


def test_a_store_of_version_1_can_be_read_and_its_run_resumed(stored):
    store = Store()
    bernd, anna = reports.results(store)
    assert (anna.trainee, anna.right, anna.total, anna.passed) == ("Anna Müller", 9, 10, True)
    assert [lesson.title for lesson in store.lessons()] == ["Prüfung im Herbst"]
    assert [a.note for a in reports.answers(store) if a.overruled] == ["war richtig gemeint"]
    assert store.recording(bernd.run, 0).startswith(b"RIFF")
    run = trainer().resume(bernd.run, "Bernd")
    assert run.task().retry
    play(run)
    assert run.summary().result.right == bernd.total - 1


def test_the_released_tables_are_unchanged(stored, tmp_path):
    fresh = Store(tmp_path / "new.sqlite3")
    fresh.add_trainee("Anna")
    Store().trainees()
    query = "SELECT sql FROM sqlite_master ORDER BY name"
    assert execute(fresh.database.path, query) == execute(stored, query)


def test_a_migration_runs_whole_or_not_at_all(stored, monkeypatch):
    first, column = schema.MIGRATIONS, "ALTER TABLE trainees ADD COLUMN unit TEXT"
    before = stored.read_bytes()
    monkeypatch.setattr(schema, "MIGRATIONS", (*first, (column, "DROP TABLE missing")))
    assert code_of(Store().trainees) == "store-damaged"
    assert stored.read_bytes() == before
    monkeypatch.setattr(schema, "MIGRATIONS", (*first, (column,)))
    assert len(Store().trainees()) == 2
    assert execute(stored, "PRAGMA user_version") == [(len(first) + 1,)]
    assert execute(stored, "SELECT unit FROM trainees") == [(None,), (None,)]


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda path: execute(path, "PRAGMA user_version = 99"), "store-newer"),
        (lambda path: execute(path, "PRAGMA application_id = 7"), "store-damaged"),
        (lambda path: path.write_text("Name;Punkte\n" * 50), "store-damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "store-damaged"),
    ],
    ids=["newer", "foreign", "text", "cut"],
)
def test_a_store_that_cannot_be_used_is_refused_untouched(stored, spoil, code):
    spoil(stored)
    before = stored.read_bytes()
    assert code_of(lambda: reports.results(Store())) == code
    assert code_of(lambda: start("status")) == code
    assert code_of(lambda: Store().delete_trainee("Bernd")) == code
    assert stored.read_bytes() == before
    assert list(stored.parent.iterdir()) == [stored]


def test_damage_anywhere_gives_a_result_or_our_own_error(stored):
    whole, rng, codes = stored.read_bytes(), Random(1), set()
    used = [index for index, byte in enumerate(whole) if byte]
    for _ in range(60):
        data = bytearray(whole)
        for index in rng.sample(used, 3):
            data[index] = rng.randrange(256)
        stored.write_bytes(data)
        try:
            store = Store()
            assert result_rows(store) + answer_rows(store)
            assert len(store.trainees()) + len(store.lessons()) <= 3
            for result in reports.results(store):
                run = trainer().resume(result.run, None)
                assert run.summary().text
                with suppress(AttributeError):
                    run.skip(run.task().turn)
        except SpeakcallError as error:
            codes.add(error.code)
    assert "store-damaged" in codes


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_full_disk_is_reported_and_loses_nothing(stored):
    script = f"""
import resource, signal
from speakcall.cli.app import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, ({stored.stat().st_size},) * 2)
main()"""
    command = [sys.executable, "-B", "-c", script, "drill", "status", "--count=20", "--no-sound"]
    before = reports.answers(Store())
    done = subprocess.run(command, input="", capture_output=True, encoding="utf-8")
    assert done.returncode == 2
    assert "voll" in done.stderr
    assert reports.answers(Store()) == before
    assert execute(stored, "PRAGMA integrity_check") == [("ok",)]


def test_a_store_that_cannot_be_written_is_reported(tmp_path):
    (tmp_path / "file").write_text("")
    assert code_of(lambda: Store(tmp_path / "file" / "p.sqlite3").add_trainee("Anna")) == "file"
    assert code_of(lambda: Store(tmp_path).add_trainee("Anna")) == "store-read-only"


def test_a_write_protected_store_can_still_be_read(stored):
    # Permissions do not bind root, but SQLite treats a file of a later write format alike.
    with stored.open("r+b") as file:
        file.seek(18)
        file.write(b"\x03")
    assert len(reports.results(Store())) == 2
    assert code_of(lambda: start("status")) == "store-read-only"


def test_reading_makes_no_file(home):
    assert (Store().trainees(), reports.mistakes(Store())) == ([], [])
    assert list(home.iterdir()) == []


def test_a_killed_process_has_stored_every_answer_that_it_gave_feedback_on():
    command = [sys.executable, "-m", "speakcall", "drill", "status", "--topic=Einsatz", "--json"]
    with subprocess.Popen(
        [*command, "--no-sound", "--trainee=Anna"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        os.write(process.stdin.fileno(), b"3\n4\n5\n")
        feedbacks = (line for line in process.stdout if b'"event":"feedback"' in line)
        assert len([next(feedbacks) for _ in range(3)]) == 3
        process.kill()
    answers = reports.answers(Store())
    assert [answer.said for answer in answers] == ["Status 3", "Status 4", "Status 5"]
    assert trainer().resume(answers[0].run, "Anna").task().turn == 3


def test_a_deleted_trainee_leaves_no_trace_in_any_file(home):
    store, run = Store(), start("status", trainee="Zacharias Quast")
    attempt = {"question": "", "solution": "", "drill": "status", "item": "", "verdict": "fail"}
    first = Attempt(run=run.id, turn=0, number=1, first_try=True, said="Geheimnis", **attempt)
    store.add_answer(first, last=False, wav=b"RIFF Stimme " * 9000)
    answer(start("status"))
    store.delete_trainee("zacharias  quast")
    left = b"".join(path.read_bytes() for path in home.iterdir())
    for trace in (b"Quast", b"quast", b"Geheimnis", b"Stimme", run.id.encode()):
        assert trace not in left
    assert [(t.name, t.answered) for t in store.trainees()] == [("Anna", 1)]
    assert code_of(run.task) == "not-found"


@pytest.mark.parametrize("name", ["", "  ", "x" * 81, "a\x00b", "\ud800"], ids=ascii)
def test_a_bad_name_is_refused(name):
    assert code_of(lambda: start("status", trainee=name)) == "bad-name"
