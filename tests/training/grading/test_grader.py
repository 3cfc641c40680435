"""Whole states: every model passes, every planted mistake is caught, and no text breaks it."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speakcall.callsign.rulebook import Rulebook
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.limits import MAX_LINE
from speakcall.training.grading.codes import DOUBTS, LABELS
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Procedure, load_procedure

STATES = [state for state in Rulebook().states if Rulebook()[state].has_rule_text]
MODELS = (
    "{a}",
    "{b} von {a}, kommen",
    "Hier {a}, kommen",
    "Hier {a}, verstanden, Ende",
    "Übung, {b} von {a}, Frage: Wie ist Ihre Stärke? Kommen",
    "{b} von {a}, Stärke 0/1/8/9, Ankunft 14:35 Uhr, kommen",
    "{b} von {a}, Tatsache, 3 Verletzte im Lindenweg 12, kommen",
    "An alle von {a}, Rückzug, kommen",
    "Hier {a}, wiederholen Sie, kommen",
    "Hier {a}, warten",
    "Ich wiederhole, nein, kommen",
    "Lau, ich buchstabiere: Ludwig, Anton, Ulrich, kommen",
)
STRICT = Procedure(ende="model", negativ="forbidden")


def names_of(directory, state):
    return [u.callsign.written for u in directory.fleet if u.callsign.state == state]


@pytest.mark.parametrize("state", STATES)
def test_every_model_passes_as_written_and_as_spoken(demonstration, state):
    grader, names, rng = Grader(demonstration), names_of(demonstration, state), Random(state)
    for name in names:
        for pattern in rng.sample(MODELS, 3):
            model = pattern.format(a=name, b=rng.choice([n for n in names if n != name]))
            spoken = grader.spoken(model)
            assert not any(map(str.isdecimal, spoken))
            assert grader.problems(Expected((model,))) == []
            for answer in (model, spoken, spoken.lower().replace(",", "")):
                graded = grader.grade_text(Expected((model,)), answer)
                assert (graded.verdict, graded.findings) == ("pass", ()), answer


@pytest.mark.parametrize("state", STATES)
def test_every_example_of_the_rule_text_passes(state):
    grader = Grader(Directory(state=state))
    examples = [e for e in Rulebook()[state].file.examples if e.spoken and "?" not in e.callsign]
    assert examples
    for example in examples:
        for pattern in ("{}", "Hier {}, kommen", "{} von Christoph 99, kommen"):
            expected = Expected((pattern.format(example.callsign or example.written),))
            graded = grader.grade_text(expected, pattern.format(example.spoken))
            assert graded.verdict == "pass", (expected, graded.findings)


EVERYWHERE = set(
    "kennwort-wrong place-wrong kennzahl-wrong kennzahl-missing nummer-wrong number-extra grouping "
    "names-swapped von-missing von-wrong hier-missing to-all-missing kommen-missing ende-missing "
    "closing-wrong kommen-and-ende frage-missing verstanden-missing wiederholen-missing "
    "wiederhole-missing buchstabiere-missing berichtige-missing warten-missing uebung-missing "
    "tatsache-missing courtesy du jargon negativ fact-missing number-wrong time-wrong "
    "strength-wrong spelling-wrong".split()
)
STATE_RULES = {"zwo", "digit-by-digit", "einhundert", "spoken-zero", "kennwort-missing"}
BY_STATE = {
    "BW": ("Florian Marbach 2/00", {"einhundert", "kennwort-missing"}),
    "BY": ("Florian Inzell 41/1-2", {"digit-by-digit", "kennwort-missing"}),
    "HE": ("Florian Hünfeld 2-09-2", {"zwo", "digit-by-digit", "spoken-zero"}),
    "NI": ("Florian Gifhorn 01-48-2", {"spoken-zero", "kennwort-missing"}),
    "ST": ("Florian Ballenstedt 42/2", {"kennwort-missing"}),
}


@pytest.mark.parametrize("state", STATES)
def test_every_kind_of_planted_mistake_is_caught_with_its_own_code(demonstration, state):
    """`mistakes` keeps an attempt only if it fails with the code meant, and with no other."""
    grader, rng = Grader(demonstration, STRICT), Random(state)
    special, own_rules = BY_STATE[state]
    names = [name for name in names_of(demonstration, state) if name[-2:] in ("-1", "/1")]
    models = [special]
    for pattern in MODELS:
        models.append(pattern.format(**dict(zip("ab", rng.sample(names, 2), strict=True))))
    caught = {mistake.code for model in models for mistake in grader.mistakes(model)}
    assert caught >= EVERYWHERE
    assert caught & STATE_RULES == own_rules
    assert caught <= LABELS.keys() - DOUBTS.keys()


def test_a_planted_mistake_can_be_read_and_heard():
    mistakes = Grader(Directory(state="HE")).mistakes("Hier Florian Baunatal 2-19-1, kommen")
    zwei = next(mistake for mistake in mistakes if mistake.code == "zwo")
    assert zwei.text == "Hier Florian Baunatal zwei neunzehn eins, kommen"
    assert zwei.spoken == "Hier Florian Baunatal, zwei, neunzehn, eins, kommen"
    assert zwei.evident
    assert not next(mistake for mistake in mistakes if mistake.code == "kennzahl-wrong").evident


@pytest.mark.parametrize(
    ("model", "spoken"),
    [
        (
            "Florian Aalen 2/00 von Christoph 41",
            "Florian Aalen, zweihundert, von Christoph einundvierzig",
        ),
        ("Stärke 0/1/8/9, kommen.", "Stärke null, eins, acht, neun, kommen."),
        ("um 01:05 Uhr oder 14:00 Uhr", "um ein Uhr fünf oder vierzehn Uhr"),
        ("1 Person im 2. OG, 1 RTW, Status 1", "eine Person im zweiten OG, ein RTW, Status eins"),
        ("B3 km 2,5, 2.500 l", "B drei Kilometer zwo Komma fünf, zweitausendfünfhundert Liter"),
        ("Fahren Sie zum …, kommen", "Fahren Sie zum …, kommen"),
        ("… 12, …", "… zwölf, …"),
    ],
)
def test_spoken(model, spoken):
    assert Grader(Directory(state="BW")).spoken(model) == spoken


@pytest.mark.parametrize(
    ("expected", "problem"),
    [
        (Expected(("Hier Florian Baunatal 2-19-1, bitte kommen",)), "Höflichkeitsformen"),
        (Expected(("Leitstelle Kassel von Florian Baunatal 2-19-1",)), "fehlt „kommen“"),
        (Expected(("Feuer aus, kommen",), facts=(("2 Verletzte",),)), "2 Verletzte"),
        (Expected(("Anton, Berta",), alphabet="din"), "Aachen"),
        (Expected((" ",)), "leer"),
    ],
)
def test_an_author_is_told_what_is_wrong_with_a_model(expected, problem):
    assert problem in Grader(Directory(state="HE")).problems(expected)[0]


def test_an_overlong_answer_is_refused_and_not_repeated(grade):
    graded = grade("Verstanden, Ende", "eins " * MAX_LINE)
    assert (graded.verdict, graded.errors, len(graded.heard)) == ("unsure", ["too-long"], 61)


WORDS = (
    "Florian Baunatal Leitstelle Kassel von hier kommen Ende ich berichtige nein 2 19 1 zwo null "
    "00 - / , . : an alle Frage Uhr Stärke buchstabiere Anton Emil keine Verletzte Angriffstrupp "
    "tausend 1.000 Status ein nicht Lindenweg bitte verstanden ² ٣ 9999999999999"
).split()
texts = st.text(max_size=40) | st.lists(st.sampled_from(WORDS), max_size=16).map(" ".join)
GRADER = Grader(Directory(state="HE"))


@settings(max_examples=300)
@given(texts | st.sampled_from(MODELS), texts, texts, st.sampled_from([None, "din"]))
def test_any_text_gets_a_verdict(pattern, answer, fact, alphabet):
    model = pattern.replace("{a}", "Florian Baunatal 2-19-1").replace("{b}", "Leitstelle Kassel")
    expected = Expected((model,), ((fact,),) if len(fact) % 2 else (), alphabet=alphabet)
    graded = GRADER.grade_text(expected, answer)
    assert graded.verdict != "pass" or not graded.errors
    assert all(0 <= mark.start <= mark.end <= len(graded.heard) for mark in graded.marks)
    assert {finding.code for finding in graded.findings} <= {*LABELS, "no-model"}
    assert isinstance(GRADER.spoken(model), str)
    assert all(isinstance(problem, str) for problem in GRADER.problems(expected))


def test_the_procedure_comes_from_the_data_folder(home):
    assert load_procedure() == Procedure()
    (home / "procedure.toml").write_bytes(b'\xef\xbb\xbfende = "model"\r\n')
    assert load_procedure() == Procedure(ende="model")
    (home / "procedure.toml").write_text('ende = "nie"')
    with pytest.raises(SpeakcallError, match=r"procedure\.toml.*ende"):
        load_procedure()
