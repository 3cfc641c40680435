"""Times as people say them."""

import pytest

from speakcall.german.clock import everyday_time
from speakcall.german.quantities import with_numbers
from speakcall.german.tokens import tokenise


@pytest.mark.parametrize(
    ("text", "hour", "minute"),
    [
        ("halb drei", 2, 30),
        ("Viertel vor sieben", 6, 45),
        ("viertel sieben", 6, 15),
        ("dreiviertel elf", 10, 45),
        ("zehn vor vier", 3, 50),
        ("fünf nach halb acht", 7, 35),
    ],
)
def test_an_everyday_time_is_in_the_morning_or_after_noon(text, hour, minute):
    time = everyday_time(with_numbers(tokenise(text)), 0)
    assert time.minutes == {hour * 60 + minute, (hour + 12) * 60 + minute}


@pytest.mark.parametrize("text", ["halb voll", "zehn vor Ort", "Viertel"])
def test_other_words_are_no_time(text):
    assert everyday_time(with_numbers(tokenise(text)), 0) is None
