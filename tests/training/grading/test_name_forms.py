"""Forms of a name that the texts permit or forbid beyond its wording. All names are invented."""

import pytest

from speakcall import Speakcall
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected
from tests.support.rulesets import directory


def outcome(graded):
    return " ".join([graded.verdict, *(finding.code for finding in graded.findings)])


CASES = {
    ("KL", "Florian Ostheim 1-HLF20-2"): {
        "Florian Ostheim eins ha el ef zwanzig zwo": "pass",
        "Florian Ostheim eins LF zwanzig zwo": "fail typ-wrong",
        "Florian Ostheim eins HLF zehn zwo": "fail typ-wrong",
        "Florian Ostheim eins zwo": "fail typ-missing",
        "eins HLF zwanzig zwo": "pass short-form",
    },
    ("KL", "Rotkreuz Ostheim 25-RTW-C"): {
        "Rotkreuz Ostheim fünfundzwanzig RTW Cäsar": "pass",
        "Rotkreuz Ostheim fünfundzwanzig KTW Cäsar": "fail typ-wrong",
        "Rotkreuz Ostheim fünfundzwanzig RTW Berta": "fail letter-wrong",
        "Rotkreuz Ostheim fünfundzwanzig RTW": "fail letter-missing",
    },
    ("KL", "Florian Ostheim 34-HLF20-2"): {
        "Florian Ostheim vierunddreißig H L F zwanzig zwo": "pass"
    },
    ("BW", "Florian Backnang 2/44-1 B"): {
        "Florentine Backnang zwo vierundvierzig eins Einheitsführer": "pass function-assumed",
        "Florentine Backnang zwo vierundvierzig eins zwo": "pass",
        "Florentine Backnang zwo vierundvierzig eins drei": "fail handheld-wrong",
        "Florentine Backnang zwo vierundvierzig eins": "fail handheld-missing",
        "Florentine Backnang zwo zweiundvierzig eins Melder": "fail kennzahl-wrong",
    },
    ("BW", "Malta Biberach 51/23-1 Gruppenführer"): {
        "Johannes Gruppenführer": "pass scene-kennwort short-form",
        "Malta Biberach Gruppenführer": "pass short-form",
    },
    ("BW", "Florentine Backnang 23"): {"Florian Backnang dreiundzwanzig": "fail kennwort-wrong"},
    ("ST", "Melder Florian Barleben 43/1"): {
        "Florentine Melder": "pass scene-kennwort short-form",
        "Rotkreuz Melder": "fail kennwort-wrong short-form",
    },
    ("BY", "Florian Senden 40/1-2"): {
        "Florian Senden vierzig eins Maschinist": "unsure short-form-unknown",
    },
    ("BY", "Florian Senden 40/1"): {
        "Florian Senden vierzig eins, nein, vierzig zwo": "fail berichtige-missing nummer-wrong",
        "Florian Senden vierzig eins oder vierzig zwo": "fail extra-words extra-words",
        "Florian Senden vierzig eins, ich berichtige, Pfuhl vierzig eins": "fail place-wrong",
        "Florian Pfuhl vierzig eins, ich berichtige mich, Senden vierzig eins": "pass",
    },
    ("BY", "Rotkreuz Passau 72/71/1"): {"Rotkreuz Passau einundsiebzig eins": "pass short-form"},
    ("BY", "Rotkreuz Passau 62/14/1"): {"Rotkreuz Passau vierzehn eins": "fail standort-missing"},
    ("BY", "Florian Senden 36/1 mit AB Rüst"): {
        "Florian Senden sechsunddreißig eins": "pass",
        "Florian Senden sechsunddreißig eins mit dem Abrollbehälter Rüst": "pass",
        "Florian Senden sechsunddreißig eins mit AB Wasser": "fail load-wrong",
    },
    ("BY", "Florian Senden 36/1"): {"Florian Senden sechsunddreißig eins mit AB Rüst": "pass"},
    ("HE", "Florian Vellmar 3-00"): {"Florian Vellmar drei null null": "pass extra-zero"},
    ("HE", "Akkon Kreis Kassel 3-83-1"): {
        "Akkon Kassel drei dreiundachtzig eins": "unsure short-form-unknown"
    },
    ("HE", "Florian Kreis Gießen 01"): {"Florian Gießen null eins": "fail place-wrong"},
    ("BW", "Rotkreuz Biberach 3-1"): {
        "Rotkreuz Biberach OrgL": "pass short-form",
        "Rotkreuz Biberach LNA": "fail function-wrong",
    },
    # The model itself breaks a rule.
    ("BY", "Melder Florian Senden 40/1"): {
        "Melder Florian Senden vierzig eins": "pass function-order",
        "Melder Florian Senden vierzig zwo": "fail function-order nummer-wrong",
    },
}


@pytest.mark.parametrize(
    ("state", "model", "answer", "expected"),
    [
        (*key, answer, expected)
        for key, cases in CASES.items()
        for answer, expected in cases.items()
    ],
)
def test_a_form_of_the_name(state, model, answer, expected):
    grader = Grader(directory(state))
    graded = grader.grade_text(Expected((f"Hier {model}, kommen",)), f"Hier {answer}, kommen")
    assert outcome(graded) == expected


def test_the_bare_function_is_enough_only_among_one_vehicles_crew():
    grader, answer = Grader(directory("ST")), "Melder von Maschinist, kommen"
    for caller, verdict in (("43/1", "pass"), ("19/1", "fail")):
        model = f"Melder Florian Barleben 43/1 von Maschinist Florian Barleben {caller}, kommen"
        assert grader.grade_text(Expected((model,)), answer).verdict == verdict


@pytest.mark.parametrize(
    ("model", "answer", "expected"),
    [
        ("Florian Senden 40/1-2", "Florian Senden vierzig eins Maschinist", "pass"),
        ("Florian Senden 40/1-2", "Florian Senden vierzig eins Melder", "fail function-wrong"),
        ("Florian Senden 40/1-4", "Florian Senden vierzig eins Maschinist", "fail function-wrong"),
        ("Florian Erding-Land 1", "Florian Erding eins", "fail place-wrong short-form"),
    ],
)
def test_the_fleet_settles_what_the_rules_leave_open(tmp_path, model, answer, expected):
    fleet = tmp_path / "liste.csv"
    rows = [
        "OPTA;Funkrufname",
        "BYFW NU SENDEHLF20 40 1 ;Florian Senden 40/1",
        "BYFW NU SENDEHLF20 40 12;Florian Senden 40/1-Maschinist",
        "BYFW ED ED   KBR    1   ;Florian Erding-Land 1",
        "BYFW ED ERDINKDT    1   ;Florian Erding 1",
    ]
    fleet.write_text("\n".join(rows), encoding="utf-8")
    assert outcome(Speakcall(state="BY", fleet=fleet).grade(model, answer)) == expected
