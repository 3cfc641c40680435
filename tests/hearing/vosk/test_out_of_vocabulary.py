import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.errors import SpeakcallError
from speakcall.hearing.vosk.out_of_vocabulary import Speller
from speakcall.hearing.vosk.own_words import FILE_NAME, own_words

VOCABULARY = frozenset(
    """dreißig bauna tal bau nah rot kreuz und vierzig zwo neunzehn eins buchs heim meier hof bad
    see hausen hau sen ka ssel kas sel ra uen r t w kassel land cafe Marburg gus tor""".split()
)


def speller(own=None, vocabulary=VOCABULARY):
    return Speller(vocabulary.__contains__, own or {})


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("Dreißig", "dreißig"),
        ("dreissig", "dreißig"),
        ("Baunatal", "bauna tal"),
        ("Baunathal", "bauna tal"),
        ("Rotkreuz", "rot kreuz"),
        ("Buxheim", "buchs heim"),
        ("Mayerhof", "meier hof"),
        ("Bad Seehausen", "bad see hausen"),
        ("Kassel-Land 2-19-1", "kassel land zwo neunzehn eins"),
        ("zwoundvierzig", "zwo und vierzig"),
        ("RTW", "r t w"),
        ("Café", "cafe"),
        ("marburg", "Marburg"),
    ],
)
def test_a_text_is_put_into_known_words(text, tokens):
    assert speller().text(text) == tuple(tokens.split())


@pytest.mark.parametrize("text", ["Irxleben", "Bad Irxleben", "Kator", "Rauen", "tal" * 5, "", "?"])
def test_what_has_no_sayable_parts_stays_unspelt(text):
    assert speller().text(text) == ()


def test_zwo_keeps_a_sound_of_its_own_in_a_model_that_lacks_it():
    lacking = speller(vocabulary={"zwei", "zoo", "und", "vierzig"})
    assert lacking.text("zwo zwoundvierzig") == ("zoo", "zoo", "und", "vierzig")


def test_the_users_spelling_wins_if_it_can_be_spelt_itself():
    own = speller({"baunatal": "Bau nah Thal", "rotkreuz": "xyzzy"})
    assert own.word("Baunatal") == ("bau", "nah", "tal")
    assert own.word("Rotkreuz") == ("rot", "kreuz")


@given(st.text(max_size=80) | st.text("aehilnrstuß -2", max_size=80))
def test_any_text_gives_only_known_words(text):
    assert set(speller().text(text)) <= VOCABULARY


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_own_words_are_read_as_editors_save_them(home, encoding):
    text = "# Orte\r\n\r\n Gießen=gie ßen # so\r\nIrxleben\tirks leben\r\nSöhre; sör eh"
    (home / FILE_NAME).write_bytes(text.encode(encoding))
    assert own_words() == {"gießen": "gie ßen", "irxleben": "irks leben", "söhre": "sör eh"}


@pytest.mark.parametrize("line", ["Irxleben", "Bad Orb = bad orb", "Orb =", "a=" + "b" * 5000])
def test_a_faulty_line_is_named(home, line):
    (home / FILE_NAME).write_text(f"Orb = orp\n{line}")
    with pytest.raises(SpeakcallError, match="Zeile 2") as caught:
        own_words()
    assert len(caught.value.message) < len(str(home)) + 250


@given(data=st.binary(max_size=60) | st.text("aü= #\n", max_size=20).map(str.encode))
def test_any_bytes_give_entries_or_our_error(home, data):
    (home / FILE_NAME).write_bytes(data)
    try:
        words, code = own_words(), "bad-words"
    except SpeakcallError as error:
        words, code = {}, error.code
    assert code == "bad-words"
    assert all(word and sound for word, sound in words.items())
