import json
import signal
import subprocess
import sys

import numpy as np
import pytest

from speakcall.audio.clip import Clip, silence
from speakcall.audio.files import write_wav
from tests.support.hearing import demonstration_list, recorded, spoken, whisper_engine
from tests.support.sound import virtual_sound  # noqa: F401

FLEET = ("--fleet", demonstration_list())
HUENFELD = "Florian Hünfeld, eins, neunzehn, eins"


def test_an_opta_is_said_and_found_again(cli, tmp_path):
    file, opta = tmp_path / "Übung 1.wav", "NIFW GF 11-17MTW      1 "
    assert cli("say", opta, "--out", file, *FLEET).exit_code == 0
    result = cli("hear", file, "--json", *FLEET)
    (record,) = result.records
    assert (result.exit_code, record["status"], record["opta"]) == (0, "match", opta)
    assert (record["file"], record["engine"]) == (str(file), "whisper")


def test_a_long_recording_gives_a_timed_result_for_each_transmission(cli, tmp_path):
    texts = (
        f"Leitstelle Fulda von {HUENFELD}, kommen",
        "Wir treffen uns um neunzehn Uhr in der Hauptstraße zwölf",
        "Florian Hünfeld, sieben, dreißig, eins",
    )
    result = cli("hear", recorded(tmp_path / "funk.wav", *texts), "--json", *FLEET)
    assert [(r["status"], r["callsign"]) for r in result.records] == [
        ("match", "Florian Hünfeld 1-19-1"),
        ("none", None),
        ("unlisted", "Florian Hünfeld 7-30-1"),
    ]
    assert [mention["role"] for mention in result.records[0]["mentions"]] == ["called", "caller"]
    starts = np.cumsum([0, *(spoken(text).seconds + 2 for text in texts[:-1])])
    assert [record["start"] for record in result.records] == pytest.approx(starts, abs=0.6)
    assert result.exit_code == 1


def test_silence_and_noise_name_nobody_and_a_bad_file_stops_no_other(cli, tmp_path):
    noise = np.random.default_rng(1).normal(0, 0.1, 48000).astype(np.float32)
    write_wav(silence(2), tmp_path / "still.wav")
    write_wav(Clip(noise, 16000), tmp_path / "rauschen.wav")
    (tmp_path / "leer.wav").touch()
    files = [tmp_path / f"{name}.wav" for name in ("leer", "fehlt", "still", "rauschen")]
    result = cli("hear", *files, "--json", *FLEET)
    assert [(r["status"], r["heard"]) for r in result.records] == [("none", "")] * 4
    assert [len(record["findings"]) for record in result.records] == [1, 1, 0, 0]
    assert result.exit_code == 2


@pytest.mark.parametrize("arguments", [(), ("a.wav", "--mic"), ("a.wav", "--device", "1")])
def test_it_wants_files_or_the_microphone(cli, arguments):
    result = cli("hear", *arguments)
    assert (result.exit_code, "either FILE" in result.stderr) == (2, True)


def test_the_chosen_microphone_is_heard_until_ctrl_c(virtual_sound):  # noqa: F811
    whisper_engine()
    command = [sys.executable, "-m", "speakcall", "hear", "--mic", "--device", "Funk", "--json"]
    with subprocess.Popen(
        [*command, *FLEET],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # A test run in the background would pass its deafness to Ctrl+C on.
        preexec_fn=lambda: (signal.signal(signal.SIGINT, signal.SIG_DFL), signal.alarm(120)),
    ) as process:
        assert any("Funkgeraet" in line for line in process.stderr)
        names = []
        for text in (HUENFELD, "Florian Trostberg, elf, eins"):
            virtual_sound.speak(spoken(text), "radio")
            names.append(json.loads(process.stdout.readline())["callsign"])
        process.send_signal(signal.SIGINT)
    assert names == ["Florian Hünfeld 1-19-1", "Florian Trostberg 11/1"]
    assert process.returncode == 0
