import pytest

from speakcall.callsign.variants import shapes
from speakcall.fleet.directory import Directory
from tests.support.variants import variants


def named(state, text):
    return Directory(state=state).explain(text).callsign


def said(state, text):
    return {variant.words: variant for variant in variants(named(state, text))}


def remark(state, text, words):
    wordings = [w for slot in shapes(named(state, text))[0].slots for w in slot.wordings]
    found = next(wording.remark for wording in wordings if wording.words == words)
    return found and (found.severity, found.code)


@pytest.mark.parametrize(
    ("state", "text", "words", "expected"),
    [
        ("HE", "Florian Baunatal 2-43-1", "zwei", ("error", "zwo")),
        ("BY", "Florian Pfuhl 43/2", "zwei", ("hint", "zwo")),
        ("HE", "Florian Baunatal 2-43-1", "vier drei", ("error", "digit-by-digit")),
        ("BY", "Florian Pfuhl 43/2", "vier drei", ("error", "digit-by-digit")),
        ("NI", "Florian Diepholz 12-43-1", "vier drei", ("hint", "digit-by-digit")),
        ("HE", "Florian Baunatal 1-42-1", "zwoundvierzig", None),
        ("NI", "Florian Osnabrück 03-48-1", "drei", ("error", "spoken-zero")),
        ("BW", "Florian Winnenden 2/00", "zwo null null", ("error", "einhundert")),
        ("BW", "Florian Winnenden 00", "hundert", None),
        ("BY", "Florian Pfuhl 42/1-1", "Florentine", ("warning", "scene-kennwort")),
        ("BW", "Florian Winnenden 1/44-1 A", "Florentine", None),
    ],
)
def test_each_state_judges_a_wording(state, text, words, expected):
    assert remark(state, text, words) == expected


def test_the_standard_form_comes_first_and_errors_are_left_out():
    forms = list(said("HE", "Florian Baunatal 2-19-1"))
    assert forms[0] == "Florian Baunatal zwo neunzehn eins"
    assert not any("zwei" in words for words in forms)


def test_the_final_one_may_go_only_where_the_state_says_so():
    hessen = said("HE", "Florian Baunatal 2-43-1")
    assert hessen["Florian Baunatal zwo dreiundvierzig"].omitted == {"nummer"}
    assert "Florian Baunatal zwo dreiundvierzig" not in said("HE", "Florian Baunatal 2-43-2")
    assert "Florian Pfuhl vierzig" not in said("BY", "Florian Pfuhl 40/1")


def test_a_hessian_handheld_may_be_called_by_its_function():
    assert not said("HE", "Florian Baunatal 2-43-14")[
        "Florian Baunatal zwo dreiundvierzig Angriffstrupp"
    ].omitted
    second = said("HE", "Florian Baunatal 2-43-24")
    assert second["Baunatal zwo dreiundvierzig zwo Angriffstrupp"].omitted == {"kennwort"}
    assert "Florian Baunatal zwo dreiundvierzig Angriffstrupp" not in second


def test_sachsen_anhalt_has_four_levels():
    callsign = named("ST", "Angriffstrupp Florian Irxleben 23 1")
    assert [variant.words for variant in variants(callsign) if not variant.remarks] == [
        "Angriffstrupp Florian Irxleben dreiundzwanzig eins",
        "Angriffstrupp Irxleben dreiundzwanzig eins",
        "Angriffstrupp dreiundzwanzig eins",
        "Angriffstrupp",
    ]
    assert len(shapes(named("ST", "Florian Irxleben 23 1"))) == 1


def test_a_loose_handheld_in_baden_wuerttemberg_may_go_by_its_number():
    assert "Florentine Tuttlingen dreiundzwanzig" in said("BW", "Florentine Tuttlingen 16-23")


def test_a_district_may_go_by_its_other_name_but_a_town_not_by_its_district():
    assert "Akkon Dieburg zehn dreiundachtzig eins" in said("HE", "Akkon Darmstadt-Dieburg 10-83-1")
    assert not any("Land" in words for words in said("BY", "Florian Neu-Ulm 40/1"))
