"""What a drill's task adds to the grading of an answer."""

import pytest

from tests.support.drills import STATES, answer, start, step_of, voice, write_drill

OWN, LEITSTELLE = "Florian Baunatal 2-43-1", "Leitstelle Kassel"
ORDER = """
hear = "{ich} von {leitstelle}, Einsatz in der Birkenallee {nummer}, kommen"
instruction = "Lesen Sie zurück."
say = "Verstanden, Birkenallee {nummer}, kommen"
facts = ["Birkenallee {nummer}"]
"""
GARBLED = ORDER + 'garble = "always"'


@pytest.fixture
def run_of(home):
    def run(task):
        roles = f'ich = {{ name = "{OWN}" }}\nleitstelle = {{ name = "{LEITSTELLE}" }}'
        text = f'title = "Probe"\ncount = 1\n[roles]\n{roles}\n[values]\nnummer = [12]\n'
        write_drill(home, f"{text}[[task]]\n{task}")
        return start("eigene")

    return run


def judged(run, text):
    feedback = run.answer(run.task().turn, text)
    return feedback.outcome, [f.code for f in feedback.findings if f.severity == "error"]


@pytest.mark.parametrize(
    ("text", "errors"),
    [
        ("Frage Hausnummer, kommen", []),
        ("Frage, wo, kommen", []),
        ("Verstanden, Birkenallee, Frage, welche Nummer, kommen", []),
        ("Hausnummer wiederholen, kommen", []),
        ("Hier nicht verstanden, wiederholen Sie, kommen", []),
        (f"Hier {OWN}, Frage Hausnummer, kommen", []),
        (f"{OWN}, wiederholen Sie, kommen", []),
        (f"{LEITSTELLE}, wiederholen Sie, kommen", []),
        (f"{LEITSTELLE} von {OWN}, wiederholen Sie alles nach Birkenallee, kommen", []),
        ("Frage Hausnummer", ["kommen-missing"]),
        ("Frage, wie ist das Wetter, kommen", ["repeat-needed"]),
        ("Hier Florian Baunatal 2-44-1, wiederholen Sie, kommen", ["kennzahl-wrong"]),
        ("Florian Baunatal 2-44-1, wiederholen Sie, kommen", ["kennzahl-wrong"]),
        (f"{LEITSTELLE} von Florian Baunatal 2-43-2, Frage Adresse, kommen", ["nummer-wrong"]),
        (f"{OWN} von {LEITSTELLE}, wiederholen Sie, kommen", ["names-swapped"]),
    ],
)
def test_asking_for_a_lost_part(run_of, text, errors):
    assert judged(run_of(GARBLED), text) == ("fail" if errors else "pass", errors)


def test_asking_for_a_lost_part_by_voice(run_of):
    run = run_of(GARBLED)
    assert run.answer(0, voice().synthesise("Frage, welche Hausnummer, kommen")).outcome == "pass"


def test_a_question_for_a_part_has_a_whole_message_repeated_too(run_of):
    assert judged(run_of(ORDER), "Frage Hausnummer, kommen") == ("repeated", [])


@pytest.mark.parametrize("beginning", ["Verstanden", "Ich wiederhole"])
def test_a_read_back_may_close_with_ende(run_of, beginning):
    assert judged(run_of(ORDER), f"{beginning}, Birkenallee 12, Ende") == ("pass", [])


@pytest.mark.parametrize(
    ("text", "code"), [("Verstanden, kommen", "closing-wrong"), ("Verstanden", "ende-missing")]
)
def test_ende_is_due_where_the_task_says_so(run_of, text, code):
    task = 'say = "Verstanden, Ende"\ninstruction = "Bestätigen Sie{}."'
    assert judged(run_of(task.format("")), text) == ("pass", [])
    assert judged(run_of(task.format(" und beenden Sie das Gespräch")), text) == ("fail", [code])


@pytest.mark.parametrize(
    ("right", "text", "outcome"),
    [
        ("5:27", "0527", "pass"),
        ("05:27", "527", "pass"),
        ("5:27", "1527", "fail"),
        ("0/1/2/3", "1/2/3", "pass"),
        ("0/1/8/9", "1/8", "pass"),
        ("0/1/2/3", "0/1/2", "fail"),
        ("1/3/18/22", "3/18/22", "fail"),
    ],
)
def test_written_times_and_strengths(run_of, right, text, outcome):
    assert judged(run_of(f'instruction = "Notieren Sie."\nwrite = "{right}"'), text)[0] == outcome


@pytest.mark.parametrize(("mark", "errors"), [("Tatsache", []), ("Übung", ["uebung-wrong"])])
def test_the_real_emergency_stays_real_in_the_next_transmission(mark, errors):
    run = start("tatsache")
    while not (solution := step_of(run, run.task()).solution).startswith("Wir sind"):
        answer(run)
    assert judged(run, f"{mark}, {solution}")[1] == errors


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("state", [state for state in STATES if state != "NI"])
def test_a_crews_short_form_fails_over_no_vehicle_that_the_task_never_named(state, seed):
    run = start("einsatzstellenfunk", state, seed=seed)
    kennwort = "Florentine " if state == "BW" else ""
    leader = "Fahrzeugführer" if state == "HE" else "Gruppenführer"
    assert judged(run, f"{kennwort}{leader} von {kennwort}Angriffstrupp, kommen") == ("pass", [])
    while not (solution := step_of(run, run.task()).solution).endswith("bar, kommen"):
        answer(run)
    pressure = solution.partition(", ")[2]
    assert judged(run, f"Hier {kennwort}Angriffstrupp, {pressure}") == ("pass", [])


@pytest.mark.parametrize(("state", "outcome"), [("HE", "fail"), ("RP", "unsure")])
def test_only_an_official_table_fails_another_kennzahl(state, outcome):
    run = start("kennzahlen", state, count=12)
    while step_of(run, run.task()).check.code != "kennzahl-table":
        answer(run)
    solution = step_of(run, run.task()).solution
    feedback = answer(run, right=False)
    assert feedback.outcome == outcome
    assert solution in feedback.solution + feedback.findings[0].message
