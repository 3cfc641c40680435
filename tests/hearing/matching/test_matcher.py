from pathlib import Path

import pytest

from tests.hearing.matching.fleets import matcher, summary


def transcripts():
    for line in Path(__file__).with_name("transcripts.txt").read_text("utf-8").splitlines():
        if line == "[]" or (line.startswith("[") and "=" in line):
            pairs = (pair.split("=") for pair in line[1:-1].split())
            setting = {key: value != "no" and value for key, value in pairs}
        elif line and not line.startswith("#"):
            text, _, meaning = line.partition(" => ")
            if meaning:
                expected = meaning
            yield pytest.param(setting, text, expected, id=text)


@pytest.mark.parametrize(("setting", "text", "expected"), list(transcripts()))
def test_transcript(setting, text, expected):
    assert summary(matcher(**setting).match(text)) == expected
