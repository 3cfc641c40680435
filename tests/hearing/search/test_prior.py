import pytest

from speakcall.callsign.prior import log_prior
from speakcall.hearing.search.prior import FleetPrior
from speakcall.matching.matcher import Matcher
from tests.support.drills import directory
from tests.support.lattices import NAME, calibration, rescorer


def prior(text):
    return rescorer().prior.of(rescorer().matcher.match(text)).log_prior(calibration().weights)


@pytest.mark.parametrize(
    ("usual", "odd"),
    [
        ("2, 19, 1", "2, 1, 9, 1"),
        ("2, 46, 1", "2, 46"),
        ("2, 46, 1", "2, 46, 1, 1"),
        ("2, 19, 1", "2, 46, 2"),
        ("2, 46, 2", "2, 48, 2"),
        ("2, 46, 3", "2, 46, 8"),
    ],
)
def test_the_more_usual_of_two_rows_has_the_higher_prior(usual, odd):
    assert prior(f"{NAME} {usual}") > prior(f"{NAME} {odd}")


def test_a_listed_name_costs_nothing_and_other_words_cost_much():
    assert prior(f"{NAME} 2, 19, 1") == 0
    assert prior("Guten Tag") == calibration().weights.no_callsign


def test_without_a_fleet_no_name_pays_for_being_unlisted():
    match = Matcher(directory("HE")).match("Florian Fulda 1, 46, 1")
    assert FleetPrior(directory("HE")).of(match).log_prior(calibration().weights) == 0


def test_the_look_ahead_favours_the_beginnings_of_the_rows_listed_at_the_place():
    rows = rescorer().prior.listed_rows(["Florian Vellmar"])
    assert rows == {(1, 43, 1), (1, 4, 3, 1)}
    look_ahead = rescorer().prior.look_ahead(rows, calibration())
    assert [look_ahead(row) for row in [(), (1,), (1, 4), (1, 43, 1)]] == [0, 0, 0, 0]
    assert look_ahead((2,)) == look_ahead((1, 43, 1, 1)) < calibration().weights.unlisted


def test_an_unlisted_name_has_the_prior_of_its_rules_and_a_listed_one_does_not():
    odd = "Florian Fulda 1-46-12"
    match = Matcher(directory("HE")).match(odd)
    weights = calibration().weights
    by_rules = weights.rules_prior * log_prior(match.callsign)
    assert FleetPrior(directory("HE")).of(match).log_prior(weights) == by_rules < 0
    listing = directory("HE", f";{odd}")
    assert FleetPrior(listing).of(Matcher(listing).match(odd)).log_prior(weights) == 0


def test_a_helicopters_number_is_listed_after_its_kennwort():
    fleet = FleetPrior(directory("HE", ";Christoph 28", ";Florian Fulda 1-46-1"))
    assert (28,) in fleet.listed_rows(["Christoph"])
    assert (28,) not in fleet.listed_rows(["Florian Fulda"])
