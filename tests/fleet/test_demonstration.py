"""The invented fleet."""

from collections import Counter

import pytest

from speakcall.callsign.rulebook import Rulebook
from speakcall.fleet.checking import check_fleet
from speakcall.fleet.demonstration import demonstration_fleet, demonstration_list
from speakcall.resources import data_dir

FLEET = demonstration_fleet()
RESCUE = {"RTW", "NEF", "KTW"}
DISASTER_CONTROL = {"ELW 2", "GW-San", "KTW-B", "LF-KatS", "Dekon P"}


def test_it_checks_clean_and_says_that_it_is_invented():
    report = check_fleet(data_dir("drills") / "demonstration-fleet.csv")
    assert report.summary == f"{len(FLEET)} Einheiten geprüft: keine Befunde."
    assert "Erfundene Übungsflotte" in report.notes[0]
    assert FLEET.invented


@pytest.mark.parametrize("code", sorted(set(Rulebook().choices) - set(FLEET.states)))
def test_a_state_without_optas_has_a_list_of_names_that_passes_the_check(code):
    report = check_fleet(demonstration_list(code))
    assert "Erfundene Übungsflotte" in report.notes[0]
    assert len(report.units) > 20
    assert {f.code for unit in report.units for f in unit.findings} <= {"kennzahl-unknown"}
    rules = Rulebook()[code]
    assert {unit.callsign.rules for unit in demonstration_fleet(code=code)} == {rules}


@pytest.mark.parametrize("state", FLEET.states)
def test_each_state_has_units_for_every_drill(state):
    units = [unit for unit in FLEET if unit.callsign.state == state]
    vehicles = Counter(unit.vehicle for unit in units)
    assert vehicles["Leitstelle"] == 1
    assert sum(unit.opta.organisation == "FW" for unit in units if unit.opta) >= 15
    assert sum(vehicles[typ] for typ in RESCUE) >= 6
    assert sum(vehicles[typ] for typ in DISASTER_CONTROL) >= 4
