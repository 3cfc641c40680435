import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.german.sounds import SAME, SURE, SoundIndex, sound_distance


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Baunatal", "Bauner Thal"),
        ("Irxleben", "Irksleben"),
        ("Vöhringen", "Foeringen"),
        ("Diepholz", "Diebholz"),
        ("Calden", "Kalten"),
        ("Weißenhorn", "WEISSENHORN"),
        ("Schorndorf", "Schorntorf"),
    ],
)
def test_spelling_matters_little(one, other):
    assert sound_distance(one, other) <= SAME


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Senden", "Menden"),
        ("Engen", "Tengen"),
        ("Nieste", "Niestetal"),
        ("Oberhaching", "Unterhaching"),
        ("Hessen Nord", "Hessen Süd"),
        ("Oldenburg", "Oldenburg-Land"),
        ("Homburg", "Bad Homburg"),
        ("Reichertshausen", "Reichertshofen"),
        ("Esslingen am Neckar", "Wendlingen am Neckar"),
    ],
)
def test_neighbouring_places_stay_apart(one, other):
    assert sound_distance(one, other) > SURE


def test_a_lexicon_gives_every_name_that_the_text_cannot_tell_apart():
    lexicon = SoundIndex(["Baunatal", "Ahnatal", ("Weingott", "Bacchus")])

    def names(text):
        return [near.name for near in lexicon.nearest(text)]

    assert names("bauna tal") == ["Baunatal"]
    assert names("Aunatal") == ["Ahnatal", "Baunatal"]
    assert names("Waingott") == ["Bacchus"]
    assert names("Hamburg") == []


@given(st.text(max_size=30), st.text(max_size=30))
def test_the_distance_is_symmetric_and_bounded(one, other):
    assert 0 <= sound_distance(one, other) == sound_distance(other, one) <= 1
    assert sound_distance(one, one) == 0
