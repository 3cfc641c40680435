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
    assert "total name numbers prior change candidate" in shown
    assert f'"Florian Hünfeld 1, 19, 1" -> match {WRITTEN}' in shown
    assert cli(*arguments).stderr == ""


def test_grade_shows_the_options_of_each_position(cli, tmp_path):
    clip = recorded(tmp_path / "a.wav", SAID)
    result = cli(
        "grade", "--expect", WRITTEN, "--audio", clip, "--state", "HE", "--json", "--debug"
    )
    assert [record["verdict"] for record in result.records] == ["pass"]
    assert 'expected "neunzehn"' in result.stderr
    assert '"neunzehn" (model)' in result.stderr
    assert "(number" in result.stderr


def test_match_prints_the_same_result_and_leaves_logging_as_it_was(cli):
    assert cli("match", SAID, "--debug").stdout == cli("match", SAID).stdout
    logger = logging.getLogger("speakcall")
    assert (logger.level, logger.handlers) == (logging.NOTSET, [])
