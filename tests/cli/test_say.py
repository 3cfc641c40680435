import wave

import pytest

from speakcall.audio.files import read_audio
from speakcall.audio.segments import recorded_transmissions
from speakcall.settings import save_settings
from speakcall.voice.voices import open_voice
from tests.support.signals import sounding_seconds
from tests.support.sound import no_sound, virtual_sound  # noqa: F401
from tests.support.voices import espeak  # noqa: F401

NAME = "Florian Baunatal 2-19-1"
OTHER = "Leitstelle Kassel"


@pytest.fixture(autouse=True)
def _in_hessen(monkeypatch):
    monkeypatch.setenv("SPEAKCALL_STATE", "HE")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "Übung 1.wav"


def test_the_file_holds_the_spoken_name_and_the_record_is_that_of_explain(cli, out):
    result = cli("say", NAME, "--out", out, "--json")
    (record,) = result.records
    assert result.exit_code == 0
    assert record.items() >= cli("explain", NAME, "--json").records[0].items()
    assert (record["voice"], record["file"]) == ("pico", str(out))
    expected = open_voice().synthesise("Florian Baunatal, zwo, neunzehn, eins")
    assert read_audio(out).samples == pytest.approx(expected.samples, abs=1e-4)


@pytest.mark.parametrize("speed", [0.5, 1, 3])
def test_several_texts_share_one_file_and_can_be_cut_apart(cli, out, speed):
    lines = f"{NAME}\n???\n{OTHER}\n"
    result = cli("say", "-", "--out", out, "--speed", speed, "--json", input=lines)
    first, bad, second = result.records
    assert result.exit_code == 1
    assert bad["findings"][0]["severity"] == "error"
    assert "file" not in bad
    assert [(found.start, found.end) for found in recorded_transmissions(out)] == [
        pytest.approx((record["start"], record["end"]), abs=1) for record in (first, second)
    ]


def test_nothing_to_say_leaves_the_old_file(cli, out):
    out.write_bytes(b"old")
    assert cli("say", "???", "--out", out).exit_code == 1
    assert [file.read_bytes() for file in out.parent.iterdir()] == [b"old"]


@pytest.mark.usefixtures("espeak")
def test_the_voice_comes_from_the_flag_or_the_settings(cli, out):
    save_settings(voice="espeak")
    assert cli("say", OTHER, "--out", out, "--json").records[0]["voice"] == "espeak"
    assert (
        cli("say", OTHER, "--out", out, "--json", "--voice", "pico").records[0]["voice"] == "pico"
    )
    listed = cli("say", "--list-voices").stdout.splitlines()
    assert listed[:2] == ["pico (Standard)", "espeak"]
    assert cli("say", "--list-voices", "--json").records[1] == {"voice": "espeak", "default": False}


def test_the_fleets_column_changes_the_sound_and_not_the_words(cli, out, tmp_path):
    fleet = tmp_path / "fleet.csv"
    fleet.write_text(f"Funkrufname;Aussprache\n{NAME};Bauna\n")
    result = cli("say", NAME, "--fleet", fleet, "--out", out)
    assert result.stdout.startswith("Florian Baunatal zwo-neunzehn-eins\n")
    with wave.open(str(out)) as file:
        frames = file.getnframes()
    assert frames == len(open_voice().synthesise("Florian Bauna, zwo, neunzehn, eins").samples)


def test_it_plays_on_the_chosen_device(cli, request):
    with request.getfixturevalue("virtual_sound").listen("headset") as heard:
        assert cli("say", OTHER, "--device", "head").exit_code == 0
    expected = sounding_seconds(open_voice().synthesise(OTHER))
    assert sounding_seconds(heard.clip) == pytest.approx(expected, abs=0.2)


@pytest.mark.usefixtures("no_sound")
def test_without_a_sound_device_it_prints_the_words_and_the_cure_once(cli):
    result = cli("say", NAME, OTHER)
    assert result.exit_code == 0
    assert result.stdout.splitlines() == ["Florian Baunatal zwo-neunzehn-eins", OTHER]
    assert result.stderr.count("Kein Ton") == 1
    assert "--out" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "a.mp3"], "auf .wav enden"),
        (["--out", "file/a.wav"], "nicht in einem Ordner"),
        (["--out", "a.wav", "--speed", "9"], "Sprechtempo"),
        (["--out", "a.wav", "--voice", "Zira"], "Möglich sind: pico"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    result = cli("say", NAME, *arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
