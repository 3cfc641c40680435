import subprocess
import sys

import pytest

from speakcall.limits import MAX_LINE

OPTA = "HEFW KS#3.219MTW     .1."


@pytest.fixture
def fleet(tmp_path):
    path = tmp_path / "fleet.csv"
    rows = [
        "OPTA;Funkrufname;Fahrzeug;Aussprache",
        f"{OPTA};Florian Baunatal 2-19-1;MTW;",
        "HEFW KS#3.219MTW     .2.;Florian Baunatal 2-19-2;MTW;",
        "NWFW NE 1HLF20        1 ;Florian Grevenbroich 1 HLF20 1;HLF 20;Grewenbrooch",
    ]
    path.write_text("\n".join(rows), encoding="utf-8")
    return path


def test_a_call_as_json(cli, fleet):
    text = "Leitstelle Kassel von Florian Baunatal zwo neunzehn eins, kommen"
    result = cli("match", "--json", "--fleet", fleet, text)
    caller = {"status": "match", "callsign": "Florian Baunatal 2-19-1", "opta": OPTA}
    called = {"status": "unlisted", "callsign": "Leitstelle Kassel", "opta": None}
    mentions = [
        {"role": "called", **called, "candidates": [], "start": 0, "end": 17},
        {"role": "caller", **caller, "candidates": [], "start": 22, "end": 56},
    ]
    assert result.records == [
        {"heard": text, **caller, "candidates": [], "mentions": mentions, "findings": []}
    ]
    assert result.exit_code == 0


def test_every_line_of_standard_input_gets_an_object(cli, fleet):
    lines = [
        "Florian Grewenbrooch eins HLF zwanzig eins",
        "Florian Baunatal 2-19",
        "Florian Baunatal 2-19-3",
        "Guten Morgen",
        "x" * (MAX_LINE + 1),
    ]
    result = cli("match", "--json", "--fleet", fleet, "-", input="\n".join(lines))
    statuses = [record["status"] for record in result.records]
    assert statuses == ["match", "ambiguous", "unlisted", "none", "none"]
    assert result.records[1]["candidates"][0] == {
        "callsign": "Florian Baunatal 2-19-1",
        "opta": OPTA,
        "listed": True,
    }
    assert result.records[-1]["findings"][0]["severity"] == "error"
    assert result.exit_code == 1


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Florian Baunatal 2191", [f"Florian Baunatal 2-19-1, MTW, OPTA [{OPTA}]"]),
        (
            "Florian Baunatal 2-19",
            [
                "Nicht eindeutig, bitte nachfragen. "
                "In Frage kommt: Florian Baunatal 2-19-1 oder Florian Baunatal 2-19-2"
            ],
        ),
        (
            "Florian Baunatal 2-19-3 von [unk], kommen",
            [
                "Wer ruft, wurde nicht verstanden.",
                "Gerufen: Florian Baunatal 2-19-3 (nicht in der Fahrzeugliste)",
            ],
        ),
        ("Guten Morgen", ["Kein Funkrufname verstanden."]),
    ],
)
def test_the_result_for_a_person(cli, fleet, text, lines):
    assert cli("match", "--fleet", fleet, text).stdout.splitlines() == [f"Eingabe: {text}", *lines]


def test_without_a_fleet_the_states_rules_apply(cli):
    result = cli("match", "--json", "--state", "BW", "Florian Sinsheim eins vierundvierzig zwo")
    (record,) = result.records
    assert (record["status"], record["callsign"]) == ("unlisted", "Florian Sinsheim 1/44-2")
    assert result.exit_code == 1


def test_a_missing_fleet_is_refused(cli, tmp_path):
    result = cli("match", "--fleet", tmp_path / "fehlt.csv", "Florian Baunatal 2-19-1")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "fehlt.csv" in result.stderr


def test_no_audio_or_speech_library_is_loaded(fleet):
    command = [sys.executable, "-X", "importtime", "-m", "speakcall", "match", "--fleet", fleet]
    result = subprocess.run([*command, "Florian Baunatal 2191"], capture_output=True, check=True)
    loaded = {line.split(b"|")[-1].strip().decode() for line in result.stderr.splitlines()}
    heavy = "av ctranslate2 faster_whisper numpy onnxruntime pyttsx3 sounddevice vosk".split()
    assert "speakcall.matching.matcher" in loaded
    assert loaded.isdisjoint(heavy)
