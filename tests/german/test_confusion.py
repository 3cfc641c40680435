import pytest

from speakcall.german.confusion import confusable_with, habitual_confusions, numbers_like


@pytest.mark.parametrize(
    ("digits", "other", "cause"),
    [("46", "64", "swapped"), ("83", "38", "swapped"), ("14", "40", "teen"), ("70", "17", "teen")],
)
def test_a_habitual_confusion_comes_first(digits, other, cause):
    assert confusable_with(digits)[0][:2] == (other, cause)


def test_the_habitual_confusions_are_those_that_lead_the_ranking():
    for value in (*range(100), 146, 414):
        ranked = confusable_with(str(value))
        leading = [(int(each.digits), each.cause) for each in ranked if each.cause != "sound"]
        assert habitual_confusions(value) == leading


def test_zwo_may_have_been_said_as_zwei():
    assert confusable_with("2")[0].digits == "3"


def test_a_leading_zero_is_kept():
    assert confusable_with("02")[0].digits == "03"


def test_words_are_ranked_like_their_number_and_other_words_by_sound():
    assert numbers_like("sechsundvierzig")[0] == "64"
    assert numbers_like("würzig")[0] == "40"
