import pytest

from speakcall.audio.cures import cure
from speakcall.doctor import sound
from tests.support.hearing import whisper_engine
from tests.support.sound import no_sound, virtual_sound  # noqa: F401


def test_a_working_computer_passes_with_a_real_round_trip(cli):
    whisper_engine()
    result = cli("doctor", "--no-sound", "--json")
    found = {record["check"]: record for record in result.records}
    assert result.exit_code == 0
    assert all(
        record.keys() == {"check", "title", "status", "message", "details"}
        for record in found.values()
    )
    assert found["model"]["details"]["engine"] == "whisper"
    assert [trip["right"] for trip in found["round-trip"]["details"]["trips"]] == [True] * 3


@pytest.mark.usefixtures("no_sound")
def test_each_failure_has_its_cure_on_one_plain_line(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path))
    result = cli("doctor")
    lines = dict(line.split(": ", 1) for line in result.stdout.splitlines())
    assert result.exit_code == 1
    assert lines["Lautsprecher"].startswith("Fehler. ")
    assert "Bitte" in lines["Lautsprecher"]
    assert "Bitte" in lines["Mikrofon"]
    assert lines["Sprechen und Hören"] == "nicht geprüft. Dazu fehlt ein Sprachmodell."
    assert "sprechen Sie" not in result.stderr


@pytest.mark.usefixtures("virtual_sound")
def test_a_muted_microphone_and_a_wrong_device_are_named(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SPEAKCALL_MODELS", str(tmp_path))
    monkeypatch.setattr(sound, "LISTENING_SECONDS", 0.1)
    result = cli("doctor", "--speaker", "Radio", "--json")
    found = {record["check"]: record["message"] for record in result.records}
    assert "Bitte sprechen Sie jetzt." in result.stderr
    assert cure("silent") in found["microphone"]
    assert "Headset" in found["speaker"]
