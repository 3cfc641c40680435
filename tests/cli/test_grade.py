import pytest

from speakcall.audio.clip import silence
from speakcall.audio.files import write_wav
from tests.support.hearing import recorded

MODEL = "Leitstelle Kassel von Florian Baunatal 2-19-1, kommen"
CALL = "Leitstelle Kassel von Florian Baunatal, {}, kommen"
HESSEN = ("--state", "HE", "--json")


def outcome(record):
    errors = [finding["code"] for finding in record["findings"] if finding["severity"] == "error"]
    return record["verdict"], errors


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        (CALL.format("zwo, neunzehn, eins"), ("pass", [])),
        (CALL.format("zwei, neunzehn, eins"), ("fail", ["zwo"])),
        (CALL.format("zwo, dreißig, eins"), ("fail", ["kennzahl-wrong"])),
        (
            "Leitstelle Kassel von Florian Baunatal, zwo, neunzehn, eins, bitte kommen",
            ("fail", ["courtesy"]),
        ),
        (CALL.format("zwo, eins, neun, eins"), ("fail", ["digit-by-digit"])),
        (CALL.format("zwo, neunzehn, eins").removesuffix(", kommen"), ("fail", ["kommen-missing"])),
    ],
)
def test_typed_and_spoken_get_the_same_verdict(cli, tmp_path, said, expected):
    file = recorded(tmp_path / "antwort.wav", said)
    result = cli("grade", "--expect", MODEL, said, "--audio", file, *HESSEN)
    assert [outcome(record) for record in result.records] == [expected] * 2
    assert result.exit_code == (expected[0] != "pass")


def test_lines_of_model_and_text_or_recording(cli, tmp_path):
    write_wav(silence(1), tmp_path / "still.wav")
    answers = (MODEL, tmp_path / "still.wav", tmp_path / "fehlt.wav")
    lines = "".join(f"{MODEL}\t{answer}\r\n" for answer in answers) + "ohne Tabulator\n"
    result = cli("grade", "-", *HESSEN, input=lines)
    assert [record["verdict"] for record in result.records] == ["pass", *["unsure"] * 3]
    assert result.records[1]["findings"][0]["code"] == "no-speech"
    assert outcome(result.records[3]) == ("unsure", ["bad-line"])
    assert result.exit_code == 2


def test_a_person_is_told_the_rule_and_the_right_form(cli):
    result = cli("grade", "--state", "HE", "--expect", MODEL, CALL.format("zwei, neunzehn, eins"))
    assert "Funkrufnamenkatalog Hessen" in result.stdout
    assert f"Richtig ist: {CALL.format('zwo, neunzehn, eins')}" in result.stdout


@pytest.mark.parametrize("said", ["Florian Marbach", "Florentine Asperg"])
def test_one_right_word_does_not_carry_a_wrong_one(cli, tmp_path, said):
    file = recorded(tmp_path / "antwort.wav", f"{said}, eins, neunzehn, eins")
    model = ("--expect", "Florian Asperg 1/19-1", "--state", "BW")
    assert cli("grade", *model, "--audio", file, "--json").records[0]["verdict"] != "pass"
