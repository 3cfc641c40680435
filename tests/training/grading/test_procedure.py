"""Calls, answers, closing words, set phrases and corrections."""

import pytest

from speakcall.fleet.directory import Directory
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import REPEAT_REQUEST, Expected

A, B, L = "Florian Baunatal 2-19-1", "Florian Baunatal 2-43-1", "Leitstelle Kassel"
CALL, ANSWER = f"{L} von {A}, kommen", f"Hier {A}, kommen"
RECEIPT = f"Hier {A}, verstanden, Ende"
REPORT = f"{L} von {A}, 3 Verletzte, Lindenweg 12, kommen"
TO_ALL = f"An alle von {A}, Rückzug, kommen"
WAIT, LATER = f"Hier {A}, warten", f"Hier {A}, ich rufe wieder, Ende"
READ_BACK = "Verstanden, Rosenweg 20, kommen"
EXERCISE, REAL = "Übung, 7 Verletzte, kommen", "Tatsache, 1 Verletzter, kommen"
SLIP = "Florian Baunatal 2-19-2"

RIGHT = {
    CALL: [
        "leitstelle kassel von florian baunatal zwo neunzehn eins kommen",
        "Leitstelle Kassel - von Florian Baunatal 2/19/1 - kommen!",
        "„Leitstelle Kassel von Florian Baunatal 2-19-1, kommen.“",
        f"Die {L} vom {A}, kommen",
        f"{L} von Baunatal 2-19, kommen",
        f"Leitstelle von {A} kommen",
        f"{L} von {A}, kommen Sie",
        f"{L} von {A} mit Lagemeldung, kommen",
        f"Übung, {L} von {A}, kommen",
        f"{L} von {SLIP}, ich berichtige, {A}, kommen",
        f"{L} von {SLIP}, ich berichtige, 2-19-1, kommen",
        f"{L} von {SLIP}, ich berichtige: 19-1, kommen",
        f"{L} von {SLIP} ich berichtige eins kommen",
        f"{L} von {SLIP}, kommen, ich berichtige, von {A}, kommen",
        f"{L} von {SLIP}, äh nein, ich berichtige, {CALL}",
        f"{L} von Florian Vellmar, ich berichtige, Baunatal 2-19-1, kommen",
        f"{L} für, ich berichtige, von {A}, kommen",
        f"Leitstelle Fulda von {A}, ich berichtige, {L}, kommen",
    ],
    f"{B} von {A}, kommen": ["Baunatal 2-43 von Baunatal 2-19 kommen", "2-43-1 von 2-19-1 kommen"],
    "Wassertrupp von Gruppenführer, kommen": ["wassertrupp vom gruppenführer kommen"],
    f"Abschnitt Nord von {A}, kommen": [f"abschnitt nord von {A} kommen"],
    f"Einsatzleitung von {A}, kommen": [f"einsatzleitung von {A} kommen"],
    ANSWER: [f"hier {A} kommen", f"Hier ist {A}, kommen", f"{L}, hier {A}, kommen"],
    RECEIPT: [f"hier {A} verstanden ende", f"Hier {A}, habe verstanden. Ende."],
    "Verstanden, Ende": [RECEIPT, "verstanden ende"],
    REPORT: [
        f"{L} von Florian Baunatal zwo neunzehn eins drei Verletzte Lindenweg zwölf kommen",
        f"{L} von Florian Baunatal zwo neunzehn drei Verletzte Lindenweg zwölf kommen",
        f"{L} von Florian Baunatal, zwo, neunzehn, eins, drei Verletzte, Lindenweg 12, kommen",
        f"{L} von {A} 3 Verletzte Lindenweg 12 kommen",
        f"{L} von {A}, 3 Verletzte, Lindenweg 14, ich berichtige, Lindenweg 12, kommen",
        f"{L} von {A}, 2 Verletzte, ich berichtige, 3 Verletzte, Lindenweg 12, kommen",
        f"{L} von {A}, Lindenweg 14, 3 Verletzte, ich berichtige, Lindenweg 12, kommen",
        f"{L} von {A}, 3 Verletzte, Birkenweg 12, ich berichtige, Lindenweg 12, kommen",
    ],
    TO_ALL: [
        f"Hier {A} an alle, Rückzug, kommen",
        f"{A} an alle: Rückzug! kommen",
        f"An alle, hier {A}, Rückzug, kommen",
    ],
    f"{L} von {A}, Frage Einsatzort, kommen": [
        f"{L} von {A} Frage: wo ist die Einsatzstelle? kommen"
    ],
    WAIT: [
        f"hier {A} warten sie",
        f"Hier {A}, ich rufe wieder",
        f"Hier {A}, ich rufe zurück, Ende",
        f"Hier {A}, wir rufen Sie zurück",
    ],
    LATER: [f"Hier {A}, ich rufe zurück", f"hier {A} rufe wieder ende"],
    "Verstanden, wir warten, kommen": ["Verstanden, warten, kommen"],
    READ_BACK: ["Rosenweg 20, verstanden, Ende", "Auftrag übernommen, Rosenweg 20, kommen"],
    "Frage Standort, kommen": [
        "Geben Sie Ihren Standort durch, kommen",
        "melden sie ihren standort kommen",
        "Frage, wo ist Ihr Standort, kommen",
        "frage wo ist ihr standort kommen",
    ],
    EXERCISE: ["Übungsmeldung, sieben Verletzte, kommen", "übung sieben verletzte kommen"],
    REAL: ["Tatsache, keine Übung, ein Verletzter, kommen"],
    "Feuer aus, kommen": [
        "Feuer aus, Frage weitere Aufträge, kommen",
        "Zu Ihrer Frage, Feuer aus, kommen",
    ],
    "Die Drehleiter soll kommen, Ende": ["Drehleiter soll kommen Ende"],
    "Übung Ende, kommen": ["Übung Ende kommen"],
    "Wiederholen Sie alles nach Lindenweg, kommen": ["wiederholen sie alles nach lindenweg kommen"],
    "Lindenweg 14, ich berichtige, Lindenweg 12, kommen": [
        "Lindenweg vierzehn ich berichtige zwölf kommen",
        "Ich berichtige, Lindenweg 12, kommen",
    ],
    f"{L} von {A}, ich berichtige, 3 Verletzte, kommen": [
        f"{L} von {A}, ich berichtige, drei verletzte Personen, kommen"
    ],
    f"{L} von {A}, {B} ist eingetroffen, kommen": [f"{L} von {A} Baunatal 2-43 vor Ort kommen"],
}

