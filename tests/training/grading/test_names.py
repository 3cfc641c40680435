"""Callsigns, by each state's rules."""

import pytest

from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected
from tests.support.variants import variants

BAUNATAL = "Florian Baunatal 2-19-1"

RIGHT = {
    ("HE", BAUNATAL): [
        "florian baunatal 2 19 1",
        "FLORIAN BAUNATAL 2/19/1",
        "Florian Baunatal 2–19–1.",
        "Florian Baunatal zwo-neunzehn-eins",
        "Florian Baunatal, zwo, neunzehn, eins!",
        "Florian Baunatal zwo 19 eins",
        "Florian Baunatal zwoneunzehneins",
        "Florian-Baunatal 2.19.1",
        "Florian Baunatal 02-19-01",
        "Florian Baunatal 2191",
        "Florian Baunatal 2 1 9 1",
        "Florian Baunatal zwo Strich neunzehn Strich eins",
        "Florian Baunatal äh zwo neunzehn eins",
        "Florain Baunathal 2-19-1",
        "FL Baunatal 2-19-1",
        "Florian Baunatal 2-19",
        "Baunatal 2-19-1",
        "Hier Florian Baunatal 2-19-1, kommen",
        "Das ist der Florian Baunatal 2-19-1",
    ],
    ("HE", "Florian Baunatal 2-43-14"): [
        "Florian Baunatal zwo dreiundvierzig vierzehn",
        "Florian Baunatal zwo drei und vierzig vierzehn",
        "Baunatal 2-43-Angriffstrupp",
        "Florian Baunatal 2-43-1 erster Trupp",
    ],
    ("HE", "Pelikan Wiesbaden 42-09-2"): [
        "Pelikan Wiesbaden zweiundvierzig null neun zwo",
        "Pelikan Wiesbaden zwoundvierzig 09 zwo",
        "Pelikan Wiesbaden 42-9-2",
    ],
    ("HE", "Rotkreuz Kreis Kassel 4-83-1"): ["Rot Kreuz Landkreis Kassel vier 83 eins"],
    ("HE", "Florian Baunatal 2-43"): ["Florian Baunatal zwo dreiundvierzig eins"],
    ("HE", "Florian Söhrewald 2-52-1"): ["florian soehrewald zwo zweiundfuenfzig eins"],
    ("HE", "Christoph 7"): ["Christoph sieben"],
    ("BW", "Florian Sinsheim 1/44-2"): [
        "Florian Sinsheim eins vierundvierzig zwei",
        "Florian Sinsheim eins vier vier zwo",
        "Florian Sinsheim 1-44-2",
    ],
    ("BW", "Florian Winnenden 2/00"): [
        "Florian Winnenden zweihundert",
        "Florian Winnenden zwo hundert",
        "Florian Winnenden 200",
    ],
    ("BW", "Kater Baden-Württemberg 00"): [
        "Kater Baden Württemberg einhundert",
        "Kater Baden-Württemberg hundert",
    ],
    ("BW", "Florentine Sinsheim 2/44-1 Angriffstrupp"): [
        "Florentine Angriffstrupp",
        "Florentine Sinsheim 2/44 Angriffstrupp",
    ],
    ("BY", "Florian Pfuhl 42/1-1"): [
        "Florian Pfuhl zweiundvierzig eins eins",
        "Florian Pfuhl zweiundvierzig eins Gruppenführer",
        "Florentine Pfuhl 42/1-1",
    ],
    ("BY", "Rotkreuz München-Land 62/14/2"): ["Rotkreuz München Land 62 14 zwei"],
    ("BY", "Florian Neustadt 36/2 mit AB Atemschutz"): ["Florian Neustadt 36/2"],
    ("NI", "Florian Osnabrück 01-48-1"): [
        "Florian Osnabrück null eins achtundvierzig eins",
        "Florian Osnabrück 01/48-01",
    ],
    ("NI", "Florian Gifhorn 11-00-1"): ["Florian Gifhorn elf null null eins"],
    ("ST", "Angriffstrupp Florian Irxleben 23/1"): [
        "Angriffstrupp Irxleben 23 1",
        "Angriffstrupp dreiundzwanzig eins",
        "Angriffstrupp",
    ],
    ("ST", "Einsatzleitstelle Börde"): ["Leitstelle Börde"],
    ("NW", "Florian Köln 1-HLF20-2"): ["Florian Köln eins HLF zwanzig zwei"],
    ("NW", "Heros Köln 21/10"): ["Heros Köln zwei eins zehn"],
}

