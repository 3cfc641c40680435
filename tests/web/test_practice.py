import csv
import io
import threading

import pytest

from speakcall.audio.clip import silence
from speakcall.audio.files import read_audio, wav_bytes
from speakcall.training.drills.catalogue import listing
from speakcall.web import recognition
from tests.support.hearing import spoken
from tests.support.sound import until
from tests.support.web import add_lesson, instructor, step_of, trainee


def test_every_drill_can_be_begun_heard_and_answered(server):
    anna = trainee(server)
    for drill in listing().drills:
        state = anna.start(drill.id, 1)
        turn = f"/api/runs/{state['run']['id']}/turns/0"
        if state["task"]["has_sound"]:
            assert read_audio(anna.get(f"{turn}/sound").content).seconds > 0.5
        assert anna.answer(state)["feedback"]["outcome"] == "pass"
        assert "Richtig" in anna.get(f"/ueben/{state['run']['id']}/0").text


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_recording_is_graded_at_any_rate_and_kept_on_request(server, rate):
    anna, keeps = trainee(server), rate == 44100
    run = anna.start("opta-lesen", keep_audio=keeps)["run"]["id"]
    data = wav_bytes(spoken(step_of(run, 1).solution_spoken).resampled(rate))
    feedback = anna.ok("POST", f"/api/runs/{run}/turns/0/audio", data=data)["feedback"]
    assert (feedback["outcome"], feedback["by_voice"]) == ("pass", True)
    assert anna.get(f"/api/runs/{run}/turns/0/recording").ok == keeps


def test_silence_and_a_broken_recording_are_no_wrong_answers(server):
    anna = trainee(server)
    run = anna.start("opta-lesen")["run"]["id"]
    address = f"/api/runs/{run}/turns/0/audio"
    assert anna.post(address, data=b"RIFF kaputt").json()["code"] == "bad-audio"
    assert anna.post(address, data=wav_bytes(silence(61))).json()["code"] == "too-long"
    assert anna.ok("POST", address, data=wav_bytes(silence(1)))["feedback"]["outcome"] == "unsure"
    assert anna.ok("GET", f"/api/runs/{run}/summary")["result"]["answered"] == 0


def test_an_answer_sent_twice_counts_once(server):
    anna = trainee(server)
    state = anna.start("kennzahlen")
    assert anna.answer(state) == anna.answer(state, right=False)
    assert anna.ok("GET", "/api/progress")["results"][0]["right"] == 1


def test_overload_asks_to_wait_while_pages_go_on(server):
    anna, queue, freed = trainee(server), server.parts.recognition, threading.Event()
    run = anna.start("opta-lesen")["run"]["id"]
    address, data = f"/api/runs/{run}/turns/0/audio", wav_bytes(silence(0.2))
    queue._worker.submit(freed.wait)
    senders = [
        threading.Thread(target=trainee(server).post, args=[address, data])
        for _ in range(recognition.MOST_WAITING)
    ]
    try:
        for sender in senders:
            sender.start()
        until(lambda: queue._worker._work_queue.qsize() == len(senders))
        refused = anna.post(address, data)
        assert (refused.status_code, refused.headers["Retry-After"]) == (503, "2")
        assert "Bitte kurz warten" in refused.json()["message"]
        assert anna.get("/ueben").ok
    finally:
        freed.set()
    for sender in senders:
        sender.join()
    assert anna.post(address, data).ok


def test_an_overruled_verdict_changes_the_result_and_can_be_taken_back(server):
    anna, lesson = trainee(server), add_lesson(server, exam=True)["id"]
    state = anna.answer(anna.answer(anna.ok("POST", f"/api/lessons/{lesson}/runs", {}), False))
    address = f"/api/runs/{state['run']['id']}/turns/0/verdict"
    for verdict, passed in (("pass", True), (None, False)):
        anna.ok("PUT", address, {"verdict": verdict})
        progress = anna.ok("GET", f"/api/class?lesson={lesson}")
        assert (progress["results"][0]["passed"], not progress["mistakes"]) == (passed, passed)


def test_a_closed_lesson_is_hidden_and_cannot_be_begun(classroom):
    anna, lesson = trainee(classroom), add_lesson(classroom)["id"]
    instructor(classroom).ok("PATCH", f"/api/lessons/{lesson}", {"open": False})
    assert anna.ok("GET", "/api/lessons") == []
    assert anna.post(f"/api/lessons/{lesson}/runs", json={}).json()["code"] == "lesson-closed"
    instructor(classroom).ok("DELETE", f"/api/lessons/{lesson}")
    assert instructor(classroom).ok("GET", "/api/lessons") == []


def test_a_name_like_a_formula_stays_text_in_the_export(server):
    client = trainee(server, "=1+1")
    client.answer(client.start("status"))
    for table in ("results", "answers"):
        text = client.get(f"/api/export/{table}.csv").content.decode("utf-8-sig")
        assert [row[0] for row in csv.reader(io.StringIO(text), delimiter=";")] == ["Name", "'=1+1"]


def test_a_damaged_store_is_explained_and_looking_up_goes_on(server, home):
    anna = trainee(server)
    (home / "progress.sqlite3").write_bytes(b"kaputt" * 1000)
    assert "beschädigt" in anna.get("/ueben").text
    assert anna.get("/api/progress").json()["code"] == "store-damaged"
    assert anna.get("/nachschlagen").ok
    assert (home / "progress.sqlite3").read_bytes() == b"kaputt" * 1000
