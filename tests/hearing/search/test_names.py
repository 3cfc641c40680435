import pytest

from speakcall.hearing.search.names import NameKind, sound_difference
from tests.support.lattices import calibration, rescorer


def candidates(heard, proposed=()):
    return rescorer().names.candidates([heard], proposed, calibration().weights)


def test_garbled_words_are_tried_as_the_listed_name_and_as_they_were_heard():
    found = candidates("Florjan Bauernthal")
    assert found["Florian Baunatal"] is NameKind.LISTED
    assert found["Baunatal"] is NameKind.NO_KENNWORT
    assert found["Florian Bauernthal"] is NameKind.UNKNOWN_PLACE
    assert found["Florjan Bauernthal"] is NameKind.AS_HEARD


def test_a_name_that_comes_up_in_several_ways_keeps_its_likeliest_kind():
    assert candidates("Florian Baunatal")["Florian Baunatal"] is NameKind.LISTED


def test_bare_numbers_have_no_name_but_the_proposed_ones():
    expected = {"": NameKind.NO_NAME, "Florian Vellmar": NameKind.LISTED}
    assert candidates("", ["Florian Vellmar"]) == expected


def test_every_kind_but_the_listed_one_has_a_weight():
    assert [kind for kind in NameKind if kind.prior(calibration().weights) == 0] == ["listed"]


def test_the_distance_grows_from_a_listed_name_to_everyday_words():
    texts = ("Florian Baunatal", "Florian Braunetal", "Florian Quickborn", "schönes Wetter heute")
    distances = [rescorer().names.distance(text) for text in texts]
    assert distances[0] == 0
    assert distances == sorted(set(distances))


@pytest.mark.parametrize("heard", ["2191", "2 19 1", "zwo neunzehn eins"])
def test_figures_that_were_run_together_sound_like_their_row(heard):
    assert sound_difference(heard, "2, 19, 1") == (0, 0)
    assert sound_difference(heard, "2, 46, 1").sounds > 3


def test_only_a_function_after_a_number_is_mended():
    mended = rescorer().names.with_functions_mended
    assert mended("2, 46, 1 Angriffstrub") == "2, 46, 1 Angriffstrupp"
    assert mended("der Angriffstrub, 2 Verletzte") == "der Angriffstrub, 2 Verletzte"
