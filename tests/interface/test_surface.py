import dataclasses
import re
import subprocess
import sys

import pytest

import speakcall
from tests.interface.surface import released, surface
from tests.support.hearing import demonstration_list

EXPLAIN = "input state opta callsign spoken vehicle findings complete"
MATCH = "heard status callsign opta candidates mentions findings"
OPTA = "HEFW FD 15119MTW     .1."
NAME = "Florian Hünfeld 1-19-1"


def test_nothing_released_is_gone_and_nothing_new_is_unpinned():
    now = surface()
    assert sorted(released() - now) == []
    assert sorted(now - released()) == []


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        (("explain", OPTA), f"{EXPLAIN} organisation region"),
        (("explain", "Heros Lemgo 22/51"), f"{EXPLAIN} sources"),
        (("explain", "--state", "HE", NAME), f"{EXPLAIN} opta_pattern opta_candidates"),
        (("say", OPTA, "--out", "a.wav"), f"{EXPLAIN} voice file start end"),
        (("check", demonstration_list()), f"{EXPLAIN} row sheet"),
        (("match", NAME), MATCH),
        (("hear", "fehlt.wav"), f"{MATCH} file engine seconds start end"),
        (("grade", "--expect", NAME, NAME), "verdict heard findings expected marks file"),
        (("models", "list"), "name kind installed path size problem download_size licence urls"),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)
def test_json_keys(cli, tmp_path, monkeypatch, arguments, keys):
    monkeypatch.chdir(tmp_path)
    assert cli(*arguments, "--json").records[0].keys() >= set(keys.split())


@pytest.mark.parametrize(
    ("name", "attributes"),
    {
        "Explanation": "input state opta callsign written spoken vehicle unit findings is_valid",
        "Match": f"{MATCH} unit as_dict",
        "Hearing": "match engine seconds start end as_dict",
        "Grade": "verdict heard findings errors marks model as_dict",
        "Callsign": "state kennwort place standort kennzahl nummer handheld function written",
        "Opta": "text state organisation region fields",
        "Unit": "callsign opta vehicle issi row findings",
        "Finding": "severity code message source as_dict",
    }.items(),
)
def test_attributes(name, attributes):
    kind = getattr(speakcall, name)
    assert {*dir(kind), *(f.name for f in dataclasses.fields(kind))} >= set(attributes.split())


def test_the_functions_make_the_round_trip(tmp_path):
    options, file = {"fleet": demonstration_list(), "state": "HE"}, tmp_path / "a.wav"
    assert speakcall.say(OPTA, file, **options).written == NAME
    (hearing,) = speakcall.hear(file.read_bytes(), **options)
    assert hearing.match.opta.text == speakcall.match(NAME, **options).opta.text == OPTA
    assert speakcall.grade(NAME, audio=file, **options).verdict == "pass"
    report = speakcall.check(options["fleet"])
    assert report.is_valid
    assert re.match(rf"{len(report.explanations)} Einheiten", report.summary)
    with pytest.raises(speakcall.SpeakcallError, match="fehlt"):
        speakcall.explain(OPTA, fleet=tmp_path / "fehlt.csv")


def test_text_functions_load_no_audio_or_speech_library():
    code = f"import speakcall as s, sys; s.explain({OPTA!r}); s.match('x'); s.grade('x', 'x')"
    command = [sys.executable, "-c", f"{code}; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "speakcall.api" in loaded
    assert not {"av", "numpy", "onnxruntime", "pyttsx3", "sounddevice", "vosk"} & set(loaded)