WRONG = [
    (CALL, f"{A} von {L}, kommen", "names-swapped"),
    (f"{SLIP} von {A}, kommen", f"{A} von {SLIP}, kommen", "names-swapped"),
    (CALL, f"{L} für {A}, kommen", "von-wrong"),
    (CALL, f"{L} an {A}, kommen", "von-wrong"),
    (CALL, f"{L}, hier ist {A}, kommen", "von-wrong"),
    (CALL, f"{L}, {A}, kommen", "von-missing"),
    (f"{B} von {A}, kommen", f"{B} {A} kommen", "von-missing"),
    (CALL, f"{L}, kommen", "callsign-missing"),
    (CALL, ANSWER, "callsign-missing"),
    (CALL, f"{L} von {A}", "kommen-missing"),
    (CALL, f"{L} von {A}, Ende", "closing-wrong"),
    (CALL, f"{CALL}, Ende", "kommen-and-ende"),
    (CALL, f"{L} von {A}, bitte kommen", "courtesy"),
    (CALL, f"{CALL} bitte", "courtesy"),
    (CALL, f"Hallo {CALL}", "courtesy"),
    (CALL, f"{L} von Florian 2-19-1, kommen", "place-missing"),
    (CALL, f"Leitstelle Fulda von {A}, kommen", "place-wrong"),
    (CALL, f"{L} von {SLIP}, äh nein, 2-19-1, kommen", "berichtige-missing"),
    (CALL, f"{L} von {SLIP}, Korrektur, {A}, kommen", "berichtige-missing"),
    (CALL, f"{L} von {A}, ich berichtige, {SLIP}, kommen", "nummer-wrong"),
    (CALL, f"{L} von {A}, ich berichtige, zwo, kommen", "nummer-wrong"),
    (ANSWER, f"{A}, kommen", "hier-missing"),
    (ANSWER, f"{A} hört, kommen", "hier-missing"),
    (ANSWER, f"Hier {B}, kommen", "kennzahl-wrong"),
    (RECEIPT, f"Hier {A}, Ende", "verstanden-missing"),
    (RECEIPT, f"Hier {A}, nicht verstanden, Ende", "verstanden-missing"),
    (RECEIPT, f"Hier {A}, okay, verstanden, Ende", "jargon"),
    (RECEIPT, f"Hier {A}, verstanden, danke, Ende", "courtesy"),
    (REPORT, REPORT.replace("19-1", "19-2"), "nummer-wrong"),
    (REPORT, REPORT.replace("2-19-1,", "zwo neunzehn drei"), "nummer-wrong"),
    (REPORT, REPORT.replace("12,", "12, ich berichtige, Lindenweg 14,"), "number-wrong"),
    (TO_ALL, f"Hier {A}, Rückzug, kommen", "to-all-missing"),
    ("Frage Standort, kommen", "Wo ist Ihr Standort, kommen", "frage-missing"),
    ("Frage Standort, kommen", "Standort, Frage, kommen", "frage-missing"),
    ("Frage Standort, kommen", "Frage, wo bist du, kommen", "du"),
    ("Ich wiederhole, Lindenweg 12, kommen", "Lindenweg 12, kommen", "wiederhole-missing"),
    ("Ich berichtige, Lindenweg 12, kommen", "Lindenweg 12, kommen", "berichtige-missing"),
    (f"Hier {A}, warten", f"Hier {A}, Moment", "warten-missing"),
    (WAIT, f"{WAIT}, kommen", "warten-and-kommen"),
    (WAIT, f"hier {A} warten sie kommen", "warten-and-kommen"),
    (ANSWER, f"{WAIT}, kommen", "warten-and-kommen"),
    (LATER, WAIT, "rufe-wieder-missing"),
    (READ_BACK, "Verstanden, Rosenweg 20", "kommen-missing"),
    (READ_BACK, "Kein Auftrag übernommen, Rosenweg 20, kommen", "verstanden-missing"),
    ("Verstanden, Frage Standort, kommen", "Verstanden, Frage Standort, Ende", "closing-wrong"),
    ("Feuer aus, kommen", "Frage Feuer aus, kommen", "frage-wrong"),
    (REPORT, REPORT.replace("3 Verl", "Frage, 3 Verl"), "frage-wrong"),
    (EXERCISE, "Tatsache, 7 Verletzte, kommen", "tatsache-wrong"),
    (EXERCISE, "Keine Übung, 7 Verletzte, kommen", "tatsache-wrong"),
    (REAL, "Übung, ein Verletzter, kommen", "uebung-wrong"),
    (REAL, "übung ein verletzter kommen", "uebung-wrong"),
    (f"Übung, {CALL}", CALL, "uebung-missing"),
    ("Tatsache, 1 Verletzter, kommen", "Ein Verletzter, kommen", "tatsache-missing"),
    (f"{B} ist eingetroffen, kommen", f"{A} ist eingetroffen, kommen", "kennzahl-wrong"),
    (
        "Wiederholen Sie alles nach Weg, kommen",
        "Wiederholen Sie alles vor Weg, kommen",
        "fact-wrong",
    ),
]


