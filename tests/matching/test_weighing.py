import math

import pytest

from speakcall.matching.weighing import Caution, Hypothesis
from tests.matching.fleets import matcher, summary

ONE, TWO, UNLISTED = (f"Florian Baunatal 2-19-{nummer}" for nummer in "123")


@pytest.mark.parametrize(
    ("scores", "expected"),
    [
        ({ONE: -1, TWO: -3}, ONE),
        ({TWO: -3, ONE: -1}, ONE),
        ({ONE: -1, TWO: -1.5}, f"? {ONE} | {TWO}"),
        ({ONE: -1, "Florian Baunatal zwei neunzehn eins": -1}, ONE),
        ({UNLISTED: -1, ONE: -1.5}, ONE),
        ({UNLISTED: -1, ONE: -3.5}, f"? +{UNLISTED} | {ONE}"),
        ({UNLISTED: -1, ONE: -5}, f"+{UNLISTED}"),
        ({UNLISTED: -1, "Florian Baunatal 2-19-4": -1.1}, f"+{UNLISTED}"),
        ({"Guten Tag": -1, ONE: -9}, "-"),
        ({"Guten Tag": -1, ONE: -2.5}, f"? {ONE}"),
        ({ONE: -math.inf, TWO: math.nan}, "-"),
        ({}, "-"),
        (
            {f"{ONE} von Christoph 7": -1, f"{TWO} von Christoph 7": -1.2},
            f"an ? {ONE} | {TWO} ; von Christoph 7",
        ),
    ],
)
def test_a_close_rival_makes_a_mention_ambiguous(scores, expected):
    readings = [Hypothesis(text, score) for text, score in scores.items()]
    assert summary(matcher().decide(readings, Caution(listed_bonus=2, margin=1))) == expected


def test_the_top_level_follows_the_doubt():
    match = matcher().decide([Hypothesis(ONE, -1), Hypothesis(TWO, -1)])
    assert (match.heard, match.status, match.callsign, match.unit) == (ONE, "ambiguous", None, None)