WRONG = [
    ("HE", BAUNATAL, "Florian Baunatal zwei neunzehn eins", "zwo", "zwei"),
    ("HE", BAUNATAL, "Florian Baunatal zwo eins neun eins", "digit-by-digit", "eins neun"),
    ("HE", BAUNATAL, "Florian Baunatal 21-9-1", "grouping", "21-9-1"),
    ("HE", BAUNATAL, "Florian Baunatal 3-19-1", "standort-wrong", "3"),
    ("HE", BAUNATAL, "Florian Baunatal 19-1", "standort-missing", ""),
    ("HE", BAUNATAL, "Florian Baunatal zwo neunzig eins", "kennzahl-wrong", "neunzig"),
    ("HE", BAUNATAL, "Florian Baunatal 2-1", "kennzahl-missing", ""),
    ("HE", BAUNATAL, "Florian Baunatal 2-19-2", "nummer-wrong", "2"),
    ("HE", BAUNATAL, "Florian Baunatal 2-19-11", "nummer-wrong", "11"),
    ("HE", BAUNATAL, "Florian Baunatal 2-19-1-1", "number-extra", "1"),
    ("HE", BAUNATAL, "Florian Baunatal 7 2 19 1", "number-extra", "7"),
    ("HE", BAUNATAL, "Florian Ahnatal 2-19-1", "place-wrong", "Ahnatal"),
    ("HE", BAUNATAL, "Rotkreuz Baunatal 2-19-1", "kennwort-wrong", "Rotkreuz"),
    ("HE", BAUNATAL, "Feuerwehr Baunatal 2-19-1", "kennwort-wrong", "Feuerwehr"),
    ("HE", BAUNATAL, "Sama Fulda 4-83-2", "callsign-wrong", "Sama Fulda 4-83-2"),
    ("HE", BAUNATAL, "Das Wetter ist heute schön", "callsign-missing", ""),
    ("HE", BAUNATAL, f"{BAUNATAL} oder 2-19-2", "extra-words", "2-19-2"),
    ("HE", BAUNATAL, f"{BAUNATAL} Maschinist", "extra-words", "Maschinist"),
    ("HE", "Florian Baunatal 2-19-2", "Florian Baunatal 2-19", "nummer-missing", ""),
    ("HE", "Florian Baunatal 2-19-11", BAUNATAL, "handheld-missing", ""),
    ("HE", "Florian Baunatal 2-19-11", "Florian Baunatal 2-19-12", "handheld-wrong", "12"),
    (
        "HE",
        "Florian Baunatal 2-43-14",
        "Baunatal 2-43-Wassertrupp",
        "function-wrong",
        "Wassertrupp",
    ),
    ("HE", "Florian Baunatal 2-43-24", "Baunatal 2-43-Angriffstrupp", "nummer-missing", ""),
    ("HE", "Sama Kreis Kassel 3-83-1", "Sama Fulda 3-83-1", "place-wrong", "Fulda"),
    ("HE", "Florian Baunatal 2-09-1", "Florian Baunatal zwo neun eins", "spoken-zero", "neun"),
    ("HE", "Florian Baunatal", BAUNATAL, "number-extra", "2-19-1"),
    ("BW", "Florian Aalen 00", "Florian Aalen null null", "einhundert", "null null"),
    ("BW", "Florian Aalen 1/44-1", "Aalen 1/44-1", "kennwort-missing", ""),
    ("BW", "Florian Aalen 1/44-1", "Florian 1/44-1", "place-missing", ""),
    ("BY", "Florian Pfuhl 40/1", "Florian Pfuhl vier null eins", "digit-by-digit", "vier null"),
    ("BY", "Florian Pfuhl 40/1", "Florian Pfuhl vierzig", "final-one", ""),
    ("BY", "Florian Pfuhl 42/1-1", "Florian Pfuhl 42 elf", "grouping", "42 elf"),
    ("BY", "Leitstelle München", "Leitstelle München Land", "place-wrong", "München Land"),
    ("NI", "Florian Celle 01-48-1", "Florian Celle eins 48 eins", "spoken-zero", "eins"),
    ("NI", "Florian Celle 12-46-1-1", "Florian Celle 12-46-1", "handheld-missing", ""),
    ("ST", "Florian Irxleben 23/1", "Irxleben 23/1", "kennwort-missing", ""),
    ("ST", "Melder Florian Burg 23/1", "Florian Burg 23/1 Melder", "function-order", "Melder"),
]


@pytest.mark.parametrize(
    ("state", "model", "answer"), [(*key, text) for key, texts in RIGHT.items() for text in texts]
)
def test_right_in_any_writing(grade, state, model, answer):
    graded = grade(model, answer, state)
    assert graded.verdict == "pass", graded.findings


