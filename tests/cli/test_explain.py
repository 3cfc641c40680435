import subprocess
import sys

import pytest

OPTA = "HEFW KS#3.219MTW     .1."
KEYS = {"input", "state", "opta", "callsign", "spoken", "vehicle", "findings"}


def test_a_person_sees_the_places_and_the_rules(cli):
    result = cli("explain", OPTA)
    assert result.exit_code == 0
    for line in (
        "Gesprochen:  Florian Baunatal zwo-neunzehn-eins",
        "6–8   [KS#]       Kreis oder Stadt: Landkreis Kassel",
        "Kennzahl: „neunzehn“ (Funkrufnamenkatalog Hessen, Anlage I)",
    ):
        assert line in result.stdout


def test_a_name_shows_what_follows_and_what_is_possible(cli):
    shown = cli("explain", "Florian Winnenden 1/48-1").stdout
    assert "[BWFW WN WIN 1???????? 1 ]" in shown
    assert "[BWFW WN WIN 1TSF-W    1 ]" in shown


def test_every_input_gets_an_object_and_a_bad_one_makes_the_answer_negative(cli):
    result = cli("explain", "--json", "Unsinn", "-", input=f"{OPTA}\n{'x' * 50_000}\n{OPTA}")
    assert result.exit_code == 1
    assert all(record.keys() >= KEYS for record in result.records)
    assert [record["callsign"] for record in result.records] == [
        None,
        "Florian Baunatal 2-19-1",
    ] * 2
    assert result.records[2]["findings"][0]["code"] == "too-long"
    assert len(result.stdout) < 2000


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_standard_input_as_windows_writes_it(cli, encoding, newline):
    text = f"BWMHDBB GÄR52RTW-Ber  1 {newline}{newline}{OPTA}{newline}"
    records = cli("explain", "--json", "-", input=text.encode(encoding)).records
    assert [record["opta"] for record in records] == ["BWMHDBB GÄR52RTW-Ber  1 ", OPTA]


def test_a_flag_wins_over_the_environment_and_that_over_the_config_file(cli, home, monkeypatch):
    def state(*flags):
        return cli("explain", "--json", *flags, "Florian Neudorf 1 44 1").records[0]["state"]

    (home / "config.toml").write_text('state = "BW"')
    assert state() == "BW"
    monkeypatch.setenv("SPEAKCALL_STATE", "hessen")
    assert state() == "HE"
    assert state("--state", "ni") == "NI"


def test_a_faulty_config_file_is_named(cli, home):
    (home / "config.toml").write_text('land = "BW"')
    result = cli("explain", OPTA)
    assert result.exit_code == 2
    assert "config.toml" in result.stderr
    assert "„land“" in result.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["explain", OPTA],
        ["match", "Florian Baunatal 2-19-1"],
        ["grade", "--expect", "Ende", "Ende"],
    ],
)
def test_text_commands_import_no_audio_or_speech_library(arguments):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "speakcall", *arguments],
        capture_output=True,
        text=True,
        encoding="utf-8",
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.splitlines()}
    assert "msgspec" in imported
    assert run.stdout
    heavy = {"av", "ctranslate2", "numpy", "onnxruntime", "pyttsx3", "sounddevice", "vosk"}
    assert not imported & heavy


def test_settings_pasted_from_a_web_page_are_read(cli, home):
    (home / "config.toml").write_bytes('state\xa0= "HE"\rplace = "Hünfeld"\r'.encode())
    assert (
        cli("explain", "--json", "Florian 1-19-1").records[0]["callsign"]
        == "Florian Hünfeld 1-19-1"
    )
