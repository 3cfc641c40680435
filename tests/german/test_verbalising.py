import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.german.tokens import tokenise
from speakcall.german.verbalising import in_words, verbalise


def shown(text):
    return "".join(word.gap + word.text for word in verbalise(tokenise(text), guess=False))


ORDINALS = {
    "Rauch in der 3. Etage": "Rauch in der dritten Etage",
    "unser 4. Trupp": "unser vierter Trupp",
    "mit unserem 2. Trupp": "mit unserem zweiten Trupp",
    "das 2. Rohr": "das zweite Rohr",
    "ein 2. C-Rohr": "ein zweites C-Rohr",
    "5. Stock": "fünfter Stock",
    "Brand 1.OG": "Brand erstes OG",
    "Fenster der 3. Wohnung": "Fenster der dritten Wohnung",
    "die 1. Kräfte": "die ersten Kräfte",
    "der 2. Verletzte": "der zweite Verletzte",
    "zum 7. Wagon": "zum siebten Wagon",
    "im 1. und 2. OG": "im ersten und zweiten OG",
    "Status 3. Person gerettet": "Status drei. Person gerettet",
    "Wir sind 3. Kommen": "Wir sind drei. Kommen",
}
ONES = {
    "Benötigen 1 RTW und 1 NEF": "Benötigen einen RTW und ein NEF",
    "mit 2 RTW und 1 KTW": "mit zwo RTW und einem KTW",
    "Schicken Sie 1 Drehleiter": "Schicken Sie eine Drehleiter",
    "1 RTW nachfordern": "einen RTW nachfordern",
    "1 weiteren Wagon": "einen weiteren Wagon",
    "1 Verletzter, 1 Vermisste": "ein Verletzter, eine Vermisste",
    "im Keller 1 Person": "im Keller eine Person",
    "Status 1 Wache": "Status eins Wache",
    "Aubach 1 HLF 20": "Aubach eins HLF zwanzig",
}
MEASURES = {
    "3000 l Wasser": "dreitausend Liter Wasser",
    "12 000 l": "zwölftausend Liter",
    "1 t, 2 t, 0,1 t": "eine Tonne, zwo Tonnen, null Komma eins Tonnen",
    "1 cm breit": "einen Zentimeter breit",
    "in 1 min": "in einer Minute",
    "nach 200 m": "nach zweihundert Metern",
    "in 5 Min. da": "in fünf Minuten da",
    "bei -5 °C": "bei minus fünf Grad",
    "80 km/h": "achtzig Kilometer pro Stunde",
    "2,5-3 m": "zwo Komma fünf bis drei Meter",
    "Ulmenweg 12 h": "Ulmenweg zwölf h",
}
OTHERS = {
    "14:00-16:30 Uhr": "vierzehn Uhr bis sechzehn Uhr dreißig",
    "am 3.5.1960": "am dritten fünften neunzehnhundertsechzig",
    "NB 3610 5274": "NB drei sechs eins null, fünf zwo sieben vier",
    "KS-RT 412": "KS-RT vier eins zwo",
    "Ulmenweg 12 2 Verletzte": "Ulmenweg zwölf, zwo Verletzte",
}


@pytest.mark.parametrize(("text", "words"), (ORDINALS | ONES | MEASURES | OTHERS).items())
def test_the_voice_and_the_shown_answer_have_the_same_words(text, words):
    assert shown(text) == in_words(text) == words


@pytest.mark.parametrize(
    ("text", "guessed"),
    [
        ("in 2. Etage", "in zweiter Etage"),
        ("2. Wagon brennt", "zweiter Wagon brennt"),
        ("1 Wagon", "ein Wagon"),
    ],
)
def test_an_unknown_form_is_shown_in_figures_and_guessed_for_the_voice(text, guessed):
    assert (shown(text), in_words(text)) == (text, guessed)


PIECES = "1 2 0 000 1960 . , - / : % ° + Uhr h m x im der und OG Komma ² ٣".split()


@given(st.lists(st.sampled_from([*PIECES, " ", " "]), max_size=14).map("".join))
def test_no_figure_is_left_for_a_voice(text):
    assert not any(map(str.isdecimal, in_words(text)))


def test_a_long_row_of_signs_is_said():
    assert in_words("%" * 1500).split() == ["Prozent"] * 1500
