"""A user's ruleset of format 1 gives what it gave when that format was released."""

from pathlib import Path

import pytest

from speakcall.callsign.rulebook import Rulebook, load_ruleset
from speakcall.fleet.directory import Directory

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def altland():
    return Directory(Rulebook(HERE), state="AL")


@pytest.mark.parametrize(
    ("name", "optas"),
    [
        ("Florian Altdorf 19", ["ALFW AK 7.119MTW     .1."]),
        ("Florian Altdorf 01", ["ALFW AK 7.001LTR     ..."]),
        ("Florian Altkreis 3-19-1", ["ALFW AK 3..19MTW     .1."]),
        ("Rotkreuz Altkreis 3-19-1", ["ALDRKAK 3..19MTW     .1.", "ALDRKAK 3.#19MTW     .1."]),
    ],
)
def test_names_give_the_same_optas(altland, name, optas):
    assert list(altland.explain(name).outline.candidates) == optas


@pytest.mark.parametrize(
    ("opta", "written", "codes"),
    [
        ("ALFW AK 7.119MTW     ...", "Florian Altdorf 1-19", ["nummer-missing"]),
        ("ALFW AK 7.119MTW     .1A", "Florian Altdorf 1-19-1-A", ["handheld-letter"]),
        ("ALFW AK 7.016HRT     .3.", "Florentine Altdorf 16-3", []),
        ("ALFW AK 7.120MTW     .1.", "Florian Altdorf 1-20-1", []),
        ("ALFW AK 3.#19MTW     .1.", "Florian Altkreis 3-19-1", []),
    ],
)
def test_optas_give_the_same_names_and_findings(altland, opta, written, codes):
    explained = altland.explain(opta)
    assert (explained.written, [finding.code for finding in explained.findings]) == (written, codes)


def test_a_standort_of_two_digits_means_padded_running_numbers():
    file = load_ruleset(HERE / "musterland.toml").file
    assert (file.format, file.notation.padded_nummer) == (2, True)
    assert not file.notation.lone_standort_optional
    assert not file.checks.nummer_in_opta
