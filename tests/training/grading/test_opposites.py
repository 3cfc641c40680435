import pytest

from speakcall.training.grading.opposites import opposites
from speakcall.training.meaning.lookup import Lookup
from speakcall.training.meaning.vocabulary import vocabulary


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *((form, f"k{form}") for form in ("ein", "eine", "einen", "einem", "einer", "eines")),
        ("Eine Person", "Keine Person"),
        ("mit", "ohne"),
        ("jemand", "niemand"),
        ("ansprechbar", "nicht ansprechbar"),
        ("ist gelöscht, kommen", "ist nicht gelöscht, kommen"),
        ("verletzt", "unverletzt"),
        ("stabil", "instabil"),
        ("aufgebaut", "abgebaut"),
        ("eingeschaltet", "ausgeschaltet"),
        ("auf", "zu"),
        ("Obergeschoss", "Untergeschoss"),
    ],
)
def test_each_is_a_rival_of_the_other(one, other):
    lookup = Lookup(vocabulary())
    assert other in opposites(one, lookup)
    assert one in opposites(other, lookup)


@pytest.mark.parametrize("text", ["", "Keller", "Einsatzstelle", "der", "drei"])
def test_no_rival_is_made_up(text):
    assert opposites(text, Lookup(vocabulary())) == []
