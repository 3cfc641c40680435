"""What the tasks made from the tables and the demonstration fleet teach."""

from random import Random

import pytest

from speakcall.training.drills.generators import GENERATORS
from speakcall.training.drills.stage import Stage
from tests.support.drills import directory


def steps(generator, state):
    makers = GENERATORS[generator](Stage(directory(state)))
    return [make(Random(1)) for make in makers.values()]


@pytest.mark.parametrize(
    ("state", "shown", "accepted"),
    [
        ("BW", "Kommandant einer kreisangehörigen Gemeindefeuerwehr", ("2",)),
        ("BW", "Kreisbrandmeister", ("1",)),
        ("BY", "Organisatorischer Leiter", ("6",)),
        ("HE", "Leitender Notarzt", ("07",)),
        ("NI", "Leiterin oder Leiter der Organisation", ("01",)),
        ("ST", "Kreisbrandmeister oder Stellvertreter", ("1",)),
    ],
)
def test_a_leaders_kennzahl_is_asked(state, shown, accepted):
    asked = {step.shown: step.check.accepted for step in steps("kennzahl-of-type", state)}
    assert asked[shown] == accepted


def test_the_scenes_kennwort_is_asked_only_where_it_is_in_use():
    accepted = {s.solution: s.check.accepted for s in steps("kennwort-of-organisation", "BW")}
    assert accepted["Malta"] == ("Malta",)
    assert accepted["Johannes"] == ("Johannes", "Malta")
    assert "Antonius" in accepted
    assert "Florentine" in [step.shown for step in steps("organisation-of-kennwort", "BW")]
    assert "Florentine" not in [step.solution for step in steps("kennwort-of-organisation", "BY")]


@pytest.mark.parametrize(
    ("generator", "state", "names"),
    [
        ("say-callsign", "HE", {"Christoph 28", "Löschzug 2 Fulda"}),
        ("read-opta", "BY", {"Rotkreuz Traunstein-Land 61/14/10", "Kater Traunstein-Land 6/52"}),
        ("read-opta", "BW", {"Florian Marbach 2", "Florian Marbach 2/3"}),
    ],
)
def test_the_rarer_kinds_of_name_are_taught(generator, state, names):
    assert names <= {step.solution for step in steps(generator, state)}