@pytest.mark.parametrize(
    ("model", "answer"),
    [(model, text) for model, texts in RIGHT.items() for text in (model, *texts)],
)
def test_right_procedure(grade, model, answer):
    graded = grade(model, answer)
    assert graded.verdict == "pass", graded.findings


@pytest.mark.parametrize(("model", "answer", "code"), WRONG)
def test_each_mistake_has_its_own_code(grade, model, answer, code):
    assert grade(model, answer).errors == [code]


def test_procedure_is_cited_as_common_practice(grade):
    assert grade(CALL, f"{L} für {A}, kommen").findings[0].source == "übliche Praxis"


def test_all_mistakes_are_told_in_the_order_said(grade):
    answer = f"Hallo {L} für Florian Baunatal zwei neunzehn eins"
    assert grade(CALL, answer).errors == ["courtesy", "von-wrong", "zwo", "kommen-missing"]


@pytest.mark.parametrize(
    ("model", "answer", "setting", "code"),
    [
        (RECEIPT, f"Hier {A}, verstanden", {"ende": "model"}, "ende-missing"),
        (RECEIPT, f"Hier {A}, verstanden, kommen", {"ende": "model"}, "closing-wrong"),
        (READ_BACK, "Verstanden, Rosenweg 20, Ende", {"ende": "model"}, "closing-wrong"),
        ("Verstanden, kommen", "Verstanden, Ende", {"ende": "model"}, "closing-wrong"),
        (TO_ALL, TO_ALL, {"to_all": "last"}, "to-all-order"),
        (TO_ALL, f"Hier {A} an alle, Rückzug, kommen", {"to_all": "first"}, "to-all-order"),
        ("Nein, kommen", "Negativ, kommen", {"negativ": "forbidden"}, "negativ"),
        (
            "Verstanden, Lindenweg 12, Ende",
            "Verstanden, Ende",
            {"read_back": "required"},
            "read-back",
        ),
    ],
)
def test_disputed_points_are_lenient_until_set(grade, model, answer, setting, code):
    assert grade(model, answer).verdict == "pass"
    assert grade(model, answer, procedure=setting).errors == [code]


