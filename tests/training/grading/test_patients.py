"""A patient's name is not radioed, and other names are."""

import pytest

MODEL = "Patient bewusstlos, kommen"


@pytest.mark.parametrize(
    ("words", "marked"),
    [
        ("Frau Hildegard Becker mit Demenz", "Frau Hildegard Becker"),
        ("Herr Czerny war betrunken", "Herr Czerny"),
        ("wir bringen Herrn Koch ins Krankenhaus", "Herrn Koch"),
        ("Herr Meier Krankenhaus", "Herr Meier"),
        ("es ist Thomas Zawadil", "Thomas Zawadil"),
        ("Hans-Peter Obermaier ist gestürzt", "Hans-Peter Obermaier"),
        ("Patient Müller", "Müller"),
        ("Patient Klaus Meier 74 Jahre", "Klaus Meier"),
        ("Klaus Meier 74 Jahre", "Klaus Meier"),
        ("Florian Huber ist gestürzt", "Florian Huber"),
        ("Anton Müller ist gestürzt", "Anton Müller"),
        ("Meier, geboren am 12.03.1954", "Meier, geboren am 12.03.1954"),
        ("frau schneider ist gestürzt", "frau schneider"),
        ("erika schneider ist gestürzt", "erika schneider"),
    ],
)
def test_a_name_is_an_error_and_is_marked(grade, words, marked):
    graded = grade(MODEL, f"Patient bewusstlos, {words}, kommen")
    marks = [m for m in graded.marks if m.code == "patient-name" and m.severity == "error"]
    assert [graded.heard[mark.start : mark.end] for mark in marks] == [marked]


@pytest.mark.parametrize(
    "words",
    [
        "eine Frau mit Atemnot",
        "ältere Frau Oberschenkel gebrochen",
        "Frau Mitte 50",
        "Frau Kopfplatzwunde",
        "die frau klein und schlank",
        "Patient Kategorie rot",
        "Patient Schwarz",
        "Person Keller",
        "wir sind Herr der Lage",
        "Konrad-Adenauer-Straße 3",
        "Karl Marx Allee",
        "Max Planck 12",
        "friedrich ebert straße",
        "Hermann-Müller-Weg",
        "Paul Gerhardt Haus",
        "Albert Schweitzer Krankenhaus",
        "Pflegeheim Maria Frieden",
        "Firma Karl Müller",
        "Sankt Anna Stift",
        "Otto Lilienthalstraße",
        "max zehn Minuten",
        "Max Druck erreicht",
        "Martha Anton Richard Kaufmann",
        "Florian Baunatal 2-43-1 ist da",
        "Christoph Kassel ist gelandet",
        "Notarzt Dr. Anna Weber ist da",
        "Ansprechpartner ist Herr Weber",
        "Jahrgang 1954",
    ],
)
def test_other_words_are_no_patients_name(grade, words):
    assert "patient-name" not in grade(MODEL, f"Patient bewusstlos, {words}, kommen").errors


@pytest.mark.parametrize(
    ("model", "answer"),
    [
        ("Klingeln bei Voigt, kommen", "Klingeln bei Frau Voigt, kommen"),
        ("Herr Klaus Meier öffnet, kommen", "Klaus Meier öffnet, kommen"),
        ("Pohl, ich buchstabiere: Paula, Otto, Heinrich, Ludwig", "Paula Otto Heinrich Ludwig"),
    ],
)
def test_a_name_that_the_model_has_may_be_said(grade, model, answer):
    assert "patient-name" not in grade(model, answer).errors
