from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speakcall.callsign.speech import for_voice
from speakcall.errors import SpeakcallError
from speakcall.fleet.directory import Directory
from speakcall.fleet.fleet import Fleet, Unit
from speakcall.voice.lexicon import Lexicon
from speakcall.voice.pronunciations import fleet_pronunciations, user_lexicon_path
from tests.support.voices import worded


def test_an_engines_spellings_are_kept_from_other_voices():
    assert worded("Darmstadt Cham") == "Darmstadt Kahm."
    assert worded("Darmstadt Cham", Lexicon(engine="espeak")) == "Darm-stadt Kahm."
    assert worded("Darmstadt Aichach", Lexicon(engine="pico")) == "Darmstadt Eichach."


def test_the_fleet_comes_before_the_user_and_the_user_before_us():
    user_lexicon_path().write_text("Cham = Cham\nSoest = Sost\nAue = Au\n")
    assert worded("Cham Soest Aue Calw", Lexicon({"aue": "Aue eh"})) == "Cham Sost Aue eh Kallf."


def test_an_entry_takes_whole_words_in_any_case_and_the_longest_wins():
    lexicon = Lexicon({"Oer": "Ohr", "Oer Heide": "Ohrheide", "LF 8": "Löschfahrzeug"})
    assert worded("OER oer Oerlenbach Oer-Heide", lexicon) == "Ohr Ohr Oerlenbach Ohrheide."
    assert worded("AB Mulde ab", Lexicon({"AB": "Abroller"})) == "Abroller Mulde ab."
    assert worded("LF8 und LF 80", lexicon) == "Löschfahrzeug und Ell Äff achtzig."


@pytest.mark.parametrize(
    "data",
    [
        "# Orte\n\nMölln = Möln  # kurz\n".encode(),
        "Mölln=Möln\r\n".encode("utf-8-sig"),
        "Mölln\tMöln\r\n".encode("utf-16"),
        "Mölln;Möln;\r\n;;\r\n".encode("cp1252"),
        "MÖLLN,Möln".encode(),
        '"Mölln" = „Möln“\r'.encode(),
        "Mo\N{COMBINING DIAERESIS}lln\N{NO-BREAK SPACE}= Möln".encode(),
    ],
)
def test_the_users_file_reads_as_people_save_it(data):
    user_lexicon_path().write_bytes(data)
    assert worded("Mölln") == "Möln."


@pytest.mark.parametrize(
    "line", ["Soest Sohst", "Soest =", "Soest = ?", "a = b = c", "a=" + "b" * 999]
)
def test_a_faulty_line_is_named(line):
    user_lexicon_path().write_text(f"Aue = Au\n{line}\n")
    with pytest.raises(SpeakcallError, match=r"lexicon\.txt“, Zeile 2.*Soest = Sohst") as raised:
        Lexicon()
    assert "b" * 100 not in raised.value.message


@given(st.binary() | st.text("ab1 =;#\t\n\\(.").map(str.encode))
def test_any_file_gives_a_lexicon_or_our_own_error(data):
    user_lexicon_path().write_bytes(data)
    with suppress(SpeakcallError):
        assert worded("Kassel ab 1").startswith("Kassel")


@pytest.mark.parametrize(
    ("place", "cell", "listed", "neighbour"),
    [
        ("Poing", "Poh-ing", "Poh-ing", "Poh-ing"),
        ("Poing", "Florian Poh-ing", "Poh-ing", "Poh-ing"),
        ("Poing", "Florian Poh-ing, 40/1", "Poh-ing", "Poing"),
        ("Poing", "-", "Poing", "Poing"),
        ("Drei Gleichen", "Drei Gleichn", "Drei Gleichn", "Drei Gleichn"),
    ],
)
def test_a_fleets_cell_holds_the_place_or_the_whole_name(place, cell, listed, neighbour):
    directory = Directory(state="BY")
    one, other = (directory.explain(f"Florian {place} 40/{n}").callsign for n in (1, 2))
    lexicon = Lexicon(fleet_pronunciations(Fleet([Unit(one, pronunciation=cell), Unit(other)])))
    assert worded(for_voice(one), lexicon) == f"Florian {listed}, vierzig, eins."
    assert worded(for_voice(other), lexicon) == f"Florian {neighbour}, vierzig, zwo."