def test_the_closest_of_several_models_counts():
    graded = Grader(Directory(state="HE")).grade_text(Expected((CALL, ANSWER)), f"Hier {A}")
    assert (graded.model, graded.errors) == (ANSWER, ["kommen-missing"])


@pytest.mark.parametrize(
    ("answer", "errors"),
    [
        ("wiederholen Sie kommen", []),
        (f"Hier {A}, nicht verstanden, wiederholen Sie alles nach Lindenweg, kommen", []),
        ("Wie bitte?", ["courtesy", "wiederholen-missing", "kommen-missing"]),
        ("nochmal, kommen", ["wiederholen-missing"]),
    ],
)
def test_a_request_to_repeat_is_noticed_and_graded(answer, errors):
    grader = Grader(Directory(state="HE"))
    assert grader.grade_text(Expected((RECEIPT,)), answer).asks_repeat
    asked = grader.grade_text(REPEAT_REQUEST, answer)
    assert (sorted(asked.errors), asked.asks_repeat) == (sorted(errors), False)


@pytest.mark.parametrize("answer", [RECEIPT, "Ich wiederhole, Lindenweg 12, kommen"])
def test_other_answers_ask_for_no_repeat(grade, answer):
    assert not grade(CALL, answer).asks_repeat


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        (CALL, f"{L} von {A}, Durchsage, kommen"),
        (CALL, f"{L} von {A}, Sofort, kommen"),
        (CALL, f"{L} von {A}, Blitz Spruch, kommen"),
        (CALL, f"{L} von {A} mit Zieländerung, kommen"),
        (CALL, f"{L} von {A}, ich habe eine Lagemeldung für Sie, kommen"),
        (f"{L} von {A} mit Lagemeldung, kommen", CALL),
        (REPORT, REPORT.replace("3 Verl", "Sofort, Lagemeldung: 3 Verl")),
        (REPORT.replace("3 Verl", "Blitz, 3 Verl"), REPORT),
    ],
)
def test_an_announcement_is_no_fact_and_earns_no_finding(grade, model, answer):
    assert grade(model, answer).findings == ()


