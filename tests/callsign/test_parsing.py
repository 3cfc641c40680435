import pytest

from speakcall.callsign.parsing import read_callsign
from speakcall.callsign.prior import log_prior
from speakcall.callsign.slots import Slots
from speakcall.callsign.speech import spoken
from tests.support.fleets import parse_fleet
from tests.support.rulesets import RULEBOOK, directory, named


@pytest.mark.parametrize(
    ("state", "text", "body"),
    [
        ("BY", "Kater Ebersberg-Land 6/12", "K:6 N:12"),
        ("BY", "Rotkreuz Passau 7/2", "K:7 N:2"),
        ("BY", "Rotkreuz Passau 41/14/2", "S:41 K:14 N:2"),
        ("HE", "Florian Lützelbach 48", "K:48"),
        ("HE", "Florian Lützelbach 48-12", "K:48 N:12"),
        ("HE", "Florian Wiesbaden 48-12", "S:48 K:12"),
        ("HE", "Florian Vellmar drei vier und sechzig eins", "S:3 K:64 N:1"),
        ("NI", "Florian Verden 99-2-1", "S:99 K:02 N:1"),
        ("BW", "Florentine Backnang 31", "N:31"),
        ("BW", "Florentine Backnang 2/44-1-3", "S:2 K:44 N:1 H:3"),
        ("ST", "Florian Barleben C", "H:C"),
        ("KL", "Florian Ostheim eins H L F zwanzig zwo", "S:1 T:HLF20 N:2"),
        ("KL", "florian ostheim 03-elw 1-1", "S:3 T:ELW1 N:1"),
        ("KL", "Florian Ostheim 3 GW-L2 1", "S:3 T:GW-L2 N:1"),
        ("KL", "Rotkreuz Ostheim 25-RTW-C", "S:25 T:RTW L:C"),
        ("NW", "Florian Unna 1 LF 16/12 1", "S:1 T:LF16/12 N:1"),
        ("NW", "Florian Unna 01 LF20KatS 01", "S:01 T:LF20KatS N:01"),
        ("NW", "Florian Unna RTW 2", "T:RTW N:2"),
    ],
)
def test_each_item_fills_its_slot(state, text, body):
    """Standort, Kennzahl, Typ, Nummer, Letter and Handheld go by their initials."""
    parts = named(state, text).body.items()
    assert " ".join(f"{role[0].upper()}:{value}" for role, value in parts) == body


@pytest.mark.parametrize(
    ("state", "text", "function"),
    [
        ("ST", "Schlauchtruppführer Florian Barleben 43 1", "Schlauchtruppführer"),
        ("BW", "Florentine Backnang 2/44 Einheitsführerin", "Einheitsführerin"),
        ("BW", "Rotkreuz Biberach LNA", "LNA"),
        ("HE", "Abschnittsleiter Florian Vellmar 1-11-1", "Abschnittsleiter"),
        ("BY", "Florian Senden 30/1 Drehleiter", ""),
    ],
)
def test_the_functions_are_no_closed_list(state, text, function):
    name = named(state, text)
    assert (name.function, name.place in text, " " in name.place) == (function, True, False)


@pytest.mark.parametrize(
    ("state", "text"),
    [
        ("HE", "Florian Vellmar 1 HLF20 1"),
        ("KL", "Florian Ostheim 1-46-1"),
        ("BW", "Florian Backnang 100/44-1"),
    ],
)
def test_items_that_fit_no_slots_are_refused_and_never_another_unit(state, text):
    name, findings = read_callsign(text, RULEBOOK[state])
    assert (name, [finding.code for finding in findings]) == (None, ["bad-numbers"])


def test_a_type_after_a_whole_name_is_a_remark():
    name, findings = read_callsign("Florian Unna 1/44-1 LF 16", RULEBOOK["NW"])
    assert (name.typ, [finding.code for finding in findings]) == ("", ["text-ignored"])


def test_separators_that_make_an_odd_name_earn_a_hint_at_the_usual_one():
    name, (hint,) = read_callsign("Florian Backnang 19/1", RULEBOOK["BW"])
    assert (name.standort, hint.code) == ("19", "other-reading")
    assert "Florian Backnang 19-1" in hint.message


def test_any_type_of_unit_may_begin_a_hessian_kats_name():
    name = named("HE", "Gefahrstoff-Messgruppe 2 Main-Kinzig")
    assert (name.form, name.nummer, name.place) == ("einheit", "2", "Main-Kinzig")


def test_an_opta_gives_a_name_with_its_type():
    explained = directory("KL").explain("KLFW OST    1HLF20    2 ")
    assert spoken(explained.callsign) == "Florian Ostheim eins HLF zwanzig zwo"
    assert explained.vehicle == "Hilfeleistungslöschgruppenfahrzeug 20"


@pytest.mark.parametrize("state", ["HE", "BY", "KL", "NW", None])
def test_nationwide_rules_apply_to_their_kennwort_in_every_state(state):
    explained = directory(state).explain("Heros Lemgo 22 51")
    assert (explained.written, explained.vehicle) == ("Heros Lemgo 22/51", "Gerätekraftwagen")
    assert explained.findings == ()


def test_nationwide_rules_are_no_state_to_choose():
    assert {RULEBOOK[state].file.nationwide for state in RULEBOOK.states} == {False}
    assert {"HE", "KL", "ML", "NW"} < set(RULEBOOK.states)


def test_an_ordinary_vehicle_is_likelier_than_an_odd_name():
    rows = ["2-19-1", "2-19-5", "2-19-13", "2-35"]
    priors = [log_prior(named("HE", f"Florian Vellmar {row}")) for row in rows]
    assert priors[0] == 0
    assert priors == sorted(set(priors), reverse=True)


@pytest.mark.parametrize(
    ("picture", "problem"),
    [
        ("{kennwort} {place} {farbe}", "gibt es nicht"),
        ("{kennwort} {place} {nummer}", "es fehlt"),
        ("{kennwort} {place} {kennzahl}-{kennzahl}", "doppelt"),
        ("{kennwort} {place} {kennzahl}{nummer}", "Trennzeichen"),
        ("{place} {kennwort} {kennzahl}", "am Anfang"),
        ("{kennwort} {place} {kennzahl", "Teile stehen als"),
    ],
)
def test_a_faulty_picture_of_slots_is_refused(picture, problem):
    with pytest.raises(ValueError, match=problem):
        Slots(picture)


def test_a_lists_rows_are_read_by_their_kennwort_too():
    rows = b"Funkrufname\nFlorian Vellmar 1-46-1\nHeros Lemgo 22 51\n"
    fleet = parse_fleet(rows, "liste.csv", RULEBOOK, state="HE")
    assert [unit.callsign.rules.name for unit in fleet] == ["Hessen", "Hilfswerk"]