@pytest.mark.parametrize(("state", "model", "answer", "code", "marked"), WRONG)
def test_the_wrong_part_is_named_and_marked(grade, state, model, answer, code, marked):
    graded = grade(model, answer, state)
    assert (graded.verdict, graded.errors) == ("fail", [code])
    assert [answer[m.start : m.end] for m in graded.marks if m.code == code] == [marked]


def test_every_permitted_variant_of_every_unit_passes(demonstration):
    for unit in demonstration.fleet:
        name = unit.callsign
        grader = Grader(Directory(state=name.state))
        for variant in variants(name):
            graded = grader.grade_text(Expected((name.written,), words=True), variant.words)
            # Only a fleet shows whether a town has a single Standort.
            verdict = "unsure" if "standort" in variant.omitted and name.state == "HE" else "pass"
            assert graded.verdict == verdict, (variant.words, graded.findings)


@pytest.mark.parametrize(
    ("state", "severity", "source"),
    [("HE", "error", "Nr. 6"), ("NI", "hint", "Konvention"), ("NW", "hint", "Konvention")],
)
def test_zwei_is_an_error_only_where_the_text_says_so(grade, state, severity, source):
    graded = grade("Florian Neustadt 12-46-2", "Florian Neustadt zwölf 46 zwei", state)
    [finding] = graded.findings
    assert (finding.code, finding.severity) == ("zwo", severity)
    assert source in finding.source


def with_fleet(*names, state="HE"):
    directory = Directory(state=state)
    fleet = Fleet(Unit(directory.explain(name).callsign) for name in names)
    return Grader(Directory(fleet=fleet))


@pytest.mark.parametrize(
    ("model", "answer", "rival", "code"),
    [
        (BAUNATAL, "Florian Baunatal 2-19", "Florian Baunatal 2-19-2", "final-one"),
        (BAUNATAL, "Florian 2-19-1", "Florian Vellmar 2-19-1", "short-form-ambiguous"),
        ("Sama Fulda 2-83-1", "Fulda 2-83-1", "Rotkreuz Fulda 2-83-1", "short-form-ambiguous"),
        (
            "Florian Calden 1-43-1",
            "Florian Calden 43-1",
            "Florian Calden 2-19-1",
            "standort-missing",
        ),
    ],
)
def test_a_short_form_is_right_until_it_fits_another_unit(model, answer, rival, code):
    expected = Expected((model,))
    alone = with_fleet(model, "Florian Nieste 3-11-1").grade_text(expected, answer)
    assert (alone.verdict, alone.findings) == ("pass", ())
    assert with_fleet(model, rival).grade_text(expected, answer).errors == [code]


def test_a_short_form_must_not_fit_the_station_that_is_called(grade):
    model = "Florian Baunatal 2-19-2 von Florian Baunatal 2-19-1, kommen"
    assert grade(model, model.replace("19-1", "19")).errors == ["final-one"]


def test_without_a_fleet_nobody_knows_whether_a_town_has_one_site(grade):
    graded = grade("Florian Calden 1-43-1", "Florian Calden 43-1")
    assert (graded.verdict, graded.findings[0].code) == ("unsure", "short-form-unknown")


def test_the_state_comes_from_the_fleet_or_from_either_name():
    answer = "Leitstelle Kassel von Florian Habichtswald zwei neunzehn eins kommen"
    name = "Florian Habichtswald 2-19-1"
    call = Expected((f"Leitstelle Kassel von {name}, kommen",))
    assert Grader(Directory()).grade_text(call, answer).errors == ["zwo"]
    alone = Expected((name,)), "Florian Habichtswald zwei neunzehn eins"
    assert with_fleet(name).grade_text(*alone).errors == ["zwo"]
    unknown = Grader(Directory()).grade_text(*alone)
    assert (unknown.verdict, unknown.findings[-1].code) == ("pass", "state-missing")


def test_a_listed_neighbour_is_no_slip_of_the_finger():
    asked = Expected(("Florian Linden 1-43-1",)), "Florian Lingen 1-43-1"
    assert with_fleet("Florian Linden 1-43-1").grade_text(*asked).verdict == "pass"
    both = with_fleet("Florian Linden 1-43-1", "Florian Lingen 1-43-1")
    assert both.grade_text(*asked).errors == ["place-wrong"]


def test_a_drill_on_pronunciation_asks_for_words(grade):
    figures = grade(BAUNATAL, "Florian Baunatal zwo 19 eins", words=True)
    assert (figures.verdict, figures.findings[0].code) == ("unsure", "words-needed")
    assert grade(BAUNATAL, "Florian Baunatal 2-19-3", words=True).errors == ["nummer-wrong"]