@pytest.mark.parametrize(
    ("model", "answer", "facts"),
    [
        (f"{L} von {A}, Sofort, kommen", CALL, (("Sofort",),)),
        ("Blitz, kommen", "Kommen", ()),
        (f"{L} von {A}, Blitz eingeschlagen, kommen", CALL, ()),
    ],
)
def test_such_a_word_is_due_where_it_is_the_message(grade, model, answer, facts):
    assert grade(model, answer, facts=facts).verdict != "pass"
    assert grade(model, model, facts=facts).verdict == "pass"


def test_a_model_with_warten_and_kommen_works_and_its_author_is_told():
    grader, expected = Grader(Directory(state="HE")), Expected((f"{WAIT}, kommen",))
    assert grader.grade_text(expected, WAIT).findings == ()
    assert grader.grade_text(expected, f"{WAIT}, kommen").verdict == "pass"
    assert "an der Stelle von „kommen“" in grader.problems(expected)[0]
    assert grader.problems(Expected((WAIT, LATER, f"Hier {A}, ich rufe wieder"))) == []


def test_okay_is_a_hint_before_a_transmission_and_an_error_instead_of_verstanden(grade):
    before = grade(RECEIPT, f"Okay, {RECEIPT}")
    assert [(f.code, f.severity) for f in before.findings] == [("jargon", "hint")]
    for answer in ("Okay, Ende", "Alles klar, Ende"):
        assert set(grade("Verstanden, Ende", answer).errors) == {"jargon", "verstanden-missing"}


@pytest.mark.parametrize(
    ("words", "is_du"),
    [
        ("ihr baut die Wasserversorgung auf", True),
        ("fahrt über die Feldstraße", True),
        ("habt ihr Wasser", True),
        ("braucht ihr Wasser", True),
        ("nehmt die Leiter mit", True),
        ("Fahrt zur Wache", False),
        ("auf der fahrt zur Wache", False),
        ("wo steht Ihr Fahrzeug", False),
        ("die Patientin braucht ihr Insulin", False),
        ("ihr geht es gut", False),
        ("bei ihr bleibt ein Helfer", False),
    ],
)
def test_a_crew_is_not_addressed_as_ihr(grade, words, is_du):
    assert ("du" in grade("Feuer aus, kommen", f"Feuer aus, {words}, kommen").errors) == is_du


@pytest.mark.parametrize(
    ("state", "vehicle"), [("HE", "Florian Baunatal 2-43-1"), ("BY", "Florian Inzell 40/1")]
)
def test_a_bare_function_is_a_warning_within_a_crew_where_the_rules_lack_it(grade, state, vehicle):
    own = f"{vehicle}-Angriffstrupp"
    model = f"{vehicle}-Wassertrupp von {own}, kommen"
    graded = grade(model, "Wassertrupp von Angriffstrupp, kommen", state)
    assert {(f.code, f.severity) for f in graded.findings} == {("short-form", "warning")}
    assert grade(model, "Angriffstrupp von Wassertrupp, kommen", state).errors == ["names-swapped"]
    assert grade(model, "Melder von Angriffstrupp, kommen", state).errors == ["function-wrong"]
    called = grade(f"{L} von {own}, kommen", f"{L} von Angriffstrupp, kommen", state)
    assert called.errors == ["short-form-ambiguous"]
    assert grade(own, "Angriffstrupp", state).verdict == "fail"
    other = "Hier Pelikan Musterdorf 99 Angriffstrupp, kommen"
    assert grade(f"Hier {own}, kommen", other, state).verdict == "fail"
