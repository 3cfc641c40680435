import logging

from tests.support.hearing import demonstration_list, recorded

SAID, WRITTEN = "Florian Hünfeld, eins, neunzehn, eins", "Florian Hünfeld 1-19-1"


def test_hear_shows_the_parts_of_its_scores_and_keeps_its_json_clean(cli, tmp_path):
    arguments = (
        "hear",
        recorded(tmp_path / "a.wav", SAID),
        "--fleet",
        demonstration_list(),
        "--json",
    )
    result = cli(*arguments, "--debug")
    assert [record["callsign"] for record in result.records] == [WRITTEN]
    assert all(line.startswith("debug: ") for line in result.stderr.splitlines())
    shown = " ".join(result.stderr.split())
    assert "Summe Name Zahlen Prior Klang Kandidat" in shown
    assert len(result.stderr.splitlines()) < 60
    assert f"„Florian Hünfeld 1, 19, 1“ -> match {WRITTEN}" in shown
    assert cli(*arguments).stderr == ""


def test_grade_shows_the_options_of_each_position(cli, tmp_path):
    clip = recorded(tmp_path / "a.wav", SAID)
    result = cli(
        "grade", "--expect", WRITTEN, "--audio", clip, "--state", "HE", "--json", "--debug"
    )
    assert [record["verdict"] for record in result.records] == ["pass"]
    assert "Erwartet „neunzehn“" in result.stderr
    assert "„neunzehn“ (model)" in result.stderr
    assert "(number" in result.stderr


def test_match_prints_the_same_result_and_leaves_logging_as_it_was(cli):
    result = cli("match", SAID, "--debug")
    assert result.stdout == cli("match", SAID).stdout
    assert result.stderr.startswith("debug: ")
    logger = logging.getLogger("speakcall")
    assert (logger.level, logger.handlers) == (logging.NOTSET, [])
