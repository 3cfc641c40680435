"""Grading by voice. Whisper hears the clear cases; a close call has its scores written down."""

import pytest
from rapidfuzz.distance import Levenshtein

from speakcall.fleet.directory import Directory
from speakcall.german.text import fold
from speakcall.hearing.calibration import GradingMargins
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected
from tests.support.hearing import spoken, whisper_engine

GRADER = Grader(Directory(state="HE"))


class Heard:
    """An utterance that fits its transcript, the `rivals` as given, and other words badly."""

    margins = GradingMargins()

    def __init__(self, transcript, rivals=None, unclear=""):
        self._transcript, self._unclear = transcript, unclear
        self._fits = {transcript: 0.0, **(rivals or {})}

    def transcript(self):
        return self._transcript

    def unclear_words(self):
        return set(map(fold, self._unclear.split()))

    def numbers_after(self, beginnings):
        return [[] for _ in beginnings]

    def scores(self, texts):
        return [self._score(text) for text in texts]

    def _score(self, text):
        scores = []
        for fitting, score in self._fits.items():
            words = ([fold(word) for word in each.split()] for each in (text, fitting))
            scores.append(score - 15 * Levenshtein.distance(*words))
        return max(scores)


def by_voice(model, utterance):
    return GRADER.grade_speech(Expected((model,)), utterance)


def codes(grade):
    return [finding.code for finding in grade.findings]


TURNED = [
    ("eine Person vermisst", "keine Person vermisst", "„eine“ oder „keine“"),
    ("Patient ansprechbar", "Patient nicht ansprechbar", "„nicht“"),
    ("Straße nicht befahrbar", "Straße befahrbar", "„nicht“"),
    ("Trupp mit Atemschutz", "Trupp ohne Atemschutz", "„mit“ oder „ohne“"),
    ("Fahrer verletzt", "Fahrer unverletzt", "„unverletzt“ oder „verletzt“"),
    ("Beleuchtung aufgebaut", "Beleuchtung abgebaut", "„abgebaut“ oder „aufgebaut“"),
]


@pytest.mark.parametrize(("right", "wrong", "named"), TURNED)
def test_a_close_call_is_unsure_and_names_the_word(right, wrong, named):
    for transcript, rival in ((right, wrong), (wrong, right)):
        grade = by_voice(right, Heard(transcript, {rival: -1.5}))
        assert (grade.verdict, codes(grade)) == ("unsure", ["not-understood"])
        assert f"({named})" in grade.findings[0].message


@pytest.mark.parametrize(("right", "wrong"), [each[:2] for each in TURNED])
def test_a_clear_call_gets_its_verdict(right, wrong):
    assert by_voice(right, Heard(right, {wrong: -4})).verdict == "pass"
    assert by_voice(right, Heard(wrong, {right: -4})).verdict == "fail"


@pytest.mark.parametrize(("right", "wrong"), [each[:2] for each in TURNED])
def test_transcript_and_scores_must_agree(right, wrong):
    assert by_voice(right, Heard(right, {wrong: 6})).verdict == "unsure"
    assert by_voice(right, Heard(wrong, {right: 6})).verdict == "unsure"


def test_own_words_have_their_opposites_too():
    heard = Heard("wir brauchen keinen Notarzt", {"wir brauchen einen Notarzt": -1})
    grade = by_voice("kein Notarzt erforderlich", heard)
    assert grade.verdict == "unsure"
    assert "„einen“ oder „keinen“" in grade.findings[0].message


def test_a_small_word_does_not_hide_the_opposite_after_it():
    heard = Heard("die Ursache ist bekannt", {"die Ursache unbekannt": -9})
    assert by_voice("Ursache unbekannt", heard).verdict == "fail"


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ("Fahrer verletzt", "Der Fahrer ist verletzt"),
        ("Verstanden, Pegel steigt, kommen", "Verstanden, das Wasser steigt weiter, kommen"),
        ("Ölspur abgestreut, kommen", "Wir haben die Ölspur abgestreut, kommen"),
    ],
)
def test_own_words_are_graded_as_they_were_said(model, said):
    assert by_voice(model, Heard(said)).heard == said


def test_a_close_call_that_changes_nothing_costs_nothing():
    heard = Heard("Strom ausgeschaltet", {"Strom abgeschaltet": -0.5})
    assert by_voice("Strom ausgeschaltet", heard).verdict == "pass"


def test_an_unknown_wording_is_told_from_an_unclear_one():
    model, said = "Zufahrt gesperrt, kommen", "Zufahrt verbaselt, kommen"
    typed = GRADER.grade_text(Expected((model,)), said)
    assert codes(typed) == ["wording-unknown"]
    assert by_voice(model, Heard(said)).findings == typed.findings
    assert codes(by_voice(model, Heard(said, unclear="verbaselt"))) == ["not-understood"]


def test_a_guessed_word_fails_no_answer_but_a_clear_negation_beside_it_does():
    model = "Patient ansprechbar, Transport mit Notarzt"
    said = "Patient ansprechbar, Transport mit Polizei"
    assert by_voice(model, Heard(said)).verdict == "fail"
    assert by_voice(model, Heard(said, unclear="Polizei")).verdict == "unsure"
    denied = said.replace("Patient", "Patient nicht")
    assert by_voice(model, Heard(denied, unclear="Polizei")).verdict == "fail"


def test_a_message_that_was_not_made_out_is_not_missing():
    said = "Verstanden, Kwumpfelschnurgbrotzwidu, kommen"
    heard = Heard(said, {"Verstanden, kommen": 0}, unclear="Kwumpfelschnurgbrotzwidu")
    grade = by_voice("Verstanden, Tür zu, Gas aus, kommen", heard)
    assert codes(grade) == ["not-understood"]


def test_a_word_that_the_transcript_does_not_show_is_not_supplied():
    heard = Heard("Zufahrt frei, kommen", {"Zufahrt gesperrt, kommen": 3}, unclear="frei")
    assert by_voice("Zufahrt gesperrt, kommen", heard).verdict == "unsure"


def test_a_doubtful_number_is_named_in_the_states_own_term():
    said = "Florian Dachau elf, vierzig, eins"
    heard = Heard(said, {said.replace("elf", "zwölf"): 1.5})
    heard.numbers_after = lambda beginnings: [[12] for _ in beginnings]
    grade = Grader(Directory(state="BY")).grade_speech(Expected(("Florian Dachau 11/40/1",)), heard)
    assert "(erste Teilkennzahl)" in grade.findings[0].message


@pytest.mark.parametrize(
    ("model", "said", "verdict"),
    [
        ("benötigen einen Kran", "benötigen einen Kran", "pass"),
        ("benötigen einen Kran", "benötigen keinen Kran", "fail"),
        ("Strom ausgeschaltet", "Strom eingeschaltet", "fail"),
        ("Feuer aus", "der Brand ist gelöscht", "pass"),
        ("Baum beseitigt", "der Baum ist Geschichte", "unsure"),
    ],
)
def test_whisper_gives_clear_words_their_typed_verdict(model, said, verdict):
    model, said = f"Verstanden, {model}, kommen", f"Verstanden, {said}, kommen"
    grade = by_voice(model, whisper_engine().utterance(spoken(said)))
    assert grade.verdict == verdict
    assert codes(grade) == codes(GRADER.grade_text(Expected((model,)), said))


def test_whisper_is_unclear_about_a_made_up_word_only():
    utterance = whisper_engine().utterance(spoken("Der Brand ist gelöscht, Schnorfelbrünkwatz"))
    unclear = utterance.unclear_words()
    assert unclear
    assert not unclear & {"brand", "ist", fold("gelöscht")}
