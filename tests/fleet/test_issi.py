import pytest

from speakcall.fleet.issi import issi_digits


@pytest.mark.parametrize(
    "text",
    [
        "5120401",
        "5.120.401",
        "5\u00a0120\u00a0401",
        "5120401,0",
        "5,120401E+06",
        "262-1001-5120401",
    ],
)
def test_the_ways_to_write_an_issi(text):
    assert issi_digits(text) == "5120401"


@pytest.mark.parametrize("text", ["5,12E+06", "48.5120401", "5120401,5", "40/1", "offen", ""])
def test_what_is_none(text):
    assert issi_digits(text) == ""
